//! A cartogram as a bijection of the plane, affine on each triangle of the mesh.
//!
//! The box's perimeter maps to itself. A point outside the box moves as the nearest point of the perimeter
//! does. Finally, everything is scaled about a pivot.

mod bytes;
mod cut;
mod inverse;
mod measure;
mod morph;
mod placement;

pub use bytes::round_for_storage;
pub use cut::CutLines;
pub use morph::positions_between;
pub use placement::Placement;

use crate::geometry::{Bounds, Point, triangle_area};
use crate::mesh::{Mesh, Place};
use crate::simd::Ordered;
use crate::untangle::Untangler;
use std::cell::OnceCell;
use std::rc::Rc;

pub struct Warp {
    pub(crate) mesh: Rc<Mesh>,
    pub(crate) placement: Placement,
    /// Where each node goes, in the unit square.
    pub(crate) positions: Vec<Point>,
    scale: f64,
    /// Each node's new position minus its old one. Interpolating these keeps a point that does not move
    /// exactly where it is.
    displacements: Vec<Point>,
    /// Whether any node moves. If none does, nothing needs cutting.
    bends: bool,
    /// The bounding box of each triangle of the tree on the cartogram. Only the inverse needs them.
    bounds: OnceCell<Vec<Bounds>>,
    /// Only morphs need it.
    untangler: OnceCell<Untangler>,
}

impl Warp {
    pub(crate) fn new(mesh: Rc<Mesh>, placement: Placement, positions: Vec<Point>, scale: f64) -> Self {
        let displacements = positions.iter().zip(&mesh.nodes).map(|(&to, &from)| to - from).collect();
        let bends = positions != mesh.nodes;
        Self {
            mesh,
            placement,
            positions,
            scale,
            displacements,
            bends,
            bounds: OnceCell::new(),
            untangler: OnceCell::new(),
        }
    }

    pub fn forward(&self, point: Point) -> Point {
        self.forward_at(point, &self.mesh.locate(self.placement.to_unit(point).clamp_to_unit()))
    }

    /// The smallest area of any triangle, over its area on the map. Positive when nothing folds.
    pub fn least_scale(&self) -> f64 {
        least_scale(&self.mesh, &self.positions)
    }

    #[inline(always)]
    fn forward_at(&self, point: Point, place: &Place) -> Point {
        let moved = point + place.interpolate(&self.mesh, &self.displacements) * self.placement.size;
        if self.scale == 1.0 { moved } else { self.placement.pivot.lerp(moved, self.scale) }
    }
}

pub(crate) fn least_scale(mesh: &Mesh, positions: &[Point]) -> f64 {
    let scales = mesh
        .leaves()
        .iter()
        .map(|&leaf| triangle_area(mesh.corners(leaf, positions)) / mesh.triangle(leaf).source_area());
    scales.fold(f64::INFINITY, |least, scale| if scale.is_nan() { 0.0 } else { least.at_most(scale) })
}
