//! Corrects the regions' areas by Newton's method, since the diffusion's grid cannot resolve small regions.
//!
//! Each step finds the displacement of least weighted strain that gives the wanted changes of area, and
//! goes as far along it as it can without folding a triangle.

mod areas;
mod effort;
mod expectation;
mod material;
mod newton;
mod patch;
mod preconditioner;
mod refine;
mod scope;
mod shapes;
mod state;
mod step;
mod submesh;
mod system;
#[cfg(test)]
mod tests;

pub use effort::most_nodes;
pub use shapes::Shapes;

use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::Point;
use effort::Effort;
use material::Material;
use scope::Scope;
use state::AreaState;
use system::System;

/// The limits on the number of steps that pull regions towards their shapes.
const LEAST_RELAXING_STEPS: usize = 2;
const MOST_RELAXING_STEPS: usize = 12;
/// A region takes its shape within a step of nearing its size. So the last relaxing step is the one that
/// starts with at most this share of the regions far from their targets.
const FEW_FAR: f64 = 0.05;
/// The progress reaches one half after this many steps.
const HALFWAY_STEPS: f64 = 10.0;
/// After steps on patches have cost as much as this many steps on the whole mesh, one on the whole mesh
/// spreads the strain that they built up.
const PATCH_WORK: f64 = 4.0;
/// If the steps stall with every region within this factor of its target, the material's forces are the
/// likely cause. They are then turned off, and no region is given up.
const NEARLY_THERE: f64 = 1.1;
/// At a stall, a region is given up if its |ln(area / target)| is above this share of the worst region's.
const STUCK: f64 = 0.3;
/// A rough correction ends once no error is above this. From here, the next needs only a step or two.
const ROUGH_ERROR: f64 = 0.01;
/// A hard correction is costly once it has spent this share of its budget, which is all that the next one
/// has.
const COSTLY_SHARE: f64 = 0.15;

/// What one correction is to do, besides meeting its constraints.
pub struct Task<'a> {
    /// The shapes to keep. Without them, the result keeps the look that diffusion gave it.
    pub shapes: Option<Shapes<'a>>,
    /// Whether the shapes are final, so that only the areas need a small correction.
    pub is_touch_up: bool,
    /// Whether the targets will be adjusted afterwards, which would waste the last steps towards them.
    pub is_rough: bool,
    /// The share of a frame's budget that it may spend.
    pub budget: f64,
    /// Whether the positions are those that the last correction left.
    pub resumes: bool,
    pub progress: &'a dyn Fn(f64),
}

/// Keeps the system of the whole mesh from one correction to the next.
#[derive(Default)]
pub struct Corrector {
    whole: Option<System>,
    /// The `Constraints::of_region` for which that system was built.
    of_region: Vec<u32>,
}

impl Corrector {
    /// Moves the nodes until each constraint is met or given up, and says if all were met. The mesh
    /// is refined where it is in the way.
    #[inline(never)]
    pub fn correct(
        &mut self,
        domain: &mut Domain,
        positions: &mut Vec<Point>,
        constraints: &mut Constraints,
        task: Task,
    ) -> bool {
        let is_current = |system: &System| system.submesh.nodes.len() == domain.mesh.nodes.len();
        if self.of_region != constraints.of_region || !self.whole.as_ref().is_some_and(is_current) {
            self.whole = None;
            self.of_region = constraints.of_region.clone();
        }
        self.whole.iter_mut().for_each(|system| system.is_factored &= task.resumes);
        let effort = Effort::new(&domain.regions, task.budget);
        let mut scope = Scope::new(domain, positions, constraints, &mut self.whole, effort);
        let mut steps = 0.0;
        let mut on_progress = || {
            (task.progress)(steps / (steps + HALFWAY_STEPS));
            steps += 1.0;
        };
        let material = match task.shapes {
            Some(shapes) => {
                relax(&mut scope, shapes, &mut on_progress);
                Material::Relaxed
            }
            None if task.is_touch_up => Material::Settling,
            None => Material::Even,
        };
        converge(&mut scope, material, task.is_rough, &mut on_progress);
        let is_left_rough = task.is_rough && is_roughly_done(&scope.state, &scope.effort);
        let missed = scope.finish();
        if !is_left_rough {
            constraints.given_up = missed;
        }
        !constraints.given_up.contains(&true)
    }
}

fn relax(scope: &mut Scope, mut shapes: Shapes, on_progress: &mut dyn FnMut()) {
    for step in 1..=MOST_RELAXING_STEPS {
        let far_share = scope.state.off_by(patch::FAR).count() as f64 / scope.state.areas.len() as f64;
        on_progress();
        scope.relax(&mut shapes);
        if step >= LEAST_RELAXING_STEPS && far_share <= FEW_FAR {
            break;
        }
    }
}

/// The last steps of a costly correction may be many, so they are not left to the next, which has less
/// budget.
fn is_roughly_done(state: &AreaState, effort: &Effort) -> bool {
    let is_costly = state.is_hard && effort.has_spent(COSTLY_SHARE);
    !is_costly && (0..state.areas.len()).all(|constraint| state.error(constraint) <= ROUGH_ERROR)
}

fn converge(scope: &mut Scope, mut material: Material, is_rough: bool, on_progress: &mut dyn FnMut()) {
    let mut patch_work = 0.0;
    let mut was_over_budget = false;
    // Every step adds work, so the budget bounds this loop.
    while !scope.effort.is_spent() {
        let Scope { state, effort, .. } = scope;
        effort.record(state.miss());
        let just_went_over = effort.is_over_budget() && !std::mem::replace(&mut was_over_budget, true);
        if effort.has_stalled() || just_went_over {
            let worst = state.off_by(1.0).map(|constraint| state.factor(constraint)).fold(1.0, f64::max);
            if worst > NEARLY_THERE || material != Material::Even {
                let stuck = worst.powf(STUCK);
                state.give_up_beyond(if was_over_budget { stuck.min(patch::FAR) } else { stuck });
            }
            material = material.without_pull();
            effort.restart(state.miss());
        }
        if state.off_by(1.0).next().is_none() || is_rough && is_roughly_done(state, effort) {
            break;
        }
        // A patch that makes no progress may be too small, so the whole mesh gets a step now and then.
        let needs_room = effort.idle_steps > 6 && effort.idle_steps % 4 == 0;
        on_progress();
        scope.refine(material);
        scope.choose(needs_room || patch_work > PATCH_WORK);
        let share = scope.step(material, None);
        patch_work = if share < 1.0 { patch_work + share } else { 0.0 };
    }
}
