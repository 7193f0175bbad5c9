//! The state of the area correction, and one step of it.

use super::areas::region_areas;
use super::expectation::Expectation;
use super::material::{Material, Shape};
use super::step::advance;
use super::system::{Request, System};
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::{Point, corners, thickness};
use crate::mesh::Mesh;

/// The most that a step asks of a region, as shares of its area.
const LARGEST_SHRINK: f64 = 0.75;
const LARGEST_GROWTH: f64 = 1.5;
/// The share of uneven density undone in a step. It fades as the areas come right.
const EVENING: f64 = 0.2;
/// A region with a tolerance above this has only to stay inside it.
const LOOSE_TOLERANCE: f64 = 0.1;
/// Below this error the mesh barely moves, so the last factor serves again.
const NEARLY_DONE: f64 = 0.03;
/// The share of the last step's pressures from which the next solve starts.
const CARRIED_PRESSURE: f64 = 0.8;

/// Levenberg's damping keeps a nearly locked region from wrenching the mesh. It starts here, rises
/// after a short stride and falls after a whole one.
const FIRST_DAMPING: f64 = 0.03;
const DAMPING_RISE: f64 = 4.0;
const DAMPING_FALL: f64 = 0.6;
const SHORT_STRIDE: f64 = 0.4;

/// The mesh is refined once this many steps' worth of stride has been lost…
const LOST_STRIDES: f64 = 4.0;
/// …where a step that gains next to nothing counts as this much.
const IDLE_STEP: f64 = 0.7;
/// It splits the triangles that have been stiffened this much…
const IN_THE_WAY: f64 = 4.0;
/// …and, where |ln(area / target)| is above the first, border triangles with the second's share of the region.
const COARSE_BORDER: [f64; 2] = [0.3, 0.01];
/// The mesh grows by this factor at most.
const LARGEST_REFINEMENT: usize = 4;
/// Thinner triangles, in box widths, could be folded by rounding.
const THINNEST: f64 = 1e-14;

pub struct Newton<'a> {
    system: System,
    positions: Vec<Point>,
    triangle_areas: Vec<f64>,
    /// Raised for triangles that cut a step short.
    stiffness: Vec<f64>,
    expectation: Expectation,
    areas: Vec<f64>,
    targets: Vec<f64>,
    constraints: &'a Constraints,
    /// The last step's pressures over its evening, which predict the next step's.
    pressures: Vec<f64>,
    damping: f64,
    lost_strides: f64,
    can_reuse_factor: bool,
    node_limit: usize,
}

impl<'a> Newton<'a> {
    pub fn new(domain: &Domain, positions: &[Point], aim: &'a Constraints) -> Self {
        let system = System::new(domain, aim);
        let scaled = |areas: &[f64]| areas.iter().map(|area| area * domain.height).collect();
        let mut newton = Self {
            positions: system.gather(positions),
            stiffness: vec![1.0; system.leaves.len()],
            system,
            triangle_areas: Vec::new(),
            expectation: Expectation::new(
                scaled(&aim.totals(&domain.regions.areas)),
                domain.sea_density(aim.targets.iter().sum()),
            ),
            areas: Vec::new(),
            targets: scaled(&aim.targets),
            constraints: aim,
            pressures: vec![0.0; aim.targets.len()],
            damping: FIRST_DAMPING,
            lost_strides: 0.0,
            can_reuse_factor: false,
            node_limit: LARGEST_REFINEMENT * positions.len(),
        };
        newton.measure();
        for held in (0..aim.count()).filter(|&constraint| aim.given_up[constraint]) {
            newton.targets[held] = newton.areas[held];
        }
        newton
    }

    /// The sum of |ln(area / target)| over the regions that are out of tolerance.
    pub fn miss(&self) -> f64 {
        self.ratios_out_of_tolerance()
            .map(|ratio| ratio.abs().ln().abs() + if ratio > 0.0 { 0.0 } else { 1.0 })
            .sum()
    }

    /// For each constraint, whether it is out of tolerance.
    pub fn missed(&self) -> Vec<bool> {
        let regions = self.areas.iter().zip(&self.targets).zip(&self.constraints.tolerances);
        regions.map(|((area, target), &tolerance)| (area / target - 1.0).abs() > tolerance).collect()
    }

    /// Writes the positions of all the mesh's nodes.
    pub fn write(&self, mesh: &Mesh, positions: &mut Vec<Point>) {
        positions.resize(mesh.nodes.len(), Point::default());
        self.system.scatter(&self.positions, positions);
    }

    pub fn count_idle_step(&mut self) {
        self.lost_strides += IDLE_STEP;
    }

    pub fn is_held_back(&self) -> bool {
        self.lost_strides >= LOST_STRIDES && self.positions.len() < self.node_limit
    }

