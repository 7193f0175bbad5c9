//! Limits the work of a correction, and detects when it has stopped making progress.
//!
//! Work is counted, in multiply-adds or their like, so that results never depend on a clock.

use crate::regions::Regions;

/// The work that any frame may take. With the part for its rings, it is that of 25 to 60 ordinary solves.
const BASE_BUDGET: f64 = 1.3e9;
/// The further work that a frame may take for each ring.
const BUDGET_PER_RING: f64 = 3.6e6;
/// The nodes that any mesh may have. Ordinary values need about 5,000.
const BASE_NODES: usize = 70_000;
/// The further nodes that it may have for each region. Ordinary values need about 6.
const NODES_PER_REGION: usize = 9;
/// Once over budget, only the regions that are near their targets are finished. All work stops at this
/// multiple of the budget.
const OVERTIME: f64 = 1.5;
/// The correction has stalled after more than this many steps in a row without notable progress.
const FIRST_PATIENCE: usize = 25;
/// The same limit once it has stalled before.
const LATER_PATIENCE: usize = 4;
/// Progress is notable when the miss falls below this share of what it was at the last notable progress.
const NOTABLE_GAIN: f64 = 0.98;
/// The stricter share that applies once the work is over budget.
const LATE_GAIN: f64 = 0.7;
/// The mesh is refined once the parts cut off shortened steps add up to this many whole steps.
const LOST_STEPS: f64 = 4.0;
/// A step is idle if it leaves more than this share of the smallest miss so far.
const IDLE_MISS: f64 = 0.95;
/// An idle step counts as this much of a lost step.
const IDLE_STEP_LOSS: f64 = 0.7;

pub fn most_nodes(regions: &Regions) -> usize {
    BASE_NODES + NODES_PER_REGION * regions.count()
}

pub struct Effort {
    pub work: f64,
    pub lost_steps: f64,
    /// The steps since the last notable progress.
    pub idle_steps: usize,
    budget: f64,
    patience: usize,
    best: f64,
    milestone: f64,
}

impl Effort {
    /// Allows `share` of a frame's budget.
    pub fn new(regions: &Regions, share: f64) -> Self {
        Self {
            work: 0.0,
            lost_steps: 0.0,
            idle_steps: 0,
            budget: share * (BASE_BUDGET + BUDGET_PER_RING * regions.rings().count() as f64),
            patience: FIRST_PATIENCE,
            best: f64::INFINITY,
            milestone: f64::INFINITY,
        }
    }

    /// Records the miss that remains after a step.
    pub fn record(&mut self, miss: f64) {
        if miss > IDLE_MISS * self.best {
            self.lost_steps += IDLE_STEP_LOSS;
        }
        self.best = self.best.min(miss);
        self.idle_steps += 1;
        if miss < self.milestone * if self.is_over_budget() { LATE_GAIN } else { NOTABLE_GAIN } {
            self.milestone = miss;
            self.idle_steps = 0;
        }
    }

    pub fn has_stalled(&self) -> bool {
        self.idle_steps > if self.is_over_budget() { 1 } else { self.patience }
    }

    /// Starts afresh after a stall, with less patience.
    pub fn restart(&mut self, miss: f64) {
        self.best = miss;
        self.milestone = miss;
        self.idle_steps = 0;
        self.patience = LATER_PATIENCE;
    }

    /// Whether so much of the steps has been lost that the mesh should be refined.
    pub fn is_held_back(&self) -> bool {
        self.lost_steps >= LOST_STEPS
    }

    pub fn has_spent(&self, share: f64) -> bool {
        self.work > share * self.budget
    }

    pub fn is_over_budget(&self) -> bool {
        self.has_spent(1.0)
    }

    pub fn is_spent(&self) -> bool {
        self.has_spent(OVERTIME)
    }
}
