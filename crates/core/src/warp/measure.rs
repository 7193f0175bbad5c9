//! What a warp does to the land's areas and angles.

use super::Warp;
use crate::geometry::{Distortion, Point, triangle_area};
use crate::mesh::Cover;
use crate::simd::Ordered;

impl Warp {
    #[inline(never)]
    pub(crate) fn areas(&self, cover: &Cover, region_count: usize) -> Vec<f64> {
        let mut areas = vec![0.0; region_count];
        let to_plane = self.placement.area() * self.scale * self.scale;
        for (share, leaf_area) in cover.leaf_shares(&self.mesh, &self.positions) {
            areas[share.region as usize] += share.fraction * (leaf_area * to_plane);
        }
        areas
    }

    /// Tissot's largest angular distortion, 2 asin((a − b)/(a + b)), averaged over the land as the
    /// cartogram shows it.
    #[inline(never)]
    pub(crate) fn distortion(&self, cover: &Cover) -> f64 {
        let aspect = Point::new(1.0, self.placement.height());
        let mut sum = 0.0;
        let mut land = 0.0;
        for &leaf in self.mesh.leaves() {
            let shares = cover.shares(leaf);
            if shares.is_empty() {
                continue;
            }
            let [before, after] =
                [&self.mesh.nodes, &self.positions].map(|at| self.mesh.corners(leaf, at).map(|p| p * aspect));
            let Distortion { similar, reflected } = Distortion::between(before, after);
            let ratio = (reflected.dot(reflected) / similar.dot(similar)).sqrt();
            let whole = triangle_area(after);
            let area = whole * shares.iter().map(|share| share.fraction).sum::<f64>();
            sum += area * 2.0 * ratio.at_most(1.0).asin();
            land += area;
        }
        sum / land
    }
}