    /// Splits the triangles that have been in the way, which leaves the warp as it is.
    pub fn refine(&mut self, domain: &mut Domain) {
        let mut positions = Vec::new();
        self.write(&domain.mesh, &mut positions);
        let mesh = &mut domain.mesh;
        let (mut inherited, known_splits) = (vec![1.0; mesh.triangles.len()], mesh.splits.len());
        for (triangle, (&leaf, &stiffness)) in self.system.leaves.iter().zip(&self.stiffness).enumerate() {
            inherited[leaf as usize] = stiffness;
            if stiffness > IN_THE_WAY || self.is_coarse_border(triangle) {
                mesh.split(leaf);
            }
        }
        for &parent in &mesh.splits[known_splits..] {
            inherited.extend([inherited[parent as usize].sqrt(); 2]);
        }
        mesh.interpolate_new_nodes(&mut positions);
        domain.cover.follow(mesh);
        self.system = System::new(domain, self.constraints);
        self.positions = self.system.gather(&positions);
        self.stiffness = self.system.leaves.iter().map(|&leaf| inherited[leaf as usize]).collect();
        (self.lost_strides, self.can_reuse_factor) = (0.0, false);
        self.measure();
    }

    /// Says whether the new positions are sound. If not, there is no going on.
    pub fn step(&mut self, material: Material) -> bool {
        let mut error =
            self.ratios_out_of_tolerance().fold(0.0, |worst: f64, ratio| worst.max((ratio - 1.0).abs()));
        if material == Material::Relaxing {
            error = error.max(0.1);
        }
        let evening = if matches!(material, Material::Relaxed | Material::Settling) {
            0.0
        } else {
            EVENING * (4.0 * error).min(1.0)
        };
        let mut forces = None;
        if !(self.can_reuse_factor && error < NEARLY_DONE) {
            // The fit needs a few iterations to begin with.
            for _ in 0..if self.expectation.areas.is_empty() { 3 } else { 1 } {
                self.expectation.update(&self.system, &self.areas);
            }
            self.expectation.thicken_stretched(&self.system, &self.positions, &self.targets);
            let (positions, areas) = (&self.positions[..], &self.triangle_areas[..]);
            let shape = Shape {
                system: &self.system,
                positions,
                areas,
                expected: &self.expectation.areas,
                targets: &self.targets,
            };
            let mut weights = self.stiffness.clone();
            forces = Some(material.respond(&shape, evening, &mut weights));
            self.system.factor(positions, areas, &weights);
        }
        self.system.linearise(&self.positions);

        let carried = if forces.is_some() { CARRIED_PRESSURE * evening } else { 0.0 };
        let mut pressures: Vec<f64> = self.pressures.iter().map(|pressure| pressure * carried).collect();
        let request = self.request(error);
        let moves = self.system.displacement(forces, &request, &mut pressures);
        self.pressures = pressures.iter().map(|pressure| pressure / evening.max(1e-6)).collect();
        let areas = (&self.triangle_areas[..], &self.expectation.areas[..]);
        let stride = advance(&self.system, &mut self.positions, &moves, areas, &mut self.stiffness);

        self.can_reuse_factor = !stride.was_hindered;
        self.lost_strides += 1.0 - stride.length;
        if stride.length < SHORT_STRIDE {
            self.damping = (self.damping * DAMPING_RISE).min(1.0);
        } else if stride.length == 1.0 {
            self.damping *= DAMPING_FALL;
        }
        self.measure();
        self.is_sound()
    }

    /// Such a triangle gives its regions one scale, and so ties a stuck region to its neighbour.
    fn is_coarse_border(&self, triangle: usize) -> bool {
        self.system.shares[triangle].iter().any(|share| {
            let (area, target) = (self.areas[share.region as usize], self.targets[share.region as usize]);
            share.fraction < 0.999
                && (area / target).ln().abs() > COARSE_BORDER[0]
                && share.fraction * self.triangle_areas[triangle] > COARSE_BORDER[1] * area
        })
    }

    fn request(&self, error: f64) -> Request {
        // Far from the goal the linear problem is a rough guide, and is solved as roughly.
        let precision = error.min(LARGEST_GROWTH) * (error.sqrt() / 2.0).min(0.3);
        let regions = self.areas.iter().zip(&self.targets).zip(&self.constraints.tolerances);
        let (changes, slack) = regions
            .map(|((&area, &target), &tolerance)| {
                let is_settled = tolerance > LOOSE_TOLERANCE && (area / target - 1.0).abs() < tolerance / 2.0;
                let change = (target - area).clamp(-LARGEST_SHRINK * area.abs(), LARGEST_GROWTH * area.abs());
                (if is_settled { 0.0 } else { change }, area.abs() * precision.max(0.3 * tolerance))
            })
            .unzip();
        Request { changes, slack, damping: self.damping * error.min(1.0) }
    }

    fn ratios_out_of_tolerance(&self) -> impl Iterator<Item = f64> {
        let ratios = self.areas.iter().zip(&self.targets).map(|(area, target)| area / target);
        ratios
            .zip(&self.constraints.tolerances)
            .filter(|&(ratio, &tolerance)| (ratio - 1.0).abs() > tolerance)
            .map(|(ratio, _)| ratio)
    }

    fn measure(&mut self) {
        self.triangle_areas = self.system.triangle_areas(&self.positions);
        self.areas = region_areas(&self.system.shares, &self.triangle_areas, self.targets.len());
    }

    fn is_sound(&self) -> bool {
        let mut triangles = self.system.triangles().iter().zip(&self.triangle_areas);
        // No perimeter in the box reaches 4, so most triangles pass by their area alone. NaN fails.
        triangles.all(|(&nodes, &area)| {
            area > 2.0 * THINNEST || thickness(corners(nodes, &self.positions)) > THINNEST
        })
    }
}
