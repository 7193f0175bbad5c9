//! Rounds each vertex to as few decimals as its regions' areas allow. Of the four ways to round x and y up
//! or down, it takes the one that best cancels earlier errors of area, which saves about a digit.

use super::Detail;
use super::band::{Band, in_coordinates};
use super::budget::{AreaBudget, Change};
use super::junctions::Junctions;
use super::obstacles::Obstacles;
use super::sweep::Move;
use crate::geometry::Point;
use crate::polylines::Polylines;

/// A vertex moves by at most this many pixels, and this share of its shortest edge.
const REACH: f64 = 0.08;
const EDGE_SHARE: f64 = 0.25;
/// Powers of ten are exact up to this exponent, so dividing a whole number by one gives the float nearest
/// to that decimal.
const MOST_DECIMALS: usize = 22;
/// With more digits than this there is nothing to gain.
const LARGEST_WHOLE: f64 = 1e15;
/// A vertex that is blocked at this many different precisions is touching something, and is left alone.
const MOST_REFUSALS: usize = 4;

/// An edge at the vertex that is being rounded. For a lone point, both indices are the point's own.
#[derive(Clone, Copy)]
struct IncidentEdge {
    border: usize,
    centre: usize,
    far_end: usize,
}

struct Rounding<'a> {
    detail: Detail<'a>,
    obstacles: Obstacles,
    budget: &'a mut AreaBudget,
    /// For each incident edge, its far end in the coordinates in which areas are measured, and the area on
    /// its left when it is followed towards the vertex.
    far_ends: Vec<(Point, f64)>,
    changes: Vec<Change>,
}

#[inline(never)]
pub fn round_vertices(
    detail: Detail,
    (lines, frame): (&mut Polylines, usize),
    junctions: &Junctions,
    budget: &mut AreaBudget,
) {
    let obstacles = Obstacles::new(detail.surface, REACH * detail.pixel, (lines, frame), junctions);
    let mut rounding = Rounding { detail, obstacles, budget, far_ends: Vec::new(), changes: Vec::new() };
    let mut edges = Vec::new();
    let mut moving = Vec::new();
    // Junctions affect the most regions, so they are rounded first, while most of the budget is left.
    for ends in junctions.ends.iter() {
        edges.clear();
        moving.clear();
        for end in ends {
            let border = end.border as usize;
            let centre = end.index(lines);
            let step = usize::from(lines.range(border).len() > 1);
            moving.push(centre);
            if !junctions.is_covered[border] {
                edges.push(IncidentEdge {
                    border,
                    centre,
                    far_end: if end.is_last { centre - step } else { centre + step },
                });
            }
        }
        rounding.round(&mut lines.frames[frame], &moving, &edges);
    }
    for border in 0..lines.ends.len() {
        let range = lines.range(border);
        for centre in range.start + 1..range.end - 1 {
            let edges = [centre - 1, centre + 1].map(|far_end| IncidentEdge { border, centre, far_end });
            rounding.round(&mut lines.frames[frame], &[centre], &edges);
        }
    }
}

impl Rounding<'_> {
    #[inline(never)]
    fn round(&mut self, points: &mut [Point], moving: &[usize], edges: &[IncidentEdge]) {
        let vertex = points[moving[0]];
        let lengths =
            edges.iter().map(|edge| (points[edge.far_end] - vertex).length()).filter(|&length| length > 0.0);
        let reach = in_coordinates(self.detail.surface, REACH * self.detail.pixel, vertex.y());
        let reach = lengths.fold(reach, |reach, length| reach.min(EDGE_SHARE * length));
        let centre = self.detail.measured(vertex);
        let band = self.detail.band_at(centre);
        self.far_ends.clear();
        for edge in edges {
            let far_end = self.detail.measured(points[edge.far_end]);
            self.far_ends.push((far_end, band.left_of(far_end, centre)));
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
                    self.list_changes(points, edges, &band, to);
                    let used_share = self.budget.used_share(&self.changes);
                    if used_share < least {
                        best = Some(to);
                        least = used_share;
                    }
                }
            }
            if let Some(to) = best {
                let chain = |&IncidentEdge { centre, far_end, .. }: &IncidentEdge| {
                    centre.min(far_end)..centre.max(far_end) + 1
                };
                if edges.iter().all(|edge| self.obstacles.allow(Move { points, moving, to }, chain(edge))) {
                    self.list_changes(points, edges, &band, to);
                    self.budget.commit(&self.changes);
                    return moving.iter().for_each(|&index| points[index] = to);
                }
                refusals += 1;
            }
            scale *= 10.0;
        }
    }

    #[inline(never)]
    fn list_changes(&mut self, points: &[Point], edges: &[IncidentEdge], band: &Band, to: Point) {
        let to = self.detail.measured(to);
        self.changes.clear();
        for (&IncidentEdge { border, centre, far_end }, &(from, before)) in edges.iter().zip(&self.far_ends) {
            // An edge of no length moves as a whole, and sweeps no area.
            let inwards =
                if points[far_end] == points[centre] { 0.0 } else { band.left_of(from, to) - before };
            let area = if far_end < centre { inwards } else { -inwards };
            match self.changes.last_mut() {
                Some(last) if last.0 == border => last.1 += area,
                _ => self.changes.push((border, area)),
            }
        }
    }
}
