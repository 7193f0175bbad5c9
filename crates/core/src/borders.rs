//! Finds the borders that paths share, as TopoJSON does its arcs, so that each is worked on once.
//!
//! A border runs from one junction to the next. A junction is where paths start, end, meet or part.

use crate::geometry::Point;
use crate::lists::Lists;
use crate::polylines::Polylines;

/// One path's run along one border.
#[derive(Clone, Copy)]
pub struct Side {
    pub border: u32,
    pub is_reversed: bool,
    /// The index of the border's first point among the paths' points.
    path_index: u32,
    /// The index of that point among the borders' points.
    border_index: u32,
}

/// How the paths are put together from the borders.
pub struct Borders {
    /// The sides of each path, in the order in which the path follows them.
    pub sides: Lists<Side>,
}

impl Borders {
    /// Also returns the borders' points. Two points count as the same only if they are equal in every
    /// frame.
    pub fn find(paths: &Polylines) -> (Self, Polylines) {
        let firsts = first_occurrences(&paths.frames);
        let is_junction = junctions(paths, &firsts);
        let mut known = Table::new(2 * firsts.iter().filter(|&&first| is_junction[first as usize]).count());
        // A border is recognised by its first two points. Each is listed twice, once from either end.
        let mut entrances: Vec<([u32; 2], Side)> = Vec::new();
        let mut sides = Lists::default();
        let mut taken = Vec::new();
        let mut ends = Vec::new();
        for path in paths.ranges() {
            let stops = path.clone().filter(|&index| is_junction[firsts[index] as usize]);
            // A lone point is a border of its own.
            for (from, to) in stops.clone().zip(stops.skip(usize::from(path.len() > 1))) {
                let border = ends.len() as u32;
                let border_index = taken.len() as u32;
                let new = Side { border, is_reversed: false, path_index: 0, border_index };
                let mut enter = |key: [u32; 2], side: Side| {
                    let hash = mix(u64::from(key[0]) << 32 | u64::from(key[1]));
                    let next = entrances.len() as u32;
                    let entry = known.find_or_add(hash, next, |entry| entrances[entry as usize].0 == key);
                    if entry == next {
                        entrances.push((key, side));
                    }
                    entrances[entry as usize].1
                };
                let side = if from == to { new } else { enter([firsts[from], firsts[from + 1]], new) };
                if side.border == border {
                    if from != to {
                        enter([firsts[to], firsts[to - 1]], Side { is_reversed: true, ..new });
                    }
                    taken.extend(from as u32..=to as u32);
                    ends.push(taken.len() as u32);
                }
                sides
                    .items
                    .push(Side { path_index: if side.is_reversed { to } else { from } as u32, ..side });
            }
            sides.close();
        }
        let pick = |frame: &Vec<Point>| taken.iter().map(|&index| frame[index as usize]).collect();
        let frames = paths.frames.iter().map(pick).collect();
        (Self { sides }, Polylines::new(frames, ends, paths.source_indices.is_some()))
    }

    /// One frame of the paths, as interleaved coordinates, from borders that may have changed since.
    pub fn coordinates(&self, borders: &Polylines, frame: usize) -> Vec<f64> {
        let points = &borders.frames[frame];
        self.assemble(borders, |_, index| points[index].to_array()).into_flattened()
    }

    /// The index after each path's last point.
    pub fn ends(&self, borders: &Polylines) -> Vec<u32> {
        let mut end = 0;
        let after = |sides: &[Side]| {
            end += sides.iter().map(|side| borders.range(side.border as usize).len() - 1).sum::<usize>();
            end += usize::from(!sides.is_empty());
            end as u32
        };
        self.sides.iter().map(after).collect()
    }

    /// For each point, its fractional index among the points of the original paths.
    pub fn source_indices(&self, borders: &Polylines) -> Option<Vec<f64>> {
        let sources = borders.source_indices.as_ref()?;
        Some(self.assemble(borders, |side, index| {
            let along = sources[index] - f64::from(side.border_index);
            f64::from(side.path_index) + if side.is_reversed { -along } else { along }
        }))
    }

    fn assemble<T>(&self, borders: &Polylines, item: impl Fn(&Side, usize) -> T) -> Vec<T> {
        let mut items = Vec::with_capacity(self.ends(borders).last().map_or(0, |&end| end as usize));
        for sides in self.sides.iter() {
            for (rank, side) in sides.iter().enumerate() {
                // Each side starts where the last one ended.
                let range = borders.range(side.border as usize);
                let repeated = usize::from(rank > 0);
                if side.is_reversed {
                    items.extend((range.start..range.end - repeated).rev().map(|index| item(side, index)));
                } else {
                    items.extend((range.start + repeated..range.end).map(|index| item(side, index)));
                }
            }
        }
        items
    }
}

