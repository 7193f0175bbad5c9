//! Polylines with matching vertices in every frame. They can track which input vertex each one came from.

use crate::geometry::{Point, points_of};
use crate::problem::Paths;
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Polylines {
    /// All the points, end to end, for each frame.
    pub frames: Vec<Vec<Point>>,
    /// The index after each line's last point.
    pub ends: Vec<u32>,
    /// If tracked, each point's fractional index among the input's points. Heights and any other extra
    /// coordinates are interpolated by it.
    pub source_indices: Option<Vec<f64>>,
}

impl Polylines {
    pub fn new(frames: Vec<Vec<Point>>, ends: Vec<u32>, tracks_sources: bool) -> Self {
        let source_indices = tracks_sources.then(|| (0..frames[0].len()).map(|index| index as f64).collect());
        Self { frames, ends, source_indices }
    }

    pub fn of_paths(paths: Paths, tracks_sources: bool) -> Self {
        Self::new(vec![points_of(paths.coordinates).collect()], paths.ends.to_vec(), tracks_sources)
    }

    #[inline(always)]
    pub fn range(&self, line: usize) -> Range<usize> {
        (if line == 0 { 0 } else { self.ends[line - 1] as usize })..self.ends[line] as usize
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.ends.len()).map(|line| self.range(line))
    }

    /// The same lines, with no segment longer in any frame than its line's `longest`.
    #[inline(never)]
    pub fn subdivided(&self, longest: &[f64]) -> Self {
        // Each new point, as the index of the old point before it and the fraction of the way to the next.
        let mut places: Vec<(usize, f64)> = Vec::new();
        let mut ends = Vec::new();
        for (line, longest) in self.ranges().zip(longest) {
            for index in line.clone() {
                let length =
                    |frame: &Vec<Point>| (frame[(index + 1).min(line.end - 1)] - frame[index]).length();
                let parts =
                    ((self.frames.iter().map(length).fold(0.0, f64::max) / longest).ceil() as u32).max(1);
                places.extend((0..parts).map(|part| (index, f64::from(part) / f64::from(parts))));
            }
            ends.push(places.len() as u32);
        }
        let next = |index: usize, t: f64| index + usize::from(t > 0.0);
        let frame =
            |all: &Vec<Point>| places.iter().map(|&(at, t)| all[at].lerp(all[next(at, t)], t)).collect();
        let indices = |all: &Vec<f64>| {
            places.iter().map(|&(at, t)| all[at] + (all[next(at, t)] - all[at]) * t).collect()
        };
        Self {
            frames: self.frames.iter().map(frame).collect(),
            ends,
            source_indices: self.source_indices.as_ref().map(indices),
        }
    }
}

/// Collects a frame with spare capacity, so that the few vertices that a projection adds cause no
/// reallocation.
pub fn frame_with_room(points: impl ExactSizeIterator<Item = Point>) -> Vec<Point> {
    let mut frame = Vec::with_capacity(points.len() + points.len() / 16);
    frame.extend(points);
    frame
}

#[cfg(test)]
impl Polylines {
    pub fn of_lines(lines: &[&[[f64; 2]]]) -> Self {
        let ends = (1..=lines.len()).map(|count| lines[..count].concat().len() as u32).collect();
        Self::new(vec![lines.concat().into_iter().map(|[x, y]| Point::new(x, y)).collect()], ends, true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_segments_that_are_too_long_for_their_line_are_divided() {
        let lines = Polylines::of_lines(&[&[[0., 0.], [3., 0.], [3., 1.]], &[[0., 5.], [9., 5.]]]);
        let divided = lines.subdivided(&[1.6, f64::INFINITY]);
        let points: Vec<_> = divided.frames[0].iter().map(|point| point.to_array()).collect();
        assert_eq!(points, [[0., 0.], [1.5, 0.], [3., 0.], [3., 1.], [0., 5.], [9., 5.]]);
        assert_eq!(
            (divided.ends, divided.source_indices.unwrap()),
            (vec![4, 6], vec![0., 0.5, 1., 2., 3., 4.])
        );
    }
}
