//! A seeded generator, so that the same input gives the same result everywhere.

/// Knuth's 64-bit linear congruential generator.
pub struct Random(pub u64);

impl Random {
    #[inline(always)]
    fn advance(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        self.0
    }

    /// From 0 to below 1.
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        (self.advance() >> 11) as f64 / (1u64 << 53) as f64
    }

    #[inline(always)]
    pub fn below(&mut self, limit: usize) -> usize {
        (((self.advance() >> 32) * limit as u64) >> 32) as usize
    }
}
