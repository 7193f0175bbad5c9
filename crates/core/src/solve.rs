//! The pipeline: mesh, diffusion, area correction.

use crate::constraints::Constraints;
use crate::correction::{Corrector, Shapes, Task, most_nodes};
use crate::density::{self, MassTally, Masses};
use crate::diffusion::{Domain, diffuse_blurred, resolution, unfold};
use crate::error::Error;
use crate::geometry::{Point, points_of};
use crate::mesh::{Cover, Mesh, buried_regions, inverted_shares, refine_for_regions};
use crate::problem::{Density, Goal, Phase, Problem, Progress, TrueShape};
use crate::series::Diffused;
use crate::untangle::Untangler;
use crate::warp::{Placement, Warp, least_scale, positions_between, round_for_storage};
use std::rc::Rc;

/// The most of a whole world that the land may grow to take.
const MOST_LAND: f64 = 0.95;
/// The sea makes up for land that shrinks to this share of its area. Beyond it, that would draw the
/// continents out into threads, so the world as a whole is scaled down, as a planar map is.
const LEAST_GROWTH: f64 = 0.1;
/// The shares of a frame's budget of work for keeping its shapes, and for each further aim.
const SHAPE_BUDGET: f64 = 0.5;
const FURTHER_BUDGET: f64 = 0.06;

#[derive(Default)]
pub struct Solution {
    /// One for each frame, on one mesh.
    pub warps: Vec<Warp>,
    /// For each region, the area that its rings enclose backwards, over its net area.
    pub inverted: Vec<f64>,
    /// The blur that was used, which is larger than the one asked for if no grid resolves that.
    pub blur: f64,
    /// The share of a blurred displacement that had to be given up to keep the mesh unfolded.
    pub shortfall: f64,
    pub tally: MassTally,
    /// For an exact goal, the regions that could not be brought to their targets, frame after frame.
    pub given_up: Vec<bool>,
    /// Each frame's mean angular distortion of the land, in radians.
    pub distortions: Vec<f64>,
    /// The regions' areas, frame after frame.
    pub areas: Vec<f64>,
}

/// A solved map, which can be corrected further.
pub struct Solver {
    domain: Domain,
    placement: Placement,
    corrector: Corrector,
    frames: Vec<Frame>,
    frame_count: usize,
    most_growth: f64,
    /// All of the solution that does not follow from the frames.
    findings: Solution,
}

struct Frame {
    /// Later frames may refine the mesh, and then these lack its newest nodes.
    positions: Vec<Point>,
    scale: f64,
    /// As areas of the unit square. A blurred frame has none.
    constraints: Option<Constraints>,
}

impl Solver {
    /// `starts` is empty, or holds an earlier solution of the same map for nearly the same targets.
    pub fn new(problem: &Problem, starts: &[Warp], progress: Progress) -> Result<Self, Error> {
        let Problem { map, goal } = problem;
        let (targets, blur) = match *goal {
            Goal::Exact { targets, .. } => (targets, 0.0),
            Goal::Blurred { targets, blur } => (targets, blur),
            Goal::Masses { blur, .. } => (&[][..], blur),
        };
        progress(Phase::Mesh, 0.0);
        let (placement, mesh) = match starts.first() {
            Some(start) => (start.placement, Mesh::clone(&start.mesh)),
            None => (Placement::around(map, targets, 4.0 * blur), Mesh::new(map.world.is_some())),
        };
        let regions = placement.regions(map);
        let domain = Domain { cover: Cover::new(&regions, &mesh), mesh, regions, height: placement.height() };
        let frame_count = (targets.len() / map.region_count).max(1);
        let mut solver = Self {
            domain,
            placement,
            corrector: Corrector::default(),
            frames: Vec::new(),
            frame_count,
            most_growth: map.most_growth,
            findings: Solution::default(),
        };
        let frames = solver.frames_in_unit_square(targets)?;
        match *goal {
            Goal::Exact { tolerances, pooled, preserve_shape, .. } => {
                let rules = tolerances.chunks(map.region_count).zip(pooled.chunks(map.region_count));
                let constraints = frames.iter().zip(rules);
                let constraints: Vec<_> =
                    constraints.map(|(frame, rule)| Constraints::new(&frame.0, rule.0, rule.1)).collect();
                if starts.is_empty() {
                    solver.prepare_mesh(&constraints)?;
                }
                let in_unit_square = map
                    .true_shape
                    .map(|shape| move |at: Point| shape(placement.origin + at * placement.size));
                let true_shape = in_unit_square.as_ref().map(|shape| shape as TrueShape);
                let mut diffused = None;
                for (index, (frame, constraints)) in frames.iter().zip(constraints).enumerate() {
                    let start = starts.get(index);
                    solver.solve_exactly(
                        frame,
                        constraints,
                        (preserve_shape, true_shape),
                        start,
                        &mut diffused,
                        progress,
                    );
                }
            }
            Goal::Blurred { .. } => {
                solver.resolve_land();
                frames
                    .iter()
                    .for_each(|(targets, scale)| solver.blur_regions(targets, *scale, blur, progress))
            }
            Goal::Masses { density, .. } => {
                solver.resolve_land();
                solver.blur_masses(density, blur, progress)?
            }
        }
        Ok(solver)
    }

