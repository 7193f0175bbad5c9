//! What each cell costs a piece: about the squared distance to the nearest tile's worth of its land.

use super::lattice::{Lattice, Window, nearest};
use super::samples::{Sample, bounds_of_positions};
use std::f64::consts::PI;

/// The squared distance, in tiles, over which land counts as near. A larger one blurs the coast.
const SOFTNESS: f64 = 1.5;
/// The charge for a cell with no land near it. More keeps the cartogram's coast, and loses neighbours. The
/// more tiles a map has, the more of its coast they can show, so the charge is the map's width in tiles
/// times this, within the bounds that follow.
const AT_SEA_PER_TILE: f32 = 0.125;
const LEAST_AT_SEA: f32 = 1.2;
const MOST_AT_SEA: f32 = 3.5;

/// Adds to each piece's costs what it costs to leave land empty, as a charge for the cells that are at sea.
/// Without it, the inside of a large piece would be as cheap to leave as its coast.
pub fn charge_for_sea(lattice: &Lattice, all: &mut [Costs], tile_count: f64) {
    let at_sea = (AT_SEA_PER_TILE * tile_count.sqrt() as f32).clamp(LEAST_AT_SEA, MOST_AT_SEA);
    // The sum in `Costs::new` for a cell with land all around.
    let inland = (PI / (3.0 * SOFTNESS.powi(3) * lattice.shape.row_step().y())) as f32;
    let mut land = vec![0.0; lattice.window.cell_count()];
    for costs in all.iter() {
        for (cell, cost) in costs.candidates(lattice) {
            land[cell] += 1.0 / (inland * (cost * cost) * (cost * cost));
        }
    }
    for costs in all {
        costs.add(lattice, &|cell| at_sea * (1.0 - land[cell].min(1.0)));
    }
}

/// A piece's costs in a window around its land. A cell that it may not take costs infinity.
#[derive(Clone)]
pub struct Costs {
    pub window: Window,
    pub values: Vec<f32>,
}

impl Costs {
    /// The piece may take the cells within `reach` columns and rows of a sample.
    pub fn new(lattice: &Lattice, samples: &[Sample], reach: i32) -> Self {
        let positions = bounds_of_positions(samples, lattice.shape, lattice.origin);
        let window = if samples.is_empty() {
            Window { first: [0; 2], size: [0; 2] }
        } else {
            Window::around(positions, reach)
        };
        // This is a soft minimum of the squared distances, which is exact for a single sample of one tile's weight.
        let mut values = vec![0.0f32; window.cell_count()];
        for sample in samples {
            let [column, row] = nearest(lattice.position_of(sample.point));
            for row in row - reach..=row + reach {
                let first = [column - reach, row];
                let offset = lattice.centre(first) - sample.point;
                let start = window.index_of(first).unwrap_or_default();
                let mut x = offset.x() as f32;
                let base = (SOFTNESS + offset.y() * offset.y()) as f32;
                for value in &mut values[start..=start + 2 * reach as usize] {
                    let squared = (base + x * x) * (base + x * x);
                    *value += sample.weight as f32 / (squared * squared);
                    x += 1.0;
                }
            }
        }
        values.iter_mut().for_each(|value| *value = 1.0 / value.sqrt().sqrt());
        Self { window, values }
    }

    #[inline(always)]
    pub fn at(&self, position: [i32; 2]) -> f32 {
        self.window.index_of(position).map_or(f32::INFINITY, |index| self.values[index])
    }

    /// The cells that the piece may take, with their costs.
    #[inline(never)]
    pub fn candidates(&self, lattice: &Lattice) -> Vec<(usize, f32)> {
        let finite = self.values.iter().enumerate().filter(|(_, cost)| cost.is_finite());
        finite.map(|(index, &cost)| (self.cell_at(lattice, index), cost)).collect()
    }

    /// Adds to the cost of each cell.
    #[inline(never)]
    pub fn add(&mut self, lattice: &Lattice, extra: &dyn Fn(usize) -> f32) {
        for index in 0..self.values.len() {
            self.values[index] += extra(self.cell_at(lattice, index));
        }
    }

    fn cell_at(&self, lattice: &Lattice, index: usize) -> usize {
        lattice
            .window
            .index_of(self.window.position_at(index))
            .expect("the lattice holds every piece's window")
    }
}
