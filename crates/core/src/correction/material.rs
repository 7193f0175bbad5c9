//! How stiff each triangle is, and the strain that it would take if it were free.
//!
//! The areas are constraints. These only choose among the maps that meet them, so they set the
//! look, and they keep triangles from degenerating on the way.

use super::system::System;
use crate::geometry::{Distortion, Point, area_gradients, corners};

#[derive(Clone, Copy, PartialEq)]
pub enum Material {
    /// Keeps diffusion's look: density stays even in a region, and only extreme shear is undone.
    Even,
    /// As stiff as `Even`, without the pull.
    Settling,
    /// Pulls each region towards its own outline, scaled and upright, in a soft sea.
    Relaxing,
    /// As stiff as `Relaxing`, without the pull.
    Relaxed,
}

/// A triangle smaller than this share of the land is stiffened in proportion. Otherwise strain
/// gathers in the small triangles, where it costs least, and they cut every step short.
const SMALL_TRIANGLE: f64 = 1.0 / 3000.0;

/// `Even` leaves alone a Tissot ellipse with ln(a/b) up to this.
const FREE_SHEAR: f64 = 1.0;
/// How much harder `Even` undoes shear than uneven density.
const SHEAR_OVER_DENSITY: f64 = 3.0;

/// The share of its dilation, shear and rotation that land undoes in a relaxing step. Near 1, the
/// steps overshoot.
const LAND_GAINS: [f64; 3] = [0.7, 0.7, 0.5];
/// The sea may change area almost freely, and turn as it likes.
const SEA_GAINS: [f64; 3] = [0.1, 0.3, 0.0];
/// Softer sea frees islands from their neighbours, and lets straits narrow.
const SEA_WEIGHT: f64 = 0.015;
/// The stiffening of small triangles on land, which competes here with the regions' own weights.
const SMALL_LAND_WEIGHT: f64 = 0.15;
const LARGEST_REGION_WEIGHT: f64 = 100.0;
/// The largest strain asked for in one step.
const LARGEST_STRAIN: f64 = 0.4;

/// The mesh as it now lies.
pub struct Shape<'a> {
    pub system: &'a System,
    pub positions: &'a [Point],
    pub areas: &'a [f64],
    pub expected: &'a [f64],
    pub targets: &'a [f64],
}

/// A wanted displacement gradient: dilation × I + shear + rotation.
#[derive(Default)]
struct Strain {
    dilation: f64,
    /// The first row of the symmetric, traceless part.
    shear: Point,
    rotation: f64,
}

impl Material {
    /// Multiplies `weights` by each triangle's stiffness, and returns the forces on the nodes.
    /// `evening` is the share of its uneven density that `Even` undoes.
    #[inline(never)]
    pub fn respond(self, shape: &Shape, evening: f64, weights: &mut [f64]) -> Vec<Point> {
        let Shape { system, positions, areas, expected, targets } = *shape;
        let land: f64 = targets.iter().sum();
        let small = SMALL_TRIANGLE * land;
        // Weights by 1/area would count all regions alike, and bend the large ones that the eye knows.
        let region_weights: Vec<f64> = targets
            .iter()
            .map(|target| (land / targets.len() as f64 / target).sqrt().min(LARGEST_REGION_WEIGHT))
            .collect();
        let mut forces = vec![Point::default(); positions.len()];
        for (triangle, (&nodes, weight)) in system.triangles().iter().zip(weights).enumerate() {
            let squeeze = expected[triangle] / areas[triangle];
            // A triangle that has yet to shrink is not small, and must stay soft enough to do so.
            let smallness = small / expected[triangle].max(areas[triangle]);
            if squeeze > 1.0 {
                *weight *= squeeze * squeeze.sqrt();
            }
            let current = corners(nodes, positions);
            let distortion = Distortion::between(corners(nodes, &system.sources), current);
            let strain = if matches!(self, Self::Even | Self::Settling) {
                *weight *= smallness.max(1.0);
                evening_strain(squeeze, distortion, evening)
            } else {
                let shares = system.shares[triangle].iter();
                let on_land: f64 = shares.map(|s| s.fraction.abs() * region_weights[s.region as usize]).sum();
                let sea = system.sea_fractions[triangle];
                let own = on_land + SEA_WEIGHT * sea;
                *weight *= own.max(smallness * (SMALL_LAND_WEIGHT * (1.0 - sea)).max(SEA_WEIGHT));
                if self == Self::Relaxed {
                    continue;
                }
                relaxing_strain(squeeze, distortion, on_land / own)
            };
            let Strain { dilation, shear, rotation } = strain;
            let along_x = Point::new(dilation + shear.x(), shear.y() + rotation) * *weight;
            let along_y = Point::new(shear.y() - rotation, dilation - shear.x()) * *weight;
            for (node, gradient) in nodes.into_iter().zip(area_gradients(current)) {
                forces[node as usize] += along_x * gradient.x() + along_y * gradient.y();
            }
        }
        forces
    }
}

#[inline(always)]
fn evening_strain(squeeze: f64, distortion: Distortion, gain: f64) -> Strain {
    // ln(squeeze), near 1.
    let dilation = gain * (2.0 * (squeeze - 1.0) / (squeeze + 1.0)).clamp(-1.0, 1.0);
    let free = (FREE_SHEAR / 2.0).tanh();
    if distortion.reflected.dot(distortion.reflected)
        <= free * free * distortion.similar.dot(distortion.similar)
    {
        return Strain { dilation, ..Default::default() };
    }
    let (elongation, axis) = distortion.elongation();
    let undone = gain * SHEAR_OVER_DENSITY * ((elongation - FREE_SHEAR) / 2.0).clamp(0.0, 1.0);
    Strain { dilation, shear: axis * -undone, rotation: 0.0 }
}

#[inline(always)]
fn relaxing_strain(squeeze: f64, distortion: Distortion, land: f64) -> Strain {
    let (elongation, axis) = distortion.elongation();
    let angle = distortion.similar.y().atan2(distortion.similar.x());
    let undone = |part: usize, amount: f64| {
        ((LAND_GAINS[part] * land + SEA_GAINS[part] * (1.0 - land)) * amount)
            .clamp(-LARGEST_STRAIN, LARGEST_STRAIN)
    };
    Strain {
        dilation: undone(0, squeeze.ln() / 2.0),
        shear: axis * -undone(1, elongation / 2.0),
        rotation: -undone(2, angle),
    }
}
