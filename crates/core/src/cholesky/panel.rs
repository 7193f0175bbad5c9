//! Dense kernels on one supernode's columns of the factor.
//!
//! A panel is stored in blocks of four rows. A row block holds those rows for one column after another, so
//! the inner loops read memory in order. The pivots' own rows come first, padded to a whole block, and the
//! diagonal is stored as its reciprocal.

use crate::geometry::Point;
use crate::simd::F64x2;

/// Four rows of one column.
pub type Quad = [f64; 4];

/// Where an entry of a panel with `pivots` columns is, counted in `f64`s.
pub fn offset(pivots: usize, row: usize, column: usize) -> usize {
    (row / 4 * pivots + column) * 4 + row % 4
}

/// `rows` times the transpose of `columns`, as four columns.
#[inline(always)]
pub fn product(rows: &[Quad], columns: &[Quad]) -> [Quad; 4] {
    let mut sums = [[F64x2::default(); 2]; 4];
    for (row, column) in rows.iter().zip(columns) {
        let upper = F64x2::new(row[0], row[1]);
        let lower = F64x2::new(row[2], row[3]);
        for (sum, &factor) in sums.iter_mut().zip(column) {
            sum[0] += upper * factor;
            sum[1] += lower * factor;
        }
    }
    let quad = |[upper, lower]: [F64x2; 2]| [upper.x(), upper.y(), lower.x(), lower.y()];
    [quad(sums[0]), quad(sums[1]), quad(sums[2]), quad(sums[3])]
}

#[inline(always)]
fn halves(quad: &Quad) -> [F64x2; 2] {
    [F64x2::new(quad[0], quad[1]), F64x2::new(quad[2], quad[3])]
}

#[inline(always)]
pub fn subtract(entries: &mut [f64], quad: &Quad) {
    for (pair, half) in entries.chunks_exact_mut(2).zip(halves(quad)) {
        pair.copy_from_slice(&(F64x2::new(pair[0], pair[1]) - half).to_array());
    }
}

/// Replaces a panel of the matrix by that panel of its factor.
#[inline(never)]
pub fn factor(panel: &mut [Quad], pivots: usize) {
    for first in (0..pivots).step_by(4) {
        let width = (pivots - first).min(4);
        let (diagonal, below) = panel[first / 4 * pivots..].split_at_mut(pivots);
        let known = product(&diagonal[..first], &diagonal[..first]);
        let block = &mut diagonal[first..first + width];
        for column in 0..width {
            let mut values: Quad = std::array::from_fn(|row| block[column][row] - known[column][row]);
            for earlier in &block[..column] {
                (0..4).for_each(|row| values[row] -= earlier[row] * earlier[column]);
            }
            // Rounding can cancel a pivot among extreme weights. Its node then stays where it is.
            let reciprocal = if values[column] > 0.0 { 1.0 / values[column].sqrt() } else { 0.0 };
            block[column] =
                std::array::from_fn(|row| if row > column { values[row] * reciprocal } else { 0.0 });
            block[column][column] = reciprocal;
        }
        for row_block in below.chunks_exact_mut(pivots) {
            let known = product(&row_block[..first], &diagonal[..first]);
            let block = &diagonal[first..first + width];
            let lower = &mut row_block[first..first + width];
            for column in 0..width {
                let [mut a, mut b] = halves(&lower[column]);
                let [known_a, known_b] = halves(&known[column]);
                a -= known_a;
                b -= known_b;
                for earlier in 0..column {
                    let [earlier_a, earlier_b] = halves(&lower[earlier]);
                    a -= earlier_a * block[earlier][column];
                    b -= earlier_b * block[earlier][column];
                }
                a = a * block[column][column];
                b = b * block[column][column];
                lower[column] = [a.x(), a.y(), b.x(), b.y()];
            }
        }
    }
}

/// A row block times a vector.
#[inline(always)]
pub fn apply(row_block: &[Quad], vector: &[Point]) -> [Point; 4] {
    let mut sums = [Point::default(); 4];
    for (quad, &value) in row_block.iter().zip(vector) {
        (0..4).for_each(|row| sums[row] += value * quad[row]);
    }
    sums
}

/// Multiplies a row block's transpose by four values, and subtracts the product from a vector.
#[inline(always)]
pub fn subtract_transposed(row_block: &[Quad], [a, b, c, d]: [Point; 4], vector: &mut [Point]) {
    for (quad, value) in row_block.iter().zip(vector).rev() {
        *value -= (a * quad[0] + b * quad[1]) + (c * quad[2] + d * quad[3]);
    }
}

/// Solves L y = x in place, for the pivots' own triangle.
#[inline(always)]
pub fn solve_lower(panel: &[Quad], x: &mut [Point]) {
    let pivots = x.len();
    for (first, row_block) in (0..pivots).step_by(4).zip(panel.chunks_exact(pivots)) {
        let mut known = apply(&row_block[..first], x);
        for (column, (value, quad)) in x[first..].iter_mut().zip(&row_block[first..]).take(4).enumerate() {
            *value = (*value - known[column]) * quad[column];
            (1..4).for_each(|row| known[row] += *value * quad[row]);
        }
    }
}

/// Solves Lᵀ y = x in place, for the pivots' own triangle.
#[inline(always)]
pub fn solve_upper(panel: &[Quad], x: &mut [Point]) {
    let pivots = x.len();
    for index in (0..pivots.div_ceil(4)).rev() {
        let first = 4 * index;
        let row_block = &panel[index * pivots..][..pivots];
        let mut solved = [Point::default(); 4];
        for column in (0..(pivots - first).min(4)).rev() {
            let quad = &row_block[first + column];
            let known = solved[1] * quad[1] + solved[2] * quad[2] + solved[3] * quad[3];
            solved[column] = (x[first + column] - known) * quad[column];
            x[first + column] = solved[column];
        }
        subtract_transposed(&row_block[..first], solved, x);
    }
}
