//! Newton steps on one system: the whole mesh, or a patch of it.

use super::expectation::Expectation;
use super::goal::Goal;
use super::material::{Material, Shape};
use super::shapes::Shapes;
use super::step::advance;
use super::system::{Request, System};
use crate::geometry::{Point, corners, thickness};
use crate::simd::Ordered;

/// The most that a step asks of a region, as shares of its area.
const LARGEST_SHRINK: f64 = 0.75;
const LARGEST_GROWTH: f64 = 8.0;
/// The pool shrinks at this share of that. Walls that thin faster lock before they are split, and straighten.
const POOL_PACE: f64 = 1.0 / 3.0;
/// A region with a tolerance above this has only to stay inside it.
const LOOSE_TOLERANCE: f64 = 0.02;
/// Below this error the mesh barely moves, so the last factor serves again.
const NEARLY_DONE: f64 = 0.1;
/// A region across the rim of a patch is asked for this share of its part at most, and gives way so much.
const RIM_CHANGE: f64 = 0.4;
const RIM_DAMPING: f64 = 0.3;
/// It may miss that by this share of its whole area.
const RIM_SLACK: f64 = 0.3;
/// So does one that was given up, which is asked for nothing.
const GIVEN_UP_DAMPING: f64 = 1.0;
/// The linear problem may be missed by a share of the error: this times its root, up to the second.
const FORCING: f64 = 0.5;
const ROUGHEST: f64 = 0.3;
/// It need never be met more closely than this share of the tolerance.
const LAST_SLACK: f64 = 0.6;
/// The fit of the expected areas needs this many iterations to begin with.
const FIRST_FITS: usize = 2;
/// The share of the last step's pressures from which the next solve starts.
const CARRIED_PRESSURE: f64 = 0.8;

/// A region's damping rises when it has cut a stride short, and falls when it has not been in the way.
const DAMPING_RISE: f64 = 4.0;
const DAMPING_FALL: f64 = 0.6;
const MOST_DAMPING: f64 = 1.0;
const SHORT_STRIDE: f64 = 0.4;
/// A region has far to shrink while its area is this many times its target.
const TOO_LARGE: f64 = 1.6;

/// Thinner triangles, in box widths, could be folded by rounding.
const THINNEST: f64 = 1e-14;
/// A region stops shrinking at triangles this thin, which leaves them room to move with the others.
const THIN_ENOUGH: f64 = 1e-12;
/// That is, unless it is already within this factor of its target.
const HOPELESS: f64 = 100.0;

pub struct Newton {
    pub system: System,
    pub positions: Vec<Point>,
    pub triangle_areas: Vec<f64>,
    /// Raised for triangles that cut a step short.
    pub stiffness: Vec<f64>,
    expectation: Expectation,
    areas: Vec<f64>,
    /// Each region's area beyond the patch.
    outside: Vec<f64>,
    /// The last step's pressures over its evening, which predict the next step's.
    pressures: Vec<f64>,
}

impl Newton {
    /// `positions` and `stiffness` are by the mesh's nodes and triangles.
    pub fn new(system: System, (positions, stiffness): (&[Point], &[f64]), goal: &Goal) -> Self {
        let layout = &system.layout;
        let positions = layout.gather(positions);
        let triangle_areas = layout.triangle_areas(&positions);
        let own = |all: &[f64]| layout.constraints.iter().map(|&own| all[own as usize]).collect::<Vec<_>>();
        let (areas, source_areas) = if layout.leaves.len() == goal.leaf_count {
            (own(&goal.areas), own(&goal.source_areas))
        } else {
            (layout.region_areas(&triangle_areas), layout.region_areas(&layout.source_areas))
        };
        let outside = layout.constraints.iter().enumerate().map(|(region, &own)| {
            let is_inside = source_areas[region] > (1.0 - 1e-9) * goal.source_areas[own as usize];
            if is_inside { 0.0 } else { goal.areas[own as usize] - areas[region] }
        });
        Self {
            outside: outside.collect(),
            stiffness: layout.leaves.iter().map(|&leaf| stiffness[leaf as usize]).collect(),
            expectation: Expectation::new(source_areas, goal.sea_scale),
            pressures: vec![0.0; areas.len()],
            system,
            positions,
            triangle_areas,
            areas,
        }
    }

