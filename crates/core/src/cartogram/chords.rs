//! Makes the areas exact in the lon/lat coordinates that are written.
//!
//! A straight edge in the plane is a curve in lon/lat, and is written as straight chords, which enclose a
//! slightly different area. So each round projects the map back, measures it, and adjusts the targets in
//! the plane by the difference.

use super::Projected;
use super::residuals::Residuals;
use super::slivers::SliverChords;
use crate::error::Error;
use crate::polylines::Polylines;
use crate::problem::{Goal, Progress};
use crate::projection::{Direction, Plane, Resampled};
use crate::solve::Solution;
use crate::warp::{CutLines, Warp};

/// The solver gets this share of each tolerance. The rest is left for the error that the chords add.
const MARGIN: f64 = 0.7;
/// The chords usually change some area by more than a tolerance below this, so a second round is expected,
/// and the first need only come near.
const FINE_TOLERANCE: f64 = 5e-4;
/// Most maps take one or two rounds. A tolerance near the rounding error needs more.
const MOST_ROUNDS: usize = 14;
/// Guarding against crossings is left out of at most this many rounds. It changes the areas of slivers a
/// lot, so the later rounds must take it into account.
const UNGUARDED_ROUNDS: usize = 2;
/// The share of the progress that the first round takes.
const FIRST_ROUND: f64 = 0.85;

/// The fields of `Goal::Exact`.
pub struct ExactGoal<'a> {
    pub targets: &'a [f64],
    pub tolerances: &'a [f64],
    pub pooled: &'a [bool],
    pub preserve_shape: f64,
}

/// A solution, its borders in lon/lat, and the areas that those borders enclose.
type Written = (Solution, Polylines, Vec<f64>);

impl Projected<'_> {
    pub(super) fn solve_as_written(
        &self,
        plane: Plane,
        ExactGoal { targets, tolerances, pooled, preserve_shape }: ExactGoal,
        starts: &[Warp],
        progress: Progress,
    ) -> Result<Written, Error> {
        let tighter: Vec<f64> = tolerances.iter().map(|tolerance| tolerance * MARGIN).collect();
        let goal = Goal::Exact { targets, tolerances: &tighter, pooled, preserve_shape };
        let is_rough = tolerances.iter().any(|&tolerance| tolerance < FINE_TOLERANCE);
        let mut solver =
            self.solve(goal, is_rough, starts, &|phase, done| progress(phase, FIRST_ROUND * done))?;
        let mut residuals = Residuals::new(targets, tolerances, pooled);
        let mut cut: Option<CutLines> = None;
        let mut is_near = false;
        let mut slivers = SliverChords::none(self.region_count);
        // Of the rounds that were guarded against crossings, the one in which the fewest regions missed.
        let mut best: Option<(usize, Written)> = None;
        for round in 0.. {
            let warps = solver.warps();
            cut.take_if(|cut| !cut.is_valid_for(&warps));
            let warped = cut.get_or_insert_with(|| CutLines::new(&warps, &self.lines)).warped(&warps);
            let warped = slivers.divide(warped, &self.borders, self.ring_regions);
            let chords = Resampled::new(warped, plane, Direction::ToLonLat);
            let mut areas = self.measure(&chords.images);
            residuals.hold_stuck(&solver.given_up(), &areas);
            // Guarding against crossings changes the areas far less than the chords do, so it waits until
            // the areas are nearly right.
            is_near |= round == UNGUARDED_ROUNDS || residuals.worst_miss(&solver, &areas) <= 1.0;
            let count = chords.images.frames[0].len();
            let in_plane = solver.areas(&warps);
            if let Some(lines) = is_near.then(|| chords.guarded()) {
                if lines.frames[0].len() > count {
                    areas = self.measure(&lines);
                }
                let is_done = residuals.worst_miss(&solver, &areas) <= 1.0 && !residuals.release_near(&areas);
                let missed = residuals.missed(&areas);
                if best.as_ref().is_none_or(|best| missed <= best.0) {
                    best = Some((missed, (solver.solution(warps), lines, areas.clone())));
                }
                if is_done || round >= MOST_ROUNDS {
                    break;
                }
            }
            if slivers.shorten(&residuals.sliver_errors(&areas, &in_plane, round >= UNGUARDED_ROUNDS)) {
                continue;
            }
            if is_near {
                residuals.hold_if_stalled(residuals.worst_miss(&solver, &areas), &areas);
            }
            let [from, to] = [1, 2].map(|k| 1.0 - (1.0 - FIRST_ROUND) / (round + k) as f64);
            let on_progress = |phase, done| progress(phase, from + (to - from) * done);
            solver.retarget(&residuals.adjusted_targets(&areas, &in_plane), &residuals.held, &on_progress)?;
        }
        Ok(best.expect("the rounds end with a guarded one").1)
    }
}
