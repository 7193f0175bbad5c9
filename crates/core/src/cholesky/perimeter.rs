//! The last block of the factor, for the nodes on the box's perimeter. Such a node can only slide along its
//! side of the box, so x and y need separate factors here.

use super::panel::{self, Quad};
use crate::geometry::Point;
use crate::mesh::Mesh;

/// The perimeter nodes' moves along one axis.
pub struct PerimeterAxis {
    /// 1 on this axis and 0 on the other.
    mask: Point,
    /// The index of the unknown that moves each perimeter node, if it can move on this axis. Twins share
    /// one.
    unknowns: Vec<Option<usize>>,
    count: usize,
    factor: Vec<Quad>,
}

impl PerimeterAxis {
    pub fn new(mesh: &Mesh, perimeter_nodes: &[u32], mask: Point) -> Self {
        let mut unknowns: Vec<Option<usize>> = Vec::new();
        let mut count = 0;
        for &node in perimeter_nodes {
            let twin = mesh.twins.iter().find(|pair| pair[1] == node).map(|pair| pair[0]);
            unknowns.push(match twin.and_then(|twin| perimeter_nodes.binary_search(&twin).ok()) {
                Some(twin) => unknowns[twin],
                None if mesh.freedom(node as usize).dot(mask) == 0.0 => None,
                None => {
                    count += 1;
                    Some(count - 1)
                }
            });
        }
        Self { mask, unknowns, count, factor: vec![Quad::default(); count.div_ceil(4) * count] }
    }

    /// Factors this axis's part of what is left once the inner nodes are eliminated.
    #[inline(never)]
    pub fn factor(&mut self, remainder: &[f64]) {
        let entries = self.factor.as_flattened_mut();
        entries.fill(0.0);
        let moving =
            || self.unknowns.iter().enumerate().filter_map(|(node, unknown)| Some((node, (*unknown)?)));
        for (a, row) in moving() {
            for (b, column) in moving().filter(|&(_, column)| column <= row) {
                entries[panel::offset(self.count, row, column)] +=
                    remainder[panel::offset(self.unknowns.len(), a.max(b), a.min(b))];
            }
        }
        panel::factor(&mut self.factor, self.count);
    }

    /// Turns the forces on the perimeter nodes into their moves along this axis.
    pub fn solve(&self, values: &mut [Point]) {
        let mut reduced = vec![Point::default(); self.count];
        for (value, unknown) in values.iter_mut().zip(&self.unknowns) {
            if let Some(unknown) = *unknown {
                reduced[unknown] += *value * self.mask;
            }
            *value = *value * self.mask.swap();
        }
        if self.count > 0 {
            panel::solve_lower(&self.factor, &mut reduced);
            panel::solve_upper(&self.factor, &mut reduced);
        }
        for (value, unknown) in values.iter_mut().zip(&self.unknowns) {
            *value += unknown.map_or(Point::default(), |unknown| reduced[unknown]);
        }
    }
}
