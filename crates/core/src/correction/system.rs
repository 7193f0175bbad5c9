//! The mesh, laid out for Newton steps, and the linear problem that each of them solves.

use super::areas::AreaJacobian;
use crate::cholesky::{Cholesky, Dissection};
use crate::diffusion::Domain;
use crate::geometry::{Point, corners, triangle_area};
use crate::lists::Lists;
use crate::mesh::Share;
use crate::untangle::Untangler;

/// 1 to 15 are the rule. A cap of 15 stalls when one region has nearly all the value.
const MAX_CG_ITERATIONS: usize = 100;

/// Nodes are in elimination order, and positions and areas are in box widths on both axes.
pub struct System {
    pub leaves: Vec<u32>,
    pub untangler: Untangler,
    pub shares: Lists<Share>,
    pub sea_fractions: Vec<f64>,
    pub source_areas: Vec<f64>,
    pub sources: Vec<Point>,
    pub jacobian: AreaJacobian,
    order: Vec<u32>,
    aspect: Point,
    cholesky: Cholesky,
    /// The reciprocal of an estimate of the diagonal of B K⁻¹ Bᵀ.
    preconditioner: Vec<f64>,
}

impl System {
    pub fn new(domain: &Domain) -> Self {
        let Domain { mesh, cover, regions, height } = domain;
        let (leaves, dissection) = (mesh.leaves(), Dissection::new(mesh));
        let triangles = dissection.triangles(mesh, &leaves);
        let mut shares = Lists::default();
        for &leaf in &leaves {
            cover.shares(mesh, leaf, &mut shares.items);
            shares.close();
        }
        let sea = |shares: &[Share]| (1.0 - shares.iter().map(|share| share.fraction).sum::<f64>()).max(0.0);
        let aspect = Point::new(1.0, *height);
        Self {
            sea_fractions: shares.iter().map(sea).collect(),
            source_areas: leaves.iter().map(|&leaf| mesh.triangle(leaf).source_area() * height).collect(),
            sources: dissection.order.iter().map(|&node| mesh.nodes[node as usize] * aspect).collect(),
            jacobian: AreaJacobian::new(&triangles, &shares, mesh.nodes.len(), regions.count()),
            cholesky: Cholesky::new(mesh, &dissection, &triangles),
            untangler: Untangler::new(mesh, triangles, dissection.order.iter().map(|&node| node as usize)),
            preconditioner: vec![0.0; regions.count()],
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
        self.order.iter().zip(own).for_each(|(&node, &position)| positions[node as usize] = position / self.aspect);
    }

    pub fn triangle_areas(&self, positions: &[Point]) -> Vec<f64> {
        self.triangles().iter().map(|&nodes| triangle_area(corners(nodes, positions))).collect()
    }

    /// Factors K, the cotangent Laplacian of the mesh as it now lies, with a weight on each triangle.
    pub fn factor(&mut self, positions: &[Point], areas: &[f64], weights: &[f64]) {
        let triangles = &self.untangler.triangles;
        self.cholesky.factor(triangles, |triangle| {
            let [a, b, c] = corners(triangles[triangle], positions);
            let scale = weights[triangle] / (4.0 * areas[triangle]);
            [(a - c).dot(b - a) * scale, (b - a).dot(c - b) * scale, (c - b).dot(a - c) * scale]
        });
        self.preconditioner.fill(0.0);
        let mode = crate::tune("pc", 1.0);
        let mut node = vec![(0.0, 0.0); positions.len()];
        for (t, nodes) in triangles.iter().enumerate() {
            let g = crate::geometry::area_gradients(corners(*nodes, positions));
            for i in 0..3 { let k = if mode == 2.0 { g[i].dot(g[i]) / areas[t] } else { 1.0 }; node[nodes[i] as usize].0 += k * weights[t]; node[nodes[i] as usize].1 += k; }
        }
        for (((shares, area), weight), nodes) in self.shares.iter().zip(areas).zip(weights).zip(triangles) {
            let near = nodes.map(|n| node[n as usize].1 / node[n as usize].0);
            let compliance = if mode == 0.0 { area / weight } else { area * (1.0 / weight).min((near[0] + near[1] + near[2]) / 3.0) };
            shares.iter().for_each(|s| self.preconditioner[s.region as usize] += s.fraction * s.fraction * compliance);
        }
        self.jacobian.update(triangles, positions);
        if mode >= 3.0 {
            let mut diag = vec![0.0; positions.len()];
            for (t, nodes) in triangles.iter().enumerate() {
                let g = crate::geometry::area_gradients(corners(*nodes, positions));
                for i in 0..3 { diag[nodes[i] as usize] += g[i].dot(g[i]) / areas[t] * weights[t]; }
            }
            for r in 0..self.preconditioner.len() {
                let (n, simple) = self.jacobian.row(r).fold((0.0, 0.0), |(n, s), (node, g)| (n + 1.0, s + g.dot(g) / diag[node]));
                let _: f64 = n;
                let d = self.preconditioner[r];
                self.preconditioner[r] = if mode == 3.0 { simple } else if mode == 4.0 { (d * simple).sqrt() } else { 1.0 / (1.0 / d + 1.0 / (simple * n.sqrt())) };
            }
        }
        self.preconditioner.iter_mut().for_each(|value| *value = 1.0 / *value);
    }

    /// The displacement of least energy under `forces` that changes the regions' areas by `wanted`,
    /// each to within its `slack`. Conjugate gradients find the pressures in B K⁻¹ Bᵀ p = ΔA,
    /// starting from those given.
    pub fn displacement(&self, forces: Vec<Point>, wanted: &[f64], slack: &[f64], pressures: &mut [f64], eps: f64) -> (Vec<Point>, usize) {
        let mut moves = forces;
        self.jacobian.add_forces(pressures, &mut moves);
        self.cholesky.solve(&mut moves);
        let mut response = vec![0.0; wanted.len()];
        self.jacobian.area_changes(&moves, &mut response);
        for r in 0..wanted.len() { response[r] += eps * pressures[r] / self.preconditioner[r]; }
        let mut residual: Vec<f64> = wanted.iter().zip(&response).map(|(wanted, got)| wanted - got).collect();
        let (mut direction, mut last_norm) = (vec![0.0; wanted.len()], 1.0);
        let mut trial = vec![Point::default(); moves.len()];
        let mut count = 0;
        for _ in 0..crate::tune("cg", 100.0) as usize {
            if residual.iter().zip(slack).all(|(residual, &slack)| residual.abs() <= slack) {
                break;
            }
            count += 1;
            let norm: f64 = residual.iter().zip(&self.preconditioner).map(|(r, scale)| r * r * scale).sum();
            for ((direction, residual), scale) in direction.iter_mut().zip(&residual).zip(&self.preconditioner) {
                *direction = residual * scale + norm / last_norm * *direction;
            }
            last_norm = norm;
            trial.fill(Point::default());
            self.jacobian.add_forces(&direction, &mut trial);
            self.cholesky.solve(&mut trial);
            self.jacobian.area_changes(&trial, &mut response);
            for r in 0..wanted.len() { response[r] += eps * direction[r] / self.preconditioner[r]; }
            let length = norm / direction.iter().zip(&response).map(|(a, b)| a * b).sum::<f64>();
            if !(length.is_finite() && length > 0.0) {
                break;
            }
            moves.iter_mut().zip(&trial).for_each(|(total, &part)| *total += part * length);
            residual.iter_mut().zip(&response).for_each(|(residual, change)| *residual -= change * length);
            pressures.iter_mut().zip(&direction).for_each(|(pressure, change)| *pressure += change * length);
        }
        (moves, count)
    }
}
