//! Exact areas in lon/lat, as the map is written.
//!
//! Chords in lon/lat enclose a little more or less than the plane's straight edges do. So each
//! round writes the map, and aims at the areas in the plane that make up for that.

use super::Projected;
use crate::error::Error;
use crate::polylines::Polylines;
use crate::problem::{Goal, Progress};
use crate::projection::{Direction, Plane, Resampled};
use crate::solve::{Solution, Solver};
use crate::warp::{CutLines, Warp};

/// The solver aims this much tighter, since writing chords adds an error.
const MARGIN: f64 = 0.7;
/// One or two are the rule. A tolerance near rounding needs more.
const MOST_ROUNDS: usize = 14;
/// When two rounds leave more than this share of the worst miss, the worst regions are held as they are.
const STALLED: f64 = 0.3;
/// Where regions are thin as threads, the guard moves the areas much, so it comes in after this many.
const UNGUARDED_ROUNDS: usize = 2;
/// The share of the progress that the first round takes.
const FIRST_ROUND: f64 = 0.85;

/// As in `Goal::Exact`.
pub struct ExactGoal<'a> {
    pub targets: &'a [f64],
    pub tolerances: &'a [f64],
    pub pooled: &'a [bool],
    pub preserve_shape: f64,
}

/// Judges the areas of a written map, round after round.
struct Judge<'a> {
    targets: &'a [f64],
    tolerances: &'a [f64],
    /// The regions that keep the areas that they have in the plane.
    held: Vec<bool>,
    /// The worst miss of each guarded round, since regions were last held.
    misses: Vec<f64>,
}

impl Projected<'_> {
    /// The solution, its borders as they are written, and the regions' areas by those.
    pub(super) fn solve_as_written(
        &self,
        plane: Plane,
        ExactGoal { targets, tolerances, pooled, preserve_shape }: ExactGoal,
        starts: &[Warp],
        progress: Progress,
    ) -> Result<(Solution, Polylines, Vec<f64>), Error> {
        let tighter: Vec<f64> = tolerances.iter().map(|tolerance| tolerance * MARGIN).collect();
        let goal = Goal::Exact { targets, tolerances: &tighter, pooled, preserve_shape };
        let mut solver = self.solve(goal, starts, &|phase, done| progress(phase, FIRST_ROUND * done))?;
        let mut judge = Judge { targets, tolerances, held: vec![false; targets.len()], misses: Vec::new() };
        let (mut cut, mut is_near): (Option<CutLines>, bool) = (None, false);
        // The guarded round in which the fewest regions missed.
        let mut best: Option<(usize, Solution)> = None;
        for round in 0..MOST_ROUNDS {
            let warps = solver.warps();
            cut.take_if(|cut| !cut.serve(&warps));
            let warped = cut.get_or_insert_with(|| CutLines::new(&warps, &self.lines)).warped(&warps);
            let chords = Resampled::new(warped, plane, Direction::ToLonLat);
            let mut areas = self.measure(&chords.images);
            // The guard moves the areas too, but far less, so the first rounds can do without it.
            is_near |= round == UNGUARDED_ROUNDS || judge.worst_miss(&solver, &areas) <= 1.0;
            if is_near {
                let (count, lines) = (chords.images.frames[0].len(), chords.guarded());
                if lines.frames[0].len() > count {
                    areas = self.measure(&lines);
                }
                if judge.accepts(&solver, &areas) {
                    return Ok((solver.solution(warps), lines, areas));
                }
            } else {
                drop(chords);
            }
            let aims = judge.aims(&areas, &solver.areas(&warps), &solver.given_up());
            let missed = (0..areas.len()).filter(|&region| judge.miss(&areas, region) > 1.0).count();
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

impl Judge<'_> {
    /// A region's error over its tolerance.
    fn miss(&self, areas: &[f64], region: usize) -> f64 {
        (areas[region] / self.targets[region] - 1.0).abs() / self.tolerances[region]
    }

    fn worst_miss(&self, solver: &Solver, areas: &[f64]) -> f64 {
        let counted = |region: usize| if self.held[region] { self.targets[region] } else { areas[region] };
        solver.worst_miss(&(0..areas.len()).map(counted).collect::<Vec<_>>(), self.targets, self.tolerances)
    }

    /// Whether the areas will do. If not, and the rounds have stalled, the worst regions are held:
    /// a thread's chords enclose something else after every move, and its moves upset the others.
    fn accepts(&mut self, solver: &Solver, areas: &[f64]) -> bool {
        let latest = self.worst_miss(solver, areas);
        if let [.., earlier, _] = self.misses[..]
            && latest > STALLED * earlier
        {
            (0..areas.len()).for_each(|region| self.held[region] |= self.miss(areas, region) > latest.sqrt());
            self.misses.clear();
        }
        self.misses.push(latest);
        latest <= 1.0
    }

    /// The areas in the plane with which the `written` ones would meet their targets.
    fn aims(&self, written: &[f64], in_plane: &[f64], given_up: &[bool]) -> Vec<f64> {
        let aim = |region: usize| {
            let stays = given_up[region] || self.held[region];
            let aim = in_plane[region] * if stays { 1.0 } else { self.targets[region] / written[region] };
            // A region too small for the coordinates to hold has no area to go by.
            if aim > 0.0 && aim.is_finite() { aim } else { self.targets[region] }
        };
        (0..written.len()).map(aim).collect()
    }
}
