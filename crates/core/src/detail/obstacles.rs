//! Tells whether the edges of one frame can be moved without meeting anything.
//!
//! When a vertex moves, each of its edges sweeps a triangle. If nothing else touches those triangles,
//! no crossing arises, no ring or point changes sides, and what touched before still does.

use super::junctions::Junctions;
use super::strip::in_coordinates;
use crate::area::Surface;
use crate::geometry::{Bounds, Point};
use crate::lists::Lists;
use crate::overlaps::overlapping_pairs;
use crate::polylines::Polylines;
use std::ops::Range;

/// Longer runs have fewer pairs to find, and more edges to try in each.
const RUN_EDGES: usize = 12;
/// A run's room reaches at most this share of its size past it. Else, where land has shrunk to a few
/// pixels, every run would be every other's neighbour.
const ROOM_SHARE: f64 = 0.2;
/// Closer than this share of the largest coordinate, things touch. It is well above rounding errors.
const TOUCH: f64 = 1e-13;

/// Consecutive edges of one border, and the room that they stay in. An edge has its first point's index.
#[derive(Clone, Copy)]
struct Run {
    first: u32,
    /// The last edge's last point. For a lone point it is `first`.
    last: u32,
    room: Bounds,
}

pub struct Obstacles {
    runs: Vec<Run>,
    run_of_edge: Vec<u32>,
    /// The runs whose rooms overlap each one's, with itself.
    neighbours: Lists<u32>,
    touch: f64,
    is_lonlat: bool,
}

/// Some points of the lines, which are all to go to one place.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub points: &'a [Point],
    /// Ascending. Edges with an end among them move too, and are not in each other's way.
    pub moving: &'a [usize],
    pub to: Point,
}

impl Obstacles {
    /// It stays right through moves that it has allowed. They are to be no longer than `reach`.
    #[inline(never)]
    pub fn new(
        surface: Surface,
        reach: f64,
        (lines, frame): (&Polylines, usize),
        junctions: &Junctions,
    ) -> Self {
        let (points, is_lonlat) = (&lines.frames[frame], surface != Surface::Plane);
        let (mut runs, mut rooms, mut run_of_edge) = (Vec::new(), Vec::new(), vec![0; points.len()]);
        let mut largest = Point::default();
        for (range, _) in lines.ranges().zip(&junctions.is_covered).filter(|(_, covered)| !**covered) {
            for first in (range.start..range.end - usize::from(range.len() > 1)).step_by(RUN_EDGES) {
                let last = (first + RUN_EDGES).min(range.end - 1);
                let bounds = Bounds::of(&points[first..=last]);
                let reach = in_coordinates(surface, reach, bounds.min.y());
                let size = if first == last { reach } else { bounds.longer_side() };
                largest = largest.max(bounds.max).max(bounds.min * -1.0);
                let mut room = bounds.padded(reach.min(ROOM_SHARE * size));
                if is_lonlat && room.max.x() - room.min.x() > 180.0 {
                    room = Bounds {
                        min: room.min - Point::new(360.0, 0.0),
                        max: room.max + Point::new(360.0, 0.0),
                    };
                }
                run_of_edge[first..=last].fill(runs.len() as u32);
                runs.push(Run { first: first as u32, last: last as u32, room });
                rooms.push(room);
            }
        }
        let mut pairs: Vec<(u32, u32)> = (0..runs.len() as u32).map(|run| (run, run)).collect();
        for [a, b] in overlapping_pairs(&rooms) {
            pairs.extend([(a, b), (b, a)]);
        }
        let touch = TOUCH * largest.x().max(largest.y());
        Self { neighbours: Lists::grouped(runs.len(), &pairs), runs, run_of_edge, touch, is_lonlat }
    }

    /// Whether the line through these points is free to follow a move. It may be a lone point.
    #[inline(never)]
    pub fn allow(&self, step: Move, chain: Range<usize>) -> bool {
        let (first, last) = (chain.start, chain.end - 1);
        let run = self.run_of_edge[first] as usize;
        let (Run { room, .. }, split) = (self.runs[run], self.runs[run].last as usize);
        if split < last {
            return self.allow(step, first..split + 1) && self.allow(step, split..last + 1);
        }
        if !room.contains(step.to) || self.is_lonlat && !step.keeps_to_its_side(chain.clone()) {
            return false;
        }
        let chain = &step.points[chain];
        let swept = Bounds::of(chain).union(Bounds::of(&[step.to])).padded(self.touch);
        for &other in &self.neighbours[run] {
            let other = &self.runs[other as usize];
            if !meets(swept, other.room.min, other.room.max) {
                continue;
            }
            let may_jump = self.is_lonlat && other.room.max.x() - other.room.min.x() > 180.0;
            let (start, end) = (other.first as usize, other.last as usize);
            let points = &step.points[start..=end];
            // Branches on each edge would mostly be mispredicted, so the near ones are marked first.
            let (mut near, mut p) = (0u32, points[points.len() - 1]);
            for &q in points.iter().rev().skip(usize::from(start < end)) {
                near = near << 1 | u32::from(may_jump | meets(swept, p.min(q), p.max(q)));
                p = q;
            }
            if other.first == self.runs[run].first {
                near &= !(((1 << (last - first)) - 1) << (first - start));
            }
            while near != 0 {
                let from = start + near.trailing_zeros() as usize;
                if self.is_in_the_way(step, (first, chain), [from, end.min(from + 1)]) {
                    return false;
                }
                near &= near - 1;
            }
        }
        true
    }

