//! Where the mesh's edges are in the factor, and how their couplings get there.

use super::Dissection;
use super::factor::Factor;
use super::pattern::Pattern;
use super::real::Real;

/// Marks an edge with a pinned end, which has no entry in the factor.
const PINNED: u32 = u32::MAX;

pub struct Assembly {
    pub pattern: Pattern,
    /// For each triangle, the entry of the edge opposite each node.
    edge_entries: Vec<[u32; 3]>,
    /// The nodes from here on are pinned.
    pub moving: u32,
}

impl Assembly {
    #[inline(never)]
    pub fn new(dissection: &Dissection) -> Self {
        let triangles = &dissection.triangles;
        let moving = dissection.moving as u32;
        let mut links = Vec::with_capacity(3 * triangles.len() / 2);
        for &[a, b, c] in triangles {
            // The triangles on the two sides of an edge pass it in opposite directions.
            for (from, to) in [(a, b), (b, c), (c, a)] {
                if from / 4 > to / 4 && from < moving {
                    links.push((from / 4, to / 4));
                }
            }
        }
        let pattern = Pattern::new(dissection.moving.div_ceil(4), dissection.inner / 4, &links);
        let entry = |a: u32, b: u32| if a.max(b) < moving { pattern.entry(a, b) } else { PINNED };
        let edge_entries =
            triangles.iter().map(|&[a, b, c]| [entry(b, c), entry(c, a), entry(a, b)]).collect();
        Self { pattern, edge_entries, moving }
    }

    /// Eliminates the inner nodes, and returns what is left, as `PerimeterAxis::factor` takes it.
    #[inline(never)]
    pub fn factor<T: Real>(
        &self,
        factor: &mut Factor<T>,
        triangles: &[[u32; 3]],
        couplings: &[[f64; 3]],
        springs: &[f64],
    ) -> Vec<Vec<f64>> {
        factor.clear(&self.pattern);
        (0..self.moving)
            .zip(springs)
            .for_each(|(node, &spring)| *factor.grounding(node) = T::rounded(spring));
        for ((nodes, entries), couplings) in triangles.iter().zip(&self.edge_entries).zip(couplings) {
            for edge in 0..3 {
                if entries[edge] != PINNED {
                    *factor.entry(entries[edge]) += T::rounded(couplings[edge]);
                } else {
                    let node = nodes[(edge + 1) % 3].min(nodes[(edge + 2) % 3]);
                    if node < self.moving {
                        *factor.grounding(node) += T::rounded(-couplings[edge]);
                    }
                }
            }
        }
        factor.eliminate(&self.pattern);
        let first = 4 * self.pattern.eliminated as u32;
        let row = |node: u32| {
            let mut row: Vec<f64> =
                (first..node).map(|other| (*factor.entry(self.pattern.entry(node, other))).into()).collect();
            row.push((*factor.grounding(node)).into());
            row
        };
        (first..self.moving).map(row).collect()
    }
}
