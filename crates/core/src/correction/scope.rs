//! Where the steps are taken: on the whole mesh, or on a patch around the regions that are far off.

use super::effort::{Effort, most_nodes};
use super::material::Material;
use super::newton::Newton;
use super::patch::{FAR, patch_around};
use super::refine::{blocking_leaves, has_many_needles, split_needles};
use super::shapes::Shapes;
use super::state::AreaState;
use super::system::System;
use crate::constraints::Constraints;
use crate::diffusion::Domain;
use crate::geometry::Point;
use std::rc::Rc;

/// A patch is worth building if it has at most this share of the leaves now in use.
const LARGEST_PATCH: f64 = 0.5;
/// The work for each leaf of these three: a pass over the mesh, a step without its linear algebra, and
/// building a system.
const PASS_WORK: f64 = 40.0;
const STEP_WORK: f64 = 300.0;
const BUILD_WORK: f64 = 500.0;
/// An error below this comes from rounding under a very fine tolerance, so the region is not reported as
/// given up, and can be corrected again.
const NEAR_MISS: f64 = 1e-6;

pub struct Scope<'a> {
    pub state: AreaState,
    pub effort: Effort,
    domain: &'a mut Domain,
    constraints: &'a Constraints,
    /// While `newton` exists, it has newer values than `positions` and `stiffness`. Both are indexed as in
    /// the whole mesh.
    positions: &'a mut Vec<Point>,
    stiffness: Vec<f64>,
    newton: Option<Newton>,
    /// The whole mesh's system, while it is not in use.
    whole: &'a mut Option<System>,
    /// How many leaves the far regions had when a patch was last looked for.
    far_leaves: usize,
}

impl<'a> Scope<'a> {
    pub fn new(
        domain: &'a mut Domain,
        positions: &'a mut Vec<Point>,
        constraints: &'a Constraints,
        whole: &'a mut Option<System>,
        effort: Effort,
    ) -> Self {
        let state = AreaState::new(domain, positions, constraints);
        let stiffness = vec![1.0; domain.mesh.triangles.len()];
        Self { state, effort, domain, constraints, positions, stiffness, newton: None, whole, far_leaves: 0 }
    }

    /// Writes the positions, and returns which constraints are given up.
    pub fn finish(mut self) -> Vec<bool> {
        self.close_newton();
        (0..self.constraints.count()).map(|constraint| self.state.error(constraint) > NEAR_MISS).collect()
    }

    /// Takes a step in the scope that was chosen, and returns that scope's share of the leaves.
    pub fn step(&mut self, material: Material, shapes: Option<&Shapes>) -> f64 {
        let Some(newton) = &mut self.newton else { return 1.0 };
        self.effort.lost_steps += 1.0 - newton.step(material, shapes, &mut self.state);
        let size = newton.stiffness.len() as f64;
        self.effort.work += std::mem::take(&mut newton.system.work)
            + STEP_WORK * size
            + PASS_WORK * self.constraints.count() as f64;
        size / self.state.leaf_count as f64
    }

    /// Takes a step of the whole mesh towards the regions' shapes.
    pub fn relax(&mut self, shapes: &mut Shapes) {
        if self.effort.is_over_budget() {
            return;
        }
        self.refine(Material::Relaxing);
        self.choose(true);
        self.newton
            .iter()
            .for_each(|newton| shapes.follow(&self.domain.mesh, &newton.system.submesh, &newton.positions));
        self.step(Material::Relaxing, Some(shapes));
    }

    /// Chooses where the next step is taken. A patch is kept while it has regions that are far off, and a
    /// smaller one is built when few such regions remain.
    pub fn choose(&mut self, must_be_whole: bool) {
        let state = &self.state;
        let size = self.newton.as_ref().map_or(state.leaf_count, |newton| newton.stiffness.len());
        let has_work = |newton: &Newton| {
            newton.active_constraints(state).any(|constraint| state.factor(constraint) > FAR)
        };
        let stays = !must_be_whole && size < state.leaf_count && self.newton.as_ref().is_some_and(has_work);
        let far: Vec<usize> = if must_be_whole { Vec::new() } else { state.off_by(FAR).collect() };
        let far_leaves: usize = far.iter().map(|&constraint| state.leaf_counts[constraint] as usize).sum();
        let most = (LARGEST_PATCH * if stays { size } else { state.leaf_count } as f64) as usize;
        if far_leaves > 0 && 2 * far_leaves < if stays { most.min(self.far_leaves) } else { most } {
            self.far_leaves = far_leaves;
            self.effort.work += PASS_WORK * state.leaf_count as f64;
            self.newton.iter().for_each(|newton| newton.write(self.positions, &mut self.stiffness));
            if let Some(leaves) =
                patch_around((self.domain, self.positions), (state, self.constraints), &far, most)
            {
                self.close_newton();
                self.whole.iter_mut().for_each(|system| system.is_factored = false);
                let system = self.build(leaves);
                return self.open_newton(system);
            }
        }
        if !stays && (self.newton.is_none() || size < self.state.leaf_count) {
            self.close_newton();
            let system = self.whole.take().unwrap_or_else(|| self.build(self.domain.mesh.leaves().to_vec()));
            self.open_newton(system);
        }
    }

    /// Splits the triangles that are in the way, if it is time to. That leaves the warp as it is.
    pub fn refine(&mut self, material: Material) {
        let Some(newton) = &self.newton else { return };
        let is_held_back = self.effort.is_held_back();
        let most_nodes = most_nodes(&self.domain.regions);
        if self.effort.is_over_budget()
            || self.domain.mesh.nodes.len() >= most_nodes
            || !is_held_back
                && (material == Material::Settling || !has_many_needles(self.domain, newton, &self.state))
        {
            return;
        }
        let leaves = newton.system.submesh.leaves.clone();
        let known = self.domain.mesh.splits.len();
        let in_the_way = if is_held_back { blocking_leaves(newton, &self.state) } else { Vec::new() };
        self.close_newton();
        Rc::make_mut(&mut self.domain.mesh).split_up_to(&in_the_way, most_nodes);
        split_needles((self.domain, self.positions), leaves, (self.state.land, self.constraints), most_nodes);
        if is_held_back {
            self.effort.lost_steps = 0.0;
            self.state.is_hard = true;
        }
        for &parent in &self.domain.mesh.splits[known..] {
            self.stiffness.extend([self.stiffness[parent as usize].sqrt(); 2]);
            *self.whole = None;
        }
        self.state.measure(self.domain, self.positions, self.constraints);
        self.effort.work += PASS_WORK * self.state.leaf_count as f64;
    }

    fn build(&mut self, leaves: Vec<u32>) -> System {
        self.effort.work += BUILD_WORK * leaves.len() as f64;
        System::new(self.domain, leaves, self.constraints)
    }

    fn open_newton(&mut self, system: System) {
        self.newton = Some(Newton::new(system, (self.positions, &self.stiffness), &self.state));
    }

    fn close_newton(&mut self) {
        let Some(newton) = self.newton.take() else { return };
        newton.write(self.positions, &mut self.stiffness);
        if newton.stiffness.len() == self.state.leaf_count {
            *self.whole = Some(newton.system);
        }
    }
}
