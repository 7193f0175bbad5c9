//! Finds the triangle under a point by descending the tree in barycentric coordinates.
//!
//! Points are first rounded to multiples of 2^-52. Every step then only adds and subtracts such
//! multiples within [0, 1], so the descent is exact.

use super::{Mesh, NONE};
use crate::geometry::Point;

const LONGEST_WALK: usize = 6;
/// A segment through more leaves than this is cut by descending the tree.
const LONGEST_CUT: usize = 64;
/// Cuts nearer than this share of a segment may be one, at a node.
const NEAR_NODE: f64 = 1e-6;

#[inline(always)]
fn rounded(point: Point) -> Point {
    (point + Point::splat(1.0)) - Point::splat(1.0)
}

/// A point as the weights of a triangle's three nodes.
#[derive(Clone, Copy)]
pub struct Place {
    pub triangle: u32,
    pub weights: [f64; 3],
}

impl Place {
    /// A point's weights in the root triangle on the given side of the box. The point may lie outside that
    /// triangle.
    #[inline(always)]
    pub fn in_root(point: Point, side: u32) -> Self {
        let [x, y] = rounded(point).to_array();
        let rising = x - y;
        let falling = (1.0 - x) - y;
        let [from, to] = match side {
            0 => [falling, rising],
            1 => [rising, -falling],
            2 => [-falling, -rising],
            _ => [-rising, falling],
        };
        Self { triangle: side, weights: [1.0 - from - to, from, to] }
    }

    /// Positive on the first child's side of the line that splits the triangle.
    #[inline(always)]
    pub fn side(&self) -> f64 {
        self.weights[1] - self.weights[2]
    }

    #[inline(always)]
    pub fn in_child(&self, children: [u32; 2], first: bool) -> Self {
        let [apex, from, to] = self.weights;
        if first {
            Self { triangle: children[0], weights: [to + to, apex, from - to] }
        } else {
            Self { triangle: children[1], weights: [from + from, to - from, apex] }
        }
    }

    #[inline(always)]
    pub fn interpolate(&self, mesh: &Mesh, values: &[Point]) -> Point {
        let [a, b, c] = mesh.corners(self.triangle, values);
        a * self.weights[0] + b * self.weights[1] + c * self.weights[2]
    }
}

impl Mesh {
    /// The root that holds a point of the unit square.
    #[inline(always)]
    pub fn root_of(point: Point) -> u32 {
        let [_, falling, rising] = Place::in_root(point, 0).weights;
        match (rising >= 0.0, falling >= 0.0) {
            (true, true) => 0,
            (true, false) => 1,
            (false, false) => 2,
            (false, true) => 3,
        }
    }

    /// The leaf that holds a point of the unit square.
    #[inline]
    pub fn locate(&self, point: Point) -> Place {
        let mut place = Place::in_root(point, Self::root_of(point));
        while let Some(children) = self.triangle(place.triangle).children() {
            place = place.in_child(children, place.side() >= 0.0);
        }
        place
    }

    /// Like `locate`, but by a short walk from a nearby leaf. The weights are exact either way, so both
    /// give the same result, except that a point on an edge may be placed in either of its two leaves.
    #[inline(always)]
    pub fn locate_from(&self, point: Point, mut leaf: u32) -> Place {
        for _ in 0..LONGEST_WALK {
            let triangle = self.triangle(leaf);
            let weights = self.weights_in(leaf, point);
            match weights.iter().position(|&weight| weight < 0.0) {
                None => return Place { triangle: leaf, weights },
                Some(corner) if triangle.across[corner] != NONE => leaf = triangle.across[corner],
                Some(_) => break,
            }
        }
        self.locate(point)
    }

    /// Walks along a segment from the leaf that holds its start, and adds to `cuts` each fraction at which
    /// it enters another leaf. Returns false if the segment starts on an edge or passes near a node, where
    /// the next leaf is uncertain. `cuts` may then be incomplete.
    #[inline(always)]
    pub fn walk(&self, mut leaf: u32, from: Point, to: Point, cuts: &mut Vec<f64>) -> bool {
        let mut last = 0.0;
        for step in 0..LONGEST_CUT {
            let [start, end] = [from, to].map(|point| self.weights_in(leaf, point));
            if step == 0 && !start.iter().all(|&weight| weight > 0.0) {
                return false;
            }
            let exits = [0, 1, 2].map(|k| if end[k] < 0.0 { start[k] / (start[k] - end[k]) } else { 2.0 });
            let first = usize::from(exits[1] < exits[0]);
            let corner = if exits[2] < exits[first] { 2 } else { first };
            if exits[corner] == 2.0 {
                return true;
            }
            leaf = self.triangle(leaf).across[corner];
            if leaf == NONE || !(last + NEAR_NODE..1.0 - NEAR_NODE).contains(&exits[corner]) {
                return false;
            }
            last = exits[corner];
            cuts.push(last);
        }
        false
    }

    #[inline(always)]
    pub fn weights_in(&self, leaf: u32, point: Point) -> [f64; 3] {
        let [apex, from, to] = self.corners(leaf, &self.nodes);
        let offset = rounded(point) - apex;
        let per_leg_squared = self.triangle(leaf).per_leg_squared();
        let [along_from, along_to] = [from, to].map(|end| offset.dot(end - apex) * per_leg_squared);
        [1.0 - along_from - along_to, along_from, along_to]
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{Random, random_mesh};

    #[test]
    fn the_weights_are_convex_and_give_the_point_back() {
        let mesh = random_mesh(3, 2000, false);
        let mut random = Random(4);
        let values: Vec<_> = mesh.nodes.iter().map(|_| random.point()).collect();
        let points: Vec<_> = (0..2000).map(|_| random.point()).collect();
        for point in points.into_iter().chain(mesh.nodes.iter().copied()) {
            let place = mesh.locate(point);
            assert!(place.weights.iter().all(|&weight| weight >= 0.0));
            let walked = mesh
                .locate_from(point, mesh.locate((point + random.point() * 0.02).clamp_to_unit()).triangle);
            assert_eq!(walked.interpolate(&mesh, &values), place.interpolate(&mesh, &values));
            assert_eq!(place.weights.iter().sum::<f64>(), 1.0);
            assert!((place.interpolate(&mesh, &mesh.nodes) - point).length() < 1e-15);
        }
    }
}
