//! How stiff each triangle is, and the strain that it would take if it were free.
//!
//! The areas are fixed by the constraints. The material only chooses among the maps that have those areas,
//! so it decides how the result looks. It also keeps triangles from degenerating on the way.

use super::shapes::Shapes;
use super::submesh::Submesh;
use crate::geometry::{Distortion, Point, area_gradients, corners};
use crate::simd::Ordered;

#[derive(Clone, Copy, PartialEq)]
pub enum Material {
    /// Keeps diffusion's look: density stays even in a region, and only extreme shear is undone.
    Even,
    /// Has the stiffness of `Even`, but applies no forces.
    Settling,
    /// Pulls each region towards its own outline, scaled and upright, in a soft sea.
    Relaxing,
    /// Has the stiffness of `Relaxing`, but applies no forces.
    Relaxed,
}

/// A triangle smaller than this share of the land is stiffened in proportion. Otherwise strain
/// gathers in the small triangles, where it costs least, and they cut every step short.
const SMALL_TRIANGLE: f64 = 1.0 / 3000.0;
/// The smaller share that applies in a zero strip. There, stiff short triangles would stretch the long ones
/// into needles.
const SMALL_IN_ZERO_STRIP: f64 = 1.0 / 30_000.0;

/// The share of uneven density that `Even` undoes in a step.
const EVENING: f64 = 0.2;
/// The forces of `Even` disturb the areas, and would add up over a series. So they fade as the largest
/// error falls from `FULL_PULL` to `NO_PULL`.
const FULL_PULL: f64 = 0.25;
const NO_PULL: f64 = 0.1;
/// `Even` leaves shear alone up to this (a − b)/(a + b), where a and b are the axes of Tissot's ellipse.
const FREE_SHEAR: f64 = 0.462;
/// From this shear on, it pulls with its full strength.
const FULL_SHEAR: f64 = 0.905;
/// How much harder `Even` undoes shear than uneven density.
const SHEAR_OVER_DENSITY: f64 = 3.0;

/// The share of its dilation, shear and rotation that land tries to undo in a relaxing step. They cannot all
/// be undone, so these also say which matters most. It is shear that spoils an outline.
const LAND_GAINS: [f64; 3] = [0.6, 1.35, 0.7];
/// The sea may change area almost freely, and turn as it likes.
const SEA_GAINS: [f64; 3] = [0.1, 0.3, 0.0];
/// Softer sea frees islands from their neighbours, and lets straits narrow.
const SEA_WEIGHT: f64 = 0.008;
/// The stiffening of small triangles at sea.
const SMALL_SEA_WEIGHT: f64 = 0.004;
/// The stiffening of small triangles on land, which competes here with the regions' own weights.
const SMALL_LAND_WEIGHT: f64 = 0.05;
/// A region's weight is the mean target over its own, to this power. A power of 1 would treat all regions
/// alike, and so bend the large ones that readers recognise.
const REGION_WEIGHT_POWER: f64 = 0.625;
const LEAST_REGION_WEIGHT: f64 = 0.4;
const LARGEST_REGION_WEIGHT: f64 = 100.0;
/// The largest strain asked for in one step.
const LARGEST_STRAIN: f64 = 0.4;
/// Very unequal weights slow the conjugate gradients. So a triangle that is some factor smaller than
/// expected is stiffened only by that factor's square root, and more steeply once the factor is above this.
const CRUSHED: f64 = 6.0;
/// Triangles stiffer than this pull less hard. Otherwise their tension would keep the regions that they
/// surround from growing.
const STIFF_TRIANGLE: f64 = 4.0;
/// In a region that must still shrink a lot, stiff triangles pull this much harder, since a very thin
/// region can shrink only by getting shorter.
const SHRINKING_PULL: f64 = 1.5;
/// A region has that far to shrink while its area is this many times its target.
const TOO_LARGE: f64 = 1.6;
/// The same two for a zero, which may be stretched between several regions that swell. It is pulled until
/// it is nearly within its tolerance.
const ZERO_SHRINKING_PULL: f64 = 2.2;
const ZERO_TOO_LARGE: f64 = 1.3;

/// How hard the stiff triangles of a region pull, if its area is `ratio` times its target. It is 0 unless the
/// region has far to shrink.
pub fn shrinking_pull(ratio: f64, is_zero: bool) -> f64 {
    match is_zero {
        true if ratio > ZERO_TOO_LARGE => ZERO_SHRINKING_PULL,
        false if ratio > TOO_LARGE => SHRINKING_PULL,
        _ => 0.0,
    }
}

