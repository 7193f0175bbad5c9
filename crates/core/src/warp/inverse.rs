//! From the cartogram back to the map. The tree of splits serves as a tree of bounding boxes.

use super::Warp;
use crate::geometry::{Bounds, Point, triangle_area};
use crate::mesh::{Place, ROOTS};

impl Warp {
    /// Maps points back, in place. It is fastest when each is near the one before.
    pub fn invert(&self, points: &mut [Point]) {
        let mut leaf = self.mesh.locate(Point::default()).triangle;
        for point in points {
            let moved =
                if self.scale == 1.0 { *point } else { self.placement.pivot.lerp(*point, 1.0 / self.scale) };
            let unit = self.placement.to_unit(moved).clamp_to_unit();
            let mut best = self.place_in(leaf, unit);
            (0..ROOTS).for_each(|root| self.search(root, unit, &mut best));
            leaf = best.triangle;
            *point = moved - best.interpolate(&self.mesh, &self.displacements) * self.placement.size;
        }
    }

    fn place_in(&self, triangle: u32, point: Point) -> Place {
        let [a, b, c] = self.mesh.corners(triangle, &self.positions);
        let parts =
            [triangle_area([point, b, c]), triangle_area([point, c, a]), triangle_area([point, a, b])];
        let whole = parts[0] + parts[1] + parts[2];
        Place { triangle, weights: parts.map(|part| part / whole) }
    }

    /// Keeps the leaf that the point is deepest in, since rounding may put it outside them all.
    fn search(&self, triangle: u32, point: Point, best: &mut Place) {
        let depth = |place: &Place| place.weights[0].min(place.weights[1]).min(place.weights[2]);
        if depth(best) >= 0.0 || !self.bounds()[triangle as usize].contains(point) {
            return;
        }
        if let Some(children) = self.mesh.triangle(triangle).children() {
            return children.into_iter().for_each(|child| self.search(child, point, best));
        }
        let place = self.place_in(triangle, point);
        if depth(&place) > depth(best) {
            *best = place;
        }
    }

    fn bounds(&self) -> &[Bounds] {
        self.bounds.get_or_init(|| {
            let mut bounds = vec![Bounds::empty(); self.mesh.triangles.len()];
            for (index, triangle) in self.mesh.triangles.iter().enumerate().rev() {
                bounds[index] = match triangle.children() {
                    Some([first, second]) => bounds[first as usize].union(bounds[second as usize]),
                    None => Bounds::of(&self.mesh.corners(index as u32, &self.positions)),
                };
            }
            bounds
        })
    }
}
