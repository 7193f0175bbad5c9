//! The vector types on WebAssembly's `simd128`.

use core::arch::wasm32::*;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct F32x4(v128);

#[derive(Clone, Copy)]
pub struct F64x2(v128);

macro_rules! operators {
    ($vector:ident: $($operator:ident $method:ident $instruction:ident),*) => {$(
        impl $operator for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($instruction(self.0, other.0))
            }
        }
    )*};
}
operators!(F32x4: Add add f32x4_add, Sub sub f32x4_sub, Mul mul f32x4_mul, Div div f32x4_div);
operators!(F64x2: Add add f64x2_add, Sub sub f64x2_sub, Mul mul f64x2_mul, Div div f64x2_div);

impl F32x4 {
    #[inline(always)]
    pub(super) fn equals(self, other: Self) -> bool {
        i32x4_all_true(f32x4_eq(self.0, other.0))
    }
    #[inline(always)]
    pub fn from_array([a, b, c, d]: [f32; 4]) -> Self {
        Self(f32x4(a, b, c, d))
    }
    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self(f32x4_splat(value))
    }
    #[inline(always)]
    pub fn to_array(self) -> [f32; 4] {
        let v = self.0;
        [
            f32x4_extract_lane::<0>(v),
            f32x4_extract_lane::<1>(v),
            f32x4_extract_lane::<2>(v),
            f32x4_extract_lane::<3>(v),
        ]
    }
    #[inline(always)]
    pub fn broadcast<const LANE: usize>(self) -> Self {
        Self(i32x4_shuffle::<LANE, LANE, LANE, LANE>(self.0, self.0))
    }
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(f32x4_pmax(self.0, other.0))
    }
    #[inline(always)]
    pub fn reversed(self) -> Self {
        Self(i32x4_shuffle::<3, 2, 1, 0>(self.0, self.0))
    }
    /// The four lanes that start one, two and three lanes on, running into `next`.
    #[inline(always)]
    pub fn windows_into(self, next: Self) -> [Self; 3] {
        let a = self.0;
        let b = next.0;
        [
            Self(i32x4_shuffle::<1, 2, 3, 4>(a, b)),
            Self(i32x4_shuffle::<2, 3, 4, 5>(a, b)),
            Self(i32x4_shuffle::<3, 4, 5, 6>(a, b)),
        ]
    }
    /// The first two lanes.
    #[inline(always)]
    pub fn widen(self) -> F64x2 {
        F64x2(f64x2_promote_low_f32x4(self.0))
    }
    /// The first lanes of four pairs, and their second lanes.
    #[inline(always)]
    pub fn unzip(pairs: [F64x2; 4]) -> [Self; 2] {
        let [a, b, c, d] = pairs.map(F64x2::narrow);
        let low = i32x4_shuffle::<0, 4, 1, 5>(a.0, b.0);
        let high = i32x4_shuffle::<0, 4, 1, 5>(c.0, d.0);
        [Self(i64x2_shuffle::<0, 2>(low, high)), Self(i64x2_shuffle::<1, 3>(low, high))]
    }
    /// The inverse of `unzip`.
    #[inline(always)]
    pub fn zip(self, other: Self) -> [F64x2; 4] {
        let low = i32x4_shuffle::<0, 4, 1, 5>(self.0, other.0);
        let high = i32x4_shuffle::<2, 6, 3, 7>(self.0, other.0);
        let second = |pairs: v128| i64x2_shuffle::<1, 1>(pairs, pairs);
        [low, second(low), high, second(high)].map(|pair| Self(pair).widen())
    }
    #[inline(always)]
    pub fn transpose([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let low = |p: Self, q: Self| i32x4_shuffle::<0, 4, 1, 5>(p.0, q.0);
        let high = |p: Self, q: Self| i32x4_shuffle::<2, 6, 3, 7>(p.0, q.0);
        [
            Self(i64x2_shuffle::<0, 2>(low(a, b), low(c, d))),
            Self(i64x2_shuffle::<1, 3>(low(a, b), low(c, d))),
            Self(i64x2_shuffle::<0, 2>(high(a, b), high(c, d))),
            Self(i64x2_shuffle::<1, 3>(high(a, b), high(c, d))),
        ]
    }
}

impl F64x2 {
    #[inline(always)]
    pub(super) fn equals(self, other: Self) -> bool {
        i64x2_bitmask(f64x2_eq(self.0, other.0)) == 0b11
    }
    #[inline(always)]
    pub fn new(x: f64, y: f64) -> Self {
        Self(f64x2(x, y))
    }
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self(f64x2_splat(value))
    }
    #[inline(always)]
    pub fn to_array(self) -> [f64; 2] {
        [f64x2_extract_lane::<0>(self.0), f64x2_extract_lane::<1>(self.0)]
    }
    #[inline(always)]
    pub fn transpose([a, b]: [Self; 2]) -> [Self; 2] {
        [Self(i64x2_shuffle::<0, 2>(a.0, b.0)), Self(i64x2_shuffle::<1, 3>(a.0, b.0))]
    }
    #[inline(always)]
    pub fn swap(self) -> Self {
        Self(i64x2_shuffle::<1, 0>(self.0, self.0))
    }
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(f64x2_pmin(self.0, other.0))
    }
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(f64x2_pmax(self.0, other.0))
    }
    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(f64x2_abs(self.0))
    }
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(f64x2_sqrt(self.0))
    }
    /// Both lanes in single precision, then two zeros.
    #[inline(always)]
    pub fn narrow(self) -> F32x4 {
        F32x4(f32x4_demote_f64x2_zero(self.0))
    }
    /// The whole and the fractional parts of lanes that are not negative.
    #[inline(always)]
    pub fn split_whole(self) -> ([usize; 2], Self) {
        let whole = f64x2_floor(self.0);
        // Adding 2^52 leaves the integer in the low bits, at a fraction of a saturating cast's cost.
        let bits = f64x2_add(whole, f64x2_splat((1u64 << 52) as f64));
        ([u32x4_extract_lane::<0>(bits) as usize, u32x4_extract_lane::<2>(bits) as usize], self - Self(whole))
    }
}
