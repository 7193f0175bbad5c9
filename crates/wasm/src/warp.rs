use cartogram_core::{Paths, Point, Warp, WarpedPaths, points_of};
use std::mem::take;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct MeshWarp(Warp);

#[wasm_bindgen]
impl MeshWarp {
    /// Throws the reason, as a string, if the bytes are no warp.
    pub fn load(bytes: &[u8]) -> Result<MeshWarp, String> {
        Warp::from_bytes(bytes).map(Self).map_err(|error| error.0.into())
    }

    pub fn forward(&self, coordinates: &[f64]) -> Vec<f64> {
        points_of(coordinates).flat_map(|point| self.0.forward(point).to_array()).collect()
    }

    pub fn inverse(&self, coordinates: &[f64]) -> Vec<f64> {
        let mut points: Vec<Point> = points_of(coordinates).collect();
        self.0.invert(&mut points);
        points.into_iter().flat_map(Point::to_array).collect()
    }

    pub fn apply(&self, coordinates: &[f64], ends: &[u32], with_stations: bool) -> Warped {
        Warped(Warp::apply(&[&self.0], Paths { coordinates, ends }, with_stations))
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

/// Each part can be taken once.
#[wasm_bindgen]
pub struct Warped(pub(crate) WarpedPaths);

#[wasm_bindgen]
impl Warped {
    #[wasm_bindgen(js_name = takeFrame)]
    pub fn take_frame(&mut self, frame: usize) -> Vec<f64> {
        take(&mut self.0.frames[frame])
    }

    #[wasm_bindgen(js_name = takeEnds)]
    pub fn take_ends(&mut self) -> Vec<u32> {
        take(&mut self.0.ends)
    }

    #[wasm_bindgen(js_name = takeStations)]
    pub fn take_stations(&mut self) -> Vec<f64> {
        take(&mut self.0.stations)
    }
}
