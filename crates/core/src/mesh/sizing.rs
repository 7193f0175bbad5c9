//! Decides how fine the mesh must be before anything moves.

use super::{Cover, Mesh, Share};
use crate::constraints::Constraints;
use crate::regions::Regions;
use crate::simd::Ordered;

/// 512 triangles in the open sea: enough for the far field, which is smooth.
const SEA_DEPTH: u8 = 7;
/// The land has at least this many triangles. More would make the result depend less on the direction of
/// the axes, but cost time.
const LAND_TRIANGLES: f64 = 3000.0;
/// A region's target is spread over at least this many triangles.
const REGION_TRIANGLES: f64 = 6.0;
/// A region that grows by more than `SWELLING` gets more triangles, so that it stays round: up to
/// `MOST_REFINED` times as many.
const SWELLING: f64 = 10.0;
const MOST_REFINED: f64 = 4.0;
/// A region that shrinks below this scale gets no finer mesh, since the triangles on its border shrink with
/// it.
const LEAST_SCALE: f64 = 0.02;
/// Regions of value zero have a tolerance above this. For them it also replaces `LEAST_SCALE`.
const LOOSE: f64 = 0.1;
/// A region that shrinks needs about this many nodes divided by its scale.
const NODES_PER_REGION: f64 = 0.6;

/// Splits leaves, and then their children, for as long as `too_coarse` holds.
pub fn refine_where(
    mesh: &mut Mesh,
    cover: &mut Cover,
    mut too_coarse: impl FnMut(&Mesh, u32, &[Share]) -> bool,
) {
    let mut index = 0;
    // Bounded, since `split` stops at the mesh's limits.
    while (index as usize) < mesh.triangles.len() {
        let triangle = mesh.triangle(index);
        if triangle.is_leaf() && (triangle.depth < SEA_DEPTH || too_coarse(mesh, index, cover.shares(index)))
        {
            mesh.split(index);
            cover.follow(mesh);
        }
        index += 1;
    }
}

/// Refines until the land is evenly resolved, before and after, and each region has triangles of
/// its own with which to reach its target.
pub fn refine_for_regions(
    mesh: &mut Mesh,
    cover: &mut Cover,
    regions: &Regions,
    constraints: &Constraints,
    most_nodes: usize,
) {
    let targets = &constraints.targets;
    let areas = constraints.totals(&regions.areas);
    let largest_area = regions.total_area() / LAND_TRIANGLES;
    let largest_target = targets.iter().sum::<f64>().max(regions.total_area()) / LAND_TRIANGLES;
    let scales: Vec<f64> = targets.iter().zip(&areas).map(|(target, area)| target / area).collect();
    // If very many regions shrink, the least scale is raised, so that the mesh stays within `most_nodes`.
    let nodes_at = |least: f64| {
        scales.iter().map(|scale| NODES_PER_REGION / scale.at_least(least).at_most(1.0)).sum::<f64>()
    };
    let fits = |&least: &f64| nodes_at(least) < most_nodes as f64 / 2.0;
    let least_scale = [LEAST_SCALE, 0.05, 0.15, 0.4].into_iter().find(fits).unwrap_or(1.0);
    let parts =
        |scale: &f64| REGION_TRIANGLES * (scale / SWELLING).sqrt().at_least(1.0).at_most(MOST_REFINED);
    let parts: Vec<f64> = scales.iter().map(parts).collect();
    let constraint_of = |share: &Share| constraints.of_region[share.region as usize] as usize;
    refine_where(mesh, cover, |mesh, leaf, shares| {
        let area = mesh.triangle(leaf).source_area();
        let land: f64 = shares.iter().map(|share| share.fraction).sum();
        let scale = (1.0 - land).at_least(0.0)
            + shares.iter().map(|s| s.fraction * scales[constraint_of(s)]).sum::<f64>();
        let crowds = |share: &Share| {
            let region = constraint_of(share);
            let is_loose = constraints.tolerances[region] > LOOSE;
            let least_scale = if is_loose { least_scale.at_least(LOOSE) } else { least_scale };
            let allowance = targets[region].at_least(least_scale * areas[region]);
            share.fraction * area * scale.at_least(scales[region]) * parts[region] > allowance
        };
        land > 1e-9 && (area > largest_area || area * scale > largest_target) || shares.iter().any(crowds)
    });
}
