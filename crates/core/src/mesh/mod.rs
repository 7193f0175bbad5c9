//! A conforming mesh of right isosceles triangles on the unit square, by newest-vertex bisection.
//!
//! The whole tree of splits is kept. It locates points, orders the Cholesky factor and is the
//! stored form of the mesh. Nodes and triangles are only ever appended, and node coordinates are
//! dyadic, so exact.

mod arena;
mod clip;
mod cover;
mod locate;
mod overlap;
mod sizing;

pub use cover::{Cover, Share};
pub use locate::Place;
pub use overlap::{buried_regions, inverted_shares, overlapping_regions};
pub use sizing::{refine_for_regions, refine_where};

use crate::geometry::{Point, corners};
use crate::simd::Ordered;
use std::cell::OnceCell;

pub const ROOTS: u32 = 4;
/// Legs of 2^-36 of the box: a millimetre on a world map, with 16 bits left for what is inside.
pub const MAX_DEPTH: u8 = 71;
/// Keeps the Cholesky factor within a 32-bit address space.
pub const MAX_NODES: usize = 2_500_000;
/// Stands for the missing neighbour across the box's perimeter.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Triangle {
    /// The right angle, then the ends of the hypotenuse, counter-clockwise.
    pub nodes: [u32; 3],
    /// The first of two consecutive triangles, or 0 for a leaf.
    pub first_child: u32,
    /// For a leaf, the leaf opposite each node.
    across: [u32; 3],
    pub depth: u8,
}

impl Triangle {
    #[inline(always)]
    pub fn children(&self) -> Option<[u32; 2]> {
        (self.first_child != 0).then_some([self.first_child, self.first_child + 1])
    }

    pub fn is_leaf(&self) -> bool {
        self.first_child == 0
    }

    /// One over the square of a leg's length before the warp.
    pub fn per_leg_squared(&self) -> f64 {
        f64::from_bits((1023 + 1 + u64::from(self.depth)) << 52)
    }

    pub fn source_area(&self) -> f64 {
        f64::from_bits((1023 - 2 - u64::from(self.depth)) << 52)
    }
}

#[inline(always)]
pub fn longest_edge_squared([a, b, c]: [Point; 3]) -> f64 {
    (a - b).dot(a - b).at_least((b - c).dot(b - c)).at_least((c - a).dot(c - a))
}

#[derive(Clone)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    /// The ends of the edge that each node halves. The first five nodes name themselves.
    pub parents: Vec<[u32; 2]>,
    pub triangles: Vec<Triangle>,
    /// The triangles in the order in which they were split.
    pub splits: Vec<u32>,
    /// Whether the box's left and right sides are the same meridian.
    pub wraps: bool,
    /// If the mesh wraps, the pairs of nodes that are the same point on the left and right sides.
    pub twins: Vec<[u32; 2]>,
    leaves: OnceCell<Vec<u32>>,
}

