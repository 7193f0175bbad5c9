//! The numerics of diffusion-cartogram. docs/architecture.md has the pipeline.

mod cholesky;
mod constraints;
mod correction;
mod density;
mod diffusion;
mod error;
mod geometry;
mod lists;
mod mesh;
mod problem;
mod regions;
mod series;
mod simd;
mod solve;
#[cfg(test)]
mod testing;
mod untangle;
mod warp;

pub use density::{Grid, MassTally, Offshore};
pub use diffusion::{Flow, Schedule};
pub use error::{CorruptWarp, Error};
pub use geometry::{Point, points_of};
pub use problem::{Density, Goal, Map, Paths, Phase, Problem};
pub use solve::{Solution, Solver};
pub use warp::{Warp, WarpedPaths};
