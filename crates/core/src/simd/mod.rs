//! The vector types that the hot loops are written in.
//!
//! WebAssembly builds use `simd128`. Other builds, which serve the native tests, do the same IEEE
//! operations lane by lane.

#[cfg(not(target_feature = "simd128"))]
mod portable;
mod quad;
#[cfg(target_feature = "simd128")]
mod wasm;

#[cfg(not(target_feature = "simd128"))]
pub use portable::{F32x4, F64x2};
#[cfg(target_feature = "simd128")]
pub use wasm::{F32x4, F64x2};

pub use quad::F64x4;
use std::ops::{AddAssign, Mul, SubAssign};

macro_rules! derived_operators {
    ($vector:ident, $scalar:ty) => {
        impl Default for $vector {
            fn default() -> Self {
                Self::splat(0.0)
            }
        }
        impl Mul<$scalar> for $vector {
            type Output = Self;
            #[inline(always)]
            fn mul(self, factor: $scalar) -> Self {
                self * Self::splat(factor)
            }
        }
        impl AddAssign for $vector {
            #[inline(always)]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }
        impl SubAssign for $vector {
            #[inline(always)]
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }
        impl PartialEq for $vector {
            fn eq(&self, other: &Self) -> bool {
                self.equals(*other)
            }
        }
        impl std::fmt::Debug for $vector {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                self.to_array().fmt(formatter)
            }
        }
    };
}
derived_operators!(F32x4, f32);
derived_operators!(F64x2, f64);

/// `max` and `min` as one instruction. In WebAssembly the standard ones are library calls, and V8 turns a
/// choice between two scalars into a branch.
pub trait Ordered {
    /// NaN stays NaN.
    fn at_least(self, floor: Self) -> Self;
    fn at_most(self, ceiling: Self) -> Self;
}

impl Ordered for f64 {
    #[inline(always)]
    fn at_least(self, floor: Self) -> Self {
        F64x2::splat(self).max(F64x2::splat(floor)).x()
    }
    #[inline(always)]
    fn at_most(self, ceiling: Self) -> Self {
        F64x2::splat(self).min(F64x2::splat(ceiling)).x()
    }
}
