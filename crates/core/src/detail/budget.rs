//! Tracks the area that each region and each ring has gained or lost in one frame. Each of them has an
//! account, with a limit on that change.

use crate::borders::Borders;
use crate::lists::Lists;
use crate::simd::F64x2;
use std::mem::take;

/// The share of its leeway that a region may use. The rest allows for users who measure areas in another
/// way, or as shares of the total. It makes coordinates about a third of a digit longer.
const USED_LEEWAY: f64 = 0.5;
/// A ring's own area changes by at most this share, so that no islet vanishes or turns over.
const RING_LEEWAY: f64 = 0.05;

/// A border, and the area that is added to its left.
pub type Change = (usize, f64);

pub struct AreaBudget {
    /// For each border, the accounts that it affects. Each comes with the share of its limit that one unit
    /// of area on the border's left uses.
    entries: Lists<(u32, f64)>,
    /// The change so far in each region and then in each ring, as a share of its limit.
    balances: Vec<f64>,
    /// Scratch space for `used_share`, which is all zeros between calls.
    pending: Vec<f64>,
}

impl AreaBudget {
    #[inline(never)]
    pub fn new(
        borders: &Borders,
        count: usize,
        ring_regions: &[i32],
        ring_areas: &[f64],
        leeway: &[f64],
    ) -> Self {
        let mut entries = Vec::with_capacity(2 * borders.sides.items.len());
        for (ring, sides) in borders.sides.iter().enumerate().filter(|(ring, _)| ring_regions[*ring] >= 0) {
            let region = ring_regions[ring] as usize / 2;
            let is_hole = ring_regions[ring] % 2 == 1;
            let area = ring_areas[ring];
            for side in sides {
                let sign = if side.is_reversed ^ is_hole ^ (area < 0.0) { -1.0 } else { 1.0 };
                let limits = [
                    (region, USED_LEEWAY * leeway[region].max(0.0)),
                    (leeway.len() + ring, RING_LEEWAY * area.abs()),
                ];
                entries.extend(limits.map(|(account, limit)| (side.border, (account as u32, sign / limit))));
            }
        }
        let balances = vec![0.0; leeway.len() + ring_regions.len()];
        Self { entries: Lists::grouped(count, &entries), pending: balances.clone(), balances }
    }

    /// An upper bound on the share of any account's limit that one unit of area on a border's left uses.
    pub fn sensitivity(&self, border: usize) -> f64 {
        self.entries[border].iter().map(|entry| entry.1.abs()).sum()
    }

    /// The largest share of its limit that an account would have used after these changes. It is
    /// infinite if one has a limit of zero, even for changes of zero.
    #[inline(never)]
    pub fn used_share(&mut self, changes: &[Change]) -> f64 {
        // The changes at a junction mostly cancel, so they are summed first.
        let is_summed = changes.len() > 1;
        if is_summed {
            add_changes(&self.entries, changes, &mut self.pending);
        }
        let mut most = F64x2::default();
        let mut sum = 0.0;
        for &(border, area) in changes {
            for &(account, weight) in &self.entries[border] {
                let change =
                    if is_summed { take(&mut self.pending[account as usize]) } else { weight * area };
                let share = (self.balances[account as usize] + change).abs();
                most = most.max(F64x2::splat(share));
                sum += share;
            }
        }
        if sum.is_finite() { most.x() } else { f64::INFINITY }
    }

    pub fn commit(&mut self, changes: &[Change]) {
        add_changes(&self.entries, changes, &mut self.balances);
    }
}

#[inline(never)]
fn add_changes(entries: &Lists<(u32, f64)>, changes: &[Change], accounts: &mut [f64]) {
    for &(border, area) in changes {
        for &(account, weight) in &entries[border] {
            accounts[account as usize] += weight * area;
        }
    }
}
