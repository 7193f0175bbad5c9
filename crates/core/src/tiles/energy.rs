//! How far a layout of tiles is from a good one, kept up to date as cells change hands.
//!
//! The weights trade against each other. They were tuned on the US states, London's boroughs, the UK's seats
//! and the world, by the measures in docs/kinds.md and by eye.

use super::costs::Costs;
use super::lattice::{Lattice, SEA};
use super::{Neighbours, Piece};
use crate::geometry::Point;
use crate::lists::Lists;

/// For each tile, times its cost in `Costs`. More keeps each region where it belongs, and loses neighbours.
const DISTANCE: f64 = 1.5;
/// The reward for each pair of true neighbours that share an edge.
const TRUE_NEIGHBOURS: f64 = 3.0;
/// For each edge between pieces that are not neighbours, on one landmass and on different ones.
const FALSE_NEIGHBOURS: f64 = 0.7;
const CLOSED_STRAIT: f64 = 6.0;
/// For each pair of true neighbours, times 1 − cos of the error in their bearing.
const BEARING: f64 = 2.0;
/// For each edge between pieces, and on top of that between bodies. They make both compact.
const BORDER: f64 = 0.15;
const GROUP_BORDER: f64 = 0.5;
/// For each edge on the sea. More gives a smoother coast, and wears peninsulas away.
const COAST: f64 = 0.3;
const POND: f64 = 8.0;

/// A neighbour of a piece, and the index of the pair that they make.
#[derive(Clone, Copy, Default)]
struct Partner {
    piece: u32,
    pair: u32,
}

pub struct Energy<'a> {
    pub lattice: &'a Lattice,
    pub pieces: &'a [Piece],
    pub owners: Vec<u32>,
    costs: &'a [Costs],
    pairs: &'a [Neighbours],
    partners: Lists<Partner>,
    /// For each pair, the edges that its pieces share, and the cost of its bearing.
    shared_edges: Vec<i32>,
    bearing_costs: Vec<f64>,
    /// For each piece, the mean of its tiles' centres.
    centres: Vec<Point>,
    changes: Changes,
    pub total: f64,
}

/// The old values of what has changed since the last `keep`.
#[derive(Default)]
struct Changes {
    owners: Vec<(usize, u32)>,
    shared_edges: Vec<(usize, i32)>,
    bearing_costs: Vec<(usize, f64)>,
    centres: Vec<(usize, Point)>,
    total: f64,
}

impl<'a> Energy<'a> {
    pub fn new(
        lattice: &'a Lattice,
        pieces: &'a [Piece],
        pairs: &'a [Neighbours],
        costs: &'a [Costs],
        owners: &[u32],
    ) -> Self {
        let mut ends = Vec::new();
        for (pair, &Neighbours { pieces: [a, b], .. }) in (0..).zip(pairs) {
            ends.extend([(a, Partner { piece: b, pair }), (b, Partner { piece: a, pair })]);
        }
        let mut energy = Self {
            lattice,
            pieces,
            owners: vec![SEA; owners.len()],
            costs,
            pairs,
            partners: Lists::grouped(pieces.len(), &ends),
            shared_edges: vec![0; pairs.len()],
            bearing_costs: vec![0.0; pairs.len()],
            centres: vec![Point::default(); pieces.len()],
            changes: Changes::default(),
            total: 0.0,
        };
        for (cell, &piece) in owners.iter().enumerate().filter(|(_, piece)| **piece != SEA) {
            energy.give(cell, piece);
            energy.total += energy.place_cost(piece, cell);
            energy.shift_centre(piece, lattice.centre(lattice.window.position_at(cell)));
            energy.keep();
        }
        (0..pieces.len() as u32).for_each(|piece| energy.update_bearings(piece));
        energy.keep();
        energy
    }

    /// Infinite where the piece may not go. `give` leaves this term to its caller, who can check it first.
    #[inline(always)]
    pub fn place_cost(&self, piece: u32, cell: usize) -> f64 {
        DISTANCE * f64::from(self.costs[piece as usize].at(self.lattice.window.position_at(cell)))
    }

