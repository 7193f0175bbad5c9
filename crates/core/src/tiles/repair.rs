//! Makes the tiles of each piece hang together, and fills ponds. Both keep every piece's count.

use super::assign::key;
use super::costs::Costs;
use super::lattice::{Lattice, SEA};

/// Making room for one piece may have to cut another, which the next round mends.
const MOST_ROUNDS: usize = 12;
/// Two causeways that cross would cut each other for ever, so they are built in the first rounds only.
const CAUSEWAY_ROUNDS: usize = 4;
/// A pond that this many tiles of the coast cannot reach is left.
const MOST_DONORS: usize = 12;
/// A stray part with fewer tiles is moved.
const SMALLEST_JOINED_PART: usize = 3;

pub struct Repair<'a> {
    pub lattice: &'a Lattice,
    pub costs: &'a [Costs],
    pub owners: &'a mut [u32],
}

/// A piece gives `cell` to the piece of an earlier link, and must take another.
#[derive(Clone, Copy)]
struct Link {
    piece: u32,
    cell: usize,
    /// What the cell costs its taker.
    cost: f32,
    taker: usize,
}

impl Repair<'_> {
    /// Joins each piece's stray parts to its largest: a large one by a causeway of tiles, and a small one by
    /// moving its tiles there. Returns whether no stray is left.
    pub fn connect(&mut self) -> bool {
        for round in 0..MOST_ROUNDS {
            let strays = self.strays();
            if strays.is_empty() {
                return true;
            }
            let before = self.owners.to_vec();
            // The cells that pieces have lost, and must make up for.
            let mut losses = Vec::new();
            for part in &strays {
                if round >= CAUSEWAY_ROUNDS || !self.build_causeway(part, before[part[0]], &mut losses) {
                    for &cell in part {
                        if self.owners[cell] == before[cell] {
                            losses.push((std::mem::replace(&mut self.owners[cell], SEA), cell));
                        }
                    }
                }
            }
            for (piece, cell) in losses {
                if !self.grow(piece, cell, None, false) && !self.grow(piece, cell, None, true) {
                    self.owners.copy_from_slice(&before);
                    return false;
                }
            }
        }
        self.strays().is_empty()
    }

    /// Gives a piece the shortest path from a stray part to its other tiles, if that is shorter than the part
    /// has tiles. The piece gives up as many of its costliest tiles in return.
    fn build_causeway(&mut self, part: &[usize], piece: u32, losses: &mut Vec<(u32, usize)>) -> bool {
        const UNREACHED: usize = usize::MAX;
        let lattice = self.lattice;
        let costs = &self.costs[piece as usize];
        if part.len() < SMALLEST_JOINED_PART {
            return false;
        }
        let index_of = |cell: usize| {
            costs
                .window
                .index_of(lattice.window.position_at(cell))
                .filter(|&index| costs.values[index].is_finite())
        };
        // For each cell of the window, the cell from which the search reached it.
        let mut sources = vec![UNREACHED; costs.values.len()];
        let mut queue = part.to_vec();
        part.iter().for_each(|&cell| sources[index_of(cell).unwrap_or_default()] = cell);
        let mut next = 0;
        let mut last = loop {
            let Some(&cell) = queue.get(next) else { return false };
            if next >= part.len() && self.owners[cell] == piece {
                break cell;
            }
            for other in lattice.beside(cell) {
                if let Some(index) = index_of(other).filter(|&index| sources[index] == UNREACHED) {
                    sources[index] = cell;
                    queue.push(other);
                }
            }
            next += 1;
        };
        let mut path = Vec::new();
        let source_of = |cell: usize| sources[index_of(cell).unwrap_or_default()];
        while source_of(source_of(last)) != source_of(last) {
            last = source_of(last);
            path.push(last);
        }
        if path.len() >= part.len() {
            return false;
        }
        for &cell in &path {
            let loser = std::mem::replace(&mut self.owners[cell], piece);
            losses.extend((loser != SEA).then_some((loser, cell)));
        }
        let candidates = costs.candidates(lattice);
        for _ in &path {
            // Any tile would keep the count, but one on the border that parts nothing is far better.
            let mut costliest = (f32::NEG_INFINITY, 0);
            for &(cell, cost) in candidates.iter().filter(|&&(cell, _)| self.owners[cell] == piece) {
                let is_spare =
                    lattice.touches(cell, |other| self.owners[other] != piece) && !self.is_bridge(cell);
                let score = if is_spare { cost } else { -1.0 };
                if score > costliest.0 {
                    costliest = (score, cell);
                }
            }
            self.owners[costliest.1] = SEA;
        }
        true
    }

    /// Fills each pond with tiles from the coast, by moving the pieces in between along.
    pub fn fill_ponds(&mut self) {
        let lattice = self.lattice;
        let is_on_coast = |&cell: &usize| {
            self.owners[cell] != SEA && lattice.touches(cell, |other| self.owners[other] == SEA)
        };
        let coast: Vec<usize> = (0..self.owners.len()).filter(is_on_coast).collect();
        // Every pond has a tile on its left.
        for &shore in &coast {
            if let Some(pond) = lattice.pond_at(self.owners, shore + 1) {
                pond.cells().iter().for_each(|&hole| self.fill(hole, &coast));
            }
        }
    }

    /// Tries the nearest tiles of the coast that can be spared.
    fn fill(&mut self, hole: usize, coast: &[usize]) {
        let lattice = self.lattice;
        let centre = |cell: usize| lattice.centre(lattice.window.position_at(cell));
        let mut nearest: Vec<u64> =
            coast.iter().map(|&cell| key((centre(cell) - centre(hole)).length() as f32, cell)).collect();
        nearest.sort_unstable();
        let mut attempts = 0;
        for cell in nearest.into_iter().map(|key| key as u32 as usize) {
            let piece = self.owners[cell];
            let is_open_sea =
                |other: usize| self.owners[other] == SEA && lattice.pond_at(self.owners, other).is_none();
            if piece == SEA || !lattice.touches(cell, is_open_sea) || self.is_bridge(cell) {
                continue;
            }
            self.owners[cell] = SEA;
            if self.grow(piece, cell, Some(hole), false) {
                return;
            }
            self.owners[cell] = piece;
            attempts += 1;
            if attempts == MOST_DONORS {
                return;
            }
        }
    }

    /// The connected parts of each piece, but for its largest.
    fn strays(&self) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; self.owners.len()];
        let mut largest: Vec<Vec<usize>> = vec![Vec::new(); self.costs.len()];
        let mut strays = Vec::new();
        for (first, &piece) in self.owners.iter().enumerate() {
            if piece == SEA || is_seen[first] {
                continue;
            }
            is_seen[first] = true;
            let mut part = vec![first];
            let mut next = 0;
            while let Some(&cell) = part.get(next) {
                for other in self.lattice.beside(cell) {
                    if self.owners[other] == piece && !std::mem::replace(&mut is_seen[other], true) {
                        part.push(other);
                    }
                }
                next += 1;
            }
            if part.len() > largest[piece as usize].len() {
                std::mem::swap(&mut part, &mut largest[piece as usize]);
            }
            if !part.is_empty() {
                strays.push(part);
            }
        }
        strays
    }

    fn is_bridge(&self, cell: usize) -> bool {
        self.lattice.is_bridge(cell, |other| self.owners[other] == self.owners[cell])
    }

    /// Gives a piece a cell beside its others, in place of the `lost` one. Its owner takes another in turn, and
    /// so on until an empty cell is taken: any one, or else the `goal`. The search is breadth first.
    fn grow(&mut self, piece: u32, lost: usize, goal: Option<usize>, may_cut: bool) -> bool {
        const UNLINKED: usize = usize::MAX;
        let lattice = self.lattice;
        let mut links = vec![Link { piece, cell: lost, cost: 0.0, taker: 0 }];
        // The sea is the last of these.
        let mut link_of = vec![UNLINKED; self.costs.len() + 1];
        let sea = self.costs.len();
        link_of[piece as usize] = 0;
        let mut taker = 0;
        while link_of[sea] == UNLINKED {
            let Some(&Link { piece, cell: lost, .. }) = links.get(taker) else { return false };
            let is_kept = |cell: usize| cell != lost && self.owners[cell] == piece;
            let candidates = self.costs[piece as usize].candidates(lattice);
            let has_tiles = candidates.iter().any(|&(cell, _)| is_kept(cell));
            for (cell, cost) in candidates {
                let owner = self.owners[cell];
                let is_beside =
                    lattice.touches(cell, |other| if has_tiles { is_kept(other) } else { other == lost });
                let can_give = if owner == SEA {
                    goal.unwrap_or(cell) == cell
                } else {
                    may_cut || !self.is_bridge(cell)
                };
                if !is_beside || !can_give {
                    continue;
                }
                let link = Link { piece: owner, cell, cost, taker };
                let index = &mut link_of[sea.min(owner as usize)];
                if *index == UNLINKED {
                    *index = links.len();
                    links.push(link);
                } else if *index > taker && links[*index].taker == taker && cost < links[*index].cost {
                    links[*index] = link;
                }
            }
            taker += 1;
        }
        let mut index = link_of[sea];
        while index != 0 {
            let Link { cell, taker, .. } = links[index];
            self.owners[cell] = links[taker].piece;
            index = taker;
        }
        true
    }
}
