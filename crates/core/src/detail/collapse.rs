//! Thins the borders by collapsing edges: of four vertices a, b, c and d, the middle two become
//! one, at a place where the areas on both sides are as before. The idea is that of Kronenfeld,
//! Stanislawski, Buttenfield and Brockmeyer's area-preserving segment collapse (2020).

use super::Detail;
use super::junctions::Junctions;
use super::ledger::Ledger;
use super::obstacles::{Move, Obstacles};
use super::repeats::keep_points;
use super::strip::{Strip, in_coordinates};
use crate::geometry::Point;
use crate::polylines::Polylines;

/// In pixels: how far a collapse may take a border from the full one, and how much further it may
/// then go for the surface's curvature. With rounding, they come to half a pixel.
const DEVIATION: f64 = 0.38;
const CURVATURE_SHIFT: f64 = 0.04;
/// The shares of that deviation which are allowed in turn. Small steps first make for fewer vertices.
const STAGES: [f64; 3] = [0.25, 0.5, 1.0];
/// A pass at most halves the vertices. A stage ends with one that leaves more than this share.
const STALLED: [f64; 3] = [0.7, 0.7, 0.95];
const MOST_PASSES: usize = 24;
/// An area is kept well enough once the change is this share of what any account may use.
const NEGLIGIBLE: f64 = 0.02;
const MOST_REFINEMENTS: usize = 8;

struct Pass<'a> {
    detail: Detail<'a>,
    full: &'a Polylines,
    deviation: f64,
    obstacles: Vec<Obstacles>,
    ledgers: &'a mut [Ledger],
    /// For each frame, the new vertex of the collapse in hand, and the area that it adds on the left.
    proposals: Vec<(Point, f64)>,
}

/// The result's `source_indices` are places along the `full` borders. All frames keep the same vertices.
pub fn collapse_edges(
    detail: Detail,
    full: &Polylines,
    junctions: &Junctions,
    ledgers: &mut [Ledger],
) -> Polylines {
    let mut lines = full.clone();
    let mut pass =
        Pass { detail, full, deviation: 0.0, obstacles: Vec::new(), ledgers, proposals: Vec::new() };
    for (stage, stalled) in STAGES.into_iter().zip(STALLED) {
        pass.deviation = stage * DEVIATION * detail.pixel;
        for _ in 0..MOST_PASSES {
            let before = lines.frames[0].len();
            pass.run(&mut lines, junctions);
            if lines.frames[0].len() as f64 >= stalled * before as f64 {
                break;
            }
        }
    }
    lines
}