/// For each point, the index of the first one that equals it.
#[inline(never)]
fn first_occurrences(frames: &[Vec<Point>]) -> Vec<u32> {
    let points = &frames[0];
    let mut table = Table::new(points.len());
    let first = |(index, &point): (usize, &Point)| {
        // Adding zero turns -0 into 0, so that both have the same hash.
        let [x, y] = (point + Point::default()).to_array().map(f64::to_bits);
        table.find_or_add(mix(mix(x) ^ y), index as u32, |other| {
            points[other as usize] == point
                && frames[1..].iter().all(|frame| frame[other as usize] == frame[index])
        })
    };
    points.iter().enumerate().map(first).collect()
}

/// Whether each point is a junction. Only the entry of a point's first occurrence is set.
#[inline(never)]
fn junctions(paths: &Polylines, firsts: &[u32]) -> Vec<bool> {
    let mut is_junction = vec![false; firsts.len()];
    for path in paths.ranges() {
        for index in path.clone() {
            let first = firsts[index] as usize;
            if index == path.start || index + 1 == path.end {
                is_junction[first] = true;
            } else if first != index && !is_junction[first] {
                let before = firsts[index - 1];
                let after = firsts[index + 1];
                let known = [firsts[first - 1], firsts[first + 1]];
                is_junction[first] = known != [before, after] && known != [after, before];
            }
        }
    }
    is_junction
}

#[inline(always)]
fn mix(bits: u64) -> u64 {
    (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
}

/// A hash set of indices, whose keys stay with the caller. It takes a fifth of `HashMap`'s memory.
struct Table(Vec<u32>);

impl Table {
    const EMPTY: u32 = u32::MAX;

    fn new(most_entries: usize) -> Self {
        Self(vec![Self::EMPTY; (most_entries + most_entries / 2 + 1).next_power_of_two()])
    }

    #[inline(always)]
    fn find_or_add(&mut self, hash: u64, new: u32, matches: impl Fn(u32) -> bool) -> u32 {
        let mask = self.0.len() - 1;
        let mut slot = hash as usize & mask;
        // The loop ends, since the table is never full.
        while self.0[slot] != Self::EMPTY {
            if matches(self.0[slot]) {
                return self.0[slot];
            }
            slot = (slot + 1) & mask;
        }
        self.0[slot] = new;
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn two_squares_share_one_border() {
        let corners =
            [[1, 0], [1, 1], [1, 2], [0, 2], [0, 0], [1, 0], [1, 0], [2, 0], [2, 2], [1, 2], [1, 1], [1, 0]];
        let points = corners.map(|[x, y]| Point::new(f64::from(x), f64::from(y))).to_vec();
        let (borders, lines) = Borders::find(&Polylines::new(vec![points], vec![6, 12], false));
        let sides: Vec<_> = borders.sides.items.iter().map(|side| (side.border, side.is_reversed)).collect();
        assert_eq!(sides, [(0, false), (1, false), (2, false), (0, true)]);
        assert_eq!(lines.ends, [3, 7, 11]);
    }

    #[test]
    fn any_paths_are_put_together_as_they_were() {
        let mut random = Random(21);
        for _ in 0..300 {
            // Walks on a small lattice repeat points, retrace their steps and run along each other.
            let mut points = Vec::new();
            let mut ends = Vec::new();
            for _ in 0..6 {
                for _ in 0..(8.0 * random.unit()) as usize {
                    let [x, y] = (random.point() * 4.0).to_array().map(f64::floor);
                    points.push(Point::new(x, y));
                }
                ends.push(points.len() as u32);
                if let Some(&start) = ends.iter().rev().nth(1).filter(|_| random.unit() < 0.5) {
                    let count = points.len();
                    points.extend_from_within(start as usize..);
                    points[count..].reverse();
                    ends.push(points.len() as u32);
                }
            }
            let paths = Polylines::new(vec![points], ends, true);
            let (borders, lines) = Borders::find(&paths);
            let coordinates: Vec<f64> = paths.frames[0].iter().flat_map(|point| point.to_array()).collect();
            assert_eq!(borders.coordinates(&lines, 0), coordinates);
            assert_eq!(borders.ends(&lines), paths.ends);
            assert_eq!(borders.source_indices(&lines), paths.source_indices);
        }
    }
}
