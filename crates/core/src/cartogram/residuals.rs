//! Compares the written map's areas with their targets after each round, and decides which regions to go on
//! correcting. Every list has one entry for each region, frame after frame.

use crate::solve::Solver;

/// A region that the solver gave up is tried again if its relative error is below this. Most likely the
/// solver spent its budget on another region.
const WORTH_RETRYING: f64 = 0.1;
/// Once all other regions are exact, there is a result to fall back on. Then held regions with a relative
/// error below this get one last try.
const WORTH_A_LAST_TRY: f64 = 0.25;
/// The rounds have stalled if two of them leave more than this share of the worst miss.
const STALLED: f64 = 0.3;
/// A region that misses its target counts as a sliver if its chords change its area by more than this
/// share. Slivers are the only regions that get more vertices than applying the warp to the map would give
/// them.
const SLIVER_ERROR: f64 = 0.1;
/// The same limit in the later rounds, when the larger errors are gone.
const LATE_SLIVER_ERROR: f64 = 0.002;

pub struct Residuals<'a> {
    targets: &'a [f64],
    tolerances: &'a [f64],
    pooled: &'a [bool],
    /// The regions that are held at their present area, since correcting them would only disturb the
    /// others.
    pub held: Vec<bool>,
    /// The worst miss of each guarded round, since regions were last held.
    misses: Vec<f64>,
    has_released: bool,
}

impl<'a> Residuals<'a> {
    pub fn new(targets: &'a [f64], tolerances: &'a [f64], pooled: &'a [bool]) -> Self {
        Self {
            targets,
            tolerances,
            pooled,
            held: vec![false; targets.len()],
            misses: Vec::new(),
            has_released: false,
        }
    }

    /// |area / target − 1|. It is 0 for a pooled region, since only the pool's sum has a target.
    fn error(&self, areas: &[f64], region: usize) -> f64 {
        if self.pooled[region] { 0.0 } else { (areas[region] / self.targets[region] - 1.0).abs() }
    }

    /// A region's error over its tolerance, so the region misses its target if this is above 1.
    fn miss(&self, areas: &[f64], region: usize) -> f64 {
        self.error(areas, region) / self.tolerances[region]
    }

    /// How many regions miss, held or not.
    pub fn missed(&self, areas: &[f64]) -> usize {
        (0..areas.len()).filter(|&region| self.miss(areas, region) > 1.0).count()
    }

    /// The largest miss among the regions that are not held.
    pub fn worst_miss(&self, solver: &Solver, areas: &[f64]) -> f64 {
        let counted = |region: usize| if self.held[region] { self.targets[region] } else { areas[region] };
        solver.worst_miss(&(0..areas.len()).map(counted).collect::<Vec<_>>(), self.targets, self.tolerances)
    }

    /// Holds the regions that the solver gave up, unless they are near enough to be worth another try.
    pub fn hold_stuck(&mut self, given_up: &[bool], areas: &[f64]) {
        for region in (0..areas.len()).filter(|&region| given_up[region]) {
            let is_far = self.error(areas, region) > WORTH_RETRYING;
            self.held[region] |= is_far || self.pooled[region];
        }
    }

    /// Releases the held regions that are not far from their targets, and returns whether there were any.
    /// Only the first call releases anything.
    pub fn release_near(&mut self, areas: &[f64]) -> bool {
        let is_near = |&region: &usize| {
            !self.has_released
                && self.miss(areas, region) > 1.0
                && self.error(areas, region) < WORTH_A_LAST_TRY
        };
        let near: Vec<usize> = (0..areas.len()).filter(is_near).collect();
        near.iter().for_each(|&region| self.held[region] = false);
        self.misses.clear();
        self.has_released = true;
        !near.is_empty()
    }

    /// Records the `latest` worst miss. If the rounds have stalled, holds the regions that miss by most.
    pub fn hold_if_stalled(&mut self, latest: f64, areas: &[f64]) {
        if let [.., earlier, _] = self.misses[..]
            && latest > STALLED * earlier
        {
            (0..areas.len()).for_each(|region| self.held[region] |= self.miss(areas, region) > latest.sqrt());
            self.misses.clear();
        }
        self.misses.push(latest);
    }

    /// For each sliver, the share of its area that its chords add or remove. It is 0 for other regions.
    pub fn sliver_errors(&self, written: &[f64], in_plane: &[f64], is_late: bool) -> Vec<f64> {
        let limit = if is_late { LATE_SLIVER_ERROR } else { SLIVER_ERROR };
        let error = |region: usize| {
            let error = (written[region] / in_plane[region] - 1.0).abs();
            let misses = !self.held[region] && self.miss(written, region) > 1.0;
            if misses && error > limit { error } else { 0.0 }
        };
        (0..written.len()).map(error).collect()
    }

    /// The targets in the plane that would bring the `written` areas to the true targets.
    pub fn adjusted_targets(&self, written: &[f64], in_plane: &[f64]) -> Vec<f64> {
        let adjusted = |region: usize| {
            let adjusted = in_plane[region]
                * if self.held[region] { 1.0 } else { self.targets[region] / written[region] };
            // A region below the precision of the coordinates has no measurable area, so it keeps its
            // target.
            if adjusted > 0.0 && adjusted.is_finite() { adjusted } else { self.targets[region] }
        };
        (0..written.len()).map(adjusted).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn held_regions_that_miss_by_little_are_released_once() {
        // The regions are exact, a little off, far off, and pooled.
        let areas = [1.0, 1.2, 1.5, 1.2];
        let mut residuals = Residuals::new(&[1.0; 4], &[0.01; 4], &[false, false, false, true]);
        residuals.held.fill(true);
        assert!(residuals.release_near(&areas));
        assert_eq!(residuals.held, [true, false, true, true]);

        residuals.held.fill(true);
        assert!(!residuals.release_near(&areas));
        assert_eq!(residuals.held, [true; 4]);
    }

    #[test]
    fn nothing_is_released_if_every_miss_is_large() {
        let mut residuals = Residuals::new(&[1.0; 2], &[0.01; 2], &[false; 2]);
        residuals.hold_stuck(&[false, true], &[1.0, 0.5]);
        assert!(!residuals.release_near(&[1.0, 0.5]));
        assert_eq!(residuals.held, [false, true]);
    }
}
