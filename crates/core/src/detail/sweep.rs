//! What a move sweeps over. When a vertex moves, each of its edges sweeps a triangle.

use crate::geometry::{Bounds, Point};

/// A move of some of the lines' points to one place.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub points: &'a [Point],
    /// The indices of the points that move, ascending. Edges with an end among them move too, and do not
    /// block each other.
    pub moving: &'a [usize],
    pub to: Point,
}

impl Move<'_> {
    #[inline(always)]
    pub fn moves(self, index: usize) -> bool {
        let first = self.moving[0];
        let count = self.moving.len();
        if self.moving[count - 1] - first < count {
            return index.wrapping_sub(first) < count;
        }
        self.moving.binary_search(&index).is_ok()
    }

    /// A quick test that rules out most nearby edges. It holds if all that is swept lies behind the end of
    /// the edge from `p` to `q`, or to one side of it.
    #[inline(always)]
    pub fn clears(self, (first, chain): (usize, &[Point]), [p, q]: [Point; 2], margin: f64) -> bool {
        let last = chain.len() - 1;
        let is_at = |end: usize| ((p == chain[end]) | (q == chain[end])) && !self.moves(first + end);
        // If the edge ends at a fixed end of the chain (a hinge), touching there does not count.
        let (swept, hinge) = match (is_at(0), is_at(last)) {
            (true, _) => (&chain[1..], chain[0]),
            (_, true) => (&chain[..last], chain[last]),
            _ => (chain, p),
        };
        let along = (p - hinge) + (q - hinge);
        let position = |point: Point| Point::new(along.dot(point - hinge), along.cross(point - hinge));
        let mut low = position(self.to);
        let mut high = position(self.to);
        for &point in swept {
            low = low.min(position(point));
            high = high.max(position(point));
        }
        let slack = slack(along, margin);
        (high.x() < -slack) | (high.y() < -slack) | (low.y() > slack)
    }

    /// Whether a chain, which starts at the index `first`, would touch another edge on its way.
    #[inline(never)]
    pub fn sweeps(self, (first, chain): (usize, &[Point]), other: [Point; 2], margin: f64) -> bool {
        (0..(chain.len() - 1).max(1)).any(|edge| {
            let next = (chain.len() - 1).min(edge + 1);
            let [a, b] = if self.moves(first + next) { [edge, next] } else { [next, edge] };
            touches([chain[a], chain[b], self.to], !self.moves(first + a), other, margin)
        })
    }
}

#[inline(always)]
pub fn meets(bounds: Bounds, min: Point, max: Point) -> bool {
    let low = bounds.min.max(min);
    let gap = low - bounds.max.min(max);
    gap.max(gap.swap()).x() <= 0.0
}

/// An upper bound on the dot or cross product of `along` with a vector of length `margin`.
#[inline(always)]
fn slack(along: Point, margin: f64) -> f64 {
    margin * (along.x().abs() + along.y().abs())
}

/// Whether an edge comes within about `margin` of a triangle, by the separating axis test. If `is_hinge`,
/// the edge may end at the triangle's first corner, provided that it leads away from the triangle.
#[inline(never)]
fn touches([a, b, c]: [Point; 3], is_hinge: bool, [p, q]: [Point; 2], margin: f64) -> bool {
    let slack = |along: Point| slack(along, margin);
    if is_hinge && (p == a || q == a) {
        let away = (p - a) + (q - a);
        let ab = b - a;
        let ac = c - a;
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
