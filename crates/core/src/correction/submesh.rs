//! Some or all of the mesh's leaves, copied into the flat arrays that Newton steps work on.

use crate::cholesky::Dissection;
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, corners, triangle_area};
use crate::lists::Lists;
use crate::mesh::Share;
use crate::untangle::Untangler;

/// Nodes are in elimination order, and both axes are measured in box widths. A "region" here is a
/// constraint that has land in these leaves. The regions have their own numbering, which `constraints`
/// translates.
pub struct Submesh {
    pub leaves: Vec<u32>,
    pub untangler: Untangler,
    pub shares: Lists<Share>,
    pub sea_fractions: Vec<f64>,
    /// Whether each triangle holds pooled zeros, which are squeezed into strips between the other regions.
    pub is_zero_strip: Vec<bool>,
    pub source_areas: Vec<f64>,
    pub sources: Vec<Point>,
    /// The index of each region's constraint.
    pub constraints: Vec<u32>,
    pub nodes: Vec<u32>,
    /// The box's width and height, in box widths.
    pub aspect: Point,
}

impl Submesh {
    #[inline(never)]
    pub fn new(domain: &Domain, leaves: Vec<u32>, dissection: Dissection, all: &Constraints) -> Self {
        let Domain { mesh, cover, height, .. } = domain;
        let mut numbers = vec![u32::MAX; all.count()];
        let mut constraints = Vec::new();
        let mut shares = Lists::<Share>::default();
        let mut sea_fractions = Vec::with_capacity(leaves.len());
        shares.items.reserve_exact(leaves.iter().map(|&leaf| cover.shares(leaf).len()).sum());
        for (triangle, &leaf) in leaves.iter().enumerate() {
            let first = shares.items.len();
            let mut sea = 1.0;
            for &Share { region, fraction, .. } in cover.shares(leaf) {
                let constraint = all.of_region[region as usize];
                let region = &mut numbers[constraint as usize];
                if *region == u32::MAX {
                    *region = constraints.len() as u32;
                    constraints.push(constraint);
                }
                match shares.items[first..].iter_mut().find(|share| share.region == *region) {
                    Some(pooled) => pooled.fraction += fraction,
                    None => shares.items.push(Share { triangle: triangle as u32, region: *region, fraction }),
                }
                sea -= fraction;
            }
            shares.close();
            sea_fractions.push(if sea > 0.0 { sea } else { 0.0 });
        }
        let mut is_zero_strip = vec![false; leaves.len()];
        if let Some(pool) = all.pool {
            let pooled = shares.items.iter().filter(|share| share.region == numbers[pool as usize]);
            pooled.for_each(|share| is_zero_strip[share.triangle as usize] = true);
        }
        let Dissection { order: nodes, moving, triangles, .. } = dissection;
        let aspect = Point::new(1.0, *height);
        Self {
            source_areas: leaves.iter().map(|&leaf| mesh.triangle(leaf).source_area() * height).collect(),
            sources: nodes.iter().map(|&node| mesh.nodes[node as usize] * aspect).collect(),
            untangler: Untangler::new(
                mesh,
                triangles,
                nodes[..moving].iter().map(|&node| node as usize),
                nodes.len(),
            ),
            leaves,
            shares,
            sea_fractions,
            is_zero_strip,
            constraints,
            nodes,
            aspect,
        }
    }

    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.untangler.triangles
    }

    /// For each region, the ranks of its shares among all.
    #[inline(never)]
    pub fn shares_by_region(&self) -> Lists<u32> {
        let ranked = || self.shares.items.iter().enumerate().map(|(rank, share)| (share.region, rank as u32));
        Lists::grouped_from(self.constraints.len(), ranked)
    }

    pub fn gather(&self, positions: &[Point]) -> Vec<Point> {
        self.nodes.iter().map(|&node| positions[node as usize] * self.aspect).collect()
    }

    pub fn scatter(&self, local: &[Point], positions: &mut [Point]) {
        self.nodes
            .iter()
            .zip(local)
            .for_each(|(&node, &position)| positions[node as usize] = position / self.aspect);
    }

    #[inline(never)]
    pub fn triangle_areas(&self, positions: &[Point]) -> Vec<f64> {
        self.triangles().iter().map(|&nodes| triangle_area(corners(nodes, positions))).collect()
    }

    #[inline(never)]
    pub fn region_areas(&self, triangle_areas: &[f64]) -> Vec<f64> {
        let mut areas = vec![0.0; self.constraints.len()];
        for share in &self.shares.items {
            areas[share.region as usize] += share.fraction * triangle_areas[share.triangle as usize];
        }
        areas
    }
}
