//! Clips rings at a line (Sutherland and Hodgman, 1974). Areas are signed, so holes subtract and no
//! ring has to be simple.

use crate::geometry::{Point, ring_area};

/// What is left of one ring.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub region: u32,
    pub length: u32,
    pub area: f64,
}

impl Piece {
    pub fn of((region, ring): (u32, &[Point])) -> Self {
        Self { region, length: ring.len() as u32, area: ring_area(ring) }
    }
}

/// Clipped rings, in order of region.
#[derive(Clone, Copy, Default)]
pub struct Pieces<'a> {
    pub points: &'a [Point],
    pub pieces: &'a [Piece],
}

/// The owned form of `Pieces`, which clipping writes to.
#[derive(Default)]
pub struct Clipped {
    pub points: Vec<Point>,
    pub pieces: Vec<Piece>,
}

impl Clipped {
    pub fn view(&self) -> Pieces<'_> {
        Pieces { points: &self.points, pieces: &self.pieces }
    }
}

impl<'a> Pieces<'a> {
    pub fn iter(self) -> impl Iterator<Item = (Piece, &'a [Point])> {
        self.pieces.iter().scan(0, move |end, &piece| {
            *end += piece.length as usize;
            Some((piece, &self.points[*end - piece.length as usize..*end]))
        })
    }

    /// Clips into the parts right and left of a line, dropping those no larger than `least_area`.
    #[inline(never)]
    pub fn divide(self, from: Point, to: Point, least_area: f64, [right, left]: &mut [Clipped; 2]) {
        for half in [&mut *right, &mut *left] {
            half.points.clear();
            half.pieces.clear();
            half.points.reserve(self.points.len());
        }
        let direction = to - from;
        for (piece, ring) in self.iter() {
            let starts = [right.points.len(), left.points.len()];
            let side_of = |point: Point| direction.cross(point - from);
            let mut previous = ring[ring.len() - 1];
            let mut rest = ring;
            while let Some(&point) = rest.first() {
                let previous_side = side_of(previous);
                let side = side_of(point);
                if side * previous_side < 0.0 {
                    let crossing = previous.lerp(point, previous_side / (previous_side - side));
                    right.points.push(crossing);
                    left.points.push(crossing);
                }
                // The points that follow on the same side go there at once.
                let length = 1 + rest[1..].iter().take_while(|&&next| side_of(next) * side > 0.0).count();
                let run = &rest[..length];
                if side <= 0.0 {
                    append(&mut right.points, run);
                }
                if side >= 0.0 {
                    append(&mut left.points, run);
                }
                previous = run[length - 1];
                rest = &rest[length..];
            }
            let counts = [right.points.len() - starts[0], left.points.len() - starts[1]];
            for (half, start, other_count) in
                [(&mut *right, starts[0], counts[1]), (&mut *left, starts[1], counts[0])]
            {
                let clipped = &half.points[start..];
                let area = if other_count == 0 { piece.area } else { ring_area(clipped) };
                if area.abs() > least_area {
                    half.pieces.push(Piece { region: piece.region, length: clipped.len() as u32, area });
                } else {
                    half.points.truncate(start);
                }
            }
        }
    }
}

/// Copying memory is a call out of WebAssembly, which is worth its cost only for a long run.
#[inline(always)]
fn append(points: &mut Vec<Point>, run: &[Point]) {
    if run.len() > 16 {
        points.extend_from_slice(run);
    } else {
        run.iter().for_each(|&point| points.push(point));
    }
}