impl Mesh {
    pub fn new(wraps: bool) -> Self {
        let nodes = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.5, 0.5]];
        let root = |side: u32| Triangle {
            nodes: [4, side, (side + 1) % 4],
            first_child: 0,
            across: [if wraps && side % 2 == 1 { 4 - side } else { NONE }, (side + 1) % 4, (side + 3) % 4],
            depth: 0,
        };
        Self {
            nodes: nodes.iter().map(|&[x, y]| Point::new(x, y)).collect(),
            parents: (0..5).map(|node| [node, node]).collect(),
            triangles: (0..ROOTS).map(root).collect(),
            splits: Vec::new(),
            wraps,
            twins: Vec::new(),
            leaves: OnceCell::new(),
        }
    }

    #[inline(always)]
    pub fn triangle(&self, index: u32) -> &Triangle {
        &self.triangles[index as usize]
    }

    #[inline(always)]
    pub fn corners(&self, triangle: u32, positions: &[Point]) -> [Point; 3] {
        corners(self.triangle(triangle).nodes, positions)
    }

    /// The leaves that share an edge with a leaf.
    pub fn neighbours(&self, leaf: u32) -> impl Iterator<Item = u32> {
        self.triangle(leaf).across.into_iter().filter(|&other| other != NONE)
    }

    /// The leaves, depth first, so that neighbours in the list are mostly neighbours in space.
    pub fn leaves(&self) -> &[u32] {
        self.leaves.get_or_init(|| {
            // Children follow their parents, so two sweeps count each subtree and then place it.
            let mut places = vec![1; self.triangles.len()];
            for (pair, &parent) in self.splits.iter().enumerate().rev() {
                places[parent as usize] =
                    places[ROOTS as usize + 2 * pair] + places[ROOTS as usize + 2 * pair + 1];
            }
            let mut count = 0;
            for place in &mut places[..ROOTS as usize] {
                let size = *place;
                *place = count;
                count += size;
            }
            for (pair, &parent) in self.splits.iter().enumerate() {
                let first = ROOTS as usize + 2 * pair;
                let start = places[parent as usize];
                places[first + 1] = start + places[first];
                places[first] = start;
            }
            // Several nested triangles start at the same place in the list. The last one written is the
            // leaf.
            let mut leaves = vec![0; count as usize];
            (0..).zip(places).for_each(|(triangle, place)| leaves[place as usize] = triangle);
            leaves
        })
    }

    /// Splits a leaf, and any others that must be split to avoid a hanging node. Does nothing once
    /// `MAX_DEPTH` or `MAX_NODES` is reached.
    pub fn split(&mut self, index: u32) {
        if self.triangle(index).depth < MAX_DEPTH && self.nodes.len() < MAX_NODES {
            self.split_past_limits(index);
        }
    }

    /// Splits leaves for as long as there are fewer than `most_nodes`.
    pub fn split_up_to(&mut self, leaves: &[u32], most_nodes: usize) {
        for &leaf in leaves {
            if self.nodes.len() < most_nodes {
                self.split(leaf);
            }
        }
    }

    pub fn split_past_limits(&mut self, index: u32) {
        if self.triangle(index).is_leaf() {
            self.split_with_neighbour(index);
        }
    }

    /// Extends `positions` to the nodes that were added since, in a way that leaves the warp unchanged.
    pub fn interpolate_new_nodes(&self, positions: &mut Vec<Point>) {
        for &[from, to] in &self.parents[positions.len()..] {
            positions.push(positions[from as usize].midpoint(positions[to as usize]));
        }
    }

    /// For each axis, 1 if a node can move along it, and 0 if that would take the node off the box's
    /// perimeter.
    pub fn freedom(&self, node: usize) -> Point {
        let [x, y] = self.nodes[node].to_array().map(|value| f64::from(value != 0.0 && value != 1.0));
        Point::new(x, y)
    }

    fn split_with_neighbour(&mut self, index: u32) {
        let neighbour = self.triangle(index).across[0];
        if neighbour != NONE && self.triangle(neighbour).across[0] != index {
            // The neighbour is one level coarser, which bounds this recursion.
            self.split_with_neighbour(neighbour);
        }
        let Triangle { nodes: [_, from, to], across: [neighbour, ..], .. } = *self.triangle(index);
        let middle = self.add_node(from, to);
        let first = self.triangles.len() as u32;
        if neighbour == NONE {
            return self.add_children(index, middle, [NONE, NONE]);
        }
        self.add_children(index, middle, [first + 2, first + 3]);
        let [_, other_from, other_to] = self.triangle(neighbour).nodes;
        let mut other_middle = middle;
        if other_from != to {
            other_middle = self.add_node(other_from, other_to);
            self.twins.push([middle, other_middle]);
        }
        self.add_children(neighbour, other_middle, [first, first + 1]);
    }

    fn add_node(&mut self, from: u32, to: u32) -> u32 {
        self.nodes.push(self.nodes[from as usize].midpoint(self.nodes[to as usize]));
        self.parents.push([from, to]);
        self.nodes.len() as u32 - 1
    }

    fn add_children(&mut self, parent: u32, middle: u32, facing: [u32; 2]) {
        let Triangle { nodes: [apex, from, to], across, depth, .. } = *self.triangle(parent);
        let first = self.triangles.len() as u32;
        let children = [
            ([middle, apex, from], [across[2], facing[1], first + 1]),
            ([middle, to, apex], [across[1], first, facing[0]]),
        ];
        for (child, (nodes, across)) in (first..).zip(children) {
            self.triangles.push(Triangle { nodes, first_child: 0, across, depth: depth + 1 });
            if across[0] != NONE {
                let links = &mut self.triangles[across[0] as usize].across;
                links.iter_mut().filter(|link| **link == parent).for_each(|link| *link = child);
            }
        }
        self.triangles[parent as usize].first_child = first;
        self.splits.push(parent);
        self.leaves.take();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::triangle_area;
    use crate::testing::random_mesh;
    use std::collections::HashSet;

    #[test]
    fn random_splits_tile_the_square_without_hanging_nodes() {
        let mesh = random_mesh(1, 800, false);
        let mut edges = HashSet::new();
        let mut total = 0.0;
        for &leaf in mesh.leaves() {
            let [a, b, c] = mesh.triangle(leaf).nodes;
            edges.extend([(a, b), (b, c), (c, a)]);
            assert_eq!(triangle_area(mesh.corners(leaf, &mesh.nodes)), mesh.triangle(leaf).source_area());
            total += mesh.triangle(leaf).source_area();
        }
        assert_eq!(total, 1.0);
        for &(a, b) in &edges {
            let middle = mesh.nodes[a as usize].midpoint(mesh.nodes[b as usize]).to_array();
            assert!(edges.contains(&(b, a)) || middle.contains(&0.0) || middle.contains(&1.0));
        }
    }

    #[test]
    fn a_wrapping_mesh_pairs_every_node_of_its_left_and_right_sides() {
        let mesh = random_mesh(2, 800, true);
        let on_sides = (0..mesh.nodes.len()).filter(|&node| mesh.freedom(node) == Point::new(0.0, 1.0));
        assert_eq!(on_sides.count(), 2 * mesh.twins.len());
        assert!(mesh.twins.len() > 4);
        for pair in &mesh.twins {
            let [a, b] = pair.map(|node| mesh.nodes[node as usize]);
            assert_eq!((a.y(), a.x() + b.x()), (b.y(), 1.0));
        }
    }
}
