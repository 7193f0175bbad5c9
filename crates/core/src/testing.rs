//! Seeded inputs for the unit tests.

use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::regions::Regions;
use crate::simd::F32x4;

pub use crate::random::Random;

impl Random {
    pub fn point(&mut self) -> Point {
        Point::new(self.unit(), self.unit())
    }
}

/// A mesh that is graded towards one corner.
pub fn random_mesh(seed: u64, splits: usize, wraps: bool) -> Mesh {
    let mut mesh = Mesh::new(wraps);
    let mut random = Random(seed);
    for _ in 0..splits {
        mesh.split(mesh.locate(random.point() * random.point()).triangle);
    }
    mesh
}

pub fn circle(radius: f64) -> impl Iterator<Item = Point> {
    let angles = (0..180).map(|i| f64::from(2 * i).to_radians());
    angles.map(move |angle| Point::new(angle.cos(), angle.sin()) * radius + Point::splat(0.5))
}

/// A disc of radius 0.1 in a ring of radius 0.25.
pub fn disc_in_ring() -> Regions {
    let mut regions = Regions::new(2);
    regions.push(0, false, circle(0.1));
    regions.push(1, false, circle(0.25));
    regions.push(1, true, circle(0.1));
    regions
}

pub fn unpack(vectors: &[F32x4]) -> Vec<f32> {
    vectors.iter().flat_map(|vector| vector.to_array()).collect()
}
