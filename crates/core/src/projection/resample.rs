//! Carries polylines between lon/lat and a plane.
//!
//! Straight segments become curves, and are written as chords again. A segment is split until its
//! chords follow the curve closely. Its splits depend on its two ends alone, and not on their order,
//! so any layer that has the segment gets the same points. All frames are split alike.

use super::planes::{Plane, short_way};
use crate::geometry::Point;
use crate::polylines::Polylines;

/// A chord's largest distance from its curve, over its length. Chords then turn by half a degree.
const FLATNESS: f64 = 1e-3;
/// In degrees. Longer edges look different in viewers that draw great circles.
const LONGEST_EDGE: f64 = 3.0;
/// In degrees. Near a pole curves never flatten, and chords this short are left alone.
const SHORTEST_EDGE: f64 = 1e-4;
const MOST_PARTS: f64 = 32.0;
const MOST_LEVELS: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    ToPlane,
    ToLonLat,
}

/// Polylines before and after a projection. A segment has the index of its first point.
pub struct Resampled {
    project: Box<dyn Fn(Point) -> Point>,
    pub(super) direction: Direction,
    pub(super) sources: Vec<Vec<Point>>,
    /// The chords may pass on the wrong side of a vertex, until `guarded` has seen to that.
    pub images: Polylines,
    /// How far each segment's chord may be from its curve.
    pub(super) sags: Vec<f32>,
}

/// A new vertex on a segment.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub segment: u32,
    /// Counted from the lexicographically smaller end.
    pub t: f64,
    /// A vertex that lies on the segment, to be used as it is.
    pub vertex: Option<u32>,
}

impl Resampled {
    pub fn new(lines: Polylines, plane: Plane, direction: Direction) -> Self {
        match direction {
            Direction::ToPlane => {
                Self::through(lines, Box::new(move |point| plane.project(point)), direction)
            }
            Direction::ToLonLat => {
                Self::through(lines, Box::new(move |point| plane.unproject(point)), direction)
            }
        }
    }

    /// `project` keeps orientation, and its plane is in km.
    #[inline(never)]
    pub fn through(mut lines: Polylines, project: Box<dyn Fn(Point) -> Point>, direction: Direction) -> Self {
        let sources = std::mem::take(&mut lines.frames);
        let mut resampled =
            Self { project, direction, sags: vec![0.0; sources[0].len()], sources, images: lines };
        let images = |frame: &Vec<Point>| frame.iter().map(|&point| resampled.image_of(point)).collect();
        resampled.images.frames = resampled.sources.iter().map(images).collect();
        let mut splits = Vec::new();
        for line in 0..resampled.images.ends.len() {
            let range = resampled.images.range(line);
            resampled.measure(range.start..range.end.max(1) - 1, &mut splits);
        }
        for _ in 0..MOST_LEVELS {
            if splits.is_empty() {
                break;
            }
            splits = resampled.split(splits);
        }
        resampled
    }

    #[inline(always)]
    fn image_of(&self, point: Point) -> Point {
        (self.project)(point)
    }

    /// From one source to another. Longitudes go the short way.
    #[inline(always)]
    pub(super) fn source_step(&self, from: Point, to: Point) -> Point {
        step(from, to, self.direction == Direction::ToPlane)
    }

    /// A segment's two vertices, the lexicographically smaller first.
    #[inline(always)]
    pub(super) fn ordered_ends(&self, segment: usize) -> [usize; 2] {
        let is_backwards = self.sources[0][segment].is_after(self.sources[0][segment + 1]);
        [segment + usize::from(is_backwards), segment + usize::from(!is_backwards)]
    }

    /// Records how far each segment's chord sags, and adds splits for those that sag too far.
    #[inline(never)]
    fn measure(&mut self, segments: impl Iterator<Item = usize>, splits: &mut Vec<Split>) {
        for segment in segments {
            let [from, to] = self.ordered_ends(segment);
            let (mut deepest, mut parts) = (0.0f64, 1.0f64);
            for (sources, images) in self.sources.iter().zip(&self.images.frames) {
                let (sag, wanted) = self.sag([sources[from], sources[to]], [images[from], images[to]]);
                deepest = if sag > deepest { sag } else { deepest };
                parts = if wanted > parts { wanted } else { parts };
            }
            self.sags[segment] = deepest as f32;
            if parts == 1.0 {
                continue;
            }
            let parts = parts.ceil().min(MOST_PARTS);
            let split =
                |part: u32| Split { segment: segment as u32, t: f64::from(part) / parts, vertex: None };
            splits.extend((1..parts as u32).map(split));
        }
    }

    /// How far a chord may be from its curve, and into how many parts it should be split.
    #[inline(always)]
    fn sag(&self, sources: [Point; 2], images: [Point; 2]) -> (f64, f64) {
        let to_lon_lat = self.direction == Direction::ToLonLat;
        let (across, chord) =
            (self.source_step(sources[0], sources[1]), step(images[0], images[1], to_lon_lat));
        let length = chord.length();
        let (degrees, latitude) =
            if to_lon_lat { (length, images[0].y()) } else { (across.length(), sources[0].y()) };
        // Most segments are so short that a bound serves, which saves projecting their middles.
        let most_relative_sag = degrees * (0.008 + 0.2 / ((90.0 - latitude.abs()).abs() + 1e-9));
        if most_relative_sag < FLATNESS {
            return (most_relative_sag * length, 1.0);
        }
        let middle = self.image_of(sources[0] + across * 0.5);
        let sag = (chord.cross(step(images[0], middle, to_lon_lat)).abs() / length).max(0.0);

        let parts = (sag / (FLATNESS * length)).max(degrees / LONGEST_EDGE);
        // A curve shaped like an S strays from its chord though its middle does not.
        (sag + 1e-4 * length * degrees, if degrees > SHORTEST_EDGE { parts } else { 1.0 })
    }

