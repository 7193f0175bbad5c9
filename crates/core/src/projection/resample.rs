//! Carries polylines between lon/lat and a plane.
//!
//! Straight segments become curves, and are written as chords again. A segment is split until its
//! chords follow the curve closely. Its splits depend on its two ends alone, and not on their order,
//! so any layer that has the segment gets the same points. All frames are split alike.

use super::planes::{Bending, Plane};
use super::sags::{BATCH, SagMeter, step};
use crate::geometry::Point;
use crate::polylines::{Polylines, frame_with_room};
use crate::simd::Ordered;

const MOST_PARTS: f64 = 32.0;
const MOST_LEVELS: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    ToPlane,
    ToLonLat,
}

/// Projects points in place.
type Project = Box<dyn Fn(&mut [Point])>;

/// Polylines before and after a projection. A segment has the index of its first point.
pub struct Resampled {
    project: Project,
    bending: Bending,
    pub(super) direction: Direction,
    pub(super) sources: Vec<Vec<Point>>,
    /// The projected polylines. A chord may pass on the wrong side of a vertex, which `guarded` corrects.
    pub images: Polylines,
    /// How far each segment's chord may be from its curve.
    pub(super) sags: Vec<f32>,
}

/// A new vertex on a segment.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub segment: u32,
    /// The fraction of the way along the segment, from its lexicographically smaller end.
    pub t: f64,
    /// A vertex that lies on the segment, to be used as it is.
    pub vertex: Option<u32>,
}

impl Resampled {
    pub fn new(lines: Polylines, plane: Plane, direction: Direction) -> Self {
        let project = move |points: &mut [Point]| match direction {
            Direction::ToPlane => points.iter_mut().for_each(|point| *point = plane.project(*point)),
            Direction::ToLonLat => plane.unproject_all(points),
        };
        Self::through(lines, Box::new(project), plane.bending(), direction)
    }

    /// `project` keeps orientation, and its plane is in km.
    #[inline(never)]
    pub fn through(mut lines: Polylines, project: Project, bending: Bending, direction: Direction) -> Self {
        let sources = std::mem::take(&mut lines.frames);
        let mut resampled =
            Self { project, bending, direction, sags: vec![0.0; sources[0].len()], sources, images: lines };
        resampled.images.frames = resampled.sources.iter().map(|frame| resampled.images_of(frame)).collect();
        let mut segments = Vec::with_capacity(resampled.sags.len());
        for line in resampled.images.ranges() {
            segments.extend(line.start as u32..line.end.max(1) as u32 - 1);
        }
        let mut splits = resampled.measure(segments);
        for _ in 0..MOST_LEVELS {
            if splits.is_empty() {
                break;
            }
            splits = resampled.split(splits);
        }
        resampled
    }

    fn images_of(&self, points: &[Point]) -> Vec<Point> {
        let mut images = frame_with_room(points.iter().copied());
        (self.project)(&mut images);
        images
    }

    /// The vector between two points before the projection. Longitudes go the short way round.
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

    /// Records how far each segment's chord sags, and returns splits for those that sag too far.
    #[inline(never)]
    fn measure(&mut self, segments: Vec<u32>) -> Vec<Split> {
        let mut splits = Vec::new();
        let mut meter = SagMeter::new(self.direction, self.bending);
        for batch in segments.chunks(BATCH) {
            meter.clear();
            for (sources, images) in self.sources.iter().zip(&self.images.frames) {
                meter.measure(sources, images, batch, &self.project);
            }
            for ((&segment, &sag), &parts) in batch.iter().zip(&meter.sags).zip(&meter.parts) {
                self.sags[segment as usize] = sag as f32;
                if parts > 1.0 {
                    let parts = parts.ceil().at_most(MOST_PARTS);
                    let split = |part: u32| Split { segment, t: f64::from(part) / parts, vertex: None };
                    splits.extend((1..parts as u32).map(split));
                }
            }
        }
        splits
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
            let images = self.images_of(&sources);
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

        let mut segments: Vec<u32> =
            (0..).zip(&splits).flat_map(|(k, split)| [0, 1].map(|half| split.segment + k + half)).collect();
        segments.dedup();
        self.measure(segments)
    }
}

/// Puts one new item into a list of vertices for each of the sorted splits.
fn insert<T: Copy>(items: &mut Vec<T>, splits: &[Split], new: &[T]) {
    let mut end = items.len();
    items.reserve_exact(new.len());
    items.extend_from_slice(new);
    for (k, (split, &item)) in splits.iter().zip(new).enumerate().rev() {
        let after = split.segment as usize + 1;
        items.copy_within(after..end, after + k + 1);
        items[after + k] = item;
        end = after;
    }
}

/// Updates ascending vertex indices for the vertices that the sorted splits insert before them.
pub(super) fn renumber<'a>(indices: impl Iterator<Item = &'a mut u32>, splits: &[Split]) {
    let mut before = 0;
    for index in indices {
        before += splits[before..].iter().take_while(|split| split.segment < *index).count();
        *index += before as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::super::planes::Projection;
    use super::super::planes::tests::planes;
    use super::super::sags::FLATNESS;
    use super::*;
    use crate::testing::Random;

    #[test]
    fn no_short_segment_on_a_world_map_sags_more_than_the_planes_bending_says() {
        let mut random = Random(24);
        for plane in planes().into_iter().filter(|plane| plane.projection != Projection::Azimuthal) {
            let Bending { anywhere, polar } = plane.bending();
            for _ in 0..5000 {
                let from =
                    Point::new(10.0, 0.0) + (random.point() - Point::splat(0.5)) * Point::new(359.0, 178.0);
                let to = from + (random.point() - Point::splat(0.5)) * 0.05;
                let most = (to - from).length() * (anywhere + polar / (90.0 - from.abs().max(to.abs()).y()));
                let relative_sag =
                    |a: Point, b: Point, middle: Point| (b - a).cross(middle - a).abs() / (b - a).dot(b - a);
                let [a, b] = [from, to].map(|end| plane.project(end));
                assert!(relative_sag(a, b, plane.project(from.midpoint(to))) <= most);
                assert!(relative_sag(from, to, plane.unproject(a.midpoint(b))) <= most);
            }
        }
    }

    #[test]
    fn chords_are_flat_within_their_sags_and_the_same_from_either_end() {
        let mut random = Random(23);
        for plane in planes() {
            for round in 0..4000 {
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
                let sources = &there.sources[0];
                let images = &there.images.frames[0];
                assert!(images.iter().eq(back.images.frames[0].iter().rev()));
                for segment in 0..images.len() - 1 {
                    let chord = images[segment + 1] - images[segment];
                    for t in [0.2, 0.5, 0.8] {
                        let on_curve = there.images_of(&[sources[segment].lerp(sources[segment + 1], t)])[0];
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
