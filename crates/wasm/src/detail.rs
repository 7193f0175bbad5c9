use crate::lines::Lines;
use crate::projector::Projector;
use cartogram_core::{Detail, Point, Polylines, Surface, points_of};
use std::mem::take;
use wasm_bindgen::prelude::*;

/// Frames go in one by one. After `simplify`, each further part of the result can be taken once.
#[wasm_bindgen]
#[derive(Default)]
pub struct Simplifier {
    frames: Vec<Vec<Point>>,
    distinct: Vec<u32>,
    areas: Vec<f64>,
}

#[wasm_bindgen]
impl Simplifier {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addFrame)]
    pub fn add_frame(&mut self, coordinates: &[f64]) {
        self.frames.push(points_of(coordinates).collect());
    }

    /// `surface` is 0 for the plane, 1 for the globe and 2 for Mercator.
    pub fn simplify(
        &mut self,
        ends: Vec<u32>,
        ring_regions: &[i32],
        leeway: &[f64],
        surface: usize,
        pixel: f64,
        projector: Option<Projector>,
    ) -> Lines {
        let surface = [Surface::Plane, Surface::Globe, Surface::Mercator][surface];
        let project = projector.map(|projector| move |point: Point| projector.project(point));
        let projection = project.as_ref().map(|project| project as _);
        let paths = Polylines { frames: take(&mut self.frames), ends, source_indices: None };
        let result = Detail { surface, projection, pixel, ring_regions, leeway }.simplify(paths);
        self.distinct = result.distinct;
        self.areas = result.areas;
        Lines(result.borders, result.lines)
    }

    #[wasm_bindgen(js_name = takeDistinct)]
    pub fn take_distinct(&mut self) -> Vec<u32> {
        take(&mut self.distinct)
    }

    #[wasm_bindgen(js_name = takeAreas)]
    pub fn take_areas(&mut self) -> Vec<f64> {
        take(&mut self.areas)
    }
}
