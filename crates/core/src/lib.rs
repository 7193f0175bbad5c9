//! The numerics of diffusion-cartogram. docs/architecture.md has the pipeline.

mod area;
mod borders;
mod cartogram;
mod cholesky;
mod circles;
mod constraints;
mod coordinates;
mod correction;
mod density;
mod detail;
mod diffusion;
mod error;
mod geometry;
mod lists;
mod mesh;
mod neighbours;
mod overlaps;
mod polylines;
mod problem;
mod projection;
mod random;
mod regions;
mod series;
mod simd;
mod solve;
#[cfg(test)]
mod testing;
mod tiles;
mod untangle;
mod warp;

pub use area::Surface;
pub use borders::Borders;
pub use cartogram::{Cartogram, SourceMap};
pub use circles::Packing;
pub use coordinates::Coordinates;
pub use density::{Grid, MassTally, Offshore};
pub use detail::{Detail, Simplified};
pub use diffusion::{Flow, Schedule};
pub use error::{CorruptWarp, Error};
pub use geometry::{Point, points_of};
pub use polylines::Polylines;
pub use problem::{Density, Goal, Map, Paths, Phase, Problem};
pub use projection::{Bending, Direction, Plane, Projection, Resampled};
pub use solve::{Solution, Solver};
pub use tiles::{Neighbours, Piece, Shape, Tiles, Tiling};
pub use warp::Warp;
