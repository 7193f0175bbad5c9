//! The one vertex that can stand for a chain's inner ones, and leave the areas on both sides as they are.

use super::Detail;
use crate::geometry::Point;

/// A change of area is negligible if it is below this share of every account's limit.
const NEGLIGIBLE: f64 = 0.05;
const MOST_REFINEMENTS: usize = 8;

/// Places the vertex near the chain's sharpest turns, so that a corner beside a straight stretch is kept.
#[inline(always)]
pub fn equal_area_vertex(chain: &[Point]) -> Option<Point> {
    let start = chain[0];
    let end = chain[chain.len() - 1];
    let mut moment = Point::default();
    let mut turning = 0.0;
    let mut twice_area = 0.0;
    for corner in chain.windows(3) {
        let before = corner[0] - start;
        let at = corner[1] - start;
        let after = corner[2] - start;
        let turn = (at - before).cross(after - at).abs();
        moment += at * turn;
        turning += turn;
        twice_area += at.cross(after);
    }
    let mean = if turning > 0.0 { moment * (1.0 / turning) } else { chain[1] - start };
    let missing = 0.5 * (twice_area - mean.cross(end - start));
    (start != end).then(|| start + mean + area_step(start, end) * missing)
}

/// Takes a vertex that keeps the area as measured in the coordinates, and shifts it to keep the area on the
/// surface. Also returns the change of area that remains.
#[inline(always)]
pub fn keep_area(detail: Detail, chain: &[Point], mut vertex: Point, sensitivity: f64) -> (Point, f64) {
    let start = detail.measured(chain[0]);
    let band = detail.band_at(start);
    let mut end = start;
    let mut before = 0.0;
    for &point in &chain[1..] {
        let from = std::mem::replace(&mut end, detail.measured(point));
        before += band.left_of(from, end);
    }
    // The secant method. The first slope is a guess, which in a projection may have the wrong sign.
    let first = chain[0];
    let last = chain[chain.len() - 1];
    let mut slope = band.area_scale();
    let mut previous = 0.0;
    if detail.projection.is_some() {
        slope = (end - start).dot(end - start) / (last - first).dot(last - first);
    }
    let mut refinements = 0..MOST_REFINEMENTS;
    loop {
        let at = detail.measured(vertex);
        let change = band.left_of(start, at) + band.left_of(at, end) - before;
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
