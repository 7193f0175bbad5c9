//! What a warp does to the land's areas and angles.

use super::Warp;
use crate::geometry::{Distortion, Point, triangle_area};
use crate::mesh::Cover;
use crate::simd::Ordered;

impl Warp {
    /// The regions' areas, and Tissot's largest angular distortion, 2 asin((a − b)/(a + b)), averaged over the land as
    /// the cartogram shows it.
    pub(crate) fn measure(&self, cover: &Cover, region_count: usize) -> (Vec<f64>, f64) {
        let mut areas = vec![0.0; region_count];
        let to_plane = (self.placement.size.x() * self.scale).powi(2);
        let aspect = Point::new(1.0, self.placement.height());
        let (mut sum, mut land) = (0.0, 0.0);
        for &leaf in self.mesh.leaves() {
            let shares = cover.shares(leaf);
            if shares.is_empty() {
                continue;
            }
            let [before, after] =
                [&self.mesh.nodes, &self.positions].map(|at| self.mesh.corners(leaf, at).map(|p| p * aspect));
            let Distortion { similar, reflected } = Distortion::between(before, after);
            let (ratio, whole) =
                ((reflected.dot(reflected) / similar.dot(similar)).sqrt(), triangle_area(after));
            let area = whole * shares.iter().map(|share| share.fraction).sum::<f64>();
            shares.iter().for_each(|s| areas[s.region as usize] += s.fraction * whole * to_plane);
            sum += area * 2.0 * ratio.at_most(1.0).asin();
            land += area;
        }
        (areas, sum / land)
    }
}
