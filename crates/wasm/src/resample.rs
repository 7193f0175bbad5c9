use crate::lines::{Lines, polylines_of};
use crate::projector::Projector;
use cartogram_core::{Bending, Borders, Direction, Point, Resampled};
use wasm_bindgen::prelude::*;

/// Adds the vertices that lon/lat paths need to follow a custom projection without new crossings.
#[wasm_bindgen]
pub fn resample(coordinates: Vec<f64>, ends: Vec<u32>, tracks_sources: bool, projector: Projector) -> Lines {
    let (borders, lines) = Borders::find(&polylines_of(coordinates, ends, tracks_sources));
    let project =
        move |points: &mut [Point]| points.iter_mut().for_each(|point| *point = projector.project(*point));
    Lines(
        borders,
        Resampled::through(lines, Box::new(project), Bending::OF_ANY_MAP, Direction::ToPlane)
            .guarded_sources(),
    )
}
