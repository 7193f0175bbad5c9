use cartogram_core::{Borders, Coordinates, Paths, Plane, Polylines, Projection};
use wasm_bindgen::prelude::*;

/// Paths that the core has made. Each frame is put together when it is asked for.
#[wasm_bindgen]
pub struct Lines(pub(crate) Borders, pub(crate) Polylines);

#[wasm_bindgen]
impl Lines {
    pub fn frame(&self, frame: usize) -> Vec<f64> {
        self.0.coordinates(&self.1, frame)
    }

    pub fn ends(&self) -> Vec<u32> {
        self.0.ends(&self.1)
    }

    #[wasm_bindgen(js_name = sourceIndices)]
    pub fn source_indices(&self) -> Option<Vec<f64>> {
        self.0.source_indices(&self.1)
    }
}

/// Consumes the arrays, so that their memory can be reused at once.
pub fn polylines_of(coordinates: Vec<f64>, ends: Vec<u32>, tracks_sources: bool) -> Polylines {
    Polylines::of_paths(Paths { coordinates: &coordinates, ends: &ends }, tracks_sources)
}

/// Reads a coordinate system. A planar map has no numbers. A lon/lat map has four: the projection's index,
/// its central longitude and latitude, and 1 if the result stays in the plane.
pub fn coordinates_of(numbers: &[f64]) -> Coordinates {
    use Projection::*;
    let &[index, longitude, latitude, stays] = numbers else { return Coordinates::Planar };
    let projection = [Azimuthal, Cylindrical, Mercator, MercatorWorld, EqualEarth][index as usize];
    let plane = Plane::new(projection, longitude, latitude);
    if stays == 1.0 { Coordinates::Page(plane) } else { Coordinates::LonLat(plane) }
}
