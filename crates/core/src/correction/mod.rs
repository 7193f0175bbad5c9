//! Newton steps on the regions' areas, for all that a grid cannot see.
//!
//! Each step takes the displacement of least weighted strain that gives the wanted changes of
//! area, and goes as far along it as leaves every triangle open.

mod areas;
mod expectation;
mod material;
mod newton;
mod step;
mod system;

use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::Point;
use material::Material;
use newton::Newton;

const MAX_STEPS: usize = 300;
/// The solver gives up after this many steps in a row that gain less than `NOTABLE_GAIN`.
const PATIENCE: usize = 40;
const NOTABLE_GAIN: f64 = 0.98;
/// A step that leaves more than this share of the miss is a reason to refine the mesh.
const IDLE_GAIN: f64 = 0.95;
/// The last steps before giving up aim at the areas alone, since the pull for the look disturbs them.
const SETTLING_STEPS: usize = 25;
/// Steps that relax the shapes. More change nothing that can be seen.
const RELAXING_STEPS: usize = 12;

/// Moves the nodes until every region is within its tolerance, and says if that was reached. If
/// not, they are left at the best positions found. The mesh is refined where it is in the way.
#[inline(never)]
pub fn correct(
    domain: &mut Domain,
    positions: &mut Vec<Point>,
    constraints: &mut Constraints,
    keep_shapes: bool,
    progress: &dyn Fn(f64),
) -> bool {
    let mut newton = Newton::new(domain, positions, constraints);
    let relaxing = if keep_shapes { RELAXING_STEPS } else { 0 };
    let (mut best, mut milestone, mut milestone_step) = (f64::INFINITY, f64::INFINITY, 0);
    let (mut converged, mut missed) = (false, Vec::new());
    for step in 0..MAX_STEPS {
        let miss = newton.miss();
        if step > relaxing && miss > IDLE_GAIN * best {
            newton.count_idle_step();
        }
        if miss < best || step <= relaxing {
            best = miss;
            newton.write(&domain.mesh, positions);
            missed = newton.missed();
        }
        converged = miss == 0.0 && step >= relaxing;
        if miss < NOTABLE_GAIN * milestone || step <= relaxing {
            (milestone, milestone_step) = (miss, step);
        }
        if converged || step > milestone_step + PATIENCE {
            break;
        }
        progress(step as f64 / (step + relaxing + 8) as f64);
        if newton.is_held_back() {
            newton.refine(domain);
        }
        let material = match step {
            _ if step < relaxing => Material::Relaxing,
            _ if keep_shapes => Material::Relaxed,
            _ if step + SETTLING_STEPS > MAX_STEPS.min(milestone_step + PATIENCE) => Material::Settling,
            _ => Material::Even,
        };
        if !newton.step(material) {
            break;
        }
    }
    domain.mesh.interpolate_new_nodes(positions);
    constraints.given_up.iter_mut().zip(missed).for_each(|(given_up, missed)| *given_up |= missed);
    converged
}