impl Pass<'_> {
    #[inline(never)]
    fn run(&mut self, lines: &mut Polylines, junctions: &Junctions) {
        self.obstacles.clear();
        for frame in 0..lines.frames.len() {
            self.obstacles.push(Obstacles::new(
                self.detail.surface,
                self.deviation,
                (lines, frame),
                junctions,
            ));
        }
        // Until the pass is over, a collapse leaves its new vertex there twice.
        let mut kept = Vec::with_capacity(lines.frames[0].len());
        let mut a = 0;
        for border in 0..lines.ends.len() {
            let end = lines.ends[border] as usize;
            while a < end {
                kept.push(a as u32);
                a += if a + 3 < end && self.collapse(lines, border, a).is_some() { 2 } else { 1 };
            }
            lines.ends[border] = kept.len() as u32;
        }
        keep_points(lines, &kept);
    }

    /// Collapses the edge after the one that starts at `a`, if every frame allows it.
    #[inline(never)]
    fn collapse(&mut self, lines: &mut Polylines, border: usize, a: usize) -> Option<()> {
        let places = lines.source_indices.as_mut()?;
        let (mut place, around) = (0.0, *places[a..].first_chunk::<4>()?);
        self.proposals.clear();
        for (frame, points) in lines.frames.iter().enumerate() {
            let (chain, full) = (points[a..].first_chunk::<4>()?, &self.full.frames[frame][..]);
            let vertex = equal_area_vertex(chain)?;
            let pixel = in_coordinates(self.detail.surface, 1.0, vertex.y());
            if frame == 0 {
                place = nearest_place(full, vertex, around[1], around[2]);
            }
            let new = [(chain[0], around[0]), (vertex, place), (chain[3], around[3])];
            if !follows(full, new, pixel * self.deviation) {
                return None;
            }
            let (to, change) = self.keep_area(chain, vertex, self.ledgers[frame].sensitivity(border));
            let is_allowed = (to - vertex).length() <= pixel * CURVATURE_SHIFT * self.detail.pixel
                && self.ledgers[frame].strain(&[(border, change)]) <= 1.0
                && self.obstacles[frame].allow(Move { points, moving: &[a + 1, a + 2], to }, a..a + 4);
            self.proposals.push(is_allowed.then_some((to, change))?);
        }
        for ((points, ledger), &(to, change)) in
            lines.frames.iter_mut().zip(&mut *self.ledgers).zip(&self.proposals)
        {
            points[a + 1..a + 3].fill(to);
            ledger.book(&[(border, change)]);
        }
        places[a + 1..a + 3].fill(place);
        Some(())
    }

    /// Shifts a vertex that keeps the area in the coordinates to one that keeps it on the surface.
    /// Also returns the change of area that is left.
    #[inline(always)]
    fn keep_area(&self, &[a, b, c, d]: &[Point; 4], mut vertex: Point, sensitivity: f64) -> (Point, f64) {
        let strip = Strip::at(self.detail.surface, vertex.y());
        let before = strip.left_of(a, b) + strip.left_of(b, c) + strip.left_of(c, d);
        let mut refinements = 0..MOST_REFINEMENTS;
        loop {
            let change = strip.left_of(a, vertex) + strip.left_of(vertex, d) - before;
            if change.abs() * sensitivity <= NEGLIGIBLE || refinements.next().is_none() {
                return (vertex, change);
            }
            vertex -= area_step(a, d) * (change / strip.area_scale());
        }
    }
}

/// The shortest move of a vertex between these two that adds a unit of area on the left.
#[inline(always)]
fn area_step(before: Point, after: Point) -> Point {
    let chord = after - before;
    chord.swap() * Point::new(2.0, -2.0) * (1.0 / chord.dot(chord))
}

/// The vertex is nearer to the sharper of b and c, so that a corner beside a straight stretch stays.
#[inline(always)]
fn equal_area_vertex(&[a, b, c, d]: &[Point; 4]) -> Option<Point> {
    let (at_b, at_c) = ((b - a).cross(c - b).abs(), (c - b).cross(d - c).abs());
    let between = b.lerp(c, if at_b + at_c > 0.0 { at_c / (at_b + at_c) } else { 0.5 });
    let missing = 0.5 * ((c - a).cross(d - b) - (between - a).cross(d - a));
    (a != d).then(|| between + area_step(a, d) * missing)
}

/// The share of the way along an edge that is nearest to a point, and the square of the distance.
#[inline(always)]
fn nearest_on_edge(from: Point, to: Point, point: Point) -> (f64, f64) {
    let (along, offset) = (to - from, point - from);
    let share = Point::splat(offset.dot(along) / along.dot(along)).clamp_to_unit();
    let rest = offset - along * share;
    (share.x(), rest.dot(rest))
}

/// The place on the full border, between two places, that is nearest to a point.
#[inline(always)]
fn nearest_place(full: &[Point], point: Point, from: f64, to: f64) -> f64 {
    let (mut place, mut least) = (from, f64::INFINITY);
    for edge in from as usize..to.ceil() as usize {
        let (share, distance) = nearest_on_edge(full[edge], full[edge + 1], point);
        if distance < least {
            (place, least) = (edge as f64 + share, distance);
        }
    }
    if place < from {
        from
    } else if place > to {
        to
    } else {
        place
    }
}

/// Whether two new edges and the full border between the places of their ends keep within
/// `deviation` of each other.
#[inline(always)]
fn follows(full: &[Point], [(a, from), (vertex, place), (d, to)]: [(Point, f64); 3], deviation: f64) -> bool {
    let is_near =
        |from: Point, to: Point, point: Point| nearest_on_edge(from, to, point).1 <= deviation * deviation;
    let edge = place as usize;
    is_near(full[edge], full[place.ceil() as usize], vertex)
        && (from as usize + 1..edge + 1).all(|index| is_near(a, vertex, full[index]))
        && (edge + 1..to as usize + 1).all(|index| is_near(vertex, d, full[index]))
}
