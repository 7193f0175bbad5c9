//! Improves a layout by simulated annealing.
//!
//! A move is a chain that keeps every count. A piece leaves one cell and takes another beside it. The owner
//! of that cell does the same, and so on, until a piece takes a cell from the sea or takes the first cell.
//! No move may part a piece or a body.

use super::energy::Energy;
use super::lattice::SEA;
use crate::random::Random;

/// The most pieces in a chain. Longer chains are seldom accepted.
const LONGEST_CHAIN: usize = 5;
/// A piece looks for a cell to take by a walk through its own tiles, of at most this many steps.
const LONGEST_WALK: usize = 6;
/// How often a chain that could end by taking its first cell does so.
const CLOSING_CHANCE: f64 = 0.6;

/// A piece's part in a chain.
#[derive(Clone, Copy, Default)]
struct Step {
    piece: u32,
    leaves: usize,
    takes: usize,
}

pub struct Annealer<'a> {
    pub energy: Energy<'a>,
    random: Random,
    /// For each body, its number of tiles. It is empty if the map has no groups.
    body_sizes: &'a [u32],
    chain: Vec<Step>,
}

impl<'a> Annealer<'a> {
    pub fn new(energy: Energy<'a>, body_sizes: &'a [u32], seed: u64) -> Self {
        Self { energy, random: Random(seed), body_sizes, chain: Vec::new() }
    }

    /// The tiles that can move: those with a side on another piece or on the sea.
    pub fn border_tiles(&self, cells: &[usize]) -> usize {
        cells.iter().filter(|&&cell| self.is_on_border(cell)).count()
    }

    /// Tries one move from each of the `cells` that holds a tile on a border.
    pub fn sweep(&mut self, cells: &[usize], temperature: f64) {
        for &cell in cells {
            if self.is_on_border(cell) && self.propose(cell) {
                let allowed = -temperature * (1.0 - self.random.unit()).ln();
                if self.apply(allowed) { self.energy.keep() } else { self.energy.undo() }
            }
        }
    }

    #[inline(always)]
    fn is_on_border(&self, cell: usize) -> bool {
        let owners = &self.energy.owners;
        owners[cell] != SEA && self.energy.lattice.touches(cell, |other| owners[other] != owners[cell])
    }

    /// Draws a chain that starts at a cell. Returns false if it came to a dead end.
    #[inline(never)]
    fn propose(&mut self, first: usize) -> bool {
        let Energy { lattice, pieces, ref owners, .. } = self.energy;
        let is_on_coast = lattice.touches(first, |other| owners[other] == SEA);
        self.chain.clear();
        let mut leaves = first;
        while self.chain.len() < LONGEST_CHAIN {
            let piece = owners[leaves];
            let is_single = pieces[piece as usize].tiles == 1;
            let is_kept = |cell: usize| cell != leaves && owners[cell] == piece;
            if self.chain.iter().any(|step| step.piece == piece)
                || !is_single && lattice.is_bridge(leaves, is_kept)
            {
                return false;
            }
            let can_close = !self.chain.is_empty()
                && if is_single {
                    lattice.ring.contains(&(first.wrapping_sub(leaves) as isize))
                } else {
                    lattice.touches(first, is_kept)
                };
            let mut takes = first;
            if !can_close || self.random.unit() > CLOSING_CHANCE {
                takes = leaves;
                for _ in 0..if is_single { 1 } else { LONGEST_WALK } {
                    takes = takes.wrapping_add_signed(lattice.ring[self.random.below(lattice.ring.len())]);
                    if owners[takes] != piece && (is_single || lattice.touches(takes, is_kept)) {
                        break;
                    }
                    if owners[takes] != piece {
                        takes = leaves;
                    }
                }
            }
            self.chain.push(Step { piece, leaves, takes });
            if takes == first {
                return self.chain.len() > 1 && can_close;
            }
            if owners[takes] == SEA {
                // Otherwise it would only make a pond.
                return is_on_coast || lattice.pond_at(owners, takes).is_some();
            }
            leaves = takes;
        }
        false
    }

    /// Makes the chain's changes, the cheapest to work out first. Returns whether they raise the energy by no
    /// more than is `allowed`.
    #[inline(never)]
    fn apply(&mut self, allowed: f64) -> bool {
        let limit = self.energy.total + allowed;
        let energy = &mut self.energy;
        let lattice = energy.lattice;
        let mut placing = 0.0;
        for step in &self.chain {
            placing += energy.place_cost(step.piece, step.takes) - energy.place_cost(step.piece, step.leaves);
        }
        if placing == f64::INFINITY {
            return false;
        }
        energy.total += placing;
        let first = self.chain[0].leaves;
        let is_open = self.chain[self.chain.len() - 1].takes != first;
        for step in &self.chain {
            if !keeps_bodies_whole(energy, self.body_sizes, step.takes, step.piece) {
                return false;
            }
            energy.give(step.takes, step.piece);
        }
        if is_open {
            if !keeps_bodies_whole(energy, self.body_sizes, first, SEA) {
                return false;
            }
            energy.give(first, SEA);
        }
        if energy.total - self.chain.iter().map(|step| energy.bearing_cost(step.piece)).sum::<f64>() > limit {
            return false;
        }
        let centre = |cell: usize| lattice.centre(lattice.window.position_at(cell));
        for step in &self.chain {
            energy.shift_centre(step.piece, centre(step.takes) - centre(step.leaves));
        }
        for step in &self.chain {
            energy.update_bearings(step.piece);
        }
        energy.total <= limit
    }
}

/// Whether a cell can go to a piece, or to the sea, and leave each body connected.
#[inline(never)]
fn keeps_bodies_whole(energy: &Energy, body_sizes: &[u32], cell: usize, piece: u32) -> bool {
    if body_sizes.is_empty() {
        return true;
    }
    let body_of = |piece: u32| energy.pieces.get(piece as usize).map_or(SEA, |piece| piece.body);
    let old = body_of(energy.owners[cell]);
    let new = body_of(piece);
    let is_in = |body: u32| move |other: usize| body_of(energy.owners[other]) == body;
    // The sea and a body of one tile cannot be parted.
    let is_free = |body: u32| body_sizes.get(body as usize).is_none_or(|&size| size == 1);
    old == new
        || (is_free(old) || !energy.lattice.is_bridge(cell, is_in(old)))
            && (is_free(new) || energy.lattice.touches(cell, is_in(new)))
}
