//! A map's one trip through the core: into the plane, through the solver, and out as it is written.

use crate::borders::Borders;
use crate::coordinates::Coordinates;
use crate::error::Error;
use crate::geometry::{Bounds, Point, points_of};
use crate::mesh::Mesh;
use crate::polylines::Polylines;
use crate::problem::{Density, Goal, Map, Paths, Phase, Problem, Progress};
use crate::projection::{Direction, Plane, Resampled};
use crate::solve::{Solution, Solver};
use crate::warp::{CutLines, Placement, Warp};
use std::rc::Rc;

/// In lon/lat the solver aims this much tighter, since writing chords adds an error.
const LON_LAT_MARGIN: f64 = 0.7;
/// One or two are the rule. A tolerance near rounding needs more.
const MOST_ROUNDS: usize = 14;
/// When two rounds leave more than this share of the worst miss, the worst regions are held as they are.
const STALLED: f64 = 0.3;
/// Where regions are thin as threads, the guard moves the areas much, so it comes in after this many.
const UNGUARDED_ROUNDS: usize = 2;
/// The share of the progress that the first round takes, where there may be more.
const FIRST_ROUND: f64 = 0.85;

pub struct SourceMap<'a> {
    /// One frame, cut where the plane is cut.
    pub paths: Polylines,
    /// As in `Map`.
    pub ring_regions: &'a [i32],
    pub region_count: usize,
    /// As in `Map`.
    pub most_growth: f64,
    pub coordinates: Coordinates,
}

pub struct Cartogram {
    pub solution: Solution,
    pub borders: Borders,
    /// The borders in each frame, as they are written.
    pub lines: Polylines,
    /// The areas that the regions have as they are written, frame after frame.
    pub areas: Vec<f64>,
}

/// The map in the solver's plane.
struct Projected<'a> {
    borders: Borders,
    lines: Polylines,
    ring_regions: &'a [i32],
    region_count: usize,
    most_growth: f64,
    coordinates: Coordinates,
}

impl Cartogram {
    /// The goal's areas are those of the result, and its points are in the map's coordinates.
    /// `starts` is as for `Solver::new`.
    pub fn new(map: SourceMap, goal: Goal, starts: &[Warp], progress: Progress) -> Result<Self, Error> {
        let SourceMap { paths, ring_regions, region_count, most_growth, coordinates } = map;
        progress(Phase::Mesh, 0.0);
        let (borders, lines) = Borders::find(&paths);
        drop(paths);
        let map = Projected {
            borders,
            lines: coordinates.lines_to_plane(lines),
            ring_regions,
            region_count,
            most_growth,
            coordinates,
        };
        let (solution, lines, areas) = match (coordinates, goal) {
            (Coordinates::LonLat(plane), Goal::Exact { targets, tolerances, pooled, preserve_shape }) => {
                let tighter: Vec<f64> =
                    tolerances.iter().map(|tolerance| tolerance * LON_LAT_MARGIN).collect();
                let goal = Goal::Exact { targets, tolerances: &tighter, pooled, preserve_shape };
                let solver = map.solve(goal, starts, &|phase, done| progress(phase, FIRST_ROUND * done))?;
                map.correct_as_written(solver, plane, (targets, tolerances), progress)?
            }
            _ => {
                let solution = match (coordinates, goal) {
                    (Coordinates::Page(_), Goal::Exact { targets, .. } | Goal::Blurred { targets, .. })
                        if region_count == 1 && most_growth == f64::INFINITY =>
                    {
                        map.scale(targets)
                    }
                    _ => {
                        let solver = map.solve(goal, starts, progress)?;
                        solver.solution(solver.warps())
                    }
                };
                let lines = match coordinates {
                    Coordinates::LonLat(plane) => map.unproject(&solution.warps, plane).guarded(),
                    _ => map.warp(&solution.warps),
                };
                let areas = map.measure(&lines);
                (solution, lines, areas)
            }
        };
        Ok(Self { solution, borders: map.borders, lines, areas })
    }
}

