//! The pipeline: mesh, diffusion, area correction.

use crate::correction::{Aim, correct};
use crate::density::{self, MassTally, Masses};
use crate::diffusion::{Domain, diffuse_blurred, resolution, unfold};
use crate::error::Error;
use crate::geometry::{Point, points_of};
use crate::mesh::{Cover, Mesh, buried_regions, inverted_shares, refine_for_regions};
use crate::problem::{Density, Goal, Phase, Problem, Progress};
use crate::series::Diffused;
use crate::untangle::Untangler;
use crate::warp::{Placement, Warp, least_scale, positions_between, round_for_storage};
use std::rc::Rc;

/// The most of a whole world that the land may grow to take.
const MOST_LAND: f64 = 0.95;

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
    /// Whether the area correction gave up on any frame.
    pub stalled: bool,
    /// Each frame's mean angular distortion of the land, in radians.
    pub distortions: Vec<f64>,
    /// The regions' areas, frame after frame.
    pub areas: Vec<f64>,
}

struct Solver<'a> {
    domain: Domain,
    placement: Placement,
    /// Each frame's node positions and scale. Later frames may refine the mesh.
    frames: Vec<(Vec<Point>, f64)>,
    frame_count: usize,
    /// The last frame's diffusion.
    diffused: Option<Diffused>,
    solution: Solution,
    progress: Progress<'a>,
}

/// `starts` is empty, or holds an earlier solution of the same map for nearly the same targets.
pub fn solve(problem: &Problem, starts: &[Warp], progress: Progress) -> Result<Solution, Error> {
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
    let mut solver = Solver {
        domain,
        placement,
        frames: Vec::new(),
        frame_count,
        diffused: None,
        solution: Solution::default(),
        progress,
    };
    let frames = targets
        .chunks(map.region_count)
        .map(|frame| solver.in_unit_square(frame))
        .collect::<Result<Vec<_>, _>>()?;
    if starts.is_empty() {
        solver.prepare_mesh(&frames, matches!(goal, Goal::Exact { .. }))?;
    }
    let mut finest_tolerance = 1e-2;
    match *goal {
        Goal::Exact { tolerances, preserve_shape, .. } => {
            for (index, ((targets, scale), tolerances)) in
                frames.iter().zip(tolerances.chunks(map.region_count)).enumerate()
            {
                finest_tolerance = tolerances.iter().copied().fold(finest_tolerance, f64::min);
                solver.solve_exactly(&Aim { targets, tolerances }, *scale, preserve_shape, starts.get(index));
            }
        }
        Goal::Blurred { .. } => {
            frames.iter().for_each(|(targets, scale)| solver.blur_regions(targets, *scale, blur))
        }
        Goal::Masses { density, .. } => solver.blur_masses(density, blur)?,
    }
    Ok(solver.finish(finest_tolerance))
}

impl<'a> Solver<'a> {
    /// Targets as areas of the unit square, and the scale that then gives the true ones.
    fn in_unit_square(&self, targets: &[f64]) -> Result<(Vec<f64>, f64), Error> {
        let (land, total) =
            (self.domain.regions.total_area(), targets.iter().sum::<f64>() / self.placement.area());
        let growth = total / land;
        let in_units =
            |growth: f64| targets.iter().map(|target| target / (self.placement.area() * growth)).collect();
        if !self.domain.mesh.wraps {
            let growth = if (growth - 1.0).abs() < 1e-13 { 1.0 } else { growth };
            return Ok((in_units(growth), growth.sqrt()));
        }
        // A whole world cannot be scaled, so its sea gives way instead. With no sea, nothing can.
        let has_sea = land < 0.9999;
        if (growth - 1.0).abs() > 0.01 && (total > MOST_LAND || !has_sea) {
            return Err(Error::NoRoom);
        }
        Ok((in_units(if has_sea { 1.0 } else { growth }), 1.0))
    }

    fn prepare_mesh(&mut self, frames: &[(Vec<f64>, f64)], exact: bool) -> Result<(), Error> {
        let Domain { mesh, cover, regions, .. } = &mut self.domain;
        if !exact {
            refine_for_regions(mesh, cover, regions, &regions.areas);
            return Ok(());
        }
        frames.iter().for_each(|(targets, _)| refine_for_regions(mesh, cover, regions, targets));
        self.solution.inverted = inverted_shares(mesh, cover, regions);
        let buried = buried_regions(mesh, cover, regions);
        if buried.is_empty() { Ok(()) } else { Err(Error::Buried(buried)) }
    }

