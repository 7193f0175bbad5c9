//! Factors a Laplacian column by column, and solves with the factor.
//!
//! The matrix's diagonal is not stored. Each pivot is found from the other entries in its column, since
//! they add up to the node's grounding (Grassmann, Taksar and Heyman, 1985). Subtracting from the diagonal
//! instead would cancel most digits wherever stiff triangles lie among soft ones.

use super::block::Block;
use super::pattern::Pattern;
use super::real::Real;
use std::ops::Range;

/// The x and the y of four nodes.
pub type Vectors<T> = [[T; 4]; 2];

/// The lower triangle of a matrix, and after `eliminate` that of its factor. The factor's blocks on the
/// diagonal are stored as their inverses.
#[derive(Default)]
pub struct Factor<T> {
    blocks: Vec<Block<T>>,
    /// The stiffness with which each node is held in place, by springs or by its edges to pinned nodes.
    groundings: Vec<[T; 4]>,
}

impl<T: Real> Factor<T> {
    pub fn clear(&mut self, pattern: &Pattern) {
        self.blocks.clear();
        self.blocks.resize(pattern.columns.items.len(), Block::default());
        self.groundings.clear();
        self.groundings.resize(pattern.size(), Default::default());
    }

    /// `entry` is from `Pattern::entry`.
    #[inline(always)]
    pub fn entry(&mut self, entry: u32) -> &mut T {
        &mut self.blocks[entry as usize / 16].0.as_flattened_mut()[entry as usize % 16]
    }

    #[inline(always)]
    pub fn grounding(&mut self, node: u32) -> &mut T {
        &mut self.groundings.as_flattened_mut()[node as usize]
    }

    /// Replaces the matrix by its factor, up to the pattern's dense columns. Those become the Schur
    /// complement.
    pub fn eliminate(&mut self, pattern: &Pattern) {
        let columns = 0..pattern.size();
        let mut unused: Vec<u32> =
            columns.clone().map(|column| pattern.columns.range(column).start as u32 + 1).collect();
        let mut ranks = vec![0; pattern.size()];
        for column in columns {
            self.update(pattern, column, &mut unused, &mut ranks);
            if column < pattern.eliminated {
                divide(&mut self.blocks[pattern.columns.range(column)], &mut self.groundings[column]);
            }
        }
    }

    /// Subtracts from a column what the earlier ones contribute to it. `unused` has the index of each earlier
    /// column's first block that is not above this row. `ranks` is scratch space.
    #[inline(never)]
    fn update(&mut self, pattern: &Pattern, column: usize, unused: &mut [u32], ranks: &mut [u32]) {
        let (done, blocks) = self.blocks.split_at_mut(pattern.columns.range(column).start);
        pattern.columns[column].iter().enumerate().for_each(|(rank, &row)| ranks[row as usize] = rank as u32);
        let mut grounding = T::load(self.groundings[column]);
        for earlier in pattern.rows[column].iter().map(|&earlier| earlier as usize) {
            let below = unused[earlier] as usize..pattern.columns.range(earlier).end;
            unused[earlier] += 1;
            let in_row = &done[below.start];
            grounding = grounding - in_row.times(self.groundings[earlier]);
            let rank = |row: u32| ranks[row as usize] as usize;
            let (pairs, odd) = done[below.clone()].as_chunks::<2>();
            let rows = &pattern.columns.items[below];
            // Two blocks at a time share the loads from `in_row`.
            for (&[first, second], rows) in pairs.iter().zip(rows.as_chunks::<2>().0) {
                let (before, after) = blocks.split_at_mut(rank(rows[1]));
                let one = &mut before[rank(rows[0])];
                let other = &mut after[0];
                for column in 0..4 {
                    let factors = in_row.row(column);
                    one.subtract_from_column(column, first.times(factors));
                    other.subtract_from_column(column, second.times(factors));
                }
            }
            if let &[last] = odd {
                let block = &mut blocks[rank(rows[rows.len() - 1])];
                (0..4).for_each(|column| block.subtract_from_column(column, last.times(in_row.row(column))));
            }
        }
        self.groundings[column] = T::store(grounding);
    }

