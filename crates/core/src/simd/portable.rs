//! The vector types, lane by lane. `wasm.rs` documents the methods.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct F32x4([f32; 4]);

#[derive(Clone, Copy)]
pub struct F64x2([f64; 2]);

macro_rules! operators {
    ($vector:ident: $($operator:ident $method:ident),*) => {$(
        impl $operator for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
operators!(F32x4: Add add, Sub sub, Mul mul, Div div);
operators!(F64x2: Add add, Sub sub, Mul mul, Div div);

impl F32x4 {
    pub(super) fn equals(self, other: Self) -> bool {
        self.0 == other.0
    }
    pub fn from_array(lanes: [f32; 4]) -> Self {
        Self(lanes)
    }
    pub fn splat(value: f32) -> Self {
        Self([value; 4])
    }
    pub fn to_array(self) -> [f32; 4] {
        self.0
    }
    pub fn broadcast<const LANE: usize>(self) -> Self {
        Self::splat(self.0[LANE])
    }
    pub fn max(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] < other.0[i] { other.0[i] } else { self.0[i] }))
    }
    pub fn reversed(self) -> Self {
        Self(from_fn(|lane| self.0[3 - lane]))
    }
    pub fn windows_into(self, next: Self) -> [Self; 3] {
        [1, 2, 3].map(|start| Self(from_fn(|lane| [self.0, next.0].as_flattened()[start + lane])))
    }
    pub fn widen(self) -> F64x2 {
        F64x2([self.0[0].into(), self.0[1].into()])
    }
    pub fn unzip(pairs: [F64x2; 4]) -> [Self; 2] {
        from_fn(|lane| Self(pairs.map(|pair| pair.0[lane] as f32)))
    }
    pub fn zip(self, other: Self) -> [F64x2; 4] {
        from_fn(|lane| F64x2([self.0[lane].into(), other.0[lane].into()]))
    }
    pub fn transpose(rows: [Self; 4]) -> [Self; 4] {
        from_fn(|column| Self(rows.map(|row| row.0[column])))
    }
}

impl F64x2 {
    pub(super) fn equals(self, other: Self) -> bool {
        self.0 == other.0
    }
    pub fn new(x: f64, y: f64) -> Self {
        Self([x, y])
    }
    pub fn splat(value: f64) -> Self {
        Self([value; 2])
    }
    pub fn to_array(self) -> [f64; 2] {
        self.0
    }
    pub fn transpose(rows: [Self; 2]) -> [Self; 2] {
        from_fn(|column| Self(rows.map(|row| row.0[column])))
    }
    pub fn swap(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
    pub fn min(self, other: Self) -> Self {
        Self(from_fn(|i| if other.0[i] < self.0[i] { other.0[i] } else { self.0[i] }))
    }
    pub fn max(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] < other.0[i] { other.0[i] } else { self.0[i] }))
    }
    pub fn abs(self) -> Self {
        Self(self.0.map(f64::abs))
    }
    pub fn sqrt(self) -> Self {
        Self(self.0.map(f64::sqrt))
    }
    pub fn narrow(self) -> F32x4 {
        F32x4([self.0[0] as f32, self.0[1] as f32, 0.0, 0.0])
    }
    pub fn split_whole(self) -> ([usize; 2], Self) {
        let whole = self.0.map(|lane| lane as usize);
        (whole, self - Self(whole.map(|lane| lane as f64)))
    }
}
