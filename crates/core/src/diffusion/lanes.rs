//! Lets rustfft take four columns at once, one in each SIMD lane, as if they were one number.
//!
//! rustfft's algorithms only add, subtract, multiply and negate. The rest of its number trait is
//! met lane by lane.

use crate::simd::F32x4;
use rustfft::num_traits::{FromPrimitive, Num, One, Signed, Zero};
use std::ops::{Neg, Rem};

impl F32x4 {
    fn map(self, function: impl Fn(f32) -> f32) -> Self {
        Self::from_array(self.to_array().map(function))
    }
}

impl Neg for F32x4 {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::zero() - self
    }
}

impl Rem for F32x4 {
    type Output = Self;
    fn rem(self, divisor: Self) -> Self {
        self - divisor * (self / divisor).map(f32::trunc)
    }
}

impl Zero for F32x4 {
    fn zero() -> Self {
        Self::splat(0.0)
    }
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for F32x4 {
    fn one() -> Self {
        Self::splat(1.0)
    }
}

impl Num for F32x4 {
    type FromStrRadixErr = <f32 as Num>::FromStrRadixErr;
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f32::from_str_radix(text, radix).map(Self::splat)
    }
}

impl Signed for F32x4 {
    fn abs(&self) -> Self {
        self.map(f32::abs)
    }
    fn abs_sub(&self, other: &Self) -> Self {
        (*self - *other).max(Self::zero())
    }
    fn signum(&self) -> Self {
        self.map(f32::signum)
    }
    fn is_positive(&self) -> bool {
        self.to_array().iter().all(|&lane| lane > 0.0)
    }
    fn is_negative(&self) -> bool {
        (-*self).is_positive()
    }
}

impl FromPrimitive for F32x4 {
    fn from_i64(value: i64) -> Option<Self> {
        Some(Self::splat(value as f32))
    }
    fn from_u64(value: u64) -> Option<Self> {
        Some(Self::splat(value as f32))
    }
    fn from_f64(value: f64) -> Option<Self> {
        Some(Self::splat(value as f32))
    }
}
