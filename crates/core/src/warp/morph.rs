//! The warps between two warps.
//!
//! Nodes travel in straight lines. A triangle that turns far would collapse on the way, so those
//! few are held open.

use super::Warp;
use crate::geometry::Point;
use crate::untangle::Untangler;

/// A triangle keeps at least this share of its area at the start or at the end, whichever is smaller.
const LEAST_KEPT: f64 = 0.05;
const PUSHES_PER_TRIANGLE: usize = 20;
/// One step is usually enough. A step whose folds cannot be repaired is halved.
const MAX_STEPS: usize = 40;

impl Warp {
    /// The warp `t` of the way from `from` to this one. `from` shares this warp's mesh, and is the
    /// map itself by default. The result never folds: at worst it stops short of `t`.
    pub fn morph(&self, from: Option<&Warp>, t: f64) -> Warp {
        let (start, start_scale) = from.map_or((&self.mesh.nodes, 1.0), |from| (&from.positions, from.scale));
        let untangler = self.untangler.get_or_init(|| Untangler::of_mesh(&self.mesh));
        let scale = if t == 1.0 { self.scale } else { start_scale + (self.scale - start_scale) * t };
        // Weighting `t` by the scale makes the points move at an even pace after scaling too.
        let positions = positions_between(untangler, start, &self.positions, t * self.scale / scale);
        let bends = self.bends || from.is_some_and(|from| from.bends);
        Warp { bends, ..Warp::new(self.mesh.clone(), self.placement, positions, scale) }
    }
}

/// Positions without folds, `t` of the way between two sets of positions that have none.
pub fn positions_between(untangler: &Untangler, start: &[Point], end: &[Point], t: f64) -> Vec<Point> {
    let least = untangler.least_areas(LEAST_KEPT, [start, end]);
    let (near, far, way) = if t <= 0.5 { (start, end, t) } else { (end, start, 1.0 - t) };
    let mut positions = near.to_vec();
    let mut done = 0.0;
    let mut step = way;
    for _ in 0..MAX_STEPS {
        if done >= way {
            break;
        }
        step = step.min(way - done);
        let moves = near.iter().zip(far).map(|(&near, &far)| (far - near) * step);
        let mut trial: Vec<Point> =
            positions.iter().zip(moves).map(|(&position, by)| position + by).collect();
        if untangler.open(&mut trial, &least, PUSHES_PER_TRIANGLE * least.len()) {
            positions = trial;
            done += step;
        } else {
            step /= 2.0;
        }
    }
    positions
}
