//! The density that diffuses, on a square grid over the box. The sea has the mean density, 1.

mod grid;
mod masses;
mod shore;

pub use grid::{Grid, POINT_SPREAD, RING_SPREAD};
pub use masses::{MassTally, Masses, Offshore};

use crate::regions::Regions;

/// The grid on which each region has an even density, and the sea has the density `sea`.
pub fn of_regions(size: usize, regions: &Regions, sea: f64, density: impl Fn(usize) -> f64) -> Grid {
    Grid::from_rings(size, sea, regions.rings().map(|(region, ring)| (ring, density(region as usize) - sea)))
}
