//! The mesh, laid out for Newton steps, and the linear problem that each of them solves.

use super::areas::AreaJacobian;
use crate::cholesky::{Cholesky, Dissection};
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, corners, triangle_area};
use crate::lists::Lists;
use crate::mesh::Share;
use crate::untangle::Untangler;

/// 1 to 15 are the rule. A cap of 15 stalls when one region has nearly all the value.
const MAX_CG_ITERATIONS: usize = 100;

/// What one step asks of the regions' areas.
pub struct Request {
    pub changes: Vec<f64>,
    /// How far each change may be missed.
    pub slack: Vec<f64>,
    pub damping: f64,
}

/// Nodes are in elimination order, and positions and areas are in box widths on both axes.
pub struct System {
    pub leaves: Vec<u32>,
    pub untangler: Untangler,
    pub shares: Lists<Share>,
    pub sea_fractions: Vec<f64>,
    pub source_areas: Vec<f64>,
    pub sources: Vec<Point>,
    jacobian: AreaJacobian,
    order: Vec<u32>,
    aspect: Point,
    cholesky: Cholesky,
    /// An estimate of the diagonal of B K⁻¹ Bᵀ, which preconditions and damps it.
    diagonal: Vec<f64>,
}

impl System {
    pub fn new(domain: &Domain, constraints: &Constraints) -> Self {
        let Domain { mesh, cover, height, .. } = domain;
        let (leaves, dissection) = (mesh.leaves().to_vec(), Dissection::new(mesh));
        let triangles = dissection.triangles(mesh, &leaves);
        let mut shares = Lists::<Share>::default();
        for &leaf in &leaves {
            let first = shares.items.len();
            for &Share { region, fraction } in cover.shares(leaf) {
                let region = constraints.of_region[region as usize];
                match shares.items[first..].iter_mut().find(|share| share.region == region) {
                    Some(pooled) => pooled.fraction += fraction,
                    None => shares.items.push(Share { region, fraction }),
                }
            }
            shares.close();
        }
        let sea = |shares: &[Share]| (1.0 - shares.iter().map(|share| share.fraction).sum::<f64>()).max(0.0);
        let aspect = Point::new(1.0, *height);
        Self {
            sea_fractions: shares.iter().map(sea).collect(),
            source_areas: leaves.iter().map(|&leaf| mesh.triangle(leaf).source_area() * height).collect(),
            sources: dissection.order.iter().map(|&node| mesh.nodes[node as usize] * aspect).collect(),
            jacobian: AreaJacobian::new(&triangles, &shares, mesh.nodes.len(), constraints.count()),
            cholesky: Cholesky::new(mesh, &dissection, &triangles),
            untangler: Untangler::new(mesh, triangles, dissection.order.iter().map(|&node| node as usize)),
            diagonal: vec![0.0; constraints.count()],
            order: dissection.order,
            leaves,
            shares,
            aspect,
        }
    }

    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.untangler.triangles
    }

    pub fn gather(&self, positions: &[Point]) -> Vec<Point> {
        self.order.iter().map(|&node| positions[node as usize] * self.aspect).collect()
    }

    pub fn scatter(&self, own: &[Point], positions: &mut [Point]) {
        self.order
            .iter()
            .zip(own)
            .for_each(|(&node, &position)| positions[node as usize] = position / self.aspect);
    }

    pub fn triangle_areas(&self, positions: &[Point]) -> Vec<f64> {
        self.triangles().iter().map(|&nodes| triangle_area(corners(nodes, positions))).collect()
    }

    /// Factors K, the cotangent Laplacian of the mesh as it now lies, with a weight on each triangle.
    #[inline(never)]
    pub fn factor(&mut self, positions: &[Point], areas: &[f64], weights: &[f64]) {
        let triangles = &self.untangler.triangles;
        self.cholesky.factor(triangles, |triangle| {
            let [a, b, c] = corners(triangles[triangle], positions);
            let scale = weights[triangle] / (4.0 * areas[triangle]);
            [(a - c).dot(b - a) * scale, (b - a).dot(c - b) * scale, (c - b).dot(a - c) * scale]
        });
        // A triangle gives way no more easily than the triangles around its nodes.
        let mut around = vec![Point::default(); positions.len()];
        for (nodes, &weight) in triangles.iter().zip(weights) {
            nodes.iter().for_each(|&node| around[node as usize] += Point::new(1.0, weight));
        }
        let softness: Vec<f64> = around.iter().map(|sums| sums.x() / (3.0 * sums.y())).collect();
        self.diagonal.fill(0.0);
        for (((shares, area), weight), nodes) in self.shares.iter().zip(areas).zip(weights).zip(triangles) {
            if !shares.is_empty() {
                let compliance =
                    area * (1.0 / weight).min(nodes.iter().map(|&node| softness[node as usize]).sum());
                shares
                    .iter()
                    .for_each(|s| self.diagonal[s.region as usize] += s.fraction * s.fraction * compliance);
            }
        }
    }

    /// Updates B, the derivative of the regions' areas.
    pub fn linearise(&mut self, positions: &[Point]) {
        self.jacobian.update(&self.untangler.triangles, positions);
    }

    /// The displacement of least energy under `forces` that meets the request. Conjugate gradients
    /// find the pressures in B K⁻¹ Bᵀ p = ΔA, starting from those given, or from none without forces.
    #[inline(never)]
    pub fn displacement(
        &self,
        forces: Option<Vec<Point>>,
        request: &Request,
        pressures: &mut [f64],
    ) -> Vec<Point> {
        let regions = 0..pressures.len();
        let mut response = vec![0.0; pressures.len()];
        let respond = |pressures: &[f64], forces: &mut [Point], response: &mut [f64]| {
            self.jacobian.add_forces(pressures, forces);
            self.cholesky.solve(forces);
            self.jacobian.area_changes(forces, response);
            regions.clone().for_each(|r| response[r] += request.damping * self.diagonal[r] * pressures[r]);
        };
        let mut trial = vec![Point::default(); self.sources.len()];
        let mut moves = forces.map_or_else(
            || trial.clone(),
            |mut forces| {
                respond(pressures, &mut forces, &mut response);
                forces
            },
        );
        let mut residual: Vec<f64> = regions.clone().map(|r| request.changes[r] - response[r]).collect();
        let (mut direction, mut last_norm) = (vec![0.0; pressures.len()], 1.0);
        for _ in 0..MAX_CG_ITERATIONS {
            if regions.clone().all(|r| residual[r].abs() <= request.slack[r]) {
                break;
            }
            let norm: f64 = regions.clone().map(|r| residual[r] * residual[r] / self.diagonal[r]).sum();
            regions.clone().for_each(|r| {
                direction[r] = residual[r] / self.diagonal[r] + norm / last_norm * direction[r]
            });
            last_norm = norm;
            trial.fill(Point::default());
            respond(&direction, &mut trial, &mut response);
            let length = norm / regions.clone().map(|r| direction[r] * response[r]).sum::<f64>();
            if !(length.is_finite() && length > 0.0) {
                break;
            }
            moves.iter_mut().zip(&trial).for_each(|(total, &part)| *total += part * length);
            for r in regions.clone() {
                residual[r] -= response[r] * length;
                pressures[r] += direction[r] * length;
            }
        }
        moves
    }
}