    /// Writes into the arrays that `new` read.
    pub fn write(&self, positions: &mut [Point], stiffness: &mut [f64]) {
        let layout = &self.system.layout;
        layout.scatter(&self.positions, positions);
        layout.leaves.iter().zip(&self.stiffness).for_each(|(&leaf, &own)| stiffness[leaf as usize] = own);
    }

    /// The constraints that these steps aim at.
    pub fn aimed<'a>(&'a self, goal: &'a Goal) -> impl Iterator<Item = usize> {
        let constraints = self.system.layout.constraints.iter().map(|&own| own as usize);
        constraints
            .zip(&self.outside)
            .filter(|&(own, &outside)| outside == 0.0 && !goal.given_up[own])
            .map(|pair| pair.0)
    }

    /// Returns the share of a whole step that was taken, and updates the goal's areas.
    pub fn step(&mut self, material: Material, shapes: Option<&Shapes>, goal: &mut Goal) -> f64 {
        let mut error = self.aimed(goal).fold(0.0, |worst, own| goal.error(own).at_least(worst));
        if material == Material::Relaxing {
            error = error.at_least(0.1);
        }
        let evening = material.evening(error);
        let reuses = self.system.is_factored && error < NEARLY_DONE;
        self.system.linearise(&self.positions);
        let forces = (!reuses).then(|| self.factor(material, shapes, evening, goal));
        let forces = forces.filter(|_| evening > 0.0);

        let carried = if reuses { 0.0 } else { CARRIED_PRESSURE * evening };
        let mut pressures: Vec<f64> = self.pressures.iter().map(|pressure| pressure * carried).collect();
        let request = self.request(error, goal);
        let moves = self.system.displacement(forces, &request, &mut pressures);
        self.pressures = pressures.iter().map(|pressure| pressure / evening.at_least(1e-6)).collect();
        let areas = (&self.triangle_areas[..], &self.expectation.areas[..]);
        let stride = advance(&self.system.layout, &self.positions, &moves, areas, &mut self.stiffness);

        self.system.is_factored &= !stride.was_hindered;
        let length = if self.accept(stride.positions, goal) { stride.length } else { 0.0 };
        self.system.work += stride.work;
        self.adjust_damping(&stride.limits, length, goal);
        for ((&own, area), outside) in
            self.system.layout.constraints.iter().zip(&self.areas).zip(&self.outside)
        {
            goal.areas[own as usize] = area + outside;
        }
        length
    }

    fn adjust_damping(&self, limits: &[(u32, f64)], length: f64, goal: &mut Goal) {
        let layout = &self.system.layout;
        let mut is_in_the_way = vec![false; self.areas.len()];
        for &(triangle, _) in
            limits.iter().filter(|&&(_, limit)| length < 1.0 && limit <= 2.0 * length.at_least(0.125))
        {
            layout.shares[triangle as usize]
                .iter()
                .for_each(|share| is_in_the_way[share.region as usize] = true);
        }
        let rise = if length < SHORT_STRIDE { DAMPING_RISE } else { 1.0 };
        for (&own, is_in_the_way) in layout.constraints.iter().zip(is_in_the_way) {
            let damping = &mut goal.damping[own as usize];
            *damping =
                if is_in_the_way { (*damping * rise).at_most(MOST_DAMPING) } else { *damping * DAMPING_FALL };
        }
    }

    /// Factors the stiffness of the mesh as it now lies, and returns the material's forces.
    fn factor(
        &mut self,
        material: Material,
        shapes: Option<&Shapes>,
        evening: f64,
        goal: &Goal,
    ) -> Vec<Point> {
        let layout = &self.system.layout;
        let targets: Vec<f64> = layout.constraints.iter().map(|&own| goal.targets[own as usize]).collect();
        let too_large: Vec<bool> =
            self.areas.iter().zip(&targets).map(|(area, target)| *area > TOO_LARGE * target).collect();
        for _ in 0..if self.expectation.areas.is_empty() { FIRST_FITS } else { 1 } {
            self.expectation.update(layout, &self.areas);
        }
        self.expectation.thicken_stretched(layout, &self.positions, &targets);
        let positions = &self.positions[..];
        let areas = &self.triangle_areas[..];
        let shape = Shape {
            layout,
            positions,
            areas,
            expected: &self.expectation.areas,
            targets: &targets,
            too_large: &too_large,
            land: goal.land,
            shapes,
            mean_target: goal.land / goal.targets.len() as f64,
        };
        let mut weights = self.stiffness.clone();
        let mut forces = material.respond(&shape, evening, &mut weights);
        let stiffness = weights.iter().zip(areas).map(|(weight, area)| weight * area);
        let springs =
            shapes.map(|shapes| shapes.anchor(layout, (positions, goal.land), stiffness, &mut forces));
        self.system.factor(positions, areas, &weights, &springs.unwrap_or_default());
        forces
    }

    fn request(&self, error: f64, goal: &Goal) -> Request {
        // Far from the goal the linear problem is a rough guide, and is solved as roughly.
        let precision = error.at_most(1.0) * (error.sqrt() * FORCING).at_most(ROUGHEST);
        let mut request = Request { changes: Vec::new(), slack: Vec::new(), damping: Vec::new() };
        for ((&own, &area), &outside) in
            self.system.layout.constraints.iter().zip(&self.areas).zip(&self.outside)
        {
            let own = own as usize;
            let size = area.abs();
            let damping = goal.damping[own] * error.at_most(1.0);
            let ratio = goal.targets[own] / size;
            let tolerance = goal.tolerances[own];
            let (change, slack, damping) = if outside != 0.0 {
                // It takes up what the others gain or lose, and a later step passes that on.
                let whole = (area + outside).abs();
                let change = if goal.given_up[own] {
                    0.0
                } else {
                    (goal.targets[own] - whole).at_least(-RIM_CHANGE * size).at_most(RIM_CHANGE * size)
                };
                (change, whole * RIM_SLACK, (RIM_DAMPING * whole / size).at_most(100.0))
            } else if goal.given_up[own] {
                (0.0, f64::INFINITY, GIVEN_UP_DAMPING)
            } else {
                let pace = if goal.pool == Some(own) { POOL_PACE } else { 1.0 };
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

    /// Moves to new positions, unless they leave a triangle too thin. Such a one is stiffened.
    fn accept(&mut self, positions: Vec<Point>, goal: &mut Goal) -> bool {
        let layout = &self.system.layout;
        let areas = layout.triangle_areas(&positions);
        let mut is_sound = true;
        for (triangle, (&nodes, &area)) in layout.triangles().iter().zip(&areas).enumerate() {
            // No perimeter in the box reaches 4, so most triangles pass by their area alone. NaN fails.
            if area > 2.0 * THIN_ENOUGH || area >= self.triangle_areas[triangle] {
                continue;
            }
            let thickness = thickness(corners(nodes, &positions));
            for share in layout.shares[triangle].iter().filter(|_| thickness < THIN_ENOUGH) {
                let own = layout.constraints[share.region as usize] as usize;
                goal.given_up[own] |= goal.areas[own] > HOPELESS * goal.targets[own];
            }
            if thickness.is_nan() || thickness <= THINNEST {
                self.stiffness[triangle] *= 100.0;
                is_sound = false;
            }
        }
        if is_sound {
            self.areas = layout.region_areas(&areas);
            self.positions = positions;
            self.triangle_areas = areas;
        }
        self.system.is_factored &= is_sound;
        is_sound
    }
}