/// The current state of the mesh, from which the material's response is computed.
pub struct MeshState<'a> {
    pub submesh: &'a Submesh,
    pub positions: &'a [Point],
    pub areas: &'a [f64],
    pub expected: &'a [f64],
    pub targets: &'a [f64],
    /// Each region's `shrinking_pull`.
    pub shrinking_pulls: &'a [f64],
    pub land: f64,
    /// What `Relaxing` pulls towards.
    pub shapes: Option<&'a Shapes<'a>>,
    pub mean_target: f64,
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
    pub fn without_pull(self) -> Self {
        if matches!(self, Self::Even | Self::Settling) { Self::Settling } else { Self::Relaxed }
    }

    /// The share of uneven density to undo in a step. It fades as the largest `error` does.
    pub fn evening(self, error: f64) -> f64 {
        if self == self.without_pull() {
            0.0
        } else {
            EVENING * ((error - NO_PULL) / (FULL_PULL - NO_PULL)).clamp(0.0, 1.0)
        }
    }

    /// Multiplies `weights` by each triangle's stiffness, and returns the forces on the nodes.
    /// `evening` is the share of its uneven density that `Even` undoes.
    #[inline(never)]
    pub fn respond(self, mesh_state: &MeshState, evening: f64, weights: &mut [f64]) -> Vec<Point> {
        let MeshState {
            submesh,
            positions,
            areas,
            expected,
            targets,
            shrinking_pulls,
            land,
            mean_target,
            shapes,
        } = *mesh_state;
        let keeps_shapes = self.without_pull() == Self::Relaxed;
        let small_in_zero_strip = if keeps_shapes { SMALL_TRIANGLE } else { SMALL_IN_ZERO_STRIP };
        let region_weights: Vec<f64> = targets
            .iter()
            .filter(|_| keeps_shapes)
            .map(|target| {
                (mean_target / target)
                    .powf(REGION_WEIGHT_POWER)
                    .at_least(LEAST_REGION_WEIGHT)
                    .at_most(LARGEST_REGION_WEIGHT)
            })
            .collect();
        let mut forces = vec![Point::default(); positions.len()];
        for (triangle, (&nodes, weight)) in submesh.triangles().iter().zip(weights).enumerate() {
            let squeeze = expected[triangle] / areas[triangle];
            // A triangle that has yet to shrink is not small, and must stay soft enough to do so.
            let small =
                if submesh.is_zero_strip[triangle] { small_in_zero_strip } else { SMALL_TRIANGLE } * land;
            let smallness = small / expected[triangle].at_least(areas[triangle]);
            if squeeze > 1.0 {
                *weight *= squeeze.sqrt() * (squeeze / CRUSHED).at_least(1.0);
            }
            if self == Self::Settling || self == Self::Even && evening == 0.0 {
                // The last steps are short, and need less protection.
                let smallness = smallness.at_least(1.0);
                *weight *= if self == Self::Even { smallness.sqrt() } else { smallness };
                continue;
            }
            let current = corners(nodes, positions);
            let distortion = Distortion::between(
                shapes.map_or_else(|| corners(nodes, &submesh.sources), |shapes| shapes.triangles[triangle]),
                current,
            );
            let strain = if self == Self::Even {
                *weight *= smallness.at_least(1.0);
                let pull = if *weight > STIFF_TRIANGLE {
                    let pulls =
                        submesh.shares[triangle].iter().map(|share| shrinking_pulls[share.region as usize]);
                    pulls.fold((STIFF_TRIANGLE / *weight).sqrt().sqrt().sqrt(), f64::at_least)
                } else {
                    1.0
                };
                evening_strain(squeeze, distortion, evening * pull)
            } else {
                let shares = submesh.shares[triangle].iter();
                let on_land: f64 = shares.map(|s| s.fraction.abs() * region_weights[s.region as usize]).sum();
                let sea = submesh.sea_fractions[triangle];
                let total = on_land + SEA_WEIGHT * sea;
                *weight *=
                    total.at_least(smallness * (SMALL_LAND_WEIGHT * (1.0 - sea)).at_least(SMALL_SEA_WEIGHT));
                if self == Self::Relaxed {
                    continue;
                }
                relaxing_strain(squeeze, distortion, on_land / total)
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
    // Approximates ln(squeeze) for values near 1.
    let dilation = gain * (2.0 * (squeeze - 1.0) / (squeeze + 1.0)).clamp(-1.0, 1.0);
    let Distortion { similar, reflected } = distortion;
    let mean = similar.dot(similar);
    let excess = reflected.dot(reflected);
    if excess <= FREE_SHEAR * FREE_SHEAR * mean {
        return Strain { dilation, ..Default::default() };
    }
    let per_product = 1.0 / (mean * excess).sqrt();
    let axis =
        (reflected * similar.x() + reflected.swap() * Point::new(-1.0, 1.0) * similar.y()) * per_product;
    // Nearly linear in ln(a/b), without the cost of a logarithm.
    let ramp = ((excess * per_product - FREE_SHEAR) * (1.0 / (FULL_SHEAR - FREE_SHEAR))).at_most(1.0);
    let undone = gain * SHEAR_OVER_DENSITY * ramp * (0.25 + 0.75 * ramp);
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
