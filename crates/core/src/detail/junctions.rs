//! The ends of borders that meet at each junction, and must move together.

use super::repeats::are_one;
use crate::geometry::Point;
use crate::lists::Lists;
use crate::polylines::Polylines;

#[derive(Clone, Copy)]
pub struct End {
    pub border: u32,
    pub is_last: bool,
}

impl End {
    #[inline(never)]
    pub fn index(self, lines: &Polylines) -> usize {
        let range = lines.range(self.border as usize);
        if self.is_last { range.end - 1 } else { range.start }
    }
}

pub struct Junctions {
    pub ends: Lists<End>,
    /// For each border, whether it is a lone point where another border ends. Many may lie there.
    pub is_covered: Vec<bool>,
}

impl Junctions {
    #[inline(never)]
    pub fn of(lines: &Polylines) -> Self {
        let end_of = |key: u64| End { border: key as u32 / 2, is_last: key % 2 == 1 };
        let mut keys = Vec::with_capacity(2 * lines.ends.len());
        for key in 0..2 * lines.ends.len() as u64 {
            let end = end_of(key);
            if !end.is_last || lines.range(end.border as usize).len() > 1 {
                keys.push(point_hash(lines.frames[0][end.index(lines)]) << 32 | key);
            }
        }
        // If two junctions have the same hash, their ends may be split into several groups. That is safe,
        // since those groups block each other and do not move.
        keys.sort_unstable();
        let mut junctions = Self { ends: Lists::default(), is_covered: vec![false; lines.ends.len()] };
        let mut previous = None;
        for end in keys.into_iter().map(end_of) {
            let index = end.index(lines);
            match previous.replace(index) {
                Some(other) if are_one(&lines.frames, other, index) => {
                    junctions.is_covered[end.border as usize] = lines.range(end.border as usize).len() == 1;
                }
                Some(_) => junctions.ends.close(),
                None => {}
            }
            junctions.ends.items.push(end);
        }
        if previous.is_some() {
            junctions.ends.close();
        }
        junctions
    }
}

/// A 32-bit hash. Adding zero turns -0 into 0, so that both have the same hash.
fn point_hash(point: Point) -> u64 {
    let mix = |hash: u64, value: f64| {
        let bits = hash ^ (value + 0.0).to_bits();
        (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    point.to_array().into_iter().fold(0, mix) >> 32
}
