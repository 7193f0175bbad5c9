//! The diffusion equation's solution in the cosine basis (Gastner and Newman 2004, section 3).
//!
//! The box is 1 wide and `height` high. The paper prints k = 2π(m/Lx, n/Ly); the complete cosine
//! basis needs π(m/Lx, n/Ly).

use super::dct::{Dct, pack};
use crate::density::Grid;
use crate::simd::F32x4;
use std::f64::consts::PI;

/// Modes that have decayed by more than e to this power are below single precision.
const DECAYED: f64 = 18.0;

pub struct Spectrum {
    pub size: usize,
    /// The time for which the grid had already diffused.
    pub elapsed: f64,
    height: f64,
    modes: Vec<F32x4>,
    transform: Dct,
}

/// The density at one time, four cells to a vector.
pub struct Snapshot {
    pub time: f64,
    pub size: usize,
    pub cells: Vec<F32x4>,
}

impl Spectrum {
    pub fn new(grid: &Grid, height: f64) -> Self {
        let mut modes = pack(&grid.cells);
        let mut transform = Dct::new(grid.size);
        transform.forward(&mut modes);
        Self { size: grid.size, elapsed: 0.0, height, modes, transform }
    }

    /// The density at `time` on a grid of `size` cells a side, sharpened by `sharpen` cells² of
    /// variance to make up for what interpolation will blur.
    pub fn snapshot(&mut self, time: f64, size: usize, sharpen: f64) -> Snapshot {
        let regained = (sharpen / (2 * size * size) as f64).min(time / 2.0);
        let since = time - self.elapsed;
        let time_x = since - regained;
        let time_y = since / (self.height * self.height) - regained;
        let alive = ((DECAYED / time_x.max(0.0)).sqrt() / PI).min(size as f64 - 1.0) as usize + 1;
        let modes = alive.next_multiple_of(8);
        let decay = |time: f64| -> Vec<f32> {
            let exponents = (0..modes).map(|k| (PI * k as f64).powi(2) * time);
            exponents
                .map(|e| if e > DECAYED { 0.0 } else { ((-e).exp() / self.size as f64) as f32 })
                .collect()
        };
        let along_x = pack(&decay(time_x));
        let mut cells = vec![F32x4::default(); size * size / 4];
        let rows = cells.chunks_exact_mut(size / 4).zip(self.modes.chunks_exact(self.size / 4));
        for ((row, initial), along_y) in rows.zip(decay(time_y)) {
            for ((cell, &mode), &along_x) in row.iter_mut().zip(initial).zip(&along_x) {
                *cell = mode * along_x * along_y;
            }
        }
        if self.transform.size() != size {
            self.transform = Dct::new(size);
        }
        self.transform.inverse(&mut cells, modes);
        Snapshot { time, size, cells }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, unpack};

    #[test]
    fn one_mode_decays_as_exp_minus_k_squared_t() {
        let wave = |size: usize, cell: usize| {
            let [x, y] = [cell % size, cell / size].map(|i| (i as f64 + 0.5) / size as f64);
            (3.0 * PI * x).cos() * (2.0 * PI * y).cos()
        };
        let grid = Grid { size: 64, cells: (0..64 * 64).map(|cell| 2.0 + wave(64, cell) as f32).collect() };
        for (height, size, time) in [(1.0, 64, 0.001), (1.0, 32, 0.01), (0.5, 32, 0.005)] {
            let k_squared = PI * PI * (9.0 + 4.0 / (height * height));
            let cells = unpack(&Spectrum::new(&grid, height).snapshot(time, size, 0.0).cells);
            for (cell, density) in cells.into_iter().enumerate() {
                let expected = 2.0 + wave(size, cell) * (-k_squared * time).exp();
                assert!((f64::from(density) - expected).abs() < 1e-5);
            }
        }
    }

    #[test]
    fn mass_is_conserved() {
        let mut random = Random(7);
        let grid =
            Grid { size: 64, cells: (0..64 * 64).map(|_| random.unit().powi(8) as f32 * 100.0).collect() };
        let mean =
            |cells: &[f32]| cells.iter().map(|&cell| f64::from(cell)).sum::<f64>() / cells.len() as f64;
        let mut spectrum = Spectrum::new(&grid, 1.0);
        for (time, size) in [(1e-4, 64), (1e-2, 32), (1.0, 16)] {
            let later = mean(&unpack(&spectrum.snapshot(time, size, 0.2).cells));
            assert!((later / mean(&grid.cells) - 1.0).abs() < 1e-6);
        }
    }
}
