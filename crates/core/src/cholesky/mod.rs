//! A supernodal Cholesky factor of a Laplacian on the mesh, shared by x and y.
//!
//! It is written here because the crates do not fit: sprs-ldl is under the LGPL, and faer is
//! slower in WebAssembly and adds much to its size (docs/performance.md).

mod dissection;
mod panel;
mod perimeter;
mod structure;

pub use dissection::Dissection;

use crate::geometry::Point;
use crate::mesh::Mesh;
use panel::Quad;
use perimeter::PerimeterAxis;
use std::ops::Range;
use structure::{Structure, Supernode};

/// Four rows of a panel below its pivots, and their nodes.
type RowBlock<'a> = (&'a [Quad], &'a [u32]);

pub struct Cholesky {
    structure: Structure,
    /// For each triangle, the entry of the edge opposite each node.
    edge_entries: Vec<[u32; 3]>,
    diagonal_entries: Vec<u32>,
    values: Vec<Quad>,
    perimeter: [PerimeterAxis; 2],
}

impl Cholesky {
    /// All vectors here are in the order of `dissection`.
    #[inline(never)]
    pub fn new(mesh: &Mesh, dissection: &Dissection) -> Self {
        let triangles = &dissection.triangles;
        let structure = Structure::new(dissection.moving, &dissection.ends, triangles);
        let perimeter = &structure.supernodes[dissection.ends.len()];
        let perimeter_nodes = &dissection.order[perimeter.pivots.clone()];
        let entries =
            |&[a, b, c]: &[u32; 3]| [structure.entry(b, c), structure.entry(c, a), structure.entry(a, b)];
        Self {
            edge_entries: triangles.iter().map(entries).collect(),
            diagonal_entries: (0..dissection.order.len() as u32)
                .map(|node| structure.entry(node, node))
                .collect(),
            values: vec![Quad::default(); perimeter.panel.end + 1],
            perimeter: [Point::new(1.0, 0.0), Point::new(0.0, 1.0)]
                .map(|mask| PerimeterAxis::new(mesh, perimeter_nodes, mask)),
            structure,
        }
    }

    /// Factors the Laplacian to which each triangle adds `couplings` on its three edges, with
    /// any `springs` added to its diagonal.
    #[inline(never)]
    pub fn factor(&mut self, triangles: &[[u32; 3]], springs: &[f64], couplings: impl Fn(usize) -> [f64; 3]) {
        let entries = self.values.as_flattened_mut();
        entries.fill(0.0);
        springs
            .iter()
            .zip(&self.diagonal_entries)
            .for_each(|(&spring, &entry)| entries[entry as usize] = spring);
        for (triangle, (nodes, edges)) in triangles.iter().zip(&self.edge_entries).enumerate() {
            let couplings = couplings(triangle);
            for i in 0..3 {
                entries[edges[i] as usize] += couplings[i];
                entries[self.diagonal_entries[nodes[i] as usize] as usize] -=
                    couplings[(i + 1) % 3] + couplings[(i + 2) % 3];
            }
        }
        let inner = self.structure.supernodes.len() - 1;
        (0..inner).for_each(|supernode| self.eliminate(supernode));
        let remainder = self.values[self.structure.supernodes[inner].panel.clone()].as_flattened();
        self.perimeter.iter_mut().for_each(|axis| axis.factor(remainder));
    }

    /// The multiply-adds of a factor.
    pub fn factor_work(&self) -> f64 {
        let supernodes = self.structure.supernodes.iter().zip(self.structure.boundaries.iter());
        let cube = |size: usize| (size as f64).powi(3) / 6.0;
        supernodes
            .map(|(supernode, boundary)| cube(supernode.pivots.len() + boundary.len()) - cube(boundary.len()))
            .sum()
    }

    /// The work of a solve on the same scale. Each entry counts for more, since a solve waits on memory.
    pub fn solve_work(&self) -> f64 {
        10.0 * self.values.len() as f64
    }

    /// Turns forces on the nodes into displacements, in place.
    pub fn solve(&self, x: &mut [Point]) {
        let inner = self.structure.supernodes.len() - 1;
        (0..inner).for_each(|supernode| self.substitute_forward(supernode, x));
        self.perimeter
            .iter()
            .for_each(|axis| axis.solve(&mut x[self.structure.supernodes[inner].pivots.clone()]));
        x[self.structure.supernodes[inner].pivots.end..].fill(Point::default());
        (0..inner).rev().for_each(|supernode| self.substitute_back(supernode, x));
    }

    /// A supernode's pivots, its panel, and the row blocks below its pivots.
    #[inline(always)]
    fn parts(&self, index: usize) -> (Range<usize>, &[Quad], impl DoubleEndedIterator<Item = RowBlock<'_>>) {
        let Supernode { pivots, panel } = &self.structure.supernodes[index];
        let panel = &self.values[panel.clone()];
        let below = panel[pivots.len().div_ceil(4) * pivots.len()..].chunks_exact(pivots.len());
        (pivots.clone(), panel, below.zip(self.structure.boundaries[index].chunks(4)))
    }

