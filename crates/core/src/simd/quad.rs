//! Four lanes in double precision, as two vectors.

use super::F64x2;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Default)]
pub struct F64x4([F64x2; 2]);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for F64x4 {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self([self.0[0].$method(other.0[0]), self.0[1].$method(other.0[1])])
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl F64x4 {
    #[inline(always)]
    pub fn from_array([a, b, c, d]: [f64; 4]) -> Self {
        Self([F64x2::new(a, b), F64x2::new(c, d)])
    }
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([F64x2::splat(value); 2])
    }
    #[inline(always)]
    pub fn to_array(self) -> [f64; 4] {
        let [low, high] = self.0;
        [low.x(), low.y(), high.x(), high.y()]
    }
    #[inline(always)]
    pub fn unzip([a, b, c, d]: [F64x2; 4]) -> [Self; 2] {
        [Self::from_array([a.x(), b.x(), c.x(), d.x()]), Self::from_array([a.y(), b.y(), c.y(), d.y()])]
    }
    #[inline(always)]
    pub fn zip(self, other: Self) -> [F64x2; 4] {
        std::array::from_fn(|lane| F64x2::new(self.to_array()[lane], other.to_array()[lane]))
    }
    #[inline(always)]
    pub fn transpose([a, b, c, d]: [Self; 4]) -> [Self; 4] {
        let row = |lane: usize| Self::from_array([a, b, c, d].map(|quad| quad.to_array()[lane]));
        [row(0), row(1), row(2), row(3)]
    }
}
