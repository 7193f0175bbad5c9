//! Tells whether the edges of one frame can be moved without meeting anything.
//!
//! If nothing touches what a move sweeps over, then no crossing arises, no ring or point changes sides,
//! and what touched before still does.

use super::band::in_coordinates;
use super::junctions::Junctions;
use super::sweep::{Move, meets};
use crate::area::Surface;
use crate::geometry::{Bounds, Point};
use crate::lists::Lists;
use crate::overlaps::overlapping_pairs;
use crate::polylines::Polylines;
use std::ops::Range;

/// Longer runs have fewer pairs to find, and more edges to try in each. It must be under 32.
const RUN_EDGES: usize = 12;
/// A run's room extends past it by at most this share of its size. Otherwise, where land has shrunk to a
/// few pixels, every run's room would overlap every other's.
const ROOM_SHARE: f64 = 0.2;
/// Two things touch if they are closer than this share of the largest coordinate. It is well above rounding
/// errors.
const TOUCH: f64 = 1e-13;
/// A map that goes no more than this many degrees past a whole degree of longitude may be meant to end
/// there.
const OVERSHOOT: f64 = 1e-5;

/// Consecutive edges of one border, and the box (their room) that they may not leave. An edge has the index
/// of its first point.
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
    /// For each run, the runs whose rooms overlap its own, including itself.
    neighbours: Lists<u32>,
    touch: f64,
    /// The whole degrees of longitude around the map.
    window: [f64; 2],
    is_lonlat: bool,
}

impl Obstacles {
    /// The index stays valid after any move that it has allowed. Moves must be no longer than `reach`.
    #[inline(never)]
    pub fn new(
        surface: Surface,
        reach: f64,
        (lines, frame): (&Polylines, usize),
        junctions: &Junctions,
    ) -> Self {
        let points = &lines.frames[frame];
        let is_lonlat = surface != Surface::Plane;
        let mut runs = Vec::new();
        let mut rooms = Vec::new();
        let mut run_of_edge = vec![0; points.len()];
        let mut extent = Bounds::empty();
        for (range, _) in lines.ranges().zip(&junctions.is_covered).filter(|(_, covered)| !**covered) {
            for first in (range.start..range.end - usize::from(range.len() > 1)).step_by(RUN_EDGES) {
                let last = (first + RUN_EDGES).min(range.end - 1);
                let bounds = Bounds::of(&points[first..=last]);
                let reach = in_coordinates(surface, reach, bounds.min.y());
                let size = if first == last { reach } else { bounds.longer_side() };
                extent = extent.union(bounds);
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
        let overlaps = overlapping_pairs(&rooms);
        let mut pairs = Vec::with_capacity(runs.len() + 2 * overlaps.len());
        (0..runs.len() as u32).for_each(|run| pairs.push((run, run)));
        for [a, b] in overlaps {
            pairs.push((a, b));
            pairs.push((b, a));
        }
        let largest = extent.max.max(extent.min * -1.0);
        let window = [(extent.min.x() + OVERSHOOT).floor(), (extent.max.x() - OVERSHOOT).ceil()];
        let touch = TOUCH * largest.x().max(largest.y());
        Self { neighbours: Lists::grouped(runs.len(), &pairs), runs, run_of_edge, touch, window, is_lonlat }
    }

    /// Whether the points in `chain` can make a move without touching anything. The chain may be a single
    /// point.
    #[inline(never)]
    pub fn allow(&self, step: Move, chain: Range<usize>) -> bool {
        let first = chain.start;
        let last = chain.end - 1;
        let run = self.run_of_edge[first] as usize;
        let Run { room, .. } = self.runs[run];
        let split = self.runs[run].last as usize;
        if split < last {
            return self.allow(step, first..split + 1) && self.allow(step, split..last + 1);
        }
        if !room.contains(step.to) || self.is_lonlat && !self.keeps_off_the_seam(step, chain.clone()) {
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
            let start = other.first as usize;
            let end = other.last as usize;
            let points = &step.points[start..=end];
            // Branches on each edge would mostly be mispredicted, so the near ones are marked first.
            let mut near = 0u32;
            let mut p = points[points.len() - 1];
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

    /// In lon/lat, a vertex may not move if it is at a pole or on the map's seam, or if its edge crosses
    /// the seam. No other vertex may move there. Longitudes may start anywhere, so the ends of `window`
    /// count as a seam too.
    #[inline(always)]
    fn keeps_off_the_seam(&self, step: Move, mut chain: Range<usize>) -> bool {
        let [west, east] = self.window;
        let is_inside =
            |at: Point| west < at.x() && at.x() < east && at.x().abs() != 180.0 && at.y().abs() < 90.0;
        is_inside(step.to)
            && chain.all(|index| {
                let point = step.points[index];
                (point.x() - step.to.x()).abs() < 90.0 && (is_inside(point) || !step.moves(index))
            })
    }

    #[inline(always)]
    fn is_in_the_way(&self, step: Move, chain: (usize, &[Point]), [from, to]: [usize; 2]) -> bool {
        let p = step.points[from];
        let q = step.points[to];
        // A collapse leaves edges of no length where the next chain starts.
        if step.moves(from) || step.moves(to) || p == q && p == chain.1[0] && !step.moves(chain.0) {
            return false;
        }
        if self.is_lonlat && (q.x() - p.x()).abs() > 180.0 {
            // The edge goes the short way round, leaving at one side of the map and entering at the other.
            let turn = Point::new(360.0_f64.copysign(q.x() - p.x()), 0.0);
            return step.sweeps(chain, [p, q - turn], self.touch)
                || step.sweeps(chain, [p + turn, q], self.touch);
        }
        !step.clears(chain, [p, q], self.touch) && step.sweeps(chain, [p, q], self.touch)
    }
}
