//! The area that each triangle would have if every region were evenly dense.
//!
//! A triangle on a border has one scale for all that is in it, and must shrink with the region
//! that shrinks most. So its scale is the harmonic mean of its regions', which is what maximises
//! Σ source area × ln(scale) for given region areas. The regions' own scales are then fitted so
//! that the triangles add up to their areas.

use super::submesh::Submesh;
use crate::geometry::{Point, corners};
use crate::mesh::longest_edge_squared;
use crate::simd::Ordered;

/// The fitted scale of a region is at least this many times its area ratio.
const LEAST_FIT: f64 = 1e-3;
/// The fitted scale is at most this many times the area ratio.
const MOST_FIT: f64 = 10.0;

/// Around a tiny region that grows a millionfold, even density would make triangles thinner than the
/// rounding error. So a triangle whose length is stretched by more than this factor is given more area.
const FREE_STRETCH: f64 = 16.0;
/// Such a triangle's expected area is this share of the excess in its longest edge squared.
const THINNEST_WHEN_STRETCHED: f64 = 0.004;
/// The area that it is given may take no more than this share of any region's target.
const LARGEST_CLAIM: f64 = 1e-3;
/// The same for a zero. Between regions that swell it may have thousands of stretched triangles, which
/// together would claim more than its whole target.
const LARGEST_CLAIM_ON_ZERO: f64 = 1e-4;

pub struct Expectation {
    pub areas: Vec<f64>,
    source_areas: Vec<f64>,
    /// Each region's area ratio over its fitted scale.
    fits: Vec<f64>,
    sea_scale: f64,
}

impl Expectation {
    pub fn new(source_areas: Vec<f64>, sea_scale: f64) -> Self {
        Self { areas: Vec::new(), fits: vec![1.0; source_areas.len()], source_areas, sea_scale }
    }

    /// Updates the expected areas from the regions' `current` ones, with one more iteration of the fit.
    #[inline(never)]
    pub fn update(&mut self, submesh: &Submesh, current: &[f64]) {
        let inverse_scales: Vec<f64> =
            (0..current.len()).map(|r| (self.fits[r] * self.source_areas[r] / current[r]).abs()).collect();
        let per_sea = 1.0 / self.sea_scale;
        self.areas.clear();
        self.areas.extend(submesh.sea_fractions.iter().map(|sea| sea * per_sea));
        for share in &submesh.shares.items {
            self.areas[share.triangle as usize] +=
                share.fraction.at_least(0.0) * inverse_scales[share.region as usize];
        }
        self.areas
            .iter_mut()
            .zip(&submesh.source_areas)
            .for_each(|(inverse_scale, area)| *inverse_scale = area / *inverse_scale);
        let totals = submesh.region_areas(&self.areas);
        for ((fit, total), area) in self.fits.iter_mut().zip(totals).zip(current) {
            *fit = (*fit * (total / area).clamp(0.1, 10.0)).clamp(1.0 / MOST_FIT, 1.0 / LEAST_FIT);
        }
    }

    /// Raises the expected areas of triangles that have been stretched long and thin.
    #[inline(never)]
    pub fn thicken_stretched(
        &mut self,
        submesh: &Submesh,
        positions: &[Point],
        targets: &[f64],
        is_zero: &[bool],
    ) {
        let largest_claim = |region: usize| {
            targets[region] * if is_zero[region] { LARGEST_CLAIM_ON_ZERO } else { LARGEST_CLAIM }
        };
        for (triangle, (&nodes, expected)) in submesh.triangles().iter().zip(&mut self.areas).enumerate() {
            let longest = longest_edge_squared(corners(nodes, positions));
            // The source's hypotenuse squared is four times its area.
            let excess = longest - FREE_STRETCH * FREE_STRETCH * 4.0 * submesh.source_areas[triangle];
            if THINNEST_WHEN_STRETCHED * excess > *expected {
                let claims = submesh.shares[triangle]
                    .iter()
                    .map(|share| largest_claim(share.region as usize) / share.fraction.abs());
                *expected = expected.at_least(claims.fold(THINNEST_WHEN_STRETCHED * excess, f64::at_most));
            }
        }
    }
}
