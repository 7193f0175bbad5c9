//! The ends of borders that meet at each junction, and must move together.

use crate::lists::Lists;
use crate::polylines::Polylines;

#[derive(Clone, Copy)]
pub struct End {
    pub border: u32,
    pub is_last: bool,
}

impl End {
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
        for (border, range) in (0..).zip(lines.ranges()) {
            for key in (2 * border..).take(range.len().min(2)) {
                let point = lines.frames[0][end_of(key).index(lines)];
                keys.push(point_hash(point) << 32 | key);
            }
        }
        // Should two junctions have one hash and be split up, their parts block each other and stay.
        keys.sort_unstable();
        let mut junctions = Self { ends: Lists::default(), is_covered: vec![false; lines.ends.len()] };
        let mut previous = None;
        for end in keys.into_iter().map(end_of) {
            let index = end.index(lines);
            match previous.replace(index) {
                Some(other) if lines.frames.iter().all(|frame| frame[other] == frame[index]) => {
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

/// 32 bits. Adding zero makes -0 and 0 one.
fn point_hash(point: crate::geometry::Point) -> u64 {
    let mix = |hash: u64, value: f64| {
        let bits = hash ^ (value + 0.0).to_bits();
        (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    point.to_array().into_iter().fold(0, mix) >> 32
}
