//! The pipeline: mesh, diffusion, area correction.

mod blurred;
mod exact;

use crate::constraints::Constraints;
use crate::correction::Corrector;
use crate::density::MassTally;
use crate::diffusion::{Domain, unfold};
use crate::error::Error;
use crate::geometry::Point;
use crate::mesh::{Cover, Mesh};
use crate::problem::{Goal, Phase, Problem, Progress, TrueShape};
use crate::warp::{Placement, Warp, least_scale, round_for_storage};
use std::rc::Rc;

/// The largest share of a whole world that the land may grow to cover.
const MOST_LAND: f64 = 0.95;
/// On a whole world, the sea grows as the land shrinks, down to this share of the land's area. Any further
/// would stretch the continents into slivers, so the whole world is scaled down instead, as a planar map
/// is.
const LEAST_GROWTH: f64 = 0.3;

#[derive(Default)]
pub struct Solution {
    /// One for each frame, on one mesh.
    pub warps: Vec<Warp>,
    /// For each region, the area that its rings enclose backwards, over its net area.
    pub inverted: Vec<f64>,
    /// Pairs of a region and one that covers a large share of it.
    pub overlapping: Vec<[u32; 2]>,
    /// The blur that was used, which is larger than the one asked for if no grid resolves that.
    pub blur: f64,
    /// The share of a blurred displacement that had to be given up to keep the mesh unfolded.
    pub shortfall: f64,
    pub tally: MassTally,
    /// For an exact goal, the regions that could not be brought to their targets, frame after frame.
    pub given_up: Vec<bool>,
    /// Each frame's mean angular distortion of the land, in radians.
    pub distortions: Vec<f64>,
}

/// A solved map, which can be corrected further.
pub struct Solver {
    domain: Domain,
    placement: Placement,
    corrector: Corrector,
    frames: Vec<Frame>,
    frame_count: usize,
    /// How many times `retarget` has been called.
    rounds: i32,
    most_growth: f64,
    /// See `Problem::is_rough`.
    is_rough: bool,
    /// The parts of the solution that are not computed from the frames.
    findings: Solution,
}

struct Frame {
    /// Later frames may refine the mesh, and then these lack its newest nodes.
    positions: Vec<Point>,
    scale: f64,
    /// The targets here are areas in the unit square. A blurred frame has no constraints.
    constraints: Option<Constraints>,
}

impl Solver {
    /// `starts` is empty, or holds an earlier solution of the same map for nearly the same targets.
    pub fn new(problem: &Problem, starts: &[Warp], progress: Progress) -> Result<Self, Error> {
        let Problem { map, goal, is_rough } = problem;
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
        let regions = Rc::new(placement.regions(map));
        let domain = Domain {
            cover: Cover::new(&regions, &mesh),
            mesh: Rc::new(mesh),
            regions,
            height: placement.height(),
        };
        let frame_count = (targets.len() / map.region_count).max(1);
        let mut solver = Self {
            domain,
            placement,
            corrector: Corrector::default(),
            frames: Vec::new(),
            frame_count,
            rounds: 0,
            most_growth: map.most_growth,
            is_rough: *is_rough,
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

    fn frames_in_unit_square(&self, targets: &[f64]) -> Result<Vec<(Vec<f64>, f64)>, Error> {
        targets.chunks(self.domain.regions.count()).map(|frame| self.in_unit_square(frame)).collect()
    }

    /// Converts targets to areas in the unit square. Also returns the scale of lengths that turns the
    /// result into the true areas.
    fn in_unit_square(&self, targets: &[f64]) -> Result<(Vec<f64>, f64), Error> {
        let land = self.domain.regions.total_area();
        let total = targets.iter().sum::<f64>() / self.placement.area();
        let growth = total / land;
        let in_units =
            |growth: f64| targets.iter().map(|target| target / (self.placement.area() * growth)).collect();
        if !self.domain.mesh.wraps {
            let growth = if (growth - 1.0).abs() < 1e-13 { 1.0 } else { growth };
            let growth = growth.min(self.most_growth);
            return Ok((in_units(growth), growth.sqrt()));
        }
        if growth < LEAST_GROWTH && land < 0.9999 {
            // As the world is scaled down, the land's share of it returns gradually to what it was, so that
            // a series has no jump.
            let scale = growth / (LEAST_GROWTH * LEAST_GROWTH / growth).min(1.0);
            return Ok((in_units(scale), scale.sqrt()));
        }
        // A whole world cannot grow, so the land takes area from the sea. Without a sea, the total area
        // cannot change.
        let has_sea = land < 0.9999;
        if (growth - 1.0).abs() > 0.01 && (total > MOST_LAND || !has_sea) {
            return Err(Error::NoRoom);
        }
        Ok((in_units(if has_sea { 1.0 } else { growth }), 1.0))
    }

    /// A progress listener for a phase that takes up the part of this frame from `from` to `to`.
    fn phase_progress<'a>(
        &self,
        progress: Progress<'a>,
        phase: Phase,
        from: f64,
        to: f64,
    ) -> impl Fn(f64) + use<'a> {
        let done = self.frames.len() as f64;
        let count = self.frame_count as f64;
        move |fraction| progress(phase, 0.1 + 0.9 * (done + from + (to - from) * fraction) / count)
    }

    /// The warps, with their positions rounded as they are when stored.
    pub fn warps(&self) -> Vec<Warp> {
        let mesh = &self.domain.mesh;
        let tolerance = self.constraints().flat_map(|frame| &frame.tolerances).copied().fold(1e-2, f64::min);
        let warps = self.frames.iter().map(|frame| {
            let mut positions = frame.positions.clone();
            mesh.interpolate_new_nodes(&mut positions);
            let (mut rounded, is_safe) = round_for_storage(mesh, &positions, tolerance);
            // A later frame may have split this frame's thinnest triangles until rounding folds them.
            if !is_safe && least_scale(mesh, &rounded) <= 0.0 {
                unfold(mesh, &mut positions, 1e-4);
                rounded = round_for_storage(mesh, &positions, tolerance).0;
            }
            Warp::new(mesh.clone(), self.placement, rounded, frame.scale)
        });
        warps.collect()
    }

    fn constraints(&self) -> impl Iterator<Item = &Constraints> {
        self.frames.iter().filter_map(|frame| frame.constraints.as_ref())
    }

    /// See `Solution::given_up`.
    pub fn given_up(&self) -> Vec<bool> {
        self.constraints().flat_map(|frame| frame.spread(&frame.given_up)).collect()
    }

    /// The regions' areas under the latest `warps`, frame after frame.
    pub fn areas(&self, warps: &[Warp]) -> Vec<f64> {
        let Domain { cover, regions, .. } = &self.domain;
        warps.iter().map(|warp| warp.areas(cover, regions.count())).collect::<Vec<_>>().concat()
    }

    /// Builds the solution from the latest `warps`.
    pub fn solution(&self, warps: Vec<Warp>) -> Solution {
        Solution {
            distortions: warps.iter().map(|warp| warp.distortion(&self.domain.cover)).collect(),
            warps,
            given_up: self.given_up(),
            inverted: self.findings.inverted.clone(),
            overlapping: self.findings.overlapping.clone(),
            tally: self.findings.tally.clone(),
            ..self.findings
        }
    }
}
