//! Newton steps on one system: the whole mesh, or a patch of it.

use super::expectation::Expectation;
use super::material::{Material, MeshState, shrinking_pull};
use super::shapes::Shapes;
use super::state::AreaState;
use super::step::advance;
use super::system::{Request, System};
use crate::geometry::{Point, corners, thickness};
use crate::simd::Ordered;

/// The most that one step may shrink or grow a region, as shares of its area.
const LARGEST_SHRINK: f64 = 0.75;
const LARGEST_GROWTH: f64 = 8.0;
/// The pool shrinks at this share of that rate. Zero strips that get thin faster become rigid before their
/// triangles are split, and end up as straight lines.
const POOL_PACE: f64 = 1.0 / 3.0;
/// A region with a tolerance above this is left alone while it is well within that tolerance.
const LOOSE_TOLERANCE: f64 = 0.02;
/// Below this error the mesh barely moves, so the last Cholesky factor is reused.
const NEARLY_DONE: f64 = 0.1;
/// A region that lies partly outside a patch is asked to change its part inside by at most this share.
const RIM_CHANGE: f64 = 0.4;
/// The damping of such a region, which lets it yield to the regions inside the patch.
const RIM_DAMPING: f64 = 0.3;
/// Such a region may miss the requested change by this share of its whole area.
const RIM_SLACK: f64 = 0.3;
/// The damping of a region that was given up. It is asked for no change, and yields to the others.
const GIVEN_UP_DAMPING: f64 = 1.0;
/// The forcing term of the inexact Newton method. The linear solve may leave a share of the error:
/// `FORCING` times the error's square root, and at most `ROUGHEST`.
const FORCING: f64 = 0.5;
const ROUGHEST: f64 = 0.3;
/// The linear solve need never be more precise than this share of the tolerance.
const LAST_SLACK: f64 = 0.6;
/// The fit of the expected areas needs this many iterations to begin with.
const FIRST_FITS: usize = 2;
/// The share of the last step's pressures from which the next solve starts.
const CARRIED_PRESSURE: f64 = 0.8;

/// A region's damping rises when it has cut a step short, and falls when it has not been in the way.
const DAMPING_RISE: f64 = 4.0;
const DAMPING_FALL: f64 = 0.6;
const MOST_DAMPING: f64 = 1.0;
const SHORT_STEP: f64 = 0.4;

/// Thinner triangles, in box widths, could be folded by rounding.
const THINNEST: f64 = 1e-14;
/// A region stops shrinking at triangles this thin, which leaves them room to move with the others.
const THIN_ENOUGH: f64 = 1e-12;
/// Only a region that is still more than this many times its target is given up for being that thin.
const HOPELESS: f64 = 100.0;

pub struct Newton {
    pub system: System,
    pub positions: Vec<Point>,
    pub triangle_areas: Vec<f64>,
    /// Raised for triangles that cut a step short.
    pub stiffness: Vec<f64>,
    /// Whether any triangle was in the way of the last step.
    pub was_hindered: bool,
    expectation: Expectation,
    areas: Vec<f64>,
    /// Each region's area beyond the patch.
    outside: Vec<f64>,
    /// The last step's pressures over its evening, which predict the next step's.
    pressures: Vec<f64>,
}

impl Newton {
    /// `positions` and `stiffness` are indexed by the whole mesh's nodes and triangles.
    pub fn new(system: System, (positions, stiffness): (&[Point], &[f64]), state: &AreaState) -> Self {
        let submesh = &system.submesh;
        let positions = submesh.gather(positions);
        let triangle_areas = submesh.triangle_areas(&positions);
        let select = |all: &[f64]| {
            submesh.constraints.iter().map(|&constraint| all[constraint as usize]).collect::<Vec<_>>()
        };
        let (areas, source_areas) = if submesh.leaves.len() == state.leaf_count {
            (select(&state.areas), select(&state.source_areas))
        } else {
            (submesh.region_areas(&triangle_areas), submesh.region_areas(&submesh.source_areas))
        };
        let outside = submesh.constraints.iter().enumerate().map(|(region, &constraint)| {
            let is_inside = source_areas[region] > (1.0 - 1e-9) * state.source_areas[constraint as usize];
            if is_inside { 0.0 } else { state.areas[constraint as usize] - areas[region] }
        });
        Self {
            outside: outside.collect(),
            stiffness: submesh.leaves.iter().map(|&leaf| stiffness[leaf as usize]).collect(),
            expectation: Expectation::new(source_areas, state.sea_scale),
            was_hindered: false,
            pressures: vec![0.0; areas.len()],
            system,
            positions,
            triangle_areas,
            areas,
        }
    }

