//! Drops points that repeat the previous one. Each would otherwise count as a junction, and never be
//! simplified.

use crate::geometry::Point;
use crate::polylines::Polylines;

/// Returns the indices of the points that are kept. A closed path keeps four.
#[inline(never)]
pub fn drop_repeats(paths: &mut Polylines) -> Vec<u32> {
    let mut kept: Vec<u32> = Vec::with_capacity(paths.frames[0].len());
    let mut start = 0;
    for end in &mut paths.ends {
        let points = &paths.frames[0][start as usize..*end as usize];
        let mut spare =
            if points.first() == points.last() { points.len().saturating_sub(4) } else { points.len() };
        for index in start..*end {
            let at = index as usize;
            if index > start && spare > 0 && are_one(&paths.frames, at, at - 1) {
                spare -= 1;
            } else {
                kept.push(index);
            }
        }
        start = *end;
        *end = kept.len() as u32;
    }
    keep_points(paths, &kept);
    kept
}

/// Whether two points are the same in every frame.
#[inline(never)]
pub fn are_one(frames: &[Vec<Point>], one: usize, other: usize) -> bool {
    frames.iter().all(|frame| frame[one] == frame[other])
}

/// Keeps only the points with the indices in `kept`, which must be ascending.
#[inline(never)]
pub fn keep_points(lines: &mut Polylines, kept: &[u32]) {
    #[inline(always)]
    fn keep<T: Copy>(items: &mut Vec<T>, kept: &[u32]) {
        for (to, &from) in kept.iter().enumerate() {
            items[to] = items[from as usize];
        }
        items.truncate(kept.len());
    }
    lines.frames.iter_mut().for_each(|frame| keep(frame, kept));
    lines.source_indices.iter_mut().for_each(|sources| keep(sources, kept));
}
