use cartogram_core::{Detail, Point, Polylines, Simplified, Surface, points_of};
use std::mem::take;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// `x` projects a point, and `y` gives the other half of the answer.
    #[wasm_bindgen(typescript_type = "{ x(longitude: number, latitude: number): number; y(): number }")]
    pub type Projector;

    #[wasm_bindgen(method)]
    fn x(this: &Projector, longitude: f64, latitude: f64) -> f64;
    #[wasm_bindgen(method)]
    fn y(this: &Projector) -> f64;
}

/// Frames go in one by one, and after `simplify` each part of the result can be taken once.
#[wasm_bindgen]
#[derive(Default)]
pub struct Simplifier {
    paths: Polylines,
    projector: Option<Projector>,
    result: Simplified,
}

#[wasm_bindgen]
impl Simplifier {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addFrame)]
    pub fn add_frame(&mut self, coordinates: &[f64]) {
        self.paths.frames.push(points_of(coordinates).collect());
    }

    #[wasm_bindgen(js_name = measureThrough)]
    pub fn measure_through(&mut self, projector: Projector) {
        self.projector = Some(projector);
    }

    /// `surface` is 0 for the plane, 1 for the globe and 2 for Mercator.
    pub fn simplify(
        &mut self,
        ends: Vec<u32>,
        roles: &[i32],
        leeway: &[f64],
        surface: usize,
        pixel: f64,
        tracks_sources: bool,
    ) {
        let surface = [Surface::Plane, Surface::Globe, Surface::Mercator][surface];
        let paths = Polylines::new(take(&mut self.paths.frames), ends, tracks_sources);
        let project = self
            .projector
            .take()
            .map(|to| move |point: Point| Point::new(to.x(point.x(), point.y()), to.y()));
        let projection = project.as_ref().map(|project| project as _);
        self.result = Detail { surface, projection, pixel, roles, leeway }.simplify(paths);
    }

    #[wasm_bindgen(js_name = takeFrame)]
    pub fn take_frame(&mut self, frame: usize) -> Vec<f64> {
        take(&mut self.result.frames[frame])
    }

    #[wasm_bindgen(js_name = takeEnds)]
    pub fn take_ends(&mut self) -> Vec<u32> {
        take(&mut self.result.ends)
    }

    #[wasm_bindgen(js_name = takeSourceIndices)]
    pub fn take_source_indices(&mut self) -> Option<Vec<f64>> {
        take(&mut self.result.source_indices)
    }

    #[wasm_bindgen(js_name = takeAreas)]
    pub fn take_areas(&mut self) -> Vec<f64> {
        take(&mut self.result.areas)
    }
}
