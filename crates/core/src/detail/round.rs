//! Moves each vertex to the shortest decimals that its regions can afford. Of the four corners of a
//! decimal cell it takes the one that best makes up for earlier errors, which saves about a digit.

use super::Detail;
use super::junctions::Junctions;
use super::ledger::{Change, Ledger};
use super::obstacles::Obstacles;
use super::strip::{Strip, in_coordinates};
use super::sweep::Move;
use crate::geometry::Point;
use crate::polylines::Polylines;

/// A vertex moves by at most this many pixels, and this share of its shortest edge.
const REACH: f64 = 0.08;
const EDGE_SHARE: f64 = 0.25;
/// Powers of ten are exact up to here, so a whole number over one is the nearest to its decimal.
const MOST_DECIMALS: usize = 22;
/// With more digits than this there is nothing to gain.
const LARGEST_WHOLE: f64 = 1e15;
/// A vertex that is blocked at this many lengths of decimals is touching something.
const MOST_REFUSALS: usize = 4;

/// An edge of the vertex in hand. For a lone point, both indices are its own.
#[derive(Clone, Copy)]
struct Spoke {
    border: usize,
    hub: usize,
    rim: usize,
}

struct Rounding<'a> {
    detail: Detail<'a>,
    obstacles: Obstacles,
    ledger: &'a mut Ledger,
    /// For each spoke, its rim as it is measured, and the area on the left of its way in.
    rims: Vec<(Point, f64)>,
    changes: Vec<Change>,
}

#[inline(never)]
pub fn round_vertices(
    detail: Detail,
    (lines, frame): (&mut Polylines, usize),
    junctions: &Junctions,
    ledger: &mut Ledger,
) {
    let obstacles = Obstacles::new(detail.surface, REACH * detail.pixel, (lines, frame), junctions);
    let mut rounding = Rounding { detail, obstacles, ledger, rims: Vec::new(), changes: Vec::new() };
    let mut spokes = Vec::new();
    let mut moving = Vec::new();
    // Junctions have the most regions to suit, so they go while the accounts are clear.
    for ends in junctions.ends.iter() {
        spokes.clear();
        moving.clear();
        for end in ends {
            let border = end.border as usize;
            let hub = end.index(lines);
            let step = usize::from(lines.range(border).len() > 1);
            moving.push(hub);
            if !junctions.is_covered[border] {
                spokes.push(Spoke { border, hub, rim: if end.is_last { hub - step } else { hub + step } });
            }
        }
        rounding.round(&mut lines.frames[frame], &moving, &spokes);
    }
    for border in 0..lines.ends.len() {
        let range = lines.range(border);
        for hub in range.start + 1..range.end - 1 {
            let spokes = [hub - 1, hub + 1].map(|rim| Spoke { border, hub, rim });
            rounding.round(&mut lines.frames[frame], &[hub], &spokes);
        }
    }
}

impl Rounding<'_> {
    #[inline(never)]
    fn round(&mut self, points: &mut [Point], moving: &[usize], spokes: &[Spoke]) {
        let vertex = points[moving[0]];
        let lengths =
            spokes.iter().map(|spoke| (points[spoke.rim] - vertex).length()).filter(|&length| length > 0.0);
        let reach = in_coordinates(self.detail.surface, REACH * self.detail.pixel, vertex.y());
        let reach = lengths.fold(reach, |reach, length| reach.min(EDGE_SHARE * length));
        let hub = self.detail.measured(vertex);
        let strip = self.detail.strip_at(hub);
        self.rims.clear();
        for spoke in spokes {
            let rim = self.detail.measured(points[spoke.rim]);
            self.rims.push((rim, strip.left_of(rim, hub)));
        }
        let mut scale = 1.0;
        let mut refusals = 0;
        for _ in 0..=MOST_DECIMALS {
            let [x, y] = (vertex * scale).to_array();
            let is_short =
                Point::new(x.round_ties_even(), y.round_ties_even()) / Point::splat(scale) == vertex;
            if is_short || x.abs().max(y.abs()) > LARGEST_WHOLE || refusals == MOST_REFUSALS {
                return;
            }
            let mut best = None;
            let mut least = 1.0;
            for corner in 0..4 {
                let whole = Point::new(x.floor() + f64::from(corner % 2), y.floor() + f64::from(corner / 2));
                let to = whole / Point::splat(scale);
                if (to - vertex).dot(to - vertex) <= reach * reach {
                    self.list_changes(points, spokes, &strip, to);
                    let strain = self.ledger.strain(&self.changes);
                    if strain < least {
                        best = Some(to);
                        least = strain;
                    }
                }
            }
            if let Some(to) = best {
                let chain = |&Spoke { hub, rim, .. }: &Spoke| hub.min(rim)..hub.max(rim) + 1;
                if spokes.iter().all(|spoke| self.obstacles.allow(Move { points, moving, to }, chain(spoke)))
                {
                    self.list_changes(points, spokes, &strip, to);
                    self.ledger.book(&self.changes);
                    return moving.iter().for_each(|&index| points[index] = to);
                }
                refusals += 1;
            }
            scale *= 10.0;
        }
    }

    #[inline(never)]
    fn list_changes(&mut self, points: &[Point], spokes: &[Spoke], strip: &Strip, to: Point) {
        let to = self.detail.measured(to);
        self.changes.clear();
        for (&Spoke { border, hub, rim }, &(from, before)) in spokes.iter().zip(&self.rims) {
            // An edge of no length moves as a whole, and sweeps no area.
            let inwards = if points[rim] == points[hub] { 0.0 } else { strip.left_of(from, to) - before };
            let area = if rim < hub { inwards } else { -inwards };
            match self.changes.last_mut() {
                Some(last) if last.0 == border => last.1 += area,
                _ => self.changes.push((border, area)),
            }
        }
    }
}
