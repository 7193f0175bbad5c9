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

/// How far the fit may take a region's scale from its area ratio: down, and up.
const LEEWAY: [f64; 2] = [1e-3, 10.0];

/// Around a speck that grows a millionfold, even density would draw triangles thinner than rounding.
/// So one that is stretched by more than this in length…
const FREE_STRETCH: f64 = 16.0;
/// …expects this share of its longest edge squared…
const THINNEST_WHEN_STRETCHED: f64 = 0.004;
/// …as long as that takes no more than this share of a region's target.
const LARGEST_CLAIM: f64 = 1e-3;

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

    /// Follows the regions' current areas, and takes the fit one iteration further.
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
            *fit = (*fit * (total / area).clamp(0.1, 10.0)).clamp(1.0 / LEEWAY[1], 1.0 / LEEWAY[0]);
        }
    }

    /// Raises the expected areas of triangles that have been drawn out into threads.
    #[inline(never)]
    pub fn thicken_stretched(&mut self, submesh: &Submesh, positions: &[Point], targets: &[f64]) {
        for (triangle, (&nodes, expected)) in submesh.triangles().iter().zip(&mut self.areas).enumerate() {
            let longest = longest_edge_squared(corners(nodes, positions));
            // The source's hypotenuse squared is four times its area.
            let excess = longest - FREE_STRETCH * FREE_STRETCH * 4.0 * submesh.source_areas[triangle];
            if THINNEST_WHEN_STRETCHED * excess > *expected {
                let claims = submesh.shares[triangle]
                    .iter()
                    .map(|share| LARGEST_CLAIM * targets[share.region as usize] / share.fraction.abs());
                *expected = expected.at_least(claims.fold(THINNEST_WHEN_STRETCHED * excess, f64::at_most));
            }
        }
    }
}
