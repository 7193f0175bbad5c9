//! Points, triangles and rings in the plane. Counter-clockwise is positive.

use crate::simd::F64x2;

pub type Point = F64x2;

impl Point {
    #[inline(always)]
    pub fn x(self) -> f64 {
        self.to_array()[0]
    }
    #[inline(always)]
    pub fn y(self) -> f64 {
        self.to_array()[1]
    }
    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        let product = self * other;
        product.x() + product.y()
    }
    #[inline(always)]
    pub fn cross(self, other: Self) -> f64 {
        let product = self * other.swap();
        product.x() - product.y()
    }
    #[inline(always)]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }
    #[inline(always)]
    pub fn lerp(self, other: Self, t: f64) -> Self {
        self + (other - self) * t
    }
    #[inline(always)]
    pub fn midpoint(self, other: Self) -> Self {
        (self + other) * 0.5
    }
    /// Compares by x and then by y. It avoids branches, since the processor cannot predict a border's
    /// direction.
    #[inline(always)]
    pub fn is_after(self, other: Self) -> bool {
        (self.x() > other.x()) | ((self.x() == other.x()) & (self.y() > other.y()))
    }
    /// The nearest point of the unit square. NaN becomes 0.
    #[inline(always)]
    pub fn clamp_to_unit(self) -> Self {
        Self::splat(0.0).max(self).min(Self::splat(1.0))
    }
}

#[inline(always)]
pub fn corners(nodes: [u32; 3], positions: &[Point]) -> [Point; 3] {
    [positions[nodes[0] as usize], positions[nodes[1] as usize], positions[nodes[2] as usize]]
}

#[inline(always)]
pub fn triangle_area([a, b, c]: [Point; 3]) -> f64 {
    0.5 * (b - a).cross(c - a)
}

/// The radius of the inscribed circle. Negative for a folded triangle.
pub fn thickness([a, b, c]: [Point; 3]) -> f64 {
    (b - a).cross(c - a) / ((b - a).length() + (c - b).length() + (a - c).length())
}

/// The derivative of a triangle's area by each of its corners.
#[inline(always)]
pub fn area_gradients([a, b, c]: [Point; 3]) -> [Point; 3] {
    let turn = Point::new(0.5, -0.5);
    [(b - c).swap() * turn, (c - a).swap() * turn, (a - b).swap() * turn]
}

pub fn ring_area(ring: &[Point]) -> f64 {
    // Coordinates are taken from the first point, so that a small ring far from the origin loses no
    // precision.
    ring.windows(2).map(|edge| (edge[0] - ring[0]).cross(edge[1] - ring[0])).sum::<f64>() / 2.0
}

/// A ring's edges, the closing one included.
pub fn ring_edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.last().into_iter().chain(ring).copied().zip(ring.iter().copied())
}

/// The x at which an edge crosses the horizontal line at `y`, and whether it goes up (+1) or down (-1)
/// there.
pub fn level_crossing((from, to): (Point, Point), y: f64) -> Option<(f64, i32)> {
    ((from.y() > y) != (to.y() > y)).then(|| {
        let x = from.x() + (y - from.y()) / (to.y() - from.y()) * (to.x() - from.x());
        (x, if to.y() > y { 1 } else { -1 })
    })
}

pub fn winding_number(ring: &[Point], point: Point) -> i32 {
    let crossings = ring_edges(ring).filter_map(|edge| level_crossing(edge, point.y()));
    crossings.filter(|&(x, _)| x > point.x()).map(|(_, direction)| direction).sum()
}

/// An axis-aligned rectangle.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub fn empty() -> Self {
        Self { min: Point::splat(f64::INFINITY), max: Point::splat(f64::NEG_INFINITY) }
    }
    pub fn of(points: &[Point]) -> Self {
        points.iter().fold(Self::empty(), |bounds, &point| bounds.union(Self { min: point, max: point }))
    }
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
    pub fn padded(self, margin: f64) -> Self {
        Self { min: self.min - Point::splat(margin), max: self.max + Point::splat(margin) }
    }
    pub fn contains(self, point: Point) -> bool {
        point.max(self.min).min(self.max) == point
    }
    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        let low = self.min.max(other.min);
        low.min(self.max.min(other.max)) == low
    }
    pub fn centre(self) -> Point {
        self.min.midpoint(self.max)
    }
    pub fn longer_side(self) -> f64 {
        let size = self.max - self.min;
        size.x().max(size.y())
    }
}

/// Pairs up interleaved coordinates.
pub fn points_of(coordinates: &[f64]) -> impl ExactSizeIterator<Item = Point> {
    coordinates.chunks_exact(2).map(|pair| Point::new(pair[0], pair[1]))
}

/// The affine map between two triangles as z ↦ similar × z + reflected × z̄, up to a positive factor.
#[derive(Clone, Copy)]
pub struct Distortion {
    pub similar: Point,
    pub reflected: Point,
}

impl Distortion {
    #[inline(always)]
    pub fn between([a, b, c]: [Point; 3], [d, e, f]: [Point; 3]) -> Self {
        let p = b - a;
        let q = c - a;
        let u = e - d;
        let v = f - d;
        let along_x = u * q.y() - v * p.y();
        let along_y = v * p.x() - u * q.x();
        let turned = along_y.swap() * Point::new(1.0, -1.0);
        Self { similar: along_x + turned, reflected: along_x - turned }
    }

    /// ln(a/b) of Tissot's ellipse, and (cos 2θ, sin 2θ) for the direction of its long axis.
    #[inline(always)]
    pub fn elongation(self) -> (f64, Point) {
        let Self { similar, reflected } = self;
        let mean = similar.length();
        let excess = reflected.length();
        let axis = reflected * similar.x() + reflected.swap() * Point::new(-1.0, 1.0) * similar.y();
        (
            ((mean + excess) / (mean - excess).max(1e-16 * mean)).ln(),
            axis * (1.0 / (mean * excess).max(f64::MIN_POSITIVE)),
        )
    }
}
