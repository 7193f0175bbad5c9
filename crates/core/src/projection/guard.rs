//! Keeps a projection from making crossings.
//!
//! A projected segment is a curve, but is written as a straight chord. A vertex that lies between the two
//! ends up on the wrong side, so the segment is split at its point nearest to that vertex. A vertex that
//! lay on the segment, within rounding, becomes a vertex of the segment.

use super::resample::{Direction, Resampled, Split, renumber};
use crate::geometry::{Bounds, Point};
use crate::overlaps::overlapping_pairs;
use crate::polylines::Polylines;
use crate::simd::F64x2;

/// Consecutive segments are near each other, so they are boxed this many at a time.
const RUN: usize = 12;
/// A vertex this near to a segment lies on it. In degrees it is 0.1 mm, which is more than the gap that
/// reprojecting a file leaves where two things touched. In km it is a few rounding errors, since a
/// cartogram may have slivers that are thinner than 0.1 mm.
const TOUCH_IN_DEGREES: f64 = 1e-9;
const TOUCH_IN_KM: f64 = 1e-11;
/// `TOUCH_IN_DEGREES` after projecting to the plane, with a margin for the projection's stretching.
const TOUCH_REACH_IN_KM: f64 = 1e-6;
/// `TOUCH_IN_KM` after projecting to lon/lat, with the same kind of margin.
const TOUCH_REACH_IN_DEGREES: f64 = 1e-11;
/// A split nearer than this to a segment's end would only repeat that end.
const END_MARGIN: f64 = 1e-9;
/// Most maps take two or three rounds.
const MOST_ROUNDS: usize = 24;

/// One frame's boxes around the runs, with room for their curves, and which of them overlap.
struct RunOverlaps {
    boxes: Vec<Bounds>,
    pairs: Vec<[u32; 2]>,
}

impl Resampled {
    /// The projected polylines, with no crossing that the sources lacked.
    pub fn guarded(mut self) -> Polylines {
        self.guard();
        self.images
    }

    /// The polylines before the projection, with the vertices that it needs.
    pub fn guarded_sources(mut self) -> Polylines {
        self.guard();
        Polylines { frames: self.sources, ..self.images }
    }

    #[inline(never)]
    fn guard(&mut self) {
        let mut runs = self.runs();
        let frames = 0..self.sources.len();
        let run_overlaps: Vec<RunOverlaps> = frames.map(|frame| self.run_overlaps(frame, &runs)).collect();
        let mut has_changed = vec![true; runs.len()];
        for _ in 0..MOST_ROUNDS {
            let mut splits = Vec::new();
            for (frame, RunOverlaps { boxes, pairs }) in run_overlaps.iter().enumerate() {
                let own =
                    (0..runs.len()).filter(|&run| has_changed[run] && self.may_near_itself(frame, runs[run]));
                own.for_each(|run| self.check(frame, (runs[run], boxes[run]), runs[run], &mut splits));
                for pair in pairs {
                    let [a, b] = pair.map(|run| run as usize);
                    if has_changed[a] || has_changed[b] {
                        self.check(frame, (runs[a], boxes[a]), runs[b], &mut splits);
                        self.check(frame, (runs[b], boxes[b]), runs[a], &mut splits);
                    }
                }
            }
            if splits.is_empty() {
                break;
            }
            self.sort(&mut splits);
            let lengths: Vec<u32> = runs.iter().map(|[first, last]| last - first).collect();
            renumber(runs.as_flattened_mut().iter_mut(), &splits);
            has_changed =
                runs.iter().zip(lengths).map(|([first, last], length)| last - first > length).collect();
            // A segment that was flat enough has flat parts, so the further splits that this returns are
            // not needed.
            self.split(splits);
        }
    }

    /// Divides the lines into runs of segments, and returns the first and the last vertex of each run.
    fn runs(&self) -> Vec<[u32; 2]> {
        let mut runs = Vec::new();
        for line in self.images.ranges().filter(|line| line.len() > 1) {
            let firsts = (line.start..line.end - 1).step_by(RUN);
            runs.extend(firsts.map(|first| [first as u32, (first + RUN).min(line.end - 1) as u32]));
        }
        runs
    }