    /// Corrects an exact solution towards targets that are near the last ones, and laid out as they
    /// were. The regions that were given up keep their areas. Progress runs from 0 to 1 again.
    pub fn aim_again(&mut self, targets: &[f64], progress: Progress) -> Result<(), Error> {
        let aims = self.frames_in_unit_square(targets)?;
        for (index, (frame, (targets, scale))) in self.frames.iter_mut().zip(aims).enumerate() {
            let Some(constraints) = &mut frame.constraints else { continue };
            (constraints.targets, frame.scale) = (constraints.totals(&targets), scale);
            self.domain.mesh.interpolate_new_nodes(&mut frame.positions);
            let report = |done| progress(Phase::Correction, (index as f64 + done) / self.frame_count as f64);
            let task = Task {
                shapes: None,
                budget: FURTHER_BUDGET,
                resumes: self.frame_count == 1,
                progress: &report,
            };
            self.corrector.correct(&mut self.domain, &mut frame.positions, constraints, task);
        }
        Ok(())
    }

    /// The largest error over its tolerance, for areas by a measure of the caller's. All are laid out
    /// as the goal's targets. A pool counts as one region, and those that were given up do not count.
    pub fn worst_miss(&self, areas: &[f64], targets: &[f64], tolerances: &[f64]) -> f64 {
        let count = self.domain.regions.count();
        let mut worst = 0.0f64;
        for (index, frame) in self.frames.iter().enumerate() {
            let Some(constraints) = &frame.constraints else { continue };
            let [areas, targets] = [areas, targets].map(|all| constraints.totals(&all[index * count..]));
            for (&own, tolerance) in constraints.of_region.iter().zip(&tolerances[index * count..]) {
                if !constraints.given_up[own as usize] {
                    worst = worst.max((areas[own as usize] / targets[own as usize] - 1.0).abs() / tolerance);
                }
            }
        }
        worst
    }

    fn frames_in_unit_square(&self, targets: &[f64]) -> Result<Vec<(Vec<f64>, f64)>, Error> {
        targets.chunks(self.domain.regions.count()).map(|frame| self.in_unit_square(frame)).collect()
    }

    /// Targets as areas of the unit square, and the scale that then gives the true ones.
    fn in_unit_square(&self, targets: &[f64]) -> Result<(Vec<f64>, f64), Error> {
        let (land, total) =
            (self.domain.regions.total_area(), targets.iter().sum::<f64>() / self.placement.area());
        let growth = total / land;
        let in_units =
            |growth: f64| targets.iter().map(|target| target / (self.placement.area() * growth)).collect();
        if !self.domain.mesh.wraps {
            let growth = if (growth - 1.0).abs() < 1e-13 { 1.0 } else { growth };
            let growth = growth.min(self.most_growth);
            return Ok((in_units(growth), growth.sqrt()));
        }
        if growth < LEAST_GROWTH && land < 0.9999 {
            // The land's own growth goes back to 1 by degrees, so that a series has no jump.
            let scale = growth / (LEAST_GROWTH * LEAST_GROWTH / growth).min(1.0);
            return Ok((in_units(scale), scale.sqrt()));
        }
        // A whole world cannot grow, so its sea gives way instead. With no sea, nothing can.
        let has_sea = land < 0.9999;
        if (growth - 1.0).abs() > 0.01 && (total > MOST_LAND || !has_sea) {
            return Err(Error::NoRoom);
        }
        Ok((in_units(if has_sea { 1.0 } else { growth }), 1.0))
    }

    fn resolve_land(&mut self) {
        let Domain { mesh, cover, regions, .. } = &mut self.domain;
        let unchanged =
            Constraints::new(&regions.areas, &vec![0.0; regions.count()], &vec![false; regions.count()]);
        refine_for_regions(mesh, cover, regions, &unchanged, most_nodes(regions));
    }

    fn prepare_mesh(&mut self, frames: &[Constraints]) -> Result<(), Error> {
        let Domain { mesh, cover, regions, .. } = &mut self.domain;
        frames.iter().for_each(|constraints| {
            refine_for_regions(mesh, cover, regions, constraints, most_nodes(regions))
        });
        self.findings.inverted = inverted_shares(mesh, cover, regions);
        let buried = buried_regions(mesh, cover, regions);
        if buried.is_empty() { Ok(()) } else { Err(Error::Buried(buried)) }
    }

