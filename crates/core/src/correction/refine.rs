//! Which triangles to split while the correction is under way. Splitting leaves the warp as it is.

use super::newton::Newton;
use super::state::AreaState;
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, corners, triangle_area};
use crate::mesh::{Mesh, Share, longest_edge_squared};
use crate::regions::Regions;
use crate::simd::Ordered;
use std::rc::Rc;

/// A triangle is blocking the steps once it has been stiffened by this factor.
const IN_THE_WAY: f64 = 4.0;
/// A triangle on a region's border also blocks the steps if the region is off its target by more than this
/// factor, and the triangle is too coarse for the region.
const FAR_OFF: f64 = 1.35;
/// A triangle is too coarse for a region if it holds more than this share of the region's area.
const COARSE_SHARE: f64 = 0.01;
/// A needle is a long triangle on land. It cannot bend, so it makes the mesh rigid and shows as a straight
/// border. Its length is more than this share of the square root of the land's area.
const NEEDLE_LENGTH: f64 = 0.045;
/// To count as a needle, a triangle must also have been stretched by this factor.
const NEEDLE_STRETCH: f64 = 4.0;
/// A zero strip must bend around small regions too, so there a needle can be as short as this.
const ZERO_STRIP_LENGTH: f64 = 0.016;
/// In a zero strip, a needle's length squared must also be this many times its area.
const ZERO_STRIP_SLENDERNESS: f64 = 15.0;
/// Splitting zero strips only improves the look, so it stops when the mesh has this many nodes, plus the
/// allowance for its regions.
const ZERO_STRIP_BASE_NODES: usize = 10_000;
/// That allowance, for each region.
const ZERO_STRIP_NODES_PER_REGION: usize = 50;
/// Needles are split once the sum of their `overlength` above 1 reaches this share of the number of leaves.
const MANY_NEEDLES: f64 = 0.02;
/// A needle is split up to this many times. Two splits halve every edge.
const NEEDLE_LEVELS: usize = 3;

/// The leaves that hold the steps back.
pub fn blocking_leaves(newton: &Newton, state: &AreaState) -> Vec<u32> {
    let submesh = &newton.system.submesh;
    // A coarse triangle on a border scales all its regions alike, and so ties a stuck region to its
    // neighbour.
    let is_coarse_border = |triangle: usize| {
        submesh.shares[triangle].iter().any(|share| {
            let constraint = submesh.constraints[share.region as usize] as usize;
            share.fraction < 0.999
                && !state.given_up[constraint]
                && state.factor(constraint) > FAR_OFF
                && share.fraction * newton.triangle_areas[triangle] > COARSE_SHARE * state.areas[constraint]
        })
    };
    let triangles =
        (0..submesh.leaves.len()).filter(|&t| newton.stiffness[t] > IN_THE_WAY || is_coarse_border(t));
    triangles.map(|triangle| submesh.leaves[triangle]).collect()
}

/// Whether there are enough needles to be worth splitting, which means building the system again.
#[inline(never)]
pub fn has_many_needles(domain: &Domain, newton: &Newton, state: &AreaState) -> bool {
    let submesh = &newton.system.submesh;
    let splits_zero_strips = may_split_zero_strips(&domain.mesh, &domain.regions);
    let excess = |triangle: usize| {
        let shape = corners(submesh.triangles()[triangle], &newton.positions);
        (overlength(
            shape,
            submesh.source_areas[triangle],
            state.land,
            splits_zero_strips && submesh.is_zero_strip[triangle],
        ) - 1.0)
            .at_least(0.0)
    };
    let on_land = (0..submesh.leaves.len()).filter(|&triangle| submesh.sea_fractions[triangle] < 1.0);
    (newton.was_hindered || !newton.system.is_factored)
        && on_land.map(excess).sum::<f64>()
            > MANY_NEEDLES * (state.leaf_count + submesh.leaves.len()) as f64 / 2.0
}

/// Splits the needles among `leaves`, and updates the cover and the positions.
pub fn split_needles(
    (domain, positions): (&mut Domain, &mut Vec<Point>),
    mut leaves: Vec<u32>,
    (land, constraints): (f64, &Constraints),
    most_nodes: usize,
) {
    let Domain { mesh, cover, regions, height } = domain;
    let mesh = Rc::make_mut(mesh);
    mesh.interpolate_new_nodes(positions);
    cover.follow(mesh);
    for _ in 0..NEEDLE_LEVELS {
        let splits_zero_strips = may_split_zero_strips(mesh, regions);
        leaves.retain(|&leaf| {
            let shape = mesh.corners(leaf, positions).map(|corner| corner * Point::new(1.0, *height));
            let is_pooled =
                |share: &Share| constraints.pool == Some(constraints.of_region[share.region as usize]);
            let is_zero_strip = splits_zero_strips && cover.shares(leaf).iter().any(is_pooled);
            !cover.shares(leaf).is_empty()
                && overlength(shape, mesh.triangle(leaf).source_area() * *height, land, is_zero_strip) > 1.0
        });
        mesh.split_up_to(&leaves, most_nodes);
        mesh.interpolate_new_nodes(positions);
        cover.follow(mesh);
        leaves = leaves.iter().filter_map(|&leaf| mesh.triangle(leaf).children()).flatten().collect();
    }
}

fn may_split_zero_strips(mesh: &Mesh, regions: &Regions) -> bool {
    mesh.nodes.len() < ZERO_STRIP_BASE_NODES + ZERO_STRIP_NODES_PER_REGION * regions.count()
}

/// The square of the ratio of a triangle's length to the longest that it should be. Above 1, it is a
/// needle.
#[inline(always)]
fn overlength(shape: [Point; 3], source_area: f64, land: f64, is_zero_strip: bool) -> f64 {
    // The source's hypotenuse squared is four times its area.
    let anywhere = (NEEDLE_LENGTH.powi(2) * land).at_least(NEEDLE_STRETCH.powi(2) * 4.0 * source_area);
    let in_zero_strip =
        || (ZERO_STRIP_LENGTH.powi(2) * land).at_least(ZERO_STRIP_SLENDERNESS * triangle_area(shape));
    longest_edge_squared(shape) / if is_zero_strip { anywhere.at_most(in_zero_strip()) } else { anywhere }
}