    #[inline(never)]
    fn substitute_forward(&self, supernode: usize, x: &mut [Point]) {
        let (pivots, panel, row_blocks) = self.parts(supernode);
        panel::solve_lower(panel, &mut x[pivots.clone()]);
        for (row_block, nodes) in row_blocks {
            for (&node, sum) in nodes.iter().zip(panel::apply(row_block, &x[pivots.clone()])) {
                x[node as usize] -= sum;
            }
        }
    }

    #[inline(never)]
    fn substitute_back(&self, supernode: usize, x: &mut [Point]) {
        let (pivots, panel, row_blocks) = self.parts(supernode);
        // The row blocks are visited backwards like the supernodes, so that memory is read in one
        // direction.
        for (row_block, nodes) in row_blocks.rev() {
            // The rows that pad a block are zero, so any finite value will do for them.
            let value = |row: usize| x[nodes[row.min(nodes.len() - 1)] as usize];
            let values = [value(0), value(1), value(2), value(3)];
            panel::subtract_transposed(row_block, values, &mut x[pivots.clone()]);
        }
        panel::solve_upper(panel, &mut x[pivots]);
    }

    /// Factors one panel and subtracts its outer product from the later ones.
    #[inline(never)]
    fn eliminate(&mut self, index: usize) {
        let Structure { supernodes, boundaries, destinations, rows, .. } = &self.structure;
        let range = supernodes[index].panel.clone();
        let pivots = supernodes[index].pivots.len();
        let (done, later) = self.values.split_at_mut(range.end);
        let panel = &mut done[range.start..];
        let later = later.as_flattened_mut();
        panel::factor(panel, pivots);
        let below = &panel[pivots.div_ceil(4) * pivots..];
        let destinations = &destinations[boundaries.range(index)];
        let size = destinations.len();
        for (first_column, columns) in (0..).step_by(4).zip(destinations.chunks(4)) {
            let row_blocks = &below[first_column / 4 * pivots..];
            for (first_row, row_block) in (first_column..).step_by(4).zip(row_blocks.chunks_exact(pivots)) {
                let update = panel::product(row_block, &row_blocks[..pivots]);
                for (column, (destination, update)) in columns.iter().zip(&update).enumerate() {
                    let base = destination.column as usize - 4 * range.end;
                    let rows = &rows[destination.rows as usize + first_row..];
                    if first_row > first_column && first_row + 4 <= size {
                        let rows = &rows[..4];
                        if rows[3] - rows[0] == 3 {
                            panel::subtract(&mut later[base + rows[0] as usize..][..4], update);
                        } else {
                            (0..4).for_each(|row| later[base + rows[row] as usize] -= update[row]);
                        }
                    } else {
                        let skipped = if first_row == first_column { column } else { 0 };
                        (skipped..(size - first_row).min(4))
                            .for_each(|row| later[base + rows[row] as usize] -= update[row]);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, random_mesh};

    #[test]
    fn the_solution_balances_the_forces_and_keeps_to_the_perimeter() {
        for (splits, wraps) in [(0, false), (10, true), (3000, false), (3000, true)] {
            let mesh = random_mesh(9, splits, wraps);
            let dissection = Dissection::new(&mesh, mesh.leaves());
            let triangles = &dissection.triangles;
            let mut ranks = vec![0; mesh.nodes.len()];
            (0u32..).zip(&dissection.order).for_each(|(rank, &node)| ranks[node as usize] = rank);
            let mut random = Random(10);
            let couplings: Vec<[f64; 3]> =
                triangles.iter().map(|_| [0; 3].map(|_| -0.1 - random.unit())).collect();
            let mut cholesky = Cholesky::new(&mesh, &dissection);
            cholesky.factor(triangles, &[], |triangle| couplings[triangle]);

            let mut residual: Vec<Point> = ranks.iter().map(|_| random.point()).collect();
            let mut moves = residual.clone();
            cholesky.solve(&mut moves);
            for (nodes, couplings) in triangles.iter().zip(&couplings) {
                for i in 0..3 {
                    let a = nodes[(i + 1) % 3] as usize;
                    let b = nodes[(i + 2) % 3] as usize;
                    let force = (moves[b] - moves[a]) * couplings[i];
                    residual[a] -= force;
                    residual[b] += force;
                }
            }
            for pair in &mesh.twins {
                let [a, b] = pair.map(|node| ranks[node as usize] as usize);
                assert_eq!(moves[a], moves[b]);
                residual[a] = residual[a] + residual[b];
                residual[b] = residual[a];
            }
            for (rank, &node) in dissection.order.iter().enumerate() {
                let freedom = mesh.freedom(node as usize);
                assert!((residual[rank] * freedom).length() < 1e-9);
                assert_eq!(moves[rank] * freedom, moves[rank]);
            }
        }
    }
}
