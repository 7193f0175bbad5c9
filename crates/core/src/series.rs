//! Starts a frame from its own diffusion, plus what the area correction did to the frame before.
//!
//! Little is then left to correct, so a series is quick and steady, and keeps a single call's look.

use crate::diffusion::{Domain, diffuse_coarsely};
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::untangle::Untangler;
use crate::warp::{Placement, Warp};
use std::rc::Rc;

/// The more the targets change, the less of the earlier correction is reused. From this `mean_change` on,
/// none is.
const CHANGE_FOR_NEW_START: f64 = 0.15;
/// A triangle keeps at least this share of its area in the diffusion or in the previous frame, whichever is
/// smaller.
const LEAST_KEPT: f64 = 0.2;
const PUSHES_PER_TRIANGLE: usize = 5;

pub struct Diffused {
    pub positions: Vec<Point>,
    targets: Vec<f64>,
}

impl Diffused {
    pub fn new(domain: &mut Domain, targets: &[f64]) -> Self {
        Self { positions: diffuse_coarsely(domain, targets), targets: targets.to_vec() }
    }

    /// This diffusion's positions with the previous frame's correction applied, and without folds.
    /// `corrected` has the positions that the correction made from `earlier`.
    pub fn corrected_like(&self, earlier: &Self, corrected: &[Point], mesh: &Rc<Mesh>) -> Vec<Point> {
        let share = 1.0 - (mean_change(&earlier.targets, &self.targets) / CHANGE_FOR_NEW_START).powi(4);
        if share <= 0.0 {
            return self.positions.clone();
        }
        let mut before = earlier.positions.clone();
        let mut after = corrected.to_vec();
        mesh.interpolate_new_nodes(&mut before);
        mesh.interpolate_new_nodes(&mut after);
        // Each corrected node moves as the diffusion does at the place where it now lies.
        let [from, to] = [before, self.positions.clone()]
            .map(|positions| Warp::new(mesh.clone(), Placement::unit(), positions, 1.0));
        let mut sources = after.clone();
        from.invert(&mut sources);
        let carried = sources.into_iter().map(|source| to.forward(source));
        // Rounding must not move a node off the box's perimeter, or away from its twin.
        let moved = |(node, carried): (usize, Point)| {
            self.positions[node] + (carried - self.positions[node]) * mesh.freedom(node) * share
        };
        let mut start: Vec<Point> = carried.enumerate().map(moved).collect();
        for &[node, twin] in mesh.twins.iter() {
            start[twin as usize] = Point::new(start[twin as usize].x(), start[node as usize].y());
        }

        let untangler = Untangler::of_mesh(mesh);
        let least = untangler.least_areas(LEAST_KEPT, [&self.positions, &after]);
        let is_open = untangler.open(&mut start, &least, PUSHES_PER_TRIANGLE * least.len());
        if is_open { start } else { self.positions.clone() }
    }
}

/// The root mean square of ln(after / before), by area.
fn mean_change(before: &[f64], after: &[f64]) -> f64 {
    let squares: f64 = before
        .iter()
        .zip(after)
        .map(|(before, after)| (before + after) * (after / before).ln().powi(2))
        .sum();
    (squares / before.iter().chain(after).sum::<f64>()).sqrt()
}
