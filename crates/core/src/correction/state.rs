//! Each constraint's current and target area, with both axes measured in box widths.

use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::Point;

const FIRST_DAMPING: f64 = 0.03;

pub struct AreaState {
    pub areas: Vec<f64>,
    pub targets: Vec<f64>,
    pub tolerances: Vec<f64>,
    pub given_up: Vec<bool>,
    pub pool: Option<usize>,
    pub source_areas: Vec<f64>,
    /// Levenberg's damping, which keeps a region that can hardly move from distorting the mesh around it.
    pub damping: Vec<f64>,
    /// The sum of the targets.
    pub land: f64,
    pub sea_scale: f64,
    /// The number of leaves in which each constraint has land.
    pub leaf_counts: Vec<u32>,
    /// The number of leaves in the whole mesh.
    pub leaf_count: usize,
    /// Whether the mesh has had to be refined because it held the steps back.
    pub is_hard: bool,
}

impl AreaState {
    pub fn new(domain: &Domain, positions: &[Point], constraints: &Constraints) -> Self {
        let scaled = |areas: &[f64]| areas.iter().map(|area| area * domain.height).collect();
        let land: f64 = constraints.targets.iter().sum();
        let mut state = Self {
            areas: Vec::new(),
            targets: scaled(&constraints.targets),
            tolerances: constraints.tolerances.clone(),
            given_up: constraints.given_up.clone(),
            pool: constraints.pool.map(|pool| pool as usize),
            source_areas: scaled(&constraints.totals(&domain.regions.areas)),
            damping: vec![FIRST_DAMPING; constraints.count()],
            land: land * domain.height,
            sea_scale: domain.sea_density(land),
            leaf_counts: Vec::new(),
            leaf_count: 0,
            is_hard: false,
        };
        state.measure(domain, positions, constraints);
        state
    }

    #[inline(never)]
    pub fn measure(&mut self, domain: &Domain, positions: &[Point], constraints: &Constraints) {
        let Domain { mesh, cover, height, .. } = domain;
        self.areas = vec![0.0; constraints.count()];
        self.leaf_counts = vec![0; constraints.count()];
        self.leaf_count = mesh.leaves().len();
        for (share, leaf_area) in cover.leaf_shares(mesh, positions) {
            let constraint = constraints.of_region[share.region as usize] as usize;
            self.areas[constraint] += share.fraction * leaf_area * height;
            self.leaf_counts[constraint] += 1;
        }
    }

    /// |area / target − 1|, or 0 within the tolerance.
    pub fn error(&self, constraint: usize) -> f64 {
        let error = (self.areas[constraint] / self.targets[constraint] - 1.0).abs();
        if error <= self.tolerances[constraint] { 0.0 } else { error }
    }

    /// The larger of area and target over the smaller, or 1 within the tolerance.
    pub fn factor(&self, constraint: usize) -> f64 {
        let ratio = self.areas[constraint] / self.targets[constraint];
        match ratio {
            _ if self.error(constraint) == 0.0 => 1.0,
            1.0..1e100 => ratio,
            1e-100..1.0 => 1.0 / ratio,
            _ => 1e100,
        }
    }

    /// The constraints that are not given up, and are off their targets by more than this factor.
    pub fn off_by(&self, factor: f64) -> impl Iterator<Item = usize> {
        (0..self.areas.len())
            .filter(move |&constraint| !self.given_up[constraint] && self.factor(constraint) > factor)
    }

    pub fn give_up_beyond(&mut self, factor: f64) {
        for constraint in 0..self.areas.len() {
            self.given_up[constraint] |= self.factor(constraint) > factor;
        }
    }

    /// The norm of ln(area / target), over the constraints that are out of tolerance and not given up.
    pub fn miss(&self) -> f64 {
        self.off_by(1.0).map(|constraint| self.factor(constraint).ln().powi(2)).sum::<f64>().sqrt()
    }
}
