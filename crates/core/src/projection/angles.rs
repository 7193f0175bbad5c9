//! Sines and arctangents in degrees, two at once, in a fraction of the time that libm's take.

use crate::simd::F64x2;

/// Replaces each y by the angle of (x, y), from -180° to 180°. One angle is a long chain of
/// dependent operations. Short loops over many let the processor overlap them.
#[inline(always)]
pub fn atan2_degrees(ys: &mut [F64x2], xs: &[F64x2], scratch: &mut [F64x2]) {
    scratch.iter_mut().zip(xs).for_each(|(run, x)| *run = x.abs());
    // The bisector of (run, rise) is (run + length, rise). Three of them leave 11.25° at most.
    for _ in 0..3 {
        scratch.iter_mut().zip(&*ys).for_each(|(run, &rise)| *run += (*run * *run + rise * rise).sqrt());
    }
    let coefficients = in_memory(&ARCTANGENT_SERIES);
    for ((y, x), run) in ys.iter_mut().zip(xs).zip(scratch) {
        let tangent = *y / run.max(F64x2::splat(f64::MIN_POSITIVE));
        let angles = tangent * odd_series(tangent, coefficients) * 8.0f64.to_degrees();
        let [rises, runs, angles] = [*y, *x, angles].map(F64x2::to_array);
        let unfolded =
            |i: usize| if runs[i] < 0.0 { 180.0f64.copysign(rises[i]) - angles[i] } else { angles[i] };
        *y = F64x2::new(unfolded(0), unfolded(1));
    }
}

/// The sines and the cosines of angles from -180° to 180°. At multiples of 90°, the zeros are exact.
#[inline(always)]
pub fn sin_cos_degrees(angles: F64x2) -> [F64x2; 2] {
    let half_turn = F64x2::splat(180.0);
    [
        sines_of_degrees(angles.min(half_turn - angles).max(half_turn * -1.0 - angles)),
        sines_of_degrees(F64x2::splat(90.0) - angles.abs()),
    ]
}

/// The sines of angles from -90° to 90°.
#[inline(always)]
pub fn sines_of_degrees(angles: F64x2) -> F64x2 {
    let x = angles * 1.0f64.to_radians();
    x * odd_series(x, in_memory(&SINE_SERIES))
}

const TERMS: usize = 12;
type Series = [f64; TERMS];
/// 1 / (2k + 1).
static ARCTANGENT_SERIES: Series = series(false);
/// 1 / (2k + 1)!.
static SINE_SERIES: Series = series(true);

const fn series(has_factorials: bool) -> Series {
    let mut all = [1.0; TERMS];
    let mut k = 1;
    while k < TERMS {
        all[k] =
            if has_factorials { all[k - 1] / (2 * k * (2 * k + 1)) as f64 } else { 1.0 / (2 * k + 1) as f64 };
        k += 1;
    }
    all
}

/// Keeps the coefficients from being compiled into constants, each of which V8 builds anew in three
/// instructions wherever it is used.
#[inline(always)]
fn in_memory(coefficients: &Series) -> &Series {
    std::hint::black_box(coefficients)
}

/// Σ (-1)ᵏ coefficients[k] x²ᵏ. The even and the odd terms are summed separately, which halves the chain of
/// dependent operations.
#[inline(always)]
fn odd_series(x: F64x2, coefficients: &Series) -> F64x2 {
    let squared = x * x;
    let last = TERMS / 2 - 1;
    let sum = |first: usize| {
        let term = |k: usize| F64x2::splat(coefficients[first + 2 * k]);
        (0..last).rev().fold(term(last), |sum, k| term(k) + sum * (squared * squared))
    };
    sum(0) - sum(1) * squared
}

#[cfg(test)]
mod tests {
    use super::*;

    fn atan2(y: [f64; 2], x: [f64; 2]) -> [f64; 2] {
        let mut ys = [F64x2::new(y[0], y[1])];
        atan2_degrees(&mut ys, &[F64x2::new(x[0], x[1])], &mut [F64x2::default()]);
        ys[0].to_array()
    }

    #[test]
    fn they_agree_with_libm_all_round() {
        for tenths in -1799..=1800 {
            let degrees = f64::from(tenths) / 10.0;
            let (y, x) = degrees.to_radians().sin_cos();
            for angle in atan2([y, 1e-9 * y], [x, 1e-9 * x]) {
                assert!((angle - y.atan2(x).to_degrees()).abs() < 6e-14);
            }
            let [sines, cosines] = sin_cos_degrees(F64x2::new(degrees, -degrees));
            assert!((sines - F64x2::new(y, -y)).length() + (cosines - F64x2::splat(x)).length() < 2e-15);
        }
    }

    #[test]
    fn the_poles_and_the_antimeridian_are_exact() {
        assert_eq!(atan2([0.0, 0.0], [0.0, -1.0]), [0.0, 180.0]);
        assert_eq!(sin_cos_degrees(F64x2::new(180.0, -180.0))[0], F64x2::default());
        assert_eq!(sin_cos_degrees(F64x2::new(90.0, -90.0))[1], F64x2::default());
    }
}