    /// Reports a phase that takes up the part of this frame from `from` to `to`.
    fn reporter<'a>(
        &self,
        progress: Progress<'a>,
        phase: Phase,
        from: f64,
        to: f64,
    ) -> impl Fn(f64) + use<'a> {
        let (done, count) = (self.frames.len() as f64, self.frame_count as f64);
        move |fraction| progress(phase, 0.1 + 0.9 * (done + from + (to - from) * fraction) / count)
    }

    fn solve_exactly(
        &mut self,
        &(ref targets, scale): &(Vec<f64>, f64),
        mut constraints: Constraints,
        (mut preserve_shape, true_shape): (f64, Option<TrueShape>),
        start: Option<&Warp>,
        diffused: &mut Option<Diffused>,
        progress: Progress,
    ) {
        self.reporter(progress, Phase::Diffusion, 0.0, 0.1)(0.0);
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
        if start.is_some() || is_even {
            preserve_shape = 0.0;
        }
        self.domain.mesh.interpolate_new_nodes(&mut positions);
        let halfway = if preserve_shape > 0.0 { 0.7 } else { 0.1 };
        if preserve_shape > 0.0 {
            let (mut shaped, report) =
                (positions.clone(), self.reporter(progress, Phase::Correction, 0.1, halfway));
            let shapes = Some(Shapes::new(&positions, true_shape));
            let task = Task { shapes, budget: SHAPE_BUDGET, resumes: false, progress: &report };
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
        let report = self.reporter(progress, Phase::Correction, halfway, 1.0);
        report(0.0);
        let budget = if preserve_shape > 0.0 { 1.0 - SHAPE_BUDGET } else { 1.0 };
        let task = Task { shapes: None, budget, resumes: false, progress: &report };
        self.corrector.correct(&mut self.domain, &mut positions, &mut constraints, task);
        self.frames.push(Frame { positions, scale, constraints: Some(constraints) });
    }

    fn blur_regions(&mut self, targets: &[f64], scale: f64, blur: f64, progress: Progress) {
        let sea = self.domain.sea_density(targets.iter().sum());
        self.blur(scale, blur, progress, density::RING_SPREAD, |size, Domain { regions, .. }| {
            density::of_regions(size, regions, sea, |region| targets[region] / regions.areas[region])
        });
    }

    fn blur_masses(&mut self, density: Density, blur: f64, progress: Progress) -> Result<(), Error> {
        let Domain { mesh, cover, regions, height } = &self.domain;
        let points = points_of(density.coordinates).map(|point| self.placement.to_unit(point));
        let weighted = points.zip(density.masses.iter().copied());
        let masses = Masses::settle(
            weighted,
            (density.distant, density.offshore),
            (mesh, cover, regions),
            Point::new(1.0, *height),
        );
        let total: f64 = masses.tally.by_region.iter().sum();
        if total <= 0.0 {
            return Err(Error::NoMass);
        }
        let area =
            density.area_per_mass.map_or(regions.total_area() * self.placement.area(), |each| each * total);
        let (land, scale) = self.in_unit_square(&[area])?;
        let sea = self.domain.sea_density(land[0]);
        self.blur(scale, blur, progress, density::POINT_SPREAD, |size, domain| {
            masses.grid(size, &domain.regions, sea, land[0] / total)
        });
        self.findings.tally = masses.tally;
        Ok(())
    }

    fn blur(
        &mut self,
        scale: f64,
        blur: f64,
        progress: Progress,
        spread: f64,
        grid: impl Fn(usize, &Domain) -> density::Grid,
    ) {
        let report = self.reporter(progress, Phase::Diffusion, 0.0, 1.0);
        report(0.0);
        let (size, blur) = resolution(blur / self.placement.size.x());
        let grid = grid(size, &self.domain);
        let (positions, kept) = diffuse_blurred(&mut self.domain, (grid, spread), blur, &report);
        self.findings.blur = blur * self.placement.size.x();
        self.findings.shortfall = self.findings.shortfall.max(1.0 - kept);
        self.frames.push(Frame { positions, scale, constraints: None });
    }

    /// The warps as they are stored, and what they do.
    pub fn solution(&self) -> Solution {
        let Domain { mesh, cover, regions, .. } = &self.domain;
        let mesh = Rc::new(mesh.clone());
        let constraints = || self.frames.iter().filter_map(|frame| frame.constraints.as_ref());
        let tolerance = constraints().flat_map(|frame| &frame.tolerances).copied().fold(1e-2, f64::min);
        let warps = self.frames.iter().map(|frame| {
            let mut positions = frame.positions.clone();
            mesh.interpolate_new_nodes(&mut positions);
            let mut rounded = round_for_storage(&mesh, &positions, tolerance);
            // A later frame may have split this one's thinnest triangles down to rounding.
            if least_scale(&mesh, &rounded) <= 0.0 {
                unfold(&mesh, &mut positions, 1e-4);
                rounded = round_for_storage(&mesh, &positions, tolerance);
            }
            Warp::new(mesh.clone(), self.placement, rounded, frame.scale)
        });
        let warps: Vec<Warp> = warps.collect();
        let (areas, distortions): (Vec<_>, _) =
            warps.iter().map(|warp| warp.measure(cover, regions.count())).unzip();
        Solution {
            warps,
            distortions,
            areas: areas.concat(),
            given_up: constraints().flat_map(|frame| frame.spread(&frame.given_up)).collect(),
            inverted: self.findings.inverted.clone(),
            tally: self.findings.tally.clone(),
            ..self.findings
        }
    }
}
