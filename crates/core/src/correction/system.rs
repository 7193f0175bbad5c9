//! The linear problem that each Newton step solves.

use super::areas::AreaJacobian;
use super::submesh::Submesh;
use crate::cholesky::{Cholesky, Dissection, Precision};
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, corners};
use crate::mesh::longest_edge_squared;
use crate::simd::Ordered;

/// A factor in single precision gives moves that are off by up to about 1e-9 box widths. That is too much if
/// any triangle's least height is below this.
const THINNEST_IN_SINGLE: f64 = 2e-8;
/// Most solves take 1 to 15 iterations. A limit of 15 would stall when one region has nearly all the value.
const MAX_CG_ITERATIONS: usize = 100;
/// If a step needs more solves than this, the next one gets a new factor, which costs little by comparison.
const SOLVES_FOR_NEW_FACTOR: f64 = 40.0;
/// Each solve shows how far off the estimated diagonal was. The next one corrects the estimate by that
/// ratio to this power.
const LEARNING: f64 = 0.7;
/// The smallest factor by which the estimated diagonal is corrected.
const LEAST_LEARNT: f64 = 0.01;
/// The largest such factor.
const MOST_LEARNT: f64 = 3.0;

/// What one step asks of the regions' areas.
pub struct Request {
    pub changes: Vec<f64>,
    /// How far each change may be missed.
    pub slack: Vec<f64>,
    /// Each region's damping, relative to its entry in the diagonal. With more, the region misses its
    /// change instead of straining the mesh.
    pub damping: Vec<f64>,
}

pub struct System {
    pub submesh: Submesh,
    /// Whether the Cholesky factor was made for nearly the current positions.
    pub is_factored: bool,
    /// The work done, in multiply-adds, since the caller last reset this.
    pub work: f64,
    jacobian: AreaJacobian,
    cholesky: Cholesky,
    /// An estimate of the diagonal of B K⁻¹ Bᵀ, which preconditions and damps it.
    diagonal: Vec<f64>,
    /// For each region, the correction to that estimate from the last solve.
    learnt: Vec<f64>,
}

impl System {
    /// The nodes on the rim of `leaves` stay where they are.
    #[inline(never)]
    pub fn new(domain: &Domain, leaves: Vec<u32>, constraints: &Constraints) -> Self {
        let dissection = Dissection::new(&domain.mesh, &leaves);
        let cholesky = Cholesky::new(&domain.mesh, &dissection);
        let submesh = Submesh::new(domain, leaves, dissection, constraints);
        Self {
            jacobian: AreaJacobian::new(&submesh),
            diagonal: vec![0.0; submesh.constraints.len()],
            is_factored: false,
            learnt: vec![1.0; submesh.constraints.len()],
            work: 0.0,
            cholesky,
            submesh,
        }
    }

    /// Factors K, the cotangent Laplacian at the current positions, with a weight on each triangle.
    /// `springs` is empty, or has a stiffness for each node that is added to the diagonal.
    #[inline(never)]
    pub fn factor(&mut self, positions: &[Point], areas: &[f64], weights: &[f64], springs: &[f64]) {
        let triangles = self.submesh.triangles();
        let mut precision = Precision::Single;
        let couplings = |((&nodes, area), weight): ((&[u32; 3], &f64), &f64)| {
            let [a, b, c] = corners(nodes, positions);
            let scale = weight / (4.0 * area);
            if (area * (2.0 / THINNEST_IN_SINGLE)).powi(2) < longest_edge_squared([a, b, c]) {
                precision = Precision::Double;
            }
            [(a - c).dot(b - a) * scale, (b - a).dot(c - b) * scale, (c - b).dot(a - c) * scale]
        };
        let couplings: Vec<[f64; 3]> = triangles.iter().zip(areas).zip(weights).map(couplings).collect();
        self.cholesky.factor(triangles, &couplings, springs, precision);
        self.estimate_diagonal(areas, weights);
        self.is_factored = true;
        self.work += self.cholesky.factor_work();
    }

