//! Finds the rings that share a stretch of border. Touching at a point is not enough.
//!
//! Most neighbours have the same vertices along their border, which `Borders` has found already.
//! The borders that are left are compared by distance, since real files have T-junctions and
//! hairline gaps or overlaps.

use crate::borders::{Borders, Side};
use crate::geometry::{Bounds, Point};
use crate::lists::Lists;
use crate::overlaps::overlapping_pairs;
use crate::polylines::Polylines;
use crate::simd::Ordered;

/// The widest gap between neighbours, as a share of the smaller ring's size, which is the square root
/// of its area. A wider one would mend rougher files, but would join rings across straits.
const WIDEST_GAP: f64 = 1e-3;
/// Two borders must run together for this many times their mean gap. This rules out those that only
/// meet at a point, unless they part at an angle under about 4°.
const LENGTH_PER_GAP: f64 = 60.0;
/// Longer runs make fewer boxes to sort, but more segments to compare where two boxes overlap.
const SEGMENTS_PER_RUN: usize = 32;

/// Consecutive segments of a border that only one ring has.
struct UnsharedRun<'a> {
    points: &'a [Point],
    ring: u32,
    widest_gap: f64,
}

/// The pairs of neighbouring rings, by their paths: sorted, each once and with its lower index first.
/// `lines` has the points of the borders in a plane, and `ring_regions` is as in `Map`.
#[inline(never)]
pub fn neighbours(borders: &Borders, lines: &Polylines, ring_regions: &[i32]) -> Vec<[u32; 2]> {
    let rings_by_border = rings_by_border(borders, lines, ring_regions);
    let mut pairs = pairs_with_shared_vertices(&rings_by_border, lines);
    let runs = unshared_runs(borders, lines, ring_regions, &rings_by_border);
    pairs.extend(pairs_that_run_together(&runs, &pairs));
    pairs.sort_unstable();
    pairs.into_iter().map(|pair| [(pair >> 32) as u32, pair as u32]).collect()
}

/// Two rings in either order, as one number that sorts by the lower of them.
fn pair_key(a: u32, b: u32) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

fn border_points(lines: &Polylines, border: usize) -> &[Point] {
    &lines.frames[0][lines.range(border)]
}

/// The index and the sides of each path that bounds a region.
fn rings<'a>(borders: &'a Borders, ring_regions: &'a [i32]) -> impl Iterator<Item = (u32, &'a [Side])> {
    (0..).zip(borders.sides.iter()).filter(|&(path, _)| ring_regions[path as usize] >= 0)
}

fn rings_by_border(borders: &Borders, lines: &Polylines, ring_regions: &[i32]) -> Lists<u32> {
    let mut uses = Vec::with_capacity(borders.sides.items.len());
    for (ring, sides) in rings(borders, ring_regions) {
        uses.extend(sides.iter().map(|side| (side.border, ring)));
    }
    Lists::grouped(lines.ends.len(), &uses)
}

