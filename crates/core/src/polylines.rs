//! Polylines that have the same vertices in every frame, and remember where each came from.

use crate::geometry::{Point, points_of};
use crate::problem::Paths;
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Polylines {
    /// All the points, end to end, for each frame.
    pub frames: Vec<Vec<Point>>,
    /// The index after each line's last point.
    pub ends: Vec<u32>,
    /// If they are tracked, each point's place among the first points, as a fractional index.
    /// Heights and other further coordinates are interpolated by it.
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
}

#[cfg(test)]
impl Polylines {
    pub fn of_lines(lines: &[&[[f64; 2]]]) -> Self {
        let ends = (1..=lines.len()).map(|count| lines[..count].concat().len() as u32).collect();
        Self::new(vec![lines.concat().into_iter().map(|[x, y]| Point::new(x, y)).collect()], ends, true)
    }
}