    #[inline(always)]
    fn is_in_the_way(&self, step: Move, chain: (usize, &[Point]), [from, to]: [usize; 2]) -> bool {
        let (p, q) = (step.points[from], step.points[to]);
        // A collapse leaves edges of no length where the next chain starts.
        if step.moves(from) || step.moves(to) || p == q && p == chain.1[0] && !step.moves(chain.0) {
            return false;
        }
        if self.is_lonlat && (q.x() - p.x()).abs() > 180.0 {
            // It goes the short way, out at one side of the map and in at the other.
            let turn = Point::new(360.0_f64.copysign(q.x() - p.x()), 0.0);
            return step.sweeps(chain, [p, q - turn], self.touch)
                || step.sweeps(chain, [p + turn, q], self.touch);
        }
        !step.clears(chain, [p, q], self.touch) && step.sweeps(chain, [p, q], self.touch)
    }
}

impl Move<'_> {
    #[inline(always)]
    fn moves(self, index: usize) -> bool {
        let (first, count) = (self.moving[0], self.moving.len());
        if self.moving[count - 1] - first < count {
            return index.wrapping_sub(first) < count;
        }
        self.moving.binary_search(&index).is_ok()
    }

    /// A quick test that settles most near edges: all that is swept lies behind one's end, or to one side.
    #[inline(always)]
    fn clears(self, (first, chain): (usize, &[Point]), [p, q]: [Point; 2], margin: f64) -> bool {
        let last = chain.len() - 1;
        let is_at = |end: usize| ((p == chain[end]) | (q == chain[end])) && !self.moves(first + end);
        // A hinge that the edge ends at is no part of what it must keep clear of.
        let (swept, hinge) = match (is_at(0), is_at(last)) {
            (true, _) => (&chain[1..], chain[0]),
            (_, true) => (&chain[..last], chain[last]),
            _ => (chain, p),
        };
        let along = (p - hinge) + (q - hinge);
        let position = |point: Point| Point::new(along.dot(point - hinge), along.cross(point - hinge));
        let (mut low, mut high) = (position(self.to), position(self.to));
        for &point in swept {
            (low, high) = (low.min(position(point)), high.max(position(point)));
        }
        let slack = slack(along, margin);
        (high.x() < -slack) | (high.y() < -slack) | (low.y() > slack)
    }

    #[inline(never)]
    fn sweeps(self, (first, chain): (usize, &[Point]), other: [Point; 2], margin: f64) -> bool {
        (0..(chain.len() - 1).max(1)).any(|edge| {
            let next = (chain.len() - 1).min(edge + 1);
            let [a, b] = if self.moves(first + next) { [edge, next] } else { [next, edge] };
            touches([chain[a], chain[b], self.to], !self.moves(first + a), other, margin)
        })
    }

    /// In lon/lat, what is on the map's edge or jumps across it stays, and nothing else gets there.
    fn keeps_to_its_side(self, mut chain: Range<usize>) -> bool {
        let is_inside = |point: Point| point.x().abs() != 180.0 && point.y().abs() < 90.0;
        let is_beyond = |point: Point| point.x().abs() > 180.0;
        is_inside(self.to)
            && chain.all(|index| {
                let point = self.points[index];
                (point.x() - self.to.x()).abs() < 90.0
                    && (!self.moves(index) || is_inside(point) && is_beyond(point) == is_beyond(self.to))
            })
    }
}

#[inline(always)]
fn meets(bounds: Bounds, min: Point, max: Point) -> bool {
    let low = bounds.min.max(min);
    let gap = low - bounds.max.min(max);
    gap.max(gap.swap()).x() <= 0.0
}

/// The product of `along` with a point that is `margin` away, or a little more.
#[inline(always)]
fn slack(along: Point, margin: f64) -> f64 {
    margin * (along.x().abs() + along.y().abs())
}

/// Whether an edge comes within about `margin` of a triangle, by separating axes. An edge may end
/// at a first corner that `is_hinge`, if it leads away from the triangle.
#[inline(never)]
fn touches([a, b, c]: [Point; 3], is_hinge: bool, [p, q]: [Point; 2], margin: f64) -> bool {
    let slack = |along: Point| slack(along, margin);
    if is_hinge && (p == a || q == a) {
        let (away, ab, ac) = ((p - a) + (q - a), b - a, c - a);
        let is_behind = away.dot(ab) <= 0.0 && away.dot(ac) <= 0.0;
        let (right, left) = if ab.cross(ac) < 0.0 { (ac, ab) } else { (ab, ac) };
        return !(is_behind || away.cross(right) > slack(right) || left.cross(away) > slack(left));
    }
    let separates = |from: Point, to: Point| {
        let along = to - from;
        let [a, b, c, p, q] = [a, b, c, p, q].map(|point| Point::splat(along.cross(point - from)));
        let gap = (p.min(q) - a.max(b).max(c)).max(a.min(b).min(c) - p.max(q));
        gap.x() > slack(along)
    };
    let bounds = Bounds { min: a.min(b).min(c), max: a.max(b).max(c) };
    meets(bounds.padded(margin), p.min(q), p.max(q))
        && ![(p, q), (a, c), (b, c), (a, b)].into_iter().any(|(from, to)| separates(from, to))
}
