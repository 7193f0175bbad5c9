//! The two-dimensional cosine transform of a square grid, by Makhoul's reordering (1980).
//!
//! With c(k, i) = cos(πk(i + ½)/n), each axis has
//!
//! - forward: X[k] = Σ x[i] c(k, i)
//! - inverse: x[i] = X[0] + 2 Σ X[k] c(k, i), over k > 0
//!
//! so a round trip multiplies by n². Rows hold four cells to a vector. One complex FFT takes eight
//! columns: four lanes, real and imaginary. Each pass writes its result transposed, so that the
//! second pass is the same code.

use crate::simd::F32x4;
use rustfft::{Fft, FftDirection, algorithm::Radix4, num_complex::Complex};
use std::f64::consts::PI;

type Columns = Complex<F32x4>;

pub struct Dct {
    size: usize,
    fft: Radix4<F32x4>,
    twiddles: Vec<Columns>,
    input: Vec<Columns>,
    output: Vec<Columns>,
    halfway: Vec<F32x4>,
}

impl Dct {
    /// `size` is a power of two, 8 or more.
    pub fn new(size: usize) -> Self {
        let twiddle = |k: usize| {
            let (sin, cos) = (-PI * k as f64 / (2 * size) as f64).sin_cos();
            Complex::new(F32x4::splat(cos as f32), F32x4::splat(sin as f32))
        };
        Self {
            size,
            fft: Radix4::new(size, FftDirection::Forward),
            twiddles: (0..size).map(twiddle).collect(),
            input: vec![Columns::default(); size],
            output: vec![Columns::default(); size],
            halfway: vec![F32x4::default(); size * size / 4],
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn forward(&mut self, grid: &mut [F32x4]) {
        let mut halfway = std::mem::take(&mut self.halfway);
        self.forward_columns(grid, &mut halfway);
        self.forward_columns(&halfway, grid);
        self.halfway = halfway;
    }

    /// Reads only the first `modes` rows and columns, a multiple of 8, and takes the rest as zero.
    pub fn inverse(&mut self, grid: &mut [F32x4], modes: usize) {
        let mut halfway = std::mem::take(&mut self.halfway);
        self.inverse_columns(grid, &mut halfway, modes, modes);
        self.inverse_columns(&halfway, grid, modes, self.size);
        self.halfway = halfway;
    }

    /// Where sample `i` goes: the even ones ascending, then the odd ones descending.
    #[inline(always)]
    fn slot(&self, i: usize) -> usize {
        if i.is_multiple_of(2) { i / 2 } else { self.size - 1 - i / 2 }
    }

    fn forward_columns(&mut self, from: &[F32x4], to: &mut [F32x4]) {
        let size = self.size;
        let stride = self.size / 4;
        for block in (0..stride).step_by(2) {
            for i in 0..size {
                let slot = self.slot(i);
                self.input[slot] = Complex::new(from[i * stride + block], from[i * stride + block + 1]);
            }
            self.fft.process_outofplace_with_scratch(&mut self.input, &mut self.output, &mut []);
            write_transposed(&mut to[block * size..][..2 * size], |k| {
                let value = self.output[k];
                let mirror = self.output[(size - k) & (size - 1)].conj();
                let twiddle = self.twiddles[k];
                Complex::new(((value + mirror) * twiddle).re * 0.5, ((value - mirror) * twiddle).im * 0.5)
            });
        }
    }

    fn inverse_columns(&mut self, from: &[F32x4], to: &mut [F32x4], modes: usize, columns: usize) {
        let size = self.size;
        let stride = self.size / 4;
        for block in (0..columns / 4).step_by(2) {
            let mode = |k: usize| match k < modes {
                true => Complex::new(from[k * stride + block], from[k * stride + block + 1]),
                false => Columns::default(),
            };
            for (k, (input, twiddle)) in self.input.iter_mut().zip(&self.twiddles).enumerate() {
                let value = mode(k);
                let mirror = mode(size - k);
                *input = Complex::new(value.re - mirror.im, value.im + mirror.re) * twiddle;
            }
            self.fft.process_outofplace_with_scratch(&mut self.input, &mut self.output, &mut []);
            write_transposed(&mut to[block * size..][..2 * size], |i| self.output[self.slot(i)]);
        }
    }
}

/// Writes eight columns as eight rows.
#[inline(always)]
fn write_transposed(rows: &mut [F32x4], value: impl Fn(usize) -> Columns) {
    let stride = rows.len() / 8;
    for block in 0..stride {
        let a = value(4 * block);
        let b = value(4 * block + 1);
        let c = value(4 * block + 2);
        let d = value(4 * block + 3);
        let real = F32x4::transpose([a.re, b.re, c.re, d.re]);
        let imaginary = F32x4::transpose([a.im, b.im, c.im, d.im]);
        for lane in 0..4 {
            rows[lane * stride + block] = real[lane];
            rows[(lane + 4) * stride + block] = imaginary[lane];
        }
    }
}

/// Packs cells four to a vector.
pub fn pack(cells: &[f32]) -> Vec<F32x4> {
    cells.chunks_exact(4).map(|four| F32x4::from_array([four[0], four[1], four[2], four[3]])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, unpack};

    fn random_cells(size: usize) -> Vec<f32> {
        let mut random = Random(size as u64);
        (0..size * size).map(|_| random.unit() as f32).collect()
    }

    #[test]
    fn the_forward_transform_agrees_with_the_direct_sum() {
        for size in [8, 16, 32, 64] {
            let cells = random_cells(size);
            let mut grid = pack(&cells);
            Dct::new(size).forward(&mut grid);
            let basis: Vec<f64> = (0..size * size)
                .map(|i| (PI * (i / size) as f64 * ((i % size) as f64 + 0.5) / size as f64).cos())
                .collect();
            for (mode, fast) in unpack(&grid).into_iter().enumerate() {
                let along_y = &basis[mode / size * size..];
                let along_x = &basis[mode % size * size..];
                let terms = cells
                    .iter()
                    .enumerate()
                    .map(|(i, &v)| f64::from(v) * along_y[i / size] * along_x[i % size]);
                assert!((f64::from(fast) - terms.sum::<f64>()).abs() < 1e-6 * (size * size) as f64);
            }
        }
    }

    #[test]
    fn the_inverse_undoes_the_forward_transform() {
        for size in [8, 128, 256] {
            let cells = random_cells(size);
            let mut grid = pack(&cells);
            let mut dct = Dct::new(size);
            dct.forward(&mut grid);
            dct.inverse(&mut grid, size);
            for (after, before) in unpack(&grid).iter().zip(&cells) {
                assert!((after / (size * size) as f32 - before).abs() < 1e-5);
            }
        }
    }
}
