//! The derivative of the regions' areas by the nodes.

use super::submesh::Submesh;
use crate::geometry::{Point, area_gradients, corners};
use crate::lists::Lists;

/// Stands in for a region at a node that no triangle has been seen at yet.
const UNSEEN: u32 = u32::MAX;
/// Stands in for a region at a node that has several around it, or sea.
const SEVERAL: u32 = u32::MAX - 1;

/// The matrix B, which says how each region's area changes as each node moves.
pub struct AreaJacobian {
    nodes: Lists<u32>,
    /// One for each entry of `nodes`, after an extra one. That collects the terms of inner nodes, which
    /// cancel and are never read.
    gradients: Vec<Point>,
    /// For each of the submesh's shares, the gradients that its triangle's corners add to.
    entries: Vec<[u32; 3]>,
}

impl AreaJacobian {
    #[inline(never)]
    pub fn new(submesh: &Submesh) -> Self {
        let triangles = submesh.triangles();
        let shares = &submesh.shares;
        let node_count = submesh.nodes.len();
        // A node with one region all around it changes no area.
        let mut surrounding = vec![UNSEEN; node_count];
        for (triangle, nodes) in triangles.iter().enumerate() {
            let region = match &shares[triangle] {
                [only] if only.fraction == 1.0 => only.region,
                _ => SEVERAL,
            };
            for &node in nodes {
                let seen = &mut surrounding[node as usize];
                *seen = if (*seen == UNSEEN) | (*seen == region) { region } else { SEVERAL };
            }
        }
        let mut nodes = Lists::default();
        let mut entries = vec![[0; 3]; shares.items.len()];
        nodes.items.reserve(2 * shares.items.len());
        // Entries are counted from 1 here, as they are in `gradients`.
        let mut latest_entries = vec![0; node_count];
        for ranks in submesh.shares_by_region().iter() {
            let earlier = nodes.items.len() as u32;
            for &rank in ranks {
                let triangle = shares.items[rank as usize].triangle;
                for (entry, node) in entries[rank as usize].iter_mut().zip(triangles[triangle as usize]) {
                    let latest = &mut latest_entries[node as usize];
                    if (surrounding[node as usize] == SEVERAL) & (*latest <= earlier) {
                        nodes.items.push(node);
                        *latest = nodes.items.len() as u32;
                    }
                    *entry = *latest;
                }
            }
            nodes.close();
        }
        Self { gradients: vec![Point::default(); nodes.items.len() + 1], nodes, entries }
    }

    #[inline(never)]
    pub fn update(&mut self, submesh: &Submesh, positions: &[Point]) {
        self.gradients.fill(Point::default());
        let triangles = submesh.triangles();
        for (share, entries) in submesh.shares.items.iter().zip(&self.entries) {
            let gradients = area_gradients(corners(triangles[share.triangle as usize], positions));
            (0..3).for_each(|i| self.gradients[entries[i] as usize] += gradients[i] * share.fraction);
        }
    }

    /// Computes B u, the change in each region's area for the moves u.
    #[inline(never)]
    pub fn area_changes(&self, moves: &[Point], changes: &mut [f64]) {
        for (region, change) in changes.iter_mut().enumerate() {
            let sum =
                self.row(region).fold(Point::default(), |sum, (node, gradient)| sum + gradient * moves[node]);
            *change = sum.x() + sum.y();
        }
    }

    /// Adds Bᵀ p, the forces on the nodes from the regions' pressures p.
    #[inline(never)]
    pub fn add_forces(&self, pressures: &[f64], forces: &mut [Point]) {
        for (region, &pressure) in pressures.iter().enumerate() {
            self.row(region).for_each(|(node, gradient)| forces[node] += gradient * pressure);
        }
    }

    #[inline(always)]
    fn row(&self, region: usize) -> impl Iterator<Item = (usize, Point)> {
        let gradients = &self.gradients[1..][self.nodes.range(region)];
        self.nodes[region].iter().zip(gradients).map(|(&node, &gradient)| (node as usize, gradient))
    }
}
