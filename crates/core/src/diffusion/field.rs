//! The velocity at one time: dx/d(ln t) = −t ∇ρ / ρ.

use super::spectrum::Snapshot;
use crate::geometry::Point;
use crate::simd::F32x4;

/// Keeps rounding noise in an empty area from dividing by zero.
const LEAST_DENSITY: f32 = 1e-4;

/// (Jx, Jy, ρ, 0) at the cell centres, inside a border of ghost cells, so that one SIMD
/// interpolation samples all three.
#[derive(Default)]
pub struct Field {
    size: usize,
    samples: Vec<F32x4>,
}

impl Field {
    #[inline(never)]
    pub fn load(&mut self, snapshot: &Snapshot, height: f64, wraps: bool) {
        let size = snapshot.size;
        let width = snapshot.size + 2;
        self.size = size;
        self.samples.resize(width * width, F32x4::default());
        let scale_x = (snapshot.time * size as f64 / 12.0) as f32;
        let scale_y = scale_x / (height * height) as f32;
        let row = |y: isize| {
            let mirrored = if y < 0 { -1 - y } else { y.min(2 * size as isize - 1 - y) };
            &snapshot.cells[mirrored as usize * (size / 4)..][..size / 4]
        };
        for (y, samples) in (0..).zip(self.samples.chunks_exact_mut(width).skip(1).take(size)) {
            let rows = [row(y - 2), row(y - 1), row(y), row(y + 1), row(y + 2)];
            let mut before = rows[2][0].reversed();
            for (block, four) in samples[1..].chunks_exact_mut(4).enumerate() {
                let here = rows[2][block];
                let after = rows[2].get(block + 1).copied().unwrap_or_else(|| here.reversed());
                let [_, far_left, left] = before.windows_into(here);
                let [right, far_right, _] = here.windows_into(after);
                let packed = F32x4::transpose([
                    descent(far_left, left, right, far_right) * scale_x,
                    descent(rows[0][block], rows[1][block], rows[3][block], rows[4][block]) * scale_y,
                    here.max(F32x4::splat(LEAST_DENSITY)),
                    F32x4::default(),
                ]);
                (0..4).for_each(|cell| four[cell] = packed[cell]);
                before = here;
            }
            let left = samples[1];
            let right = samples[size];
            samples[0] = side_ghost(left, if wraps { right } else { left });
            samples[size + 1] = side_ghost(right, if wraps { left } else { right });
        }
        let flip = F32x4::from_array([1.0, -1.0, 1.0, 0.0]);
        for x in 0..width {
            self.samples[x] = self.samples[width + x] * flip;
            self.samples[(size + 1) * width + x] = self.samples[size * width + x] * flip;
        }
    }

    #[inline(always)]
    pub fn velocity(&self, point: Point) -> Point {
        let width = self.size + 2;
        let ([x, y], fraction) = (point.clamp_to_unit() * self.size as f64 + Point::splat(0.5)).split_whole();
        let fraction = fraction.narrow();
        let along_x = fraction.broadcast::<0>();
        let along_y = fraction.broadcast::<1>();
        let pair = |first: usize| &self.samples[first..first + 2];
        let below = pair(y * width + x);
        let above = pair(y * width + x + width);
        let lerp = |from: F32x4, to: F32x4, t: F32x4| from + (to - from) * t;
        let sample = lerp(lerp(below[0], below[1], along_x), lerp(above[0], above[1], along_x), along_y);
        (sample / sample.broadcast::<2>()).widen()
    }
}

/// Minus twelve times the slope, by fourth-order central differences.
#[inline(always)]
fn descent(far_before: F32x4, before: F32x4, after: F32x4, far_after: F32x4) -> F32x4 {
    (before - after) * 8.0 - (far_before - far_after)
}

/// The ghost cell beside the box's left or right side. Nothing flows through a side. If the box wraps, both
/// sides get the same velocity along them.
fn side_ghost(inside: F32x4, beyond: F32x4) -> F32x4 {
    let [_, along, density, _] = beyond.to_array();
    F32x4::from_array([-inside.to_array()[0], along, density, 0.0])
}