    #[inline(always)]
    fn reach(&self, sag: f32) -> f64 {
        let touch = match self.direction {
            Direction::ToPlane => TOUCH_REACH_IN_KM,
            Direction::ToLonLat => TOUCH_REACH_IN_DEGREES,
        };
        2.0 * f64::from(sag) + touch
    }

    #[inline(never)]
    fn run_overlaps(&self, frame: usize, runs: &[[u32; 2]]) -> RunOverlaps {
        let around = |run: &[u32; 2]| {
            let [first, last] = run.map(|vertex| vertex as usize);
            let sag =
                self.sags[first..last].iter().fold(0.0, |most, &sag| if sag > most { sag } else { most });
            Bounds::of(&self.images.frames[frame][first..=last]).padded(self.reach(sag))
        };
        let boxes: Vec<Bounds> = runs.iter().map(around).collect();
        RunOverlaps { pairs: overlapping_pairs(&boxes), boxes }
    }

    /// Whether `check` could find anything in a run against itself. This tests two segments at once,
    /// without branches.
    #[inline(never)]
    fn may_near_itself(&self, frame: usize, [first, last]: [u32; 2]) -> bool {
        let line = &self.images.frames[frame][first as usize..=last as usize];
        let mut least = F64x2::default();
        for segment in (0..line.len() - 1).step_by(2) {
            let other = (segment + 1).min(line.len() - 2);
            let [[from_x, from_y], [to_x, to_y]] = [0, 1].map(|end| {
                let one = line[segment + end];
                let other = line[other + end];
                [F64x2::new(one.x(), other.x()), F64x2::new(one.y(), other.y())]
            });
            let [one, other] = [segment, other].map(|own| self.reach(self.sags[first as usize + own]));
            let reach = F64x2::new(one, other);
            let along_x = to_x - from_x;
            let along_y = to_y - from_y;
            let limit = reach * reach * (along_x * along_x + along_y * along_y);
            for point in line {
                let [x, y] = point.to_array().map(F64x2::splat);
                let ax = from_x - x;
                let ay = from_y - y;
                let bx = to_x - x;
                let by = to_y - y;
                let side = ax * by - ay * bx;
                least = least.min((ax * bx + ay * by).max(side * side - limit));
            }
        }
        least != F64x2::default()
    }

    /// Checks the segments of one run against the vertices of another.
    #[inline(never)]
    fn check(
        &self,
        frame: usize,
        (run, bounds): ([u32; 2], Bounds),
        other: [u32; 2],
        splits: &mut Vec<Split>,
    ) {
        let images = &self.images.frames[frame];
        let line = &images[run[0] as usize..=run[1] as usize];
        let sags = &self.sags[run[0] as usize..];
        // A neighbour's vertex that is also an end of this run is checked with the run's own.
        let ends = if run == other { [Point::splat(f64::NAN); 2] } else { [line[0], line[line.len() - 1]] };
        let is_near = |point: Point| bounds.contains(point) & (point != ends[0]) & (point != ends[1]);
        // The processor cannot predict which vertices are near, so they are first marked in a bit mask, 64
        // at a time.
        for (first, others) in
            (other[0]..).step_by(64).zip(images[other[0] as usize..=other[1] as usize].chunks(64))
        {
            let mut near =
                others.iter().rev().fold(0u64, |bits, &point| bits << 1 | u64::from(is_near(point)));
            while near != 0 {
                let vertex = first + near.trailing_zeros();
                let point = images[vertex as usize];
                near &= near - 1;
                for (segment, (ends, &sag)) in (run[0]..).zip(line.windows(2).zip(sags)) {
                    let from = ends[0] - point;
                    let to = ends[1] - point;
                    let side = from.cross(to);
                    let reach = self.reach(sag);
                    // `&` makes this one rarely taken branch, which is faster than two.
                    if (from.dot(to) < 0.0) & (side * side <= reach * reach * (to - from).dot(to - from)) {
                        splits.extend(self.split_for(frame, segment, vertex, side));
                    }
                }
            }
        }
    }

