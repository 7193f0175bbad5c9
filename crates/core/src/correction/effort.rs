//! Bounds the work of a correction, and watches whether it still gains.
//!
//! Work is counted, in multiply-adds or their like, so that results never depend on a clock.

use crate::regions::Regions;

/// A frame's budget: this much, plus so much for each ring. It is 25 to 60 ordinary solves.
const BUDGET: [f64; 2] = [1.3e9, 3.6e6];
/// The mesh may grow to this many nodes, plus so many for each region. Ordinary values take 5,000 and 6.
const NODES: [usize; 2] = [70_000, 9];
/// Past the budget, only the regions that are nearly there are finished, within this many times it.
const OVERTIME: f64 = 1.5;
/// Steps in a row that may gain less than `NOTABLE_GAIN`: at first, and once there has been a stall.
const PATIENCE: [usize; 2] = [25, 4];
const NOTABLE_GAIN: f64 = 0.98;
/// Late, a step must leave no more than this share of the miss.
const LATE_GAIN: f64 = 0.7;
/// The mesh is refined once this many steps' worth of stride has been lost…
const LOST_STEPS: f64 = 4.0;
/// …where a step that leaves more than the first share of the miss counts as the second.
const IDLE_STEP: [f64; 2] = [0.95, 0.7];

pub fn most_nodes(regions: &Regions) -> usize {
    NODES[0] + NODES[1] * regions.count()
}

pub struct Effort {
    pub work: f64,
    pub lost_steps: f64,
    /// Since the last notable gain.
    pub idle_steps: usize,
    budget: f64,
    patience: usize,
    best: f64,
    milestone: f64,
}

impl Effort {
    /// With `share` of a frame's budget.
    pub fn new(regions: &Regions, share: f64) -> Self {
        Self {
            work: 0.0,
            lost_steps: 0.0,
            idle_steps: 0,
            budget: share * (BUDGET[0] + BUDGET[1] * regions.rings().count() as f64),
            patience: PATIENCE[0],
            best: f64::INFINITY,
            milestone: f64::INFINITY,
        }
    }

    /// Takes the miss that a step has left.
    pub fn record(&mut self, miss: f64) {
        if miss > IDLE_STEP[0] * self.best {
            self.lost_steps += IDLE_STEP[1];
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
        self.patience = PATIENCE[1];
    }

    pub fn is_held_back(&self) -> bool {
        self.lost_steps >= LOST_STEPS
    }

    pub fn is_over_budget(&self) -> bool {
        self.work > self.budget
    }

    pub fn is_spent(&self) -> bool {
        self.work > OVERTIME * self.budget
    }
}
