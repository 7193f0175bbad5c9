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

    /// Multiplies `weights` by each triangle's stiffness.
    #[inline(never)]
    pub fn stiffen(self, mesh_state: &MeshState, evening: f64, weights: &mut [f64]) {
        let MeshState { submesh, areas, expected, land, .. } = *mesh_state;
        let keeps_shapes = self.without_pull() == Self::Relaxed;
        let small = [SMALL_TRIANGLE, if keeps_shapes { SMALL_TRIANGLE } else { SMALL_IN_ZERO_STRIP }];
        let on_land = if keeps_shapes { mesh_state.land_weights() } else { Vec::new() };
        for (triangle, ((weight, &area), &expected)) in
            weights.iter_mut().zip(areas).zip(expected).enumerate()
        {
            let squeeze = (expected / area).at_least(1.0);
            // A triangle that has yet to shrink is not small, and must stay soft enough to do so.
            let smallness =
                small[usize::from(submesh.is_zero_strip[triangle])] * land / expected.at_least(area);
            let stiffness = if keeps_shapes {
                let sea = submesh.sea_fractions[triangle];
                (on_land[triangle] + SEA_WEIGHT * sea)
                    .at_least(smallness * (SMALL_LAND_WEIGHT * (1.0 - sea)).at_least(SMALL_SEA_WEIGHT))
            } else if self == Self::Even && evening == 0.0 {
                // The last steps are short, and need less protection.
                smallness.at_least(1.0).sqrt()
            } else {
                smallness.at_least(1.0)
            };
            *weight *= squeeze.sqrt() * (squeeze * (1.0 / CRUSHED)).at_least(1.0) * stiffness;
        }
    }
}

impl MeshState<'_> {
    /// For each triangle, the weights of its regions when shapes are kept, each by its share.
    fn land_weights(&self) -> Vec<f64> {
        let weight = |target: &f64| {
            (self.mean_target / target)
                .powf(REGION_WEIGHT_POWER)
                .at_least(LEAST_REGION_WEIGHT)
                .at_most(LARGEST_REGION_WEIGHT)
        };
        let region_weights: Vec<f64> = self.targets.iter().map(weight).collect();
        let mut weights = vec![0.0; self.areas.len()];
        for share in &self.submesh.shares.items {
            weights[share.triangle as usize] += share.fraction.abs() * region_weights[share.region as usize];
        }
        weights
    }

    /// The forces of `Even` on the nodes. `evening` is the share of its uneven density that it undoes.
    #[inline(never)]
    pub fn evening_forces(&self, evening: f64, weights: &[f64]) -> Vec<Point> {
        let Self { submesh, shrinking_pulls, .. } = *self;
        let pull = |triangle: usize| {
            let softened = (STIFF_TRIANGLE / weights[triangle]).sqrt().sqrt().sqrt();
            let shrinking =
                submesh.shares[triangle].iter().map(|share| shrinking_pulls[share.region as usize]);
            shrinking.fold(softened, f64::at_least)
        };
        let pulls: Vec<f64> = (0..weights.len())
            .map(|triangle| if weights[triangle] > STIFF_TRIANGLE { pull(triangle) } else { 1.0 })
            .collect();
        self.forces(weights, |triangle, current| {
            let distortion =
                Distortion::between(corners(submesh.triangles()[triangle], &submesh.sources), current);
            evening_strain(
                [self.expected[triangle], self.areas[triangle]],
                distortion,
                evening * pulls[triangle],
            )
        })
    }

    /// The forces of `Relaxing` on the nodes.
    #[inline(never)]
    pub fn relaxing_forces(&self, shapes: &Shapes, weights: &[f64]) -> Vec<Point> {
        let on_land = self.land_weights();
        self.forces(weights, |triangle, current| {
            let land =
                on_land[triangle] / (on_land[triangle] + SEA_WEIGHT * self.submesh.sea_fractions[triangle]);
            let squeeze = self.expected[triangle] / self.areas[triangle];
            relaxing_strain(squeeze, Distortion::between(shapes.triangles[triangle], current), land)
        })
    }

    /// The forces that would give each triangle a strain, which may depend on its current corners.
    #[inline(always)]
    fn forces(&self, weights: &[f64], strain: impl Fn(usize, [Point; 3]) -> Strain) -> Vec<Point> {
        let mut forces = vec![Point::default(); self.positions.len()];
        for (triangle, (&nodes, &weight)) in self.submesh.triangles().iter().zip(weights).enumerate() {
            let current = corners(nodes, self.positions);
            let Strain { dilation, shear, rotation } = strain(triangle, current);
            let along_x = Point::new(dilation + shear.x(), shear.y() + rotation) * weight;
            let along_y = Point::new(shear.y() - rotation, dilation - shear.x()) * weight;
            let gradients = area_gradients(current);
            for corner in 0..3 {
                forces[nodes[corner] as usize] +=
                    along_x * gradients[corner].x() + along_y * gradients[corner].y();
            }
        }
        forces
    }
}

#[inline(always)]
fn evening_strain([expected, area]: [f64; 2], distortion: Distortion, gain: f64) -> Strain {
    // Approximates ln(expected / area) for values near 1.
    let dilation = gain * (2.0 * (expected - area) / (expected + area)).at_least(-1.0).at_most(1.0);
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
            .at_least(-LARGEST_STRAIN)
            .at_most(LARGEST_STRAIN)
    };
    Strain {
        dilation: undone(0, squeeze.ln() / 2.0),
        shear: axis * -undone(1, elongation / 2.0),
        rotation: -undone(2, angle),
    }
}
