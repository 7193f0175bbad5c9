//! Opens collapsed and folded triangles by pushing their corners apart, and nothing else.
//!
//! Each push is the least move that gives one triangle its area back. It takes that area from the
//! neighbours, which are looked at next, so the work stays near the trouble.

use crate::geometry::{Point, area_gradients, corners, triangle_area};
use crate::lists::Lists;
use crate::mesh::Mesh;
use std::cell::OnceCell;
use std::collections::VecDeque;

/// A push aims at this many times the least area, so that the next push nearby does not undo it.
const MARGIN: f64 = 1.5;
/// Each push is lengthened by this factor (over-relaxation), which speeds up a chain of pushes.
const OVERSHOOT: f64 = 1.3;

pub struct Untangler {
    pub triangles: Vec<[u32; 3]>,
    /// The triangles at each node. They are listed only when needed, since many solves never push.
    around: OnceCell<Lists<u32>>,
    freedom: Vec<Point>,
}

impl Untangler {
    /// `triangles` has indices below `node_count`. The first of those indices can move, and `moving` gives
    /// the mesh's node for each. The rest are fixed.
    pub fn new(
        mesh: &Mesh,
        triangles: Vec<[u32; 3]>,
        moving: impl Iterator<Item = usize>,
        node_count: usize,
    ) -> Self {
        // A node on a seam could only move together with its twin, so it stays.
        let freedom = |node| match mesh.freedom(node) {
            free if mesh.wraps && free.x() == 0.0 => Point::default(),
            free => free,
        };
        Self {
            around: OnceCell::new(),
            freedom: moving
                .map(freedom)
                .chain(std::iter::repeat(Point::default()))
                .take(node_count)
                .collect(),
            triangles,
        }
    }

    /// An untangler for all leaves, in the order of `Mesh::leaves`.
    pub fn of_mesh(mesh: &Mesh) -> Self {
        let triangles = mesh.leaves().iter().map(|&leaf| mesh.triangle(leaf).nodes).collect();
        Self::new(mesh, triangles, 0..mesh.nodes.len(), mesh.nodes.len())
    }

    pub fn area(&self, triangle: usize, positions: &[Point]) -> f64 {
        triangle_area(corners(self.triangles[triangle], positions))
    }

    /// For each triangle, `share` times the smaller of its areas under two sets of positions.
    pub fn least_areas(&self, share: f64, [one, other]: [&[Point]; 2]) -> Vec<f64> {
        (0..self.triangles.len())
            .map(|triangle| share * self.area(triangle, one).min(self.area(triangle, other)))
            .collect()
    }

    /// Tries to give each triangle its `least` area within `budget` pushes, and says if it did.
    pub fn open(&self, positions: &mut [Point], least: &[f64], budget: usize) -> bool {
        self.open_in_sweeps(positions, least, budget, usize::MAX)
    }

    /// Like `open`, but also gives up after `sweeps` passes over the triangles that are still closed. A few
    /// that only close each other would otherwise use up the whole budget.
    #[inline(never)]
    pub fn open_in_sweeps(
        &self,
        positions: &mut [Point],
        least: &[f64],
        budget: usize,
        mut sweeps: usize,
    ) -> bool {
        let holds = |triangle: usize, positions: &[Point]| self.area(triangle, positions) >= least[triangle];
        let mut queued: Vec<bool> = (0..least.len()).map(|triangle| !holds(triangle, positions)).collect();
        let mut queue: VecDeque<usize> = (0..least.len()).filter(|&triangle| queued[triangle]).collect();
        if queue.is_empty() {
            return true;
        }
        let around = self.around.get_or_init(|| {
            let at_corners =
                |(triangle, nodes): (usize, &[u32; 3])| nodes.map(|node| (node, triangle as u32));
            Lists::grouped_from(self.freedom.len(), || self.triangles.iter().enumerate().flat_map(at_corners))
        });
        let mut sweep_end = 0;
        for push in 0..budget {
            if push == sweep_end {
                if sweeps == 0 {
                    break;
                }
                sweeps -= 1;
                sweep_end += queue.len();
            }
            let Some(triangle) = queue.pop_front() else { break };
            queued[triangle] = false;
            let nodes = self.triangles[triangle].map(|node| node as usize);
            let shape = corners(self.triangles[triangle], positions);
            let area = triangle_area(shape);
            if area >= least[triangle] {
                continue;
            }
            let gradients = area_gradients(shape);
            let pushes: [Point; 3] = std::array::from_fn(|i| gradients[i] * self.freedom[nodes[i]]);
            let response: f64 = (0..3).map(|i| pushes[i].dot(gradients[i])).sum();
            let strength = OVERSHOOT * (MARGIN * least[triangle] - area) / response;
            if !strength.is_finite() {
                return false;
            }
            for (node, push) in nodes.into_iter().zip(pushes) {
                positions[node] += push * strength;
            }
            for node in nodes {
                for &neighbour in &around[node] {
                    let neighbour = neighbour as usize;
                    if !queued[neighbour] && !holds(neighbour, positions) {
                        queued[neighbour] = true;
                        queue.push_back(neighbour);
                    }
                }
            }
        }
        queue.into_iter().all(|triangle| holds(triangle, positions))
    }
}
