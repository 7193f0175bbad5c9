use crate::lines::{Lines, polylines_of};
use cartogram_core::{Borders, Direction, Point, Resampled};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// `x` projects a point, and `y` then gives its other coordinate, so that no array crosses.
    #[wasm_bindgen(typescript_type = "{ x(lambda: number, phi: number): number; y(): number }")]
    pub type Projector;

    #[wasm_bindgen(method)]
    fn x(this: &Projector, lambda: f64, phi: f64) -> f64;
    #[wasm_bindgen(method)]
    fn y(this: &Projector) -> f64;
}

/// Gives lon/lat paths the vertices with which they follow a caller's projection without new crossings.
#[wasm_bindgen]
pub fn resample(coordinates: Vec<f64>, ends: Vec<u32>, tracks_sources: bool, projector: Projector) -> Lines {
    let (borders, lines) = Borders::find(&polylines_of(coordinates, ends, tracks_sources));
    let project = move |points: &mut [Point]| {
        points
            .iter_mut()
            .for_each(|point| *point = Point::new(projector.x(point.x(), point.y()), projector.y()))
    };
    Lines(borders, Resampled::through(lines, Box::new(project), Direction::ToPlane).guarded_sources())
}
