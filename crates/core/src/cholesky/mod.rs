//! A sparse Cholesky factor of a Laplacian on the mesh, shared by x and y.
//!
//! Four nodes are eliminated at a time, so that all the work is on whole blocks in SIMD lanes. That stores
//! more zeros than a supernodal factor does, but never has to scatter single entries.
//!
//! It is written here because the crates do not fit: sprs-ldl is under the LGPL, and faer is
//! slower in WebAssembly and adds much to its size (docs/performance.md).

mod assembly;
mod block;
mod dissection;
mod factor;
mod pattern;
mod perimeter;
mod real;
#[cfg(test)]
mod tests;

pub use dissection::Dissection;

use crate::geometry::Point;
use crate::mesh::Mesh;
use assembly::Assembly;
use factor::{Factor, Vectors};
use perimeter::PerimeterAxis;
use real::Real;

/// The work of a product of two blocks in a factor, and of passing over one block in a solve.
const BLOCK_WORK: f64 = 32.0;
/// Columns that are solved in one call. Engines optimise a function only for its next call.
const BATCH: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// Takes half the memory, and twice as many numbers fit in a SIMD vector.
    Single,
    Double,
}

enum InnerFactor {
    Single(Factor<f32>),
    Double(Factor<f64>),
}

pub struct Cholesky {
    assembly: Assembly,
    inner: InnerFactor,
    perimeter: [PerimeterAxis; 2],
}

impl Cholesky {
    /// All vectors here are in the order of `dissection`.
    pub fn new(mesh: &Mesh, dissection: &Dissection) -> Self {
        let perimeter_nodes = &dissection.order[dissection.inner..dissection.moving];
        Self {
            assembly: Assembly::new(dissection),
            inner: InnerFactor::Single(Factor::default()),
            perimeter: [Point::new(1.0, 0.0), Point::new(0.0, 1.0)]
                .map(|mask| PerimeterAxis::new(mesh, perimeter_nodes, mask)),
        }
    }

    /// Factors the Laplacian to which each triangle adds `couplings` on its three edges, with
    /// any `springs` added to its diagonal.
    pub fn factor(
        &mut self,
        triangles: &[[u32; 3]],
        couplings: &[[f64; 3]],
        springs: &[f64],
        precision: Precision,
    ) {
        match (precision, &self.inner) {
            (Precision::Single, InnerFactor::Double(_)) => {
                self.inner = InnerFactor::Single(Factor::default())
            }
            (Precision::Double, InnerFactor::Single(_)) => {
                self.inner = InnerFactor::Double(Factor::default())
            }
            _ => {}
        }
        let remainder = match &mut self.inner {
            InnerFactor::Single(factor) => self.assembly.factor(factor, triangles, couplings, springs),
            InnerFactor::Double(factor) => self.assembly.factor(factor, triangles, couplings, springs),
        };
        self.perimeter.iter_mut().for_each(|axis| axis.factor(&remainder));
    }

    /// The work of a factor, in multiply-adds or their like.
    pub fn factor_work(&self) -> f64 {
        BLOCK_WORK * self.assembly.pattern.products()
    }

    /// The work of a solve, on the same scale.
    pub fn solve_work(&self) -> f64 {
        BLOCK_WORK * self.assembly.pattern.columns.items.len() as f64
    }

    /// Turns forces on the nodes into displacements, in place.
    pub fn solve(&self, values: &mut [Point]) {
        let (moving, pinned) = values.split_at_mut(self.assembly.moving as usize);
        pinned.fill(Point::default());
        match &self.inner {
            InnerFactor::Single(factor) => self.solve_with(factor, moving),
            InnerFactor::Double(factor) => self.solve_with(factor, moving),
        }
    }

    #[inline(never)]
    fn solve_with<T: Real>(&self, factor: &Factor<T>, values: &mut [Point]) {
        let pattern = &self.assembly.pattern;
        let inner = pattern.eliminated;
        let batches = (0..inner).step_by(BATCH).map(|first| first..inner.min(first + BATCH));
        let mut vectors = vec![Vectors::<T>::default(); pattern.size()];
        pack(values, &mut vectors);
        batches.clone().for_each(|columns| factor.substitute_forward(pattern, columns, &mut vectors));
        let on_perimeter = &mut values[4 * inner..];
        unpack(&vectors[inner..], on_perimeter);
        self.perimeter.iter().for_each(|axis| axis.solve(on_perimeter));
        pack(on_perimeter, &mut vectors[inner..]);
        batches.rev().for_each(|columns| factor.substitute_back(pattern, columns, &mut vectors));
        unpack(&vectors, values);
    }
}

#[inline(never)]
fn pack<T: Real>(points: &[Point], vectors: &mut [Vectors<T>]) {
    let (fours, rest) = points.as_chunks::<4>();
    let mut last = [Point::default(); 4];
    last[..rest.len()].copy_from_slice(rest);
    for (vector, four) in vectors.iter_mut().zip(fours.iter().chain([&last])) {
        *vector = T::split_points(*four).map(T::store);
    }
}

#[inline(never)]
fn unpack<T: Real>(vectors: &[Vectors<T>], points: &mut [Point]) {
    let (fours, rest) = points.as_chunks_mut::<4>();
    fours.iter_mut().zip(vectors).for_each(|(four, vector)| *four = T::join_points(vector.map(T::load)));
    if let Some(last) = vectors.get(fours.len()) {
        rest.copy_from_slice(&T::join_points(last.map(T::load))[..rest.len()]);
    }
}
