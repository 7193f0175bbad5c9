//! What `preserve_shape` pulls the land towards: its true shapes, near the places that diffusion gave it.

use super::submesh::Submesh;
use crate::geometry::{Distortion, Point, corners};
use crate::mesh::Mesh;
use crate::problem::TrueShape;
use crate::simd::Ordered;

/// Near a pole the plane's distortion has no bound. At most this (a − b)/(a + b) of it is undone.
const MOST_DISTORTION: f64 = 0.7;
/// Land may drift freely by this share of the square root of its area.
const FREE_DRIFT: f64 = 0.2;
/// Beyond that, a further drift of this share costs as much as a strain of 1.
const COSTLY_DRIFT: f64 = 0.2;

pub struct Shapes<'a> {
    /// Takes points of the unit square. Its two vectors stand for equal lengths in the plane.
    true_shape: Option<TrueShape<'a>>,
    /// Where diffusion put each of the mesh's nodes.
    places: Vec<Point>,
    /// The same places, in the order of the submesh's nodes.
    anchors: Vec<Point>,
    /// The true shape of each of the submesh's triangles.
    pub triangles: Vec<[Point; 3]>,
}

impl<'a> Shapes<'a> {
    pub fn new(places: &[Point], true_shape: Option<TrueShape<'a>>) -> Self {
        Self { true_shape, places: places.to_vec(), anchors: Vec::new(), triangles: Vec::new() }
    }

    /// Updates the anchors and the shapes for a submesh of all leaves, whose nodes are at `positions`.
    pub(super) fn follow(&mut self, mesh: &Mesh, submesh: &Submesh, positions: &[Point]) {
        // A whole world goes back onto the globe, so there the shape depends on where the land now is.
        if self.anchors.len() == mesh.nodes.len() && !mesh.wraps {
            return;
        }
        mesh.interpolate_new_nodes(&mut self.places);
        self.anchors = submesh.gather(&self.places);
        let shape = |(&nodes, &sea): (&[u32; 3], &f64)| {
            let source = corners(nodes, &submesh.sources);
            let Some(true_shape) = self.true_shape.filter(|_| sea < 1.0) else { return source };
            let axes_at = |[a, b, c]: [Point; 3]| true_shape((a + b + c) / (submesh.aspect * 3.0));
            if !mesh.wraps {
                return on_globe(source, axes_at(source));
            }
            let [east, north] = axes_at(corners(nodes, positions));
            on_globe(source, axes_at(source).map(|axis| Point::new(axis.cross(north), east.cross(axis))))
        };
        self.triangles = submesh.triangles().iter().zip(&submesh.sea_fractions).map(shape).collect();
    }

    /// Adds the forces that hold the land near its place, and returns each node's spring.
    pub(super) fn anchor(
        &self,
        submesh: &Submesh,
        (positions, land): (&[Point], f64),
        stiffness: impl Iterator<Item = f64>,
        forces: &mut [Point],
    ) -> Vec<f64> {
        let mut springs = vec![0.0; positions.len()];
        for ((nodes, sea), stiffness) in submesh.triangles().iter().zip(&submesh.sea_fractions).zip(stiffness)
        {
            nodes.iter().for_each(|&node| springs[node as usize] += (1.0 - sea) * stiffness / 3.0);
        }
        let free = FREE_DRIFT * land.sqrt();
        let costly = COSTLY_DRIFT * land.sqrt();
        for (node, spring) in springs.iter_mut().enumerate() {
            let back = self.anchors[node] - positions[node];
            // The spring stiffens before the free drift is used up, so that one step cannot carry the land
            // far past that limit.
            *spring *= (back.length() / free).at_most(1.0).powi(4) / (costly * costly);
            forces[node] += back * (*spring * (1.0 - free / back.length()).at_least(0.0));
        }
        springs
    }
}

/// A triangle of the plane as it is on the globe, where `axes` are the images of the plane's own.
fn on_globe([a, b, c]: [Point; 3], axes: [Point; 2]) -> [Point; 3] {
    let origin = Point::default();
    let plane = [origin, Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
    let Distortion { similar, reflected } = Distortion::between(plane, [origin, axes[0], axes[1]]);
    let distortion = reflected.length() / similar.length();
    if distortion.is_nan() || distortion >= 1.0 {
        return [a, b, c];
    }
    // Meridians that lean because the plane is sheared are set upright. Those that only converge, as on a
    // regional map, should stay as they are, so the rotation is limited to about the size of the
    // distortion.
    let reach = 2.0 * distortion;
    let (sin, cos) = similar.y().atan2(similar.x()).at_least(-reach).at_most(reach).sin_cos();
    let times = |p: Point, q: Point| q * p.x() + q.swap() * Point::new(-p.y(), p.y());
    let mirror = |p: Point| p * Point::new(1.0, -1.0);
    let shear = times(reflected, mirror(similar))
        * ((MOST_DISTORTION / distortion).at_most(1.0) / similar.dot(similar));
    [origin, b - a, c - a].map(|leg| times(Point::new(cos, sin), leg + times(shear, mirror(leg))))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TRIANGLE: [[f64; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

    fn legs(axes: [[f64; 2]; 2]) -> [Point; 2] {
        let point = |[x, y]: [f64; 2]| Point::new(x, y);
        let [_, along_x, along_y] = on_globe(TRIANGLE.map(point), axes.map(point));
        [along_x, along_y].map(|leg| leg * (1.0 / along_x.length()))
    }

    #[test]
    fn shear_and_stretch_are_undone_and_a_mere_turn_is_not() {
        let is_near = |[a, b]: [Point; 2], [x, y]: [f64; 2]| {
            (a - Point::new(1.0, 0.0)).length() + (b - Point::new(x, y)).length() < 1e-12
        };
        assert!(is_near(legs([[2.0, 0.0], [1.0, 3.0]]), [0.5, 1.5]));
        assert!(is_near(legs([[0.8, 0.6], [-0.6, 0.8]]), [0.0, 1.0]));
        assert!(is_near(legs([[f64::NAN; 2]; 2]), [0.0, 1.0]));
    }
}