    /// Sorts splits along the lines, without repeats.
    pub(super) fn sort(&self, splits: &mut Vec<Split>) {
        let along = |split: &Split| {
            if self.ordered_ends(split.segment as usize)[0] == split.segment as usize {
                split.t
            } else {
                -split.t
            }
        };
        splits.sort_unstable_by(|a, b| {
            a.segment
                .cmp(&b.segment)
                .then_with(|| along(a).total_cmp(&along(b)))
                .then(b.vertex.cmp(&a.vertex))
        });
        splits.dedup_by(|a, b| a.segment == b.segment && a.t == b.t);
    }

    /// Makes the splits, and returns those that the new segments still need.
    #[inline(never)]
    pub(super) fn split(&mut self, mut splits: Vec<Split>) -> Vec<Split> {
        self.sort(&mut splits);
        let ends: Vec<[usize; 2]> =
            splits.iter().map(|split| self.ordered_ends(split.segment as usize)).collect();
        for frame in 0..self.sources.len() {
            let known = &self.sources[frame];
            let source = |(split, &[from, to]): (&Split, &[usize; 2])| match split.vertex {
                Some(vertex) => known[vertex as usize],
                None => known[from] + self.source_step(known[from], known[to]) * split.t,
            };
            let sources: Vec<Point> = splits.iter().zip(&ends).map(source).collect();
            let images: Vec<Point> = sources.iter().map(|&source| self.image_of(source)).collect();
            insert(&mut self.sources[frame], &splits, &sources);
            insert(&mut self.images.frames[frame], &splits, &images);
        }
        if let Some(known) = &mut self.images.source_indices {
            let between = |(split, &[from, to]): (&Split, &[usize; 2])| {
                known[from] + (known[to] - known[from]) * split.t
            };
            let indices: Vec<f64> = splits.iter().zip(&ends).map(between).collect();
            insert(known, &splits, &indices);
        }
        insert(&mut self.sags, &splits, &vec![0.0; splits.len()]);
        renumber(self.images.ends.iter_mut(), &splits);

        let mut segments: Vec<usize> = (0..)
            .zip(&splits)
            .flat_map(|(k, split)| [0, 1].map(|half| split.segment as usize + k + half))
            .collect();
        segments.dedup();
        let mut further = Vec::new();
        self.measure(segments.into_iter(), &mut further);
        further
    }
}

#[inline(always)]
fn step(from: Point, to: Point, is_lon_lat: bool) -> Point {
    let step = to - from;
    if is_lon_lat && step.x().abs() > 180.0 { Point::new(short_way(step.x()), step.y()) } else { step }
}

/// Puts one new item into a list of vertices for each of the sorted splits.
fn insert<T: Copy>(items: &mut Vec<T>, splits: &[Split], new: &[T]) {
    let mut end = items.len();
    items.reserve_exact(new.len());
    items.extend_from_slice(new);
    for (k, (split, &item)) in splits.iter().zip(new).enumerate().rev() {
        let after = split.segment as usize + 1;
        items.copy_within(after..end, after + k + 1);
        (items[after + k], end) = (item, after);
    }
}

/// Moves ascending indices of vertices on by the sorted splits that come before them.
pub(super) fn renumber<'a>(indices: impl Iterator<Item = &'a mut u32>, splits: &[Split]) {
    let mut before = 0;
    for index in indices {
        before += splits[before..].iter().take_while(|split| split.segment < *index).count();
        *index += before as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::super::planes::tests::planes;
    use super::*;
    use crate::testing::Random;

    #[test]
    fn chords_are_flat_within_their_sags_and_the_same_from_either_end() {
        let mut random = Random(23);
        for plane in planes() {
            for round in 0..400 {
                let from =
                    Point::new(10.0, 40.0) + (random.point() - Point::splat(0.5)) * Point::new(150.0, 95.0);
                let to = from + (random.point() - Point::splat(0.5)) * 4.0 * 1e-3f64.powf(random.unit());
                let (direction, ends) = match round % 2 {
                    0 => (Direction::ToPlane, [from, to]),
                    _ => (Direction::ToLonLat, [from, to].map(|end| plane.project(end))),
                };
                let [there, back] = [ends, [ends[1], ends[0]]].map(|ends| {
                    Resampled::new(Polylines::of_lines(&[&ends.map(Point::to_array)]), plane, direction)
                });
                let (sources, images) = (&there.sources[0], &there.images.frames[0]);
                assert!(images.iter().eq(back.images.frames[0].iter().rev()));
                for segment in 0..images.len() - 1 {
                    let chord = images[segment + 1] - images[segment];
                    for t in [0.2, 0.5, 0.8] {
                        let on_curve = there.image_of(sources[segment].lerp(sources[segment + 1], t));
                        let off = chord.cross(on_curve - images[segment]).abs() / chord.length();
                        assert!(
                            off <= 2.0 * f64::from(there.sags[segment])
                                && off <= 1.5 * FLATNESS * chord.length()
                        );
                    }
                }
            }
        }
    }
}