    /// Gives a cell to a piece or to the sea, and updates the terms for edges and ponds.
    #[inline(never)]
    pub fn give(&mut self, cell: usize, piece: u32) {
        let lattice = self.lattice;
        let old = self.owners[cell];
        let changes_coast = old == SEA || piece == SEA;
        let before = if changes_coast { self.ponds_near(cell) } else { 0.0 };
        self.changes.owners.push((cell, old));
        self.owners[cell] = piece;
        let mut change = if changes_coast { POND * (self.ponds_near(cell) - before) } else { 0.0 };
        for other in lattice.beside(cell) {
            let other = self.owners[other];
            change += self.count_edge(piece, other, 1) - self.count_edge(old, other, -1);
        }
        self.total += change;
    }

    /// Notes that the sum of a piece's tiles' centres has changed by `offset`.
    pub fn shift_centre(&mut self, piece: u32, offset: Point) {
        let piece = piece as usize;
        self.changes.centres.push((piece, self.centres[piece]));
        self.centres[piece] += offset * (1.0 / f64::from(self.pieces[piece].tiles));
    }

    /// The most that the total can fall by `update_bearings`.
    pub fn bearing_cost(&self, piece: u32) -> f64 {
        self.partners[piece as usize].iter().map(|partner| self.bearing_costs[partner.pair as usize]).sum()
    }

    #[inline(never)]
    pub fn update_bearings(&mut self, piece: u32) {
        for partner in &self.partners[piece as usize] {
            let pair = partner.pair as usize;
            let Neighbours { pieces: [a, b], bearing } = self.pairs[pair];
            let way = self.centres[b as usize] - self.centres[a as usize];
            let cost = BEARING * (1.0 - way.dot(bearing) / way.length().max(1e-9));
            self.changes.bearing_costs.push((pair, self.bearing_costs[pair]));
            self.total += cost - std::mem::replace(&mut self.bearing_costs[pair], cost);
        }
    }

    pub fn keep(&mut self) {
        self.changes.owners.clear();
        self.changes.shared_edges.clear();
        self.changes.bearing_costs.clear();
        self.changes.centres.clear();
        self.changes.total = self.total;
    }

    pub fn undo(&mut self) {
        fn restore<T: Copy>(values: &mut [T], changes: &mut Vec<(usize, T)>) {
            while let Some((index, old)) = changes.pop() {
                values[index] = old;
            }
        }
        restore(&mut self.owners, &mut self.changes.owners);
        restore(&mut self.shared_edges, &mut self.changes.shared_edges);
        restore(&mut self.bearing_costs, &mut self.changes.bearing_costs);
        restore(&mut self.centres, &mut self.changes.centres);
        self.total = self.changes.total;
    }

    /// Counts an edge between two owners in (+1) or out (-1), and returns what that edge costs.
    #[inline(always)]
    fn count_edge(&mut self, a: u32, b: u32, change: i32) -> f64 {
        if a == b {
            return 0.0;
        }
        if a == SEA || b == SEA {
            return COAST;
        }
        let one = self.pieces[a as usize];
        let other = self.pieces[b as usize];
        let border = if one.body == other.body { BORDER } else { BORDER + GROUP_BORDER };
        let Some(partner) = self.partners[a as usize].iter().find(|partner| partner.piece == b) else {
            return border + if one.landmass == other.landmass { FALSE_NEIGHBOURS } else { CLOSED_STRAIT };
        };
        let pair = partner.pair as usize;
        let before = self.shared_edges[pair];
        self.changes.shared_edges.push((pair, before));
        self.shared_edges[pair] += change;
        if before.min(before + change) == 0 { border - TRUE_NEIGHBOURS } else { border }
    }

    /// Counts the ponds that a cell is in or beside.
    #[inline(never)]
    fn ponds_near(&self, cell: usize) -> f64 {
        let pond_at = |near: usize| self.lattice.pond_at(&self.owners, near);
        if self.owners[cell] == SEA {
            return f64::from(pond_at(cell).is_some());
        }
        // A pond that has several cells beside this one counts a share for each.
        let is_beside = |other: &&usize| self.lattice.touches(cell, |near| near == **other);
        let ponds = self.lattice.beside(cell).filter_map(pond_at);
        ponds.map(|pond| 1.0 / pond.cells().iter().filter(is_beside).count() as f64).sum()
    }
}
