//! The factor's entries, in blocks of four rows and four columns, and the arithmetic on them.

use super::real::Real;

/// Four columns. It is aligned so that it lies in as few cache lines as it can.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Block<T>(pub [[T; 4]; 4]);

impl<T: Real> Block<T> {
    #[inline(always)]
    pub fn column(&self, column: usize) -> T::Quad {
        T::load(self.0[column])
    }

    /// This block times a vector.
    #[inline(always)]
    pub fn times(&self, vector: [T; 4]) -> T::Quad {
        self.combine(vector.map(T::splat))
    }

    /// The sum of each column times its factor.
    #[inline(always)]
    pub fn combine(&self, factors: [T::Quad; 4]) -> T::Quad {
        let term = |column: usize| self.column(column) * factors[column];
        (term(0) + term(1)) + (term(2) + term(3))
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> [T; 4] {
        [self.0[0][row], self.0[1][row], self.0[2][row], self.0[3][row]]
    }

    #[inline(always)]
    pub fn subtract_from_column(&mut self, column: usize, amount: T::Quad) {
        self.0[column] = T::store(self.column(column) - amount);
    }

    /// This block times the transpose of `right`.
    #[inline(always)]
    pub fn times_transposed(self, right: &Self) -> Self {
        let column = |column: usize| T::store(self.times(right.row(column)));
        Self([column(0), column(1), column(2), column(3)])
    }

    /// Adds each column times `vector`, lane by lane. The `totals` of the sums are then the transpose times
    /// the vector.
    #[inline(always)]
    pub fn accumulate(&self, vector: T::Quad, sums: &mut [T::Quad; 4]) {
        for (column, sum) in sums.iter_mut().enumerate() {
            *sum = *sum + self.column(column) * vector;
        }
    }
}
