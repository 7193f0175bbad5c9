//! The two precisions in which a factor is made.

use crate::geometry::Point;
use crate::simd::{F32x4, F64x4};
use std::ops::{Add, AddAssign, Mul, Sub};

pub trait Real: Copy + Default + AddAssign + Into<f64> {
    /// Four of these numbers in SIMD lanes.
    type Quad: Copy + Default + Add<Output = Self::Quad> + Sub<Output = Self::Quad> + Mul<Output = Self::Quad>;

    fn rounded(value: f64) -> Self;
    fn splat(self) -> Self::Quad;
    fn load(lanes: [Self; 4]) -> Self::Quad;
    fn store(quad: Self::Quad) -> [Self; 4];
    /// Each lane in all four.
    fn spread(quad: Self::Quad) -> [Self::Quad; 4];
    /// The sum of each quad's lanes.
    fn totals(quads: [Self::Quad; 4]) -> Self::Quad;
    /// The x and the y of four points.
    fn split_points(points: [Point; 4]) -> [Self::Quad; 2];
    fn join_points(quads: [Self::Quad; 2]) -> [Point; 4];
}

macro_rules! real {
    ($scalar:ty, $quad:ty) => {
        impl Real for $scalar {
            type Quad = $quad;

            #[inline(always)]
            fn rounded(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn splat(self) -> $quad {
                <$quad>::splat(self)
            }
            #[inline(always)]
            fn load(lanes: [Self; 4]) -> $quad {
                <$quad>::from_array(lanes)
            }
            #[inline(always)]
            fn store(quad: $quad) -> [Self; 4] {
                quad.to_array()
            }
            #[inline(always)]
            fn spread(quad: $quad) -> [$quad; 4] {
                <$quad>::transpose([quad; 4])
            }
            #[inline(always)]
            fn totals(quads: [$quad; 4]) -> $quad {
                let [a, b, c, d] = <$quad>::transpose(quads);
                (a + b) + (c + d)
            }
            #[inline(always)]
            fn split_points(points: [Point; 4]) -> [$quad; 2] {
                <$quad>::unzip(points)
            }
            #[inline(always)]
            fn join_points([x, y]: [$quad; 2]) -> [Point; 4] {
                x.zip(y)
            }
        }
    };
}
real!(f32, F32x4);
real!(f64, F64x4);