/// Sorted, and each pair once.
fn pairs_with_shared_vertices(rings_by_border: &Lists<u32>, lines: &Polylines) -> Vec<u64> {
    let mut pairs = Vec::new();
    for (border, rings) in rings_by_border.iter().enumerate() {
        let points = border_points(lines, border);
        // A repeated vertex makes a border of no length.
        if points.iter().all(|&point| point == points[0]) {
            continue;
        }
        for (rank, &a) in rings.iter().enumerate() {
            pairs.extend(rings[..rank].iter().filter(|&&b| b != a).map(|&b| pair_key(a, b)));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

fn unshared_runs<'a>(
    borders: &Borders,
    lines: &'a Polylines,
    ring_regions: &[i32],
    rings_by_border: &Lists<u32>,
) -> Vec<UnsharedRun<'a>> {
    let is_unshared = |side: &&Side| rings_by_border[side.border as usize].len() == 1;
    let mut runs = Vec::new();
    for (ring, sides) in rings(borders, ring_regions) {
        let mut size = None;
        for side in sides.iter().filter(is_unshared) {
            let widest_gap = WIDEST_GAP * *size.get_or_insert_with(|| ring_size(sides, lines));
            let points = border_points(lines, side.border as usize);
            for start in (0..points.len() - 1).step_by(SEGMENTS_PER_RUN) {
                let end = points.len().min(start + SEGMENTS_PER_RUN + 1);
                runs.push(UnsharedRun { points: &points[start..end], ring, widest_gap });
            }
        }
    }
    runs
}

/// The square root of a ring's area.
fn ring_size(sides: &[Side], lines: &Polylines) -> f64 {
    let origin = border_points(lines, sides[0].border as usize)[0];
    let twice_area = |side: &Side| {
        let edges = border_points(lines, side.border as usize).windows(2);
        let sum: f64 = edges.map(|edge| (edge[0] - origin).cross(edge[1] - origin)).sum();
        if side.is_reversed { -sum } else { sum }
    };
    (sides.iter().map(twice_area).sum::<f64>().abs() / 2.0).sqrt()
}

/// Leaves out the `known` pairs, which must be sorted.
fn pairs_that_run_together(runs: &[UnsharedRun], known: &[u64]) -> Vec<u64> {
    let boxes: Vec<Bounds> =
        runs.iter().map(|run| Bounds::of(run.points).padded(run.widest_gap / 2.0)).collect();
    let mut pairs = Vec::new();
    let mut candidates = overlapping_pairs(&boxes);
    candidates.retain(|candidate| {
        let [a, b] = candidate.map(|run| runs[run as usize].ring);
        let is_new = a != b && known.binary_search(&pair_key(a, b)).is_err();
        pairs.extend(is_new.then_some(pair_key(a, b)));
        is_new
    });
    let keys = pairs.clone();
    pairs.sort_unstable();
    pairs.dedup();
    let ranks = keys.iter().map(|key| pairs.partition_point(|pair| pair < key) as u32);
    let candidates_by_pair = Lists::grouped(pairs.len(), &ranks.zip(candidates).collect::<Vec<_>>());
    let run_together = |candidates: &[[u32; 2]]| {
        let mut contact = Contact::default();
        let add =
            |&[a, b]: &[u32; 2]| contact.add_runs(&runs[a as usize], &runs[b as usize], boxes[b as usize]);
        candidates.iter().any(add)
    };
    let groups = pairs.into_iter().zip(candidates_by_pair.iter());
    groups.filter_map(|(pair, candidates)| run_together(candidates).then_some(pair)).collect()
}

/// The stretches along which two rings' borders are close.
#[derive(Default)]
struct Contact {
    length: f64,
    /// The area between the two borders, which is the length times the mean gap.
    gap_area: f64,
}

impl Contact {
    /// Returns true as soon as the contact is long enough to make the rings neighbours.
    fn add_runs(&mut self, run: &UnsharedRun, other: &UnsharedRun, other_bounds: Bounds) -> bool {
        let widest_gap = run.widest_gap.at_most(other.widest_gap);
        for segment in run.points.windows(2) {
            let reach = Bounds::of(segment).padded(widest_gap);
            if !reach.overlaps(other_bounds) {
                continue;
            }
            for other_segment in other.points.windows(2).filter(|ends| reach.overlaps(Bounds::of(ends))) {
                self.add_segments([segment[0], segment[1]], [other_segment[0], other_segment[1]], widest_gap);
            }
            if self.length > widest_gap && self.length * self.length > LENGTH_PER_GAP * self.gap_area {
                return true;
            }
        }
        false
    }

    /// Adds the part of `other` that lies beside the segment, no further from it than `widest_gap`.
    fn add_segments(&mut self, [from, to]: [Point; 2], other: [Point; 2], widest_gap: f64) {
        let length = (to - from).length();
        if length == 0.0 {
            return;
        }
        // Here x is the distance along the segment, and y the distance to its left.
        let direction = (to - from) * (1.0 / length);
        let [start, end] =
            other.map(|end| Point::new(direction.dot(end - from), direction.cross(end - from)));
        let along = fractions_within(start.x(), end.x(), [0.0, length]);
        let across = fractions_within(start.y(), end.y(), [-widest_gap, widest_gap]);
        let first = along[0].at_least(across[0]);
        let last = along[1].at_most(across[1]);
        if first < last {
            let [entry, exit] = [first, last].map(|fraction| start.lerp(end, fraction));
            let beside = (exit.x() - entry.x()).abs();
            self.length += beside;
            self.gap_area += beside * (entry.y().abs() + exit.y().abs()) / 2.0;
        }
    }
}

/// The first and last fraction of the way from `start` to `end` at which the value is within the limits.
/// If it never is, the first is not less than the last.
fn fractions_within(start: f64, end: f64, limits: [f64; 2]) -> [f64; 2] {
    if start == end {
        return if (limits[0]..=limits[1]).contains(&start) { [0.0, 1.0] } else { [0.0, 0.0] };
    }
    let [a, b] = limits.map(|limit| (limit - start) / (end - start));
    [a.at_most(b).at_least(0.0), a.at_least(b).at_most(1.0)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    type Ring = Vec<[f64; 2]>;

    fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Ring {
        vec![[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
    }

    fn pairs_of(rings: &[Ring], ring_regions: &[i32]) -> Vec<[u32; 2]> {
        let rings: Vec<_> = rings.iter().map(Vec::as_slice).collect();
        let (borders, lines) = Borders::find(&Polylines::of_lines(&rings));
        neighbours(&borders, &lines, ring_regions)
    }

    fn borders_unit_square(ring: Ring) -> bool {
        pairs_of(&[rectangle(0., 0., 1., 1.), ring], &[0, 2]) == [[0, 1]]
    }

    #[test]
    fn a_grid_has_the_same_neighbours_when_each_cell_is_digitised_separately() {
        let mut random = Random(31);
        let mut expected = Vec::new();
        for cell in 0..25 {
            expected.extend((cell % 5 < 4).then_some([cell, cell + 1]));
            expected.extend((cell < 20).then_some([cell, cell + 5]));
        }
        for noise in [0.0, 1e-9, 1e-4, 9e-4] {
            let cell = |cell: i32| {
                let [x, y] = [cell % 5, cell / 5].map(f64::from);
                let mut ring = rectangle(x, y, x + 1.0, y + 1.0);
                ring.as_flattened_mut().iter_mut().for_each(|value| *value += noise * random.unit());
                ring[4] = ring[0];
                ring
            };
            let rings: Vec<Ring> = (0..25).map(cell).collect();
            let ring_regions: Vec<i32> = (0..25).map(|cell| 2 * cell).collect();
            assert_eq!(pairs_of(&rings, &ring_regions), expected, "noise {noise}");
        }
    }

    #[test]
    fn t_junctions_and_hairline_gaps_or_overlaps_join_regions() {
        assert!(borders_unit_square(rectangle(1., 0.3, 2., 0.6)));
        assert!(borders_unit_square(rectangle(1., 0.995, 2., 2.)));
        assert!(borders_unit_square(rectangle(1.0005, 0.5, 2., 1.5)));
        assert!(borders_unit_square(rectangle(0.9995, 0.5, 2., 1.5)));
        let mut detailed: Ring = (0..=5000).map(|step| [1.0005, f64::from(step) / 5000.0]).collect();
        detailed.extend([[2., 1.], [2., 0.], detailed[0]]);
        assert!(borders_unit_square(detailed));
    }

    #[test]
    fn corners_and_straits_do_not_join_regions() {
        assert!(!borders_unit_square(rectangle(1., 1., 2., 2.)));
        assert!(!borders_unit_square(vec![[1., 0.5], [1.1, -0.5], [1.1, 1.5], [1., 0.5]]));
        assert!(!borders_unit_square(rectangle(1.003, 0., 2., 1.)));
        // The gap is a hairline beside the square, but a strait beside the islet.
        assert!(!borders_unit_square(rectangle(1.0005, 0.5, 1.05, 0.55)));
    }

    #[test]
    fn a_repeated_corner_is_not_a_border() {
        let mut rings = [rectangle(0., 0., 1., 1.), rectangle(1., 1., 2., 2.)];
        rings[0].insert(2, [1., 1.]);
        rings[1].insert(0, [1., 1.]);
        assert!(pairs_of(&rings, &[0, 2]).is_empty());
    }

    #[test]
    fn an_enclave_borders_its_hole_and_a_line_borders_nothing() {
        let enclave = rectangle(1., 1., 2., 2.);
        let rings =
            [enclave.clone(), rectangle(0., 0., 3., 3.), enclave.clone(), enclave, rectangle(3., 0., 4., 3.)];
        assert_eq!(pairs_of(&rings, &[2, 0, 1, -1, 0]), [[0, 2], [1, 4]]);
        assert!(pairs_of(&[], &[]).is_empty());
    }
}
