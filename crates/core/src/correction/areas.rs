//! The derivative of the regions' areas by the nodes.

use super::submesh::Submesh;
use crate::geometry::{Point, area_gradients, corners};
use crate::lists::Lists;

/// One region's share of one triangle, with the entries of the derivative that it adds to.
struct Term {
    triangle: u32,
    entries: [u32; 3],
    fraction: f64,
}

/// The matrix B, which says how each region's area changes as each node moves.
pub struct AreaJacobian {
    nodes: Lists<u32>,
    /// One for each entry of `nodes`. An extra one at the end collects the terms of inner nodes, which
    /// cancel and are never read.
    gradients: Vec<Point>,
    terms: Vec<Term>,
}

impl AreaJacobian {
    #[inline(never)]
    pub fn new(submesh: &Submesh) -> Self {
        let triangles = submesh.triangles();
        let shares = &submesh.shares;
        let node_count = submesh.nodes.len();
        let region_count = submesh.constraints.len();
        // A node with one region all around it changes no area.
        let mut near_border = vec![false; node_count];
        let mut surrounding = vec![None; node_count];
        let mut by_region = Vec::with_capacity(shares.items.len());
        for (triangle, (nodes, shares)) in (0u32..).zip(triangles.iter().zip(shares.iter())) {
            for node in nodes.map(|node| node as usize) {
                near_border[node] |= match shares {
                    [only] if only.fraction == 1.0 => {
                        *surrounding[node].get_or_insert(only.region) != only.region
                    }
                    _ => true,
                };
            }
            by_region.extend(shares.iter().map(|share| (share.region, (triangle, share.fraction))));
        }
        let mut nodes = Lists::default();
        let mut terms = Vec::with_capacity(by_region.len());
        nodes.items.reserve(by_region.len());
        let mut latest_entry = vec![u32::MAX; node_count];
        for region in Lists::grouped(region_count, &by_region).iter() {
            let first = nodes.items.len() as u32;
            for &(triangle, fraction) in region {
                let entries = triangles[triangle as usize].map(|node| {
                    let entry = &mut latest_entry[node as usize];
                    if near_border[node as usize] && !(first..u32::MAX).contains(entry) {
                        *entry = nodes.items.len() as u32;
                        nodes.items.push(node);
                    }
                    *entry
                });
                if entries != [u32::MAX; 3] {
                    terms.push(Term { triangle, entries, fraction });
                }
            }
            nodes.close();
        }
        let spare = nodes.items.len() as u32;
        terms.iter_mut().for_each(|term| term.entries = term.entries.map(|entry| entry.min(spare)));
        Self { gradients: vec![Point::default(); spare as usize + 1], nodes, terms }
    }

    #[inline(never)]
    pub fn update(&mut self, triangles: &[[u32; 3]], positions: &[Point]) {
        self.gradients.fill(Point::default());
        for term in &self.terms {
            let gradients = area_gradients(corners(triangles[term.triangle as usize], positions));
            (0..3).for_each(|i| self.gradients[term.entries[i] as usize] += gradients[i] * term.fraction);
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
        let gradients = &self.gradients[self.nodes.range(region)];
        self.nodes[region].iter().zip(gradients).map(|(&node, &gradient)| (node as usize, gradient))
    }
}
