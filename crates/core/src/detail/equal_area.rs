//! The one vertex that can stand for a chain's inner ones, and leave the areas on both sides as they are.

use super::Detail;
use crate::geometry::Point;

/// An area is kept well enough once the change is this share of what any account may use.
const NEGLIGIBLE: f64 = 0.05;
const MOST_REFINEMENTS: usize = 8;

/// The vertex is nearest to the sharpest turns, so that a corner beside a straight stretch stays.
#[inline(always)]
pub fn equal_area_vertex(chain: &[Point]) -> Option<Point> {
    let (start, end) = (chain[0], chain[chain.len() - 1]);
    let (mut moment, mut turning, mut twice_area) = (Point::default(), 0.0, 0.0);
    for corner in chain.windows(3) {
        let [before, at, after] = [corner[0] - start, corner[1] - start, corner[2] - start];
        let turn = (at - before).cross(after - at).abs();
        (moment, turning, twice_area) = (moment + at * turn, turning + turn, twice_area + at.cross(after));
    }
    let mean = if turning > 0.0 { moment * (1.0 / turning) } else { chain[1] - start };
    let missing = 0.5 * (twice_area - mean.cross(end - start));
    (start != end).then(|| start + mean + area_step(start, end) * missing)
}

/// Shifts a vertex that keeps the area in the coordinates to one that keeps it on the surface.
/// Also returns the change of area that is left.
#[inline(always)]
pub fn keep_area(detail: Detail, chain: &[Point], mut vertex: Point, sensitivity: f64) -> (Point, f64) {
    let start = detail.measured(chain[0]);
    let (strip, mut end, mut before) = (detail.strip_at(start), start, 0.0);
    for &point in &chain[1..] {
        let from = std::mem::replace(&mut end, detail.measured(point));
        before += strip.left_of(from, end);
    }
    // The secant method. The first slope is a guess, which in a projection may have the wrong sign.
    let (first, last) = (chain[0], chain[chain.len() - 1]);
    let (mut slope, mut previous) = (strip.area_scale(), 0.0);
    if detail.projection.is_some() {
        slope = (end - start).dot(end - start) / (last - first).dot(last - first);
    }
    let mut refinements = 0..MOST_REFINEMENTS;
    loop {
        let at = detail.measured(vertex);
        let change = strip.left_of(start, at) + strip.left_of(at, end) - before;
        if change.abs() * sensitivity <= NEGLIGIBLE || change == previous || refinements.next().is_none() {
            return (vertex, change);
        }
        if previous != 0.0 {
            slope *= 1.0 - change / previous;
        }
        vertex -= area_step(first, last) * (change / slope);
        previous = change;
    }
}

/// The shortest move of a vertex between these two that adds a unit of area on the left.
#[inline(always)]
fn area_step(before: Point, after: Point) -> Point {
    let chord = after - before;
    chord.swap() * Point::new(2.0, -2.0) * (1.0 / chord.dot(chord))
}