impl Projected<'_> {
    fn solve(&self, goal: Goal, starts: &[Warp], progress: Progress) -> Result<Solver, Error> {
        let (coordinates, ends) = (self.borders.coordinates(&self.lines, 0), self.borders.ends(&self.lines));
        let plane = self.coordinates.plane();
        let true_shape = plane.map(|plane| |point| plane.true_shape(point));
        let map = Map {
            paths: Paths { coordinates: &coordinates, ends: &ends },
            ring_regions: self.ring_regions,
            region_count: self.region_count,
            most_growth: self.most_growth,
            world: self.coordinates.world(),
            true_shape: true_shape.as_ref().map(|shape| shape as _),
        };
        let masses: Vec<f64>;
        let goal = match goal {
            Goal::Masses { density, blur } if plane.is_some() => {
                let points = points_of(density.coordinates);
                masses = points.flat_map(|point| self.coordinates.point_to_plane(point).to_array()).collect();
                Goal::Masses { density: Density { coordinates: &masses, ..density }, blur }
            }
            _ => goal,
        };
        Solver::new(&Problem { map, goal }, starts, progress)
    }

    /// A region by itself, as most insets are, has only to be scaled.
    fn scale(&self, targets: &[f64]) -> Solution {
        let bounds = Bounds::of(&self.lines.frames[0]);
        let size = Point::splat(bounds.longer_side());
        let placement = Placement { origin: bounds.min, size, pivot: bounds.centre() };
        let (mesh, area) = (Rc::new(Mesh::new(false)), self.measure(&self.lines)[0]);
        let warp =
            |target: &f64| Warp::new(mesh.clone(), placement, mesh.nodes.clone(), (target / area).sqrt());
        Solution {
            warps: targets.iter().map(warp).collect(),
            inverted: vec![0.0],
            given_up: vec![false; targets.len()],
            distortions: vec![0.0; targets.len()],
            ..Default::default()
        }
    }

    fn warp(&self, warps: &[Warp]) -> Polylines {
        CutLines::new(warps, &self.lines).warped(warps)
    }

    fn unproject(&self, warps: &[Warp], plane: Plane) -> Resampled {
        Resampled::new(self.warp(warps), plane, Direction::ToLonLat)
    }

    fn measure(&self, lines: &Polylines) -> Vec<f64> {
        let surface = self.coordinates.surface();
        let areas =
            |frame| surface.region_areas(&self.borders, (lines, frame), self.ring_regions, self.region_count);
        (0..lines.frames.len()).flat_map(areas).collect()
    }

    /// Chords in lon/lat enclose a little more or less than the plane's straight edges do. So each
    /// round aims at the areas in the plane that make up for that.
    fn correct_as_written(
        &self,
        mut solver: Solver,
        plane: Plane,
        (targets, tolerances): (&[f64], &[f64]),
        progress: Progress,
    ) -> Result<(Solution, Polylines, Vec<f64>), Error> {
        let (mut best, mut is_near): (Option<(usize, Solution)>, bool) = (None, false);
        let (mut held, mut misses) = (vec![false; targets.len()], Vec::new());
        let worst_miss = |solver: &Solver, areas: &[f64], held: &[bool]| {
            let counted: Vec<f64> =
                (0..areas.len()).map(|i| if held[i] { targets[i] } else { areas[i] }).collect();
            solver.worst_miss(&counted, targets, tolerances)
        };
        let mut cut: Option<CutLines> = None;
        for round in 0..MOST_ROUNDS {
            let warps = solver.warps();
            cut.take_if(|cut| !cut.serve(&warps));
            let warped = cut.get_or_insert_with(|| CutLines::new(&warps, &self.lines)).warped(&warps);
            let chords = Resampled::new(warped, plane, Direction::ToLonLat);
            let mut areas = self.measure(&chords.images);
            // The guard moves the areas too, but far less, so the first rounds can do without it.
            is_near |= round == UNGUARDED_ROUNDS || worst_miss(&solver, &areas, &held) <= 1.0;
            if is_near {
                let (count, lines) = (chords.images.frames[0].len(), chords.guarded());
                if lines.frames[0].len() > count {
                    areas = self.measure(&lines);
                }
                misses.push(worst_miss(&solver, &areas, &held));
                if misses[misses.len() - 1] <= 1.0 {
                    return Ok((solver.solution(warps), lines, areas));
                }
            } else {
                drop(chords);
            }
            let miss_of = |i: usize| (areas[i] / targets[i] - 1.0).abs() / tolerances[i];
            // A thread's chords enclose something else after every move, and its moves upset the others.
            if let [.., earlier, _, latest] = misses[..]
                && latest > STALLED * earlier
            {
                (0..held.len()).for_each(|i| held[i] |= miss_of(i) > latest.sqrt());
                misses.drain(..misses.len() - 1);
            }
            let (in_plane, given_up) = (solver.areas(&warps), solver.given_up());
            let aim = |i: usize| {
                let aim = in_plane[i] * if given_up[i] || held[i] { 1.0 } else { targets[i] / areas[i] };
                // A region too small for the coordinates to hold has no area to go by.
                if aim > 0.0 && aim.is_finite() { aim } else { targets[i] }
            };
            let aims: Vec<f64> = (0..targets.len()).map(aim).collect();
            let missed = (0..targets.len()).filter(|&i| miss_of(i) > 1.0).count();
            if is_near && best.as_ref().is_none_or(|best| missed <= best.0) {
                best = Some((missed, solver.solution(warps)));
            }
            let [from, to] = [1, 2].map(|k| 1.0 - (1.0 - FIRST_ROUND) / (round + k) as f64);
            solver.aim_again(&aims, &|phase, done| progress(phase, from + (to - from) * done))?;
        }
        let solution = best.map_or_else(|| solver.solution(solver.warps()), |best| best.1);
        let lines = self.unproject(&solution.warps, plane).guarded();
        let areas = self.measure(&lines);
        Ok((solution, lines, areas))
    }
}
