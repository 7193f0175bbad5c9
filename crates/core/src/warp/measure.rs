//! What a warp does to the land's areas and angles.

use super::Warp;
use crate::geometry::Point;
use crate::mesh::Cover;

impl Warp {
    /// The regions' areas, and Tissot's largest angular distortion, 2 asin((a − b)/(a + b)), averaged over the land as
    /// the cartogram shows it.
    pub(crate) fn measure(&self, cover: &Cover, region_count: usize) -> (Vec<f64>, f64) {
        let mut areas = vec![0.0; region_count];
        let to_plane = (self.placement.size.x() * self.scale).powi(2) / 2.0;
        let aspect = Point::new(1.0, self.placement.height());
        let (mut sum, mut land, mut shares) = (0.0, 0.0, Vec::new());
        for leaf in self.mesh.leaves() {
            shares.clear();
            cover.shares(&self.mesh, leaf, &mut shares);
            if shares.is_empty() {
                continue;
            }
            let legs = |positions: &[Point]| {
                let [apex, from, to] = self.mesh.corners(leaf, positions);
                [(from - apex) * aspect, (to - apex) * aspect]
            };
            let ([p, q], [u, v]) = (legs(&self.mesh.nodes), legs(&self.positions));
            // The Jacobian's columns, up to a common factor.
            let (along_x, along_y) = (u * q.y() - v * p.y(), v * p.x() - u * q.x());
            let turned = along_y.swap() * Point::new(1.0, -1.0);
            let ratio = (along_x - turned).length() / (along_x + turned).length();
            let area = u.cross(v) * shares.iter().map(|share| share.fraction).sum::<f64>();
            shares.iter().for_each(|s| areas[s.region as usize] += s.fraction * u.cross(v) * to_plane);
            sum += area * 2.0 * ratio.min(1.0).asin();
            land += area;
        }
        (areas, sum / land)
    }
}
