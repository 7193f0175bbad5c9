//! The linear problem that each Newton step solves.

use super::areas::AreaJacobian;
use super::preconditioner::Preconditioner;
use super::submesh::Submesh;
use crate::cholesky::{Cholesky, Dissection, Precision};
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, corners};
use crate::mesh::longest_edge_squared;

/// A factor in single precision gives moves that are off by up to about 1e-9 box widths. That is too much if
/// any triangle's least height is below this.
const THINNEST_IN_SINGLE: f64 = 2e-8;
/// Most solves take 1 to 15 iterations. A limit of 15 would stall when one region has nearly all the value.
const MAX_CG_ITERATIONS: usize = 100;
/// If a step needs more solves than this, the next one gets a new factor, which costs little by comparison.
const SOLVES_FOR_NEW_FACTOR: usize = 40;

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
    preconditioner: Preconditioner,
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
            preconditioner: Preconditioner::new(submesh.constraints.len()),
            is_factored: false,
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
        self.preconditioner.estimate(&self.submesh, areas, weights);
        self.is_factored = true;
        self.work += self.cholesky.factor_work();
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
        let mut trial = vec![Point::default(); self.submesh.nodes.len()];
        let mut solves = usize::from(forces.is_some());
        let mut residual = request.changes.clone();
        let mut moves = match forces {
            Some(mut forces) => {
                let response = self.respond(pressures, &request.damping, &mut forces);
                regions.clone().for_each(|r| residual[r] -= response[r]);
                forces
            }
            None => trial.clone(),
        };
        let damped = self.preconditioner.damped(&request.damping);
        let mut seen = vec![Point::default(); pressures.len()];
        let mut direction = vec![0.0; pressures.len()];
        let mut last_norm = f64::INFINITY;
        for _ in 0..MAX_CG_ITERATIONS {
            if regions.clone().all(|r| residual[r].abs() <= request.slack[r]) {
                break;
            }
            let guess = self.preconditioner.pressures_for(&residual, &damped);
            let norm = dot(&residual, &guess);
            let kept = norm / last_norm;
            direction.iter_mut().zip(guess).for_each(|(along, guess)| *along = guess + kept * *along);
            last_norm = norm;
            trial.fill(Point::default());
            let response = self.respond(&direction, &request.damping, &mut trial);
            solves += 1;
            let length = norm / dot(&direction, &response);
            if !(length.is_finite() && length > 0.0) {
                break;
            }
            moves.iter_mut().zip(&trial).for_each(|(total, &part)| *total += part * length);
            for r in regions.clone() {
                let parts = Point::new(response[r] / self.preconditioner.diagonal[r], direction[r]);
                seen[r] += parts * parts * (1.0 / norm);
                residual[r] -= response[r] * length;
                pressures[r] += direction[r] * length;
            }
        }
        if solves > 3 {
            self.preconditioner.learn(&seen);
        }
        self.is_factored &= solves <= SOLVES_FOR_NEW_FACTOR;
        self.work += solves as f64 * self.cholesky.solve_work();
        moves
    }

    /// Adds the pressures to the forces and turns those into moves. Returns the changes of area, with what
    /// the damping takes up.
    #[inline(never)]
    fn respond(&self, pressures: &[f64], damping: &[f64], forces: &mut [Point]) -> Vec<f64> {
        self.jacobian.add_forces(pressures, forces);
        self.cholesky.solve(forces);
        let mut changes = vec![0.0; pressures.len()];
        self.jacobian.area_changes(forces, &mut changes);
        (0..changes.len())
            .for_each(|r| changes[r] += damping[r] * self.preconditioner.diagonal[r] * pressures[r]);
        changes
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}
