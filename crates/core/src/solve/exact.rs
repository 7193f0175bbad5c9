//! Frames with exact areas: a coarse diffusion, and then the area correction.

use super::{Frame, Solver};
use crate::constraints::Constraints;
use crate::correction::{Shapes, Task, most_nodes};
use crate::diffusion::Domain;
use crate::error::Error;
use crate::mesh::{buried_regions, inverted_shares, overlapping_regions, refine_for_regions};
use crate::problem::{Phase, Progress, TrueShape};
use crate::series::Diffused;
use crate::untangle::Untangler;
use crate::warp::{Warp, positions_between};
use std::rc::Rc;

/// The share of a frame's budget of work for keeping its shapes.
const SHAPE_BUDGET: f64 = 0.5;
/// The share of a frame's budget for the first call of `retarget`.
const RETARGET_BUDGET: f64 = 0.15;
/// Each later call gets this share of what the previous one had.
const RETARGET_DECAY: f64 = 0.8;
/// With more regions than this, saving memory matters more than the time to clip some rings twice.
const MANY_REGIONS: usize = 2000;

impl Solver {
    /// Corrects an exact solution towards new targets, which are near the last ones and in the same order.
    /// The `held` regions count as given up, and all others are tried again. Progress runs from 0 to 1
    /// again.
    pub fn retarget(&mut self, targets: &[f64], held: &[bool], progress: Progress) -> Result<(), Error> {
        let frame_targets = self.frames_in_unit_square(targets)?;
        let budget = RETARGET_BUDGET * RETARGET_DECAY.powi(self.rounds);
        self.rounds += 1;
        for (index, (frame, (targets, scale))) in self.frames.iter_mut().zip(frame_targets).enumerate() {
            let Some(constraints) = &mut frame.constraints else { continue };
            constraints.targets = constraints.totals(&targets);
            frame.scale = scale;
            for (&constraint, &is_held) in constraints.of_region.iter().zip(&held[index * targets.len()..]) {
                constraints.given_up[constraint as usize] = is_held;
            }
            self.domain.mesh.interpolate_new_nodes(&mut frame.positions);
            let on_progress =
                |done| progress(Phase::Correction, (index as f64 + done) / self.frame_count as f64);
            let task = Task {
                shapes: None,
                is_touch_up: true,
                is_rough: false,
                budget,
                resumes: self.frame_count == 1,
                progress: &on_progress,
            };
            self.corrector.correct(&mut self.domain, &mut frame.positions, constraints, task);
        }
        Ok(())
    }

    /// The largest ratio of error to tolerance, for areas that the caller has measured. Each list has one
    /// entry for each region, frame after frame. A pool counts as one region.
    pub fn worst_miss(&self, areas: &[f64], targets: &[f64], tolerances: &[f64]) -> f64 {
        let count = self.domain.regions.count();
        let mut worst = 0.0f64;
        for (index, frame) in self.frames.iter().enumerate() {
            let Some(constraints) = &frame.constraints else { continue };
            let [areas, targets] = [areas, targets].map(|all| constraints.totals(&all[index * count..]));
            for (&constraint, tolerance) in constraints.of_region.iter().zip(&tolerances[index * count..]) {
                worst = worst
                    .max((areas[constraint as usize] / targets[constraint as usize] - 1.0).abs() / tolerance);
            }
        }
        worst
    }

    pub(super) fn prepare_mesh(&mut self, frames: &[Constraints]) -> Result<(), Error> {
        let Domain { mesh, cover, regions, .. } = &mut self.domain;
        frames.iter().for_each(|constraints| {
            refine_for_regions(Rc::make_mut(mesh), cover, regions, constraints, most_nodes(regions))
        });
        cover.forget_split_triangles(mesh);
        self.findings.inverted = inverted_shares(mesh, cover, regions);
        self.findings.overlapping = overlapping_regions(mesh, cover, regions);
        let buried = buried_regions(mesh, cover, regions);
        if buried.is_empty() { Ok(()) } else { Err(Error::Buried(buried)) }
    }

    pub(super) fn solve_exactly(
        &mut self,
        &(ref targets, scale): &(Vec<f64>, f64),
        mut constraints: Constraints,
        (mut preserve_shape, true_shape): (f64, Option<TrueShape>),
        start: Option<&Warp>,
        diffused: &mut Option<Diffused>,
        progress: Progress,
    ) {
        self.phase_progress(progress, Phase::Diffusion, 0.0, 0.1)(0.0);
        let is_even =
            targets.iter().zip(&self.domain.regions.areas).all(|(a, b)| (a / b - 1.0).abs() < 1e-11);
        let earlier = diffused.take();
        let mut positions = match start {
            Some(start) => start.positions.clone(),
            None if is_even => self.domain.mesh.nodes.clone(),
            None => {
                let diffused = diffused.insert(Diffused::new(&mut self.domain, targets));
                match earlier.zip(self.frames.last()) {
                    Some((earlier, Frame { positions: corrected, .. })) if preserve_shape == 0.0 => {
                        diffused.corrected_like(&earlier, corrected, &self.domain.mesh)
                    }
                    _ => diffused.positions.clone(),
                }
            }
        };
        if self.frames.is_empty() && self.domain.regions.count() > MANY_REGIONS {
            self.domain.cover.forget_rings(&self.domain.mesh);
        }
        if start.is_some() || is_even {
            preserve_shape = 0.0;
        }
        self.domain.mesh.interpolate_new_nodes(&mut positions);
        let halfway = if preserve_shape > 0.0 { 0.7 } else { 0.1 };
        if preserve_shape > 0.0 {
            let mut shaped = positions.clone();
            let on_progress = self.phase_progress(progress, Phase::Correction, 0.1, halfway);
            let shapes = Some(Shapes::new(&positions, true_shape));
            let task = Task {
                shapes,
                is_touch_up: false,
                is_rough: self.is_rough,
                budget: SHAPE_BUDGET,
                resumes: false,
                progress: &on_progress,
            };
            // If the shapes cannot be kept with exact areas, the areas come first.
            if self.corrector.correct(&mut self.domain, &mut shaped, &mut constraints.clone(), task) {
                if preserve_shape == 1.0 {
                    return self.frames.push(Frame {
                        positions: shaped,
                        scale,
                        constraints: Some(constraints),
                    });
                }
                self.domain.mesh.interpolate_new_nodes(&mut positions);
                positions = positions_between(
                    &Untangler::of_mesh(&self.domain.mesh),
                    &positions,
                    &shaped,
                    preserve_shape,
                );
            }
            self.domain.mesh.interpolate_new_nodes(&mut positions);
        }
        let on_progress = self.phase_progress(progress, Phase::Correction, halfway, 1.0);
        on_progress(0.0);
        let budget = if preserve_shape > 0.0 { 1.0 - SHAPE_BUDGET } else { 1.0 };
        let task = Task {
            shapes: None,
            is_touch_up: start.is_some(),
            is_rough: self.is_rough,
            budget,
            resumes: false,
            progress: &on_progress,
        };
        self.corrector.correct(&mut self.domain, &mut positions, &mut constraints, task);
        self.frames.push(Frame { positions, scale, constraints: Some(constraints) });
    }
}
