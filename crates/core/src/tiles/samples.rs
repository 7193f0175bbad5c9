//! Stands in for the land of each piece by weighted points.

use super::lattice::Shape;
use crate::geometry::{Bounds, Point, ring_area, ring_edges};

/// The widest spacing of samples, in tiles. Closer ones cost time and change little.
const WIDEST_SPACING: f64 = 0.5;
/// A small piece has at least about this many samples across.
const FEWEST_ACROSS: f64 = 4.0;

#[derive(Clone, Copy, Default)]
pub struct Sample {
    pub point: Point,
    /// In tiles.
    pub weight: f64,
}

/// The columns and rows that samples span, in a lattice with that origin.
#[inline(never)]
pub fn bounds_of_positions(samples: &[Sample], shape: Shape, origin: Point) -> Bounds {
    let positions = samples.iter().map(|sample| shape.position_of(sample.point - origin));
    positions.fold(Bounds::empty(), |all, position| all.union(Bounds { min: position, max: position }))
}

/// Samples the inside of some rings along level lines, by the even-odd rule. The weights add up to `tiles`.
pub fn sample(rings: &[&[Point]], tiles: f64) -> Vec<Sample> {
    let bounds = rings.iter().fold(Bounds::empty(), |all, ring| all.union(Bounds::of(ring)));
    let size = bounds.max - bounds.min;
    let area = rings.iter().map(|ring| ring_area(ring).abs()).fold(0.0, f64::max);
    // The floor bounds the work on a long sliver.
    let spacing = (area.sqrt() / FEWEST_ACROSS).clamp(WIDEST_SPACING / 8.0, WIDEST_SPACING);
    let lines = (size.y() / spacing).ceil().max(FEWEST_ACROSS);
    // In these units, line k is at y = k, and x fills 32 bits.
    let unit = Point::new(size.x() / f64::from(u32::MAX), size.y() / lines);
    let corner = bounds.min + Point::new(0.0, unit.y() / 2.0);
    let per_unit = Point::new(1.0 / unit.x(), 1.0 / unit.y());

    let mut crossings: Vec<u64> = Vec::new();
    for (from, to) in rings.iter().flat_map(|ring| ring_edges(ring)) {
        let from = (from - corner) * per_unit;
        let to = (to - corner) * per_unit;
        for line in from.y().min(to.y()).ceil() as u32..from.y().max(to.y()).ceil() as u32 {
            let x = from.lerp(to, (f64::from(line) - from.y()) / (to.y() - from.y())).x();
            crossings.push(u64::from(line) << 32 | u64::from(x as u32));
        }
    }
    crossings.sort_unstable();

    let point_of =
        |key: u64| corner + Point::new(f64::from(key as u32), f64::from((key >> 32) as u32)) * unit;
    let mut samples = Vec::new();
    let mut total = 0.0;
    for span in crossings.chunks_exact(2) {
        let left = point_of(span[0]);
        let right = point_of(span[1]);
        let length = right.x() - left.x();
        let count = (length / spacing).ceil();
        total += length;
        for step in 0..count as u32 {
            let point = left.lerp(right, (f64::from(step) + 0.5) / count);
            samples.push(Sample { point, weight: length / count });
        }
    }
    samples.iter_mut().for_each(|sample| sample.weight *= tiles / total);
    if samples.is_empty() {
        samples.push(Sample { point: bounds.centre(), weight: tiles });
    }
    samples
}