    /// The split at the segment's point nearest to a vertex. `None` if the projection leaves the vertex on
    /// the same side.
    #[inline(never)]
    fn split_for(&self, frame: usize, segment: u32, vertex: u32, side: f64) -> Option<Split> {
        let [from, to] = self.ordered_ends(segment as usize);
        let touch = if self.direction == Direction::ToPlane { TOUCH_IN_DEGREES } else { TOUCH_IN_KM };
        let foot = |sources: &[Point]| {
            let [along, offset] =
                [to, vertex as usize].map(|end| self.source_step(sources[from], sources[end]));
            (along.dot(offset) / along.dot(along), along.cross(offset) / along.length())
        };
        let (t, distance) = foot(&self.sources[frame]);
        if !(t > END_MARGIN && t < 1.0 - END_MARGIN) {
            return None;
        }
        if self.sources.iter().all(|sources| foot(sources).1.abs() <= touch) {
            return (side != 0.0).then_some(Split { segment, t, vertex: Some(vertex) });
        }
        let side = if from == segment as usize { side } else { -side };
        (distance * side <= 0.0 && distance.abs() > touch / 4.0).then_some(Split { segment, t, vertex: None })
    }
}

#[cfg(test)]
mod tests {
    use super::super::planes::tests::planes;
    use super::*;

    /// How deep the worst pair of segments of two lines cross.
    fn deepest_crossing(lines: &Polylines) -> f64 {
        let [one, other] = [0, 1].map(|line| &lines.frames[0][lines.range(line)]);
        let straddle = |s: &[Point], t: &[Point]| {
            let [p, q] = [t[0], t[1]].map(|end| (s[1] - s[0]).cross(end - s[0]) / (s[1] - s[0]).length());
            p.max(q).min(-p.min(q))
        };
        let depths =
            one.windows(2).flat_map(|s| other.windows(2).map(move |t| straddle(s, t).min(straddle(t, s))));
        depths.fold(0.0, f64::max)
    }

    #[test]
    fn every_vertex_of_a_run_that_has_grown_long_is_checked() {
        let on_border = |t: f64| [0.05 * t, 40.0 + 0.04 * t];
        let long: Vec<_> = (1..=150).map(|i| on_border(f64::from(i) / 151.0)).collect();
        let lines = Polylines::of_lines(&[&[on_border(0.0), on_border(1.0)], &long]);
        let there = Resampled::new(lines, planes()[0], Direction::ToPlane);
        let mut splits = Vec::new();
        there.check(0, ([0, 1], there.run_overlaps(0, &[[0, 1]]).boxes[0]), [2, 151], &mut splits);
        assert!(splits.iter().map(|split| split.vertex).eq((2..152).map(Some)));
    }

    #[test]
    fn vertices_beside_a_long_border_or_on_it_to_rounding_do_not_cross_it() {
        let mut unguarded: f64 = 0.0;
        for plane in planes() {
            for gap in [-1e-10, -1e-13, 0.0, 1e-13, 1e-8, 1e-5] {
                for sign in [1.0, -1.0] {
                    let near = |t: f64, gap: f64| [20.0 * t, 40.0 + 16.0 * t + sign * gap];
                    let jagged = [
                        near(0.1, 1.0),
                        near(0.13, gap),
                        near(0.37, gap),
                        near(0.6, 1.0),
                        near(0.81, gap),
                        near(0.9, 1.0),
                    ];
                    let lines = Polylines::of_lines(&[&[near(0.0, 0.0), near(1.0, 0.0)], &jagged]);
                    let there = Resampled::new(lines, plane, Direction::ToPlane);
                    unguarded = unguarded.max(deepest_crossing(&there.images));
                    let there = there.guarded();
                    assert!(deepest_crossing(&there) < 1e-10);
                    assert!(
                        deepest_crossing(&Resampled::new(there, plane, Direction::ToLonLat).guarded())
                            < 1e-12
                    );
                }
            }
        }
        assert!(unguarded > 1e-3);
    }
}
