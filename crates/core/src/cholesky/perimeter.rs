//! The last part of the factor, for the nodes on the box's perimeter. Such a node can only slide along its
//! side of the box, so x and y need separate factors here. They are small, and always in double precision.

use super::factor::{Factor, Vectors};
use super::pattern::Pattern;
use crate::geometry::Point;
use crate::mesh::Mesh;

/// The perimeter nodes' moves along one axis.
pub struct PerimeterAxis {
    /// 1 on this axis and 0 on the other.
    mask: Point,
    /// The index of the unknown that moves each perimeter node, if it can move on this axis. Twins share
    /// one.
    unknowns: Vec<Option<u32>>,
    pattern: Pattern,
    factor: Factor<f64>,
}

impl PerimeterAxis {
    pub fn new(mesh: &Mesh, perimeter_nodes: &[u32], mask: Point) -> Self {
        let mut unknowns: Vec<Option<u32>> = Vec::new();
        let mut count = 0u32;
        for &node in perimeter_nodes {
            let twin = mesh.twins.iter().find(|pair| pair[1] == node).map(|pair| pair[0]);
            unknowns.push(
                match twin.and_then(|twin| perimeter_nodes.iter().position(|&other| other == twin)) {
                    Some(twin) => unknowns[twin],
                    None if mesh.freedom(node as usize).dot(mask) == 0.0 => None,
                    None => {
                        count += 1;
                        Some(count - 1)
                    }
                },
            );
        }
        let size = count.div_ceil(4);
        // A full first column fills all the others.
        let links: Vec<(u32, u32)> = (1..size).map(|row| (row, 0)).collect();
        let pattern = Pattern::new(size as usize, size as usize, &links);
        Self { mask, unknowns, pattern, factor: Factor::default() }
    }

    /// Factors this axis's part of what is left once the inner nodes are eliminated. For each perimeter node,
    /// `remainder` has its couplings to the earlier ones, and then its grounding.
    #[inline(never)]
    pub fn factor(&mut self, remainder: &[Vec<f64>]) {
        let Self { unknowns, pattern, factor, .. } = self;
        factor.clear(pattern);
        for (node, row) in remainder.iter().enumerate() {
            if let Some(unknown) = unknowns[node] {
                *factor.grounding(unknown) += row[node];
            }
            for (&other, coupling) in unknowns.iter().zip(&row[..node]) {
                match (unknowns[node], other) {
                    (Some(a), Some(b)) => *factor.entry(pattern.entry(a, b)) += coupling,
                    (Some(moving), None) | (None, Some(moving)) => *factor.grounding(moving) -= coupling,
                    (None, None) => {}
                }
            }
        }
        factor.eliminate(pattern);
    }

    /// Turns the forces on the perimeter nodes into their moves along this axis.
    pub fn solve(&self, values: &mut [Point]) {
        let mut reduced = vec![Vectors::<f64>::default(); self.pattern.size()];
        for (value, unknown) in values.iter_mut().zip(&self.unknowns) {
            if let Some(unknown) = *unknown {
                reduced[unknown as usize / 4][0][unknown as usize % 4] += value.dot(self.mask);
            }
            *value = *value * self.mask.swap();
        }
        self.factor.substitute_forward(&self.pattern, 0..reduced.len(), &mut reduced);
        self.factor.substitute_back(&self.pattern, 0..reduced.len(), &mut reduced);
        for (value, unknown) in values.iter_mut().zip(&self.unknowns) {
            if let Some(unknown) = *unknown {
                *value += self.mask * reduced[unknown as usize / 4][0][unknown as usize % 4];
            }
        }
    }
}
