//! Measures how far projected segments stray from their chords, and into how many parts to split them.

use super::planes::{Bending, short_way};
use super::resample::Direction;
use crate::geometry::Point;
use crate::simd::{F64x2, Ordered};

/// A chord's largest distance from its curve, over its length. Chords then turn by half a degree.
pub const FLATNESS: f64 = 1e-3;
/// In degrees. Longer edges look different in viewers that draw great circles.
const LONGEST_EDGE: f64 = 3.0;
/// In degrees. Near a pole curves never flatten, and chords this short are left alone.
const SHORTEST_EDGE: f64 = 1e-4;
/// Segments that are measured together.
pub const BATCH: usize = 128;

/// Measures a batch of segments in one frame after another, and keeps the largest results.
pub struct SagMeter {
    pub sags: [f64; BATCH],
    /// A segment must be split if this is above 1.
    pub parts: [f64; BATCH],
    to_lon_lat: bool,
    bending: Bending,
    /// The rest is for the current frame. Lengths are in degrees.
    lengths: [f64; BATCH],
    frame_sags: [f64; BATCH],
    /// The ranks of the segments whose midpoints must be projected.
    long: [u8; BATCH],
    middles: [Point; BATCH],
}

impl SagMeter {
    pub fn new(direction: Direction, bending: Bending) -> Self {
        Self {
            sags: [0.0; BATCH],
            parts: [0.0; BATCH],
            to_lon_lat: direction == Direction::ToLonLat,
            bending,
            lengths: [0.0; BATCH],
            frame_sags: [0.0; BATCH],
            long: [0; BATCH],
            middles: [Point::default(); BATCH],
        }
    }

    pub fn clear(&mut self) {
        self.sags = [0.0; BATCH];
        self.parts = [0.0; BATCH];
    }

    /// `segments` has the index of each one's first point, among the points before and after `project`.
    #[inline(never)]
    pub fn measure(
        &mut self,
        sources: &[Point],
        images: &[Point],
        segments: &[u32],
        project: &dyn Fn(&mut [Point]),
    ) {
        let to_lon_lat = self.to_lon_lat;
        let count = self.bound(if to_lon_lat { images } else { sources }, images, segments);
        let long = &self.long[..count];
        for (middle, &rank) in self.middles.iter_mut().zip(long) {
            let [from, to] = ends(sources, segments[rank as usize]);
            let wraps = !to_lon_lat && (to - from).x().abs() > 180.0;
            *middle = from.midpoint(to) + Point::new(if wraps { 180.0 } else { 0.0 }, 0.0);
        }
        project(&mut self.middles[..count]);
        for (rank, &middle) in long.iter().map(|&rank| rank as usize).zip(&self.middles) {
            let [from, to] = ends(images, segments[rank]);
            let degrees = self.lengths[rank];
            let chord = step(from, to, to_lon_lat);
            let length = chord.length();
            // Measured from both ends, so that their order does not change the rounding.
            let offset = step(from, middle, to_lon_lat).midpoint(step(to, middle, to_lon_lat));
            let sag = 0.0.at_least(chord.cross(offset).abs() / length);
            // A curve shaped like an S strays from its chord though its middle does not.
            self.frame_sags[rank] = sag + 1e-4 * length * degrees;
            if degrees > SHORTEST_EDGE {
                self.parts[rank] =
                    self.parts[rank].at_least(sag / (FLATNESS * length)).at_least(degrees / LONGEST_EDGE);
            }
        }
        self.sags.iter_mut().zip(&self.frame_sags).for_each(|(sag, &in_frame)| *sag = sag.at_least(in_frame));
    }

    /// Most segments are so short that an upper bound on their sag is enough, which saves projecting their
    /// midpoints. This bounds two segments at a time, lists those that are too long, and returns their
    /// number.
    #[inline(never)]
    fn bound(&mut self, lon_lats: &[Point], images: &[Point], segments: &[u32]) -> usize {
        let lengths = |[one, other]: [Point; 2]| {
            let [xs, ys] = F64x2::transpose([one * one, other * other]);
            (xs + ys).sqrt()
        };
        let mut count = 0;
        for first in (0..segments.len().min(BATCH)).step_by(2) {
            let pair = [segments[first], segments[(first + 1).min(segments.len() - 1)]];
            let [one, other] = [ends(lon_lats, pair[0]), ends(lon_lats, pair[1])];
            let degrees = lengths([step(one[0], one[1], true), step(other[0], other[1], true)]);
            let [_, highest] =
                F64x2::transpose([one[0].abs().max(one[1].abs()), other[0].abs().max(other[1].abs())]);
            let from_pole = (F64x2::splat(90.0) - highest).abs() + F64x2::splat(1e-9);
            let relative_sags = degrees
                * (F64x2::splat(self.bending.anywhere) + F64x2::splat(self.bending.polar) / from_pole);
            let chord = |segment: u32| images[segment as usize + 1] - images[segment as usize];
            let chords = if self.to_lon_lat { degrees } else { lengths([chord(pair[0]), chord(pair[1])]) };
            self.lengths[first..first + 2].copy_from_slice(&degrees.to_array());
            self.frame_sags[first..first + 2].copy_from_slice(&(relative_sags * chords).to_array());
            // The processor cannot predict which segments are long, so all are written and only some are
            // counted.
            for (rank, relative_sag) in [(first, relative_sags.x()), (first + 1, relative_sags.y())] {
                self.long[count % BATCH] = rank as u8;
                count += usize::from((relative_sag >= FLATNESS) & (rank < segments.len()));
            }
        }
        count
    }
}

#[inline(always)]
fn ends(points: &[Point], segment: u32) -> [Point; 2] {
    let both = &points[segment as usize..][..2];
    [both[0], both[1]]
}

/// The vector between two points. Longitudes go the short way round.
#[inline(always)]
pub fn step(from: Point, to: Point, is_lon_lat: bool) -> Point {
    let step = to - from;
    if is_lon_lat && step.x().abs() > 180.0 { Point::new(short_way(step.x()), step.y()) } else { step }
}
