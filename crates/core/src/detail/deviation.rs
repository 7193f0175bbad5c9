//! Measures how far a simplified border strays from the original. Each vertex has a place along the
//! original border, as a fractional index, and is compared with that, so errors do not add up from step to
//! step.

use crate::geometry::Point;

/// The place on the original border, between `from` and `to`, that is nearest to a point.
#[inline(always)]
pub fn nearest_place(full: &[Point], point: Point, from: f64, to: f64) -> f64 {
    let mut place = from;
    let mut least = f64::INFINITY;
    for edge in from as usize..to.ceil() as usize {
        let (share, distance) = nearest_on_edge(full[edge], full[edge + 1], point);
        if distance < least {
            place = edge as f64 + share;
            least = distance;
        }
    }
    Point::splat(place).max(Point::splat(from)).min(Point::splat(to)).x()
}

/// Whether two new edges stay within `deviation` of the stretch of the original border that they replace.
/// Their outer ends have been checked already.
#[inline(always)]
pub fn follows(full: &[Point], new: [(Point, f64); 3], deviation: f64) -> bool {
    let [(start, from), (vertex, place), (end, to)] = new;
    let is_near =
        |from: Point, to: Point, point: Point| nearest_on_edge(from, to, point).1 <= deviation * deviation;
    let edge = place as usize;
    is_near(full[edge], full[place.ceil() as usize], vertex)
        && (from as usize + 1..edge + 1).all(|index| is_near(start, vertex, full[index]))
        && (edge + 1..to as usize + 1).all(|index| is_near(vertex, end, full[index]))
}

/// The share of the way along an edge that is nearest to a point, and the square of the distance.
#[inline(always)]
fn nearest_on_edge(from: Point, to: Point, point: Point) -> (f64, f64) {
    let along = to - from;
    let offset = point - from;
    // Multiplying by the reciprocal lets the compiler move the division out of a loop over points.
    let share = Point::splat(offset.dot(along) * (1.0 / along.dot(along))).clamp_to_unit();
    let rest = offset - along * share;
    (share.x(), rest.dot(rest))
}

/// In degrees, about the most that an edge strays when it is drawn as a great circle, as d3 does, or
/// straight in a projection.
#[inline(always)]
pub fn bend_on_globe(edge: Point) -> f64 {
    edge.dot(edge).to_radians() / 4.0
}