    #[inline(never)]
    fn estimate_diagonal(&mut self, areas: &[f64], weights: &[f64]) {
        let Submesh { shares, nodes, .. } = &self.submesh;
        let triangles = self.submesh.triangles();
        // A triangle's area changes no more easily than that of the triangles around its nodes.
        let mut around = vec![Point::default(); nodes.len()];
        for (nodes, &weight) in triangles.iter().zip(weights) {
            nodes.iter().for_each(|&node| around[node as usize] += Point::new(1.0, weight));
        }
        let softness: Vec<f64> = around.iter().map(|sums| sums.x() / (3.0 * sums.y())).collect();
        let compliance = |((area, weight), nodes): ((&f64, &f64), &[u32; 3])| {
            area * (1.0 / weight).at_most(nodes.iter().map(|&node| softness[node as usize]).sum())
        };
        let compliances: Vec<f64> = areas.iter().zip(weights).zip(triangles).map(compliance).collect();
        self.diagonal.fill(0.0);
        for share in &shares.items {
            self.diagonal[share.region as usize] +=
                share.fraction * share.fraction * compliances[share.triangle as usize];
        }
    }

    /// Updates B, the derivative of the regions' areas.
    pub fn linearise(&mut self, positions: &[Point]) {
        self.jacobian.update(&self.submesh, positions);
    }

    /// The displacement of least energy under `forces` that meets the request. Conjugate gradients
    /// find the pressures in B K⁻¹ Bᵀ p = ΔA, starting from those given, or from none without forces.
    #[inline(never)]
    pub fn displacement(
        &mut self,
        forces: Option<Vec<Point>>,
        request: &Request,
        pressures: &mut [f64],
    ) -> Vec<Point> {
        let regions = 0..pressures.len();
        let mut response = vec![0.0; pressures.len()];
        let mut solves = 0.0;
        let mut respond = |pressures: &[f64], forces: &mut [Point], response: &mut [f64]| {
            self.jacobian.add_forces(pressures, forces);
            self.cholesky.solve(forces);
            self.jacobian.area_changes(forces, response);
            regions.clone().for_each(|r| response[r] += request.damping[r] * self.diagonal[r] * pressures[r]);
            solves += 1.0;
        };
        let mut trial = vec![Point::default(); self.submesh.nodes.len()];
        let mut moves = forces.map_or_else(
            || trial.clone(),
            |mut forces| {
                respond(pressures, &mut forces, &mut response);
                forces
            },
        );
        let scales: Vec<f64> = regions
            .clone()
            .map(|r| 1.0 / (self.diagonal[r] * (self.learnt[r] + request.damping[r])))
            .collect();
        // The sums of squares of each region's responses, over its diagonal, and of its pressures.
        let mut seen = vec![Point::default(); pressures.len()];
        let mut residual: Vec<f64> = regions.clone().map(|r| request.changes[r] - response[r]).collect();
        let mut direction = vec![0.0; pressures.len()];
        let mut last_norm = 1.0;
        for _ in 0..MAX_CG_ITERATIONS {
            if regions.clone().all(|r| residual[r].abs() <= request.slack[r]) {
                break;
            }
            let norm: f64 = regions.clone().map(|r| residual[r] * residual[r] * scales[r]).sum();
            regions
                .clone()
                .for_each(|r| direction[r] = residual[r] * scales[r] + norm / last_norm * direction[r]);
            last_norm = norm;
            trial.fill(Point::default());
            respond(&direction, &mut trial, &mut response);
            let length = norm / regions.clone().map(|r| direction[r] * response[r]).sum::<f64>();
            if !(length.is_finite() && length > 0.0) {
                break;
            }
            moves.iter_mut().zip(&trial).for_each(|(total, &part)| *total += part * length);
            for r in regions.clone() {
                seen[r] +=
                    Point::new((response[r] / self.diagonal[r]).powi(2), direction[r].powi(2)) * (1.0 / norm);
                residual[r] -= response[r] * length;
                pressures[r] += direction[r] * length;
            }
        }
        if solves > 3.0 {
            for (learnt, seen) in
                self.learnt.iter_mut().zip(seen).filter(|(_, seen)| seen.y() > 0.0 && seen.x().is_finite())
            {
                *learnt =
                    (seen.x() / seen.y()).powf(LEARNING / 2.0).at_least(LEAST_LEARNT).at_most(MOST_LEARNT);
            }
        }
        self.is_factored &= solves <= SOLVES_FOR_NEW_FACTOR;
        self.work += solves * self.cholesky.solve_work();
        moves
    }
}