    /// Solves L y = x in place, as far as these columns of L go.
    #[inline(never)]
    pub fn substitute_forward(&self, pattern: &Pattern, columns: Range<usize>, vectors: &mut [Vectors<T>]) {
        for column in columns {
            let blocks = &self.blocks[pattern.columns.range(column)];
            let [x, y] = vectors[column];
            let solved = [blocks[0].times(x), blocks[0].times(y)];
            vectors[column] = solved.map(T::store);
            // V8 would otherwise spread the lanes again for every block.
            let [x, y] = std::hint::black_box(solved.map(T::spread));
            for (block, &row) in blocks[1..].iter().zip(&pattern.columns[column][1..]) {
                let [rest_x, rest_y] = vectors[row as usize].map(T::load);
                vectors[row as usize] =
                    [T::store(rest_x - block.combine(x)), T::store(rest_y - block.combine(y))];
            }
        }
    }

    /// Solves Lᵀ y = x in place, as far as these columns of L go.
    #[inline(never)]
    pub fn substitute_back(&self, pattern: &Pattern, columns: Range<usize>, vectors: &mut [Vectors<T>]) {
        for column in columns.rev() {
            let blocks = &self.blocks[pattern.columns.range(column)];
            let mut known = [[T::Quad::default(); 4]; 2];
            // Backwards like the columns, so that memory is read in one direction.
            for (block, &row) in blocks[1..].iter().zip(&pattern.columns[column][1..]).rev() {
                let [x, y] = vectors[row as usize];
                block.accumulate(T::load(x), &mut known[0]);
                block.accumulate(T::load(y), &mut known[1]);
            }
            for (lanes, known) in vectors[column].iter_mut().zip(known) {
                let rest = T::load(*lanes) - T::totals(known);
                let part = |column: usize| blocks[0].column(column) * rest;
                *lanes = T::store(T::totals([part(0), part(1), part(2), part(3)]));
            }
        }
    }
}

/// Turns an updated column of the matrix into that of the factor.
#[inline(never)]
fn divide<T: Real>(blocks: &mut [Block<T>], grounding: &mut [T; 4]) {
    let (diagonal, below) = blocks.split_first_mut().expect("a column starts on the diagonal");
    let mut sums = [T::Quad::default(); 4];
    for block in &*below {
        (0..4).for_each(|column| sums[column] = sums[column] + block.column(column));
    }
    let outside = T::store(T::load(*grounding) - T::totals(sums));
    let inverse = inverse_factor(diagonal.0.map(|column| column.map(T::into)), outside.map(T::into));
    *diagonal = Block(inverse.map(|column| column.map(T::rounded)));
    *grounding = T::store(diagonal.times(*grounding));
    below.iter_mut().for_each(|block| *block = block.times_transposed(diagonal));
}

/// The inverse of the Cholesky factor of a block on the diagonal. `outside` is the stiffness that joins each
/// of its nodes to everything beyond the block.
#[inline(never)]
fn inverse_factor(mut columns: [[f64; 4]; 4], mut outside: [f64; 4]) -> [[f64; 4]; 4] {
    let mut inverse =
        [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
    for node in 0..4 {
        let column = columns[node];
        let pivot = outside[node] - column[node + 1..].iter().sum::<f64>();
        // A node that only fills up a block has no pivot, and among needles rounding can cancel one. The node
        // then stays where it is.
        let reciprocal = if pivot > 0.0 { 1.0 / pivot } else { 0.0 };
        for later in node + 1..4 {
            let share = column[later] * reciprocal;
            outside[later] -= share * outside[node];
            (later + 1..4).for_each(|row| columns[later][row] -= share * column[row]);
            inverse[..=node].iter_mut().for_each(|entries| entries[later] -= share * entries[node]);
        }
        inverse[..=node].iter_mut().for_each(|entries| entries[node] *= reciprocal.sqrt());
    }
    inverse
}
