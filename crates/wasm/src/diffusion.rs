//! The diffusion stage by itself, so that it can be compared with the pure TypeScript one.

use cartogram_core::{Flow, Grid, Point, Schedule, points_of};
use wasm_bindgen::prelude::*;

/// Carries points of the unit square along with a square grid of densities.
#[wasm_bindgen]
pub fn diffuse(cells: Vec<f32>, points: &[f64], blur: f64, step: f64, cells_per_sigma: f64) -> Vec<f64> {
    let grid = Grid { size: cells.len().isqrt(), cells };
    let mut points: Vec<Point> = points_of(points).collect();
    Flow::new(&grid, Schedule { blur, step, cells_per_sigma }, 1.0, false).advect(&mut points);
    points.into_iter().flat_map(Point::to_array).collect()
}