    /// Copies the positions and the stiffness back into the whole mesh's arrays.
    pub fn write(&self, positions: &mut [Point], stiffness: &mut [f64]) {
        let submesh = &self.system.submesh;
        submesh.scatter(&self.positions, positions);
        submesh
            .leaves
            .iter()
            .zip(&self.stiffness)
            .for_each(|(&leaf, &value)| stiffness[leaf as usize] = value);
    }

    /// The constraints that lie wholly in this submesh and are not given up.
    pub fn active_constraints<'a>(&'a self, state: &'a AreaState) -> impl Iterator<Item = usize> {
        let constraints = self.system.submesh.constraints.iter().map(|&constraint| constraint as usize);
        constraints
            .zip(&self.outside)
            .filter(|&(constraint, &outside)| outside == 0.0 && !state.given_up[constraint])
            .map(|pair| pair.0)
    }

    /// Returns the share of a whole step that was taken, and updates the goal's areas.
    pub fn step(&mut self, material: Material, shapes: Option<&Shapes>, state: &mut AreaState) -> f64 {
        let mut error = self
            .active_constraints(state)
            .fold(0.0, |worst, constraint| state.error(constraint).at_least(worst));
        if material == Material::Relaxing {
            error = error.at_least(0.1);
        }
        let evening = material.evening(error);
        let reuses = self.system.is_factored && error < NEARLY_DONE;
        self.system.linearise(&self.positions);
        let forces = if reuses { None } else { self.factor(material, shapes, evening, state) };

        let carried = if reuses { 0.0 } else { CARRIED_PRESSURE * evening };
        let mut pressures: Vec<f64> = self.pressures.iter().map(|pressure| pressure * carried).collect();
        let request = self.request(error, state);
        let moves = self.system.displacement(forces, &request, &mut pressures);
        self.pressures = pressures.iter().map(|pressure| pressure / evening.at_least(1e-6)).collect();
        let areas = (&self.triangle_areas[..], &self.expectation.areas[..]);
        let step = advance(&self.system.submesh, &self.positions, &moves, areas, &mut self.stiffness);

        self.was_hindered = step.was_hindered;
        // The factor lacks the stiffening of the triangles that were in the way. That is worth a new one only
        // if they shortened the step, or if the factor had already been reused.
        self.system.is_factored &= !step.was_hindered || !reuses && step.length == 1.0;
        let length = if self.accept(step.positions, state) { step.length } else { 0.0 };
        self.system.work += step.work;
        self.adjust_damping(&step.limits, length, state);
        for ((&constraint, area), outside) in
            self.system.submesh.constraints.iter().zip(&self.areas).zip(&self.outside)
        {
            state.areas[constraint as usize] = area + outside;
        }
        length
    }

    fn adjust_damping(&self, limits: &[(u32, f64)], length: f64, state: &mut AreaState) {
        let submesh = &self.system.submesh;
        let mut is_in_the_way = vec![false; self.areas.len()];
        for &(triangle, _) in
            limits.iter().filter(|&&(_, limit)| length < 1.0 && limit <= 2.0 * length.at_least(0.125))
        {
            submesh.shares[triangle as usize]
                .iter()
                .for_each(|share| is_in_the_way[share.region as usize] = true);
        }
        let rise = if length < SHORT_STEP { DAMPING_RISE } else { 1.0 };
        for (&constraint, is_in_the_way) in submesh.constraints.iter().zip(is_in_the_way) {
            let damping = &mut state.damping[constraint as usize];
            *damping =
                if is_in_the_way { (*damping * rise).at_most(MOST_DAMPING) } else { *damping * DAMPING_FALL };
        }
    }

    /// Factors the stiffness matrix at the current positions, and returns the material's forces, if any.
    fn factor(
        &mut self,
        material: Material,
        shapes: Option<&Shapes>,
        evening: f64,
        state: &AreaState,
    ) -> Option<Vec<Point>> {
        let submesh = &self.system.submesh;
        let targets: Vec<f64> =
            submesh.constraints.iter().map(|&constraint| state.targets[constraint as usize]).collect();
        // A zero that shrinks by itself is known by its tolerance.
        let is_zero = |&constraint: &u32| {
            state.tolerances[constraint as usize] > LOOSE_TOLERANCE && state.pool != Some(constraint as usize)
        };
        let is_zero: Vec<bool> = submesh.constraints.iter().map(is_zero).collect();
        let pull = |region: usize| shrinking_pull(self.areas[region] / targets[region], is_zero[region]);
        let shrinking_pulls: Vec<f64> = (0..targets.len()).map(pull).collect();
        for _ in 0..if self.expectation.areas.is_empty() { FIRST_FITS } else { 1 } {
            self.expectation.update(submesh, &self.areas);
        }
        self.expectation.thicken_stretched(submesh, &self.positions, &targets, &is_zero);
        let positions = &self.positions[..];
        let areas = &self.triangle_areas[..];
        let mesh_state = MeshState {
            submesh,
            positions,
            areas,
            expected: &self.expectation.areas,
            targets: &targets,
            shrinking_pulls: &shrinking_pulls,
            land: state.land,
            mean_target: state.land / state.targets.len() as f64,
        };
        let mut weights = self.stiffness.clone();
        material.stiffen(&mesh_state, evening, &mut weights);
        let mut forces = match shapes {
            Some(shapes) => Some(mesh_state.relaxing_forces(shapes, &weights)),
            None => (evening > 0.0).then(|| mesh_state.evening_forces(evening, &weights)),
        };
        let stiffness = weights.iter().zip(areas).map(|(weight, area)| weight * area);
        let springs = shapes
            .zip(forces.as_mut())
            .map(|(shapes, forces)| shapes.anchor(submesh, (positions, state.land), stiffness, forces));
        self.system.factor(positions, areas, &weights, &springs.unwrap_or_default());
        forces
    }

    fn request(&self, error: f64, state: &AreaState) -> Request {
        // Far from the targets the linear problem is only a rough guide, so a rough solution is enough.
        let precision = error.at_most(1.0) * (error.sqrt() * FORCING).at_most(ROUGHEST);
        let mut request = Request { changes: Vec::new(), slack: Vec::new(), damping: Vec::new() };
        for ((&constraint, &area), &outside) in
            self.system.submesh.constraints.iter().zip(&self.areas).zip(&self.outside)
        {
            let constraint = constraint as usize;
            let size = area.abs();
            let damping = state.damping[constraint] * error.at_most(1.0);
            let ratio = state.targets[constraint] / size;
            let tolerance = state.tolerances[constraint];
            let (change, slack, damping) = if outside != 0.0 {
                // A region that lies partly outside the patch absorbs what the others gain or lose. A later
                // step on the whole mesh corrects it.
                let whole = (area + outside).abs();
                let change = if state.given_up[constraint] {
                    0.0
                } else {
                    (state.targets[constraint] - whole)
                        .at_least(-RIM_CHANGE * size)
                        .at_most(RIM_CHANGE * size)
                };
                (change, whole * RIM_SLACK, (RIM_DAMPING * whole / size).at_most(100.0))
            } else if state.given_up[constraint] {
                (0.0, f64::INFINITY, GIVEN_UP_DAMPING)
            } else {
                let pace = if state.pool == Some(constraint) { POOL_PACE } else { 1.0 };
                let change = if tolerance > LOOSE_TOLERANCE && (1.0 / ratio - 1.0).abs() < tolerance / 2.0 {
                    0.0
                } else if ratio > 1.0 && area > 0.0 {
                    // Area grows as the square of a displacement.
                    (2.0 * (ratio.sqrt() - 1.0)).at_most(LARGEST_GROWTH)
                } else {
                    (ratio - area.signum()).at_least(-pace * LARGEST_SHRINK).at_most(1.5)
                };
                (
                    change * size,
                    size * (pace * precision * change.at_least(1.0)).at_least(LAST_SLACK * tolerance),
                    damping,
                )
            };
            request.changes.push(change);
            request.slack.push(slack);
            request.damping.push(damping);
        }
        request
    }

    /// Moves to the new positions and returns true, unless they leave a triangle too thin. In that case the
    /// triangle is stiffened and nothing moves.
    fn accept(&mut self, positions: Vec<Point>, state: &mut AreaState) -> bool {
        let submesh = &self.system.submesh;
        let areas = submesh.triangle_areas(&positions);
        let mut is_sound = true;
        for (triangle, (&nodes, &area)) in submesh.triangles().iter().zip(&areas).enumerate() {
            // No perimeter in the box reaches 4, so most triangles pass by their area alone. NaN fails.
            if area > 2.0 * THIN_ENOUGH || area >= self.triangle_areas[triangle] {
                continue;
            }
            let thickness = thickness(corners(nodes, &positions));
            for share in submesh.shares[triangle].iter().filter(|_| thickness < THIN_ENOUGH) {
                let constraint = submesh.constraints[share.region as usize] as usize;
                state.given_up[constraint] |= state.areas[constraint] > HOPELESS * state.targets[constraint];
            }
            if thickness.is_nan() || thickness <= THINNEST {
                self.stiffness[triangle] *= 100.0;
                is_sound = false;
            }
        }
        if is_sound {
            self.areas = submesh.region_areas(&areas);
            self.positions = positions;
            self.triangle_areas = areas;
        }
        self.system.is_factored &= is_sound;
        is_sound
    }
}
