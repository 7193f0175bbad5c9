use crate::lines::{Lines, coordinates_of, polylines_of};
use cartogram_core::{Point, Warp, points_of};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct MeshWarp(Warp);

#[wasm_bindgen]
impl MeshWarp {
    /// Throws the reason, as a string, if the bytes are no warp.
    pub fn load(bytes: &[u8]) -> Result<MeshWarp, String> {
        Warp::from_bytes(bytes).map(Self).map_err(|error| error.0.into())
    }

    /// In each method, `system` describes the coordinate system, as `coordinates_of` reads it.
    pub fn forward(&self, coordinates: &[f64], system: &[f64]) -> Vec<f64> {
        let system = coordinates_of(system);
        points_of(coordinates).flat_map(|point| system.forward(&self.0, point).to_array()).collect()
    }

    pub fn inverse(&self, coordinates: &[f64], system: &[f64]) -> Vec<f64> {
        let mut points: Vec<Point> = points_of(coordinates).collect();
        coordinates_of(system).invert(&self.0, &mut points);
        points.into_iter().flat_map(Point::to_array).collect()
    }

    pub fn apply(
        &self,
        coordinates: Vec<f64>,
        ends: Vec<u32>,
        tracks_sources: bool,
        system: &[f64],
    ) -> Lines {
        let (borders, lines) =
            coordinates_of(system).apply(&self.0, polylines_of(coordinates, ends, tracks_sources));
        Lines(borders, lines)
    }

    #[wasm_bindgen(js_name = morphFromMap)]
    pub fn morph_from_map(&self, t: f64) -> MeshWarp {
        Self(self.0.morph(None, t))
    }

    #[wasm_bindgen(js_name = morphFrom)]
    pub fn morph_from(&self, from: &MeshWarp, t: f64) -> MeshWarp {
        Self(self.0.morph(Some(&from.0), t))
    }
}