    /// Reports a phase that takes up the part of this frame from `from` to `to`.
    fn reporter(&self, phase: Phase, from: f64, to: f64) -> impl Fn(f64) + use<'a> {
        let (done, count, progress) = (self.frames.len() as f64, self.frame_count as f64, self.progress);
        move |fraction| progress(phase, 0.1 + 0.9 * (done + from + (to - from) * fraction) / count)
    }

    fn solve_exactly(&mut self, aim: &Aim, scale: f64, mut preserve_shape: f64, start: Option<&Warp>) {
        self.reporter(Phase::Diffusion, 0.0, 0.1)(0.0);
        let is_even =
            aim.targets.iter().zip(&self.domain.regions.areas).all(|(a, b)| (a / b - 1.0).abs() < 1e-11);
        let earlier = self.diffused.take();
        let mut positions = match start {
            Some(start) => start.positions.clone(),
            None if is_even => self.domain.mesh.nodes.clone(),
            None => {
                let diffused = self.diffused.insert(Diffused::new(&mut self.domain, aim.targets));
                match earlier.zip(self.frames.last()) {
                    Some((earlier, (corrected, _))) if preserve_shape == 0.0 => {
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
            let (mut shaped, report) = (positions.clone(), self.reporter(Phase::Correction, 0.1, halfway));
            // If the shapes cannot be kept with exact areas, the areas come first.
            if correct(&mut self.domain, &mut shaped, aim, true, &report) {
                if preserve_shape == 1.0 {
                    return self.frames.push((shaped, scale));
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
        let report = self.reporter(Phase::Correction, halfway, 1.0);
        report(0.0);
        self.solution.stalled |= !correct(&mut self.domain, &mut positions, aim, false, &report);
        self.frames.push((positions, scale));
    }

    fn blur_regions(&mut self, targets: &[f64], scale: f64, blur: f64) {
        let sea = self.domain.sea_density(targets.iter().sum());
        self.blur(scale, blur, density::RING_SPREAD, |size, Domain { regions, .. }| {
            density::of_regions(size, regions, sea, |region| targets[region] / regions.areas[region])
        });
    }

    fn blur_masses(&mut self, density: Density, blur: f64) -> Result<(), Error> {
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
        self.blur(scale, blur, density::POINT_SPREAD, |size, domain| {
            masses.grid(size, &domain.regions, sea, land[0] / total)
        });
        self.solution.tally = masses.tally;
        Ok(())
    }

    fn blur(&mut self, scale: f64, blur: f64, spread: f64, grid: impl Fn(usize, &Domain) -> density::Grid) {
        let report = self.reporter(Phase::Diffusion, 0.0, 1.0);
        report(0.0);
        let (size, blur) = resolution(blur / self.placement.size.x());
        let grid = grid(size, &self.domain);
        let (positions, kept) = diffuse_blurred(&mut self.domain, (grid, spread), blur, &report);
        self.solution.blur = blur * self.placement.size.x();
        self.solution.shortfall = self.solution.shortfall.max(1.0 - kept);
        self.frames.push((positions, scale));
    }

    fn finish(self, tolerance: f64) -> Solution {
        let (mesh, cover) = (Rc::new(self.domain.mesh), self.domain.cover);
        let warps = self.frames.into_iter().map(|(mut positions, scale)| {
            mesh.interpolate_new_nodes(&mut positions);
            let mut rounded = round_for_storage(&mesh, &positions, tolerance);
            // A later frame may have split this one's thinnest triangles down to rounding.
            if least_scale(&mesh, &rounded) <= 0.0 {
                unfold(&mesh, &mut positions, 1e-4);
                rounded = round_for_storage(&mesh, &positions, tolerance);
            }
            Warp::new(mesh.clone(), self.placement, rounded, scale)
        });
        let warps: Vec<Warp> = warps.collect();
        let (areas, distortions): (Vec<_>, _) =
            warps.iter().map(|warp| warp.measure(&cover, self.domain.regions.count())).unzip();
        Solution { warps, distortions, areas: areas.concat(), ..self.solution }
    }
}
