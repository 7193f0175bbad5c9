//! The layout from which annealing starts: every piece has its count, on the cells nearest to its land.

use super::Tiling;
use super::assign::{assign, key};
use super::costs::{Costs, charge_for_sea};
use super::lattice::{Lattice, SEA};
use super::repair::Repair;
use super::samples::{Sample, bounds_of_positions};
use crate::geometry::{Bounds, Point};

/// A tile may lie this many cells from its piece's land. The later ones are for where that leaves no room.
const REACHES: [i32; 4] = [3, 6, 12, 24];
/// From this reach on, a layout will do even if a piece or a body is in several parts. A piece may then leave
/// its body's cells, at the cost that follows.
const LENIENT_REACH: i32 = 12;
const OUTSIDE_BODY: f32 = 100.0;
/// In a series, the cost of a cell that the piece did not have in the frame before. More keeps tiles still,
/// and lets the layout fall further behind the values.
const MOVED: f32 = 1.5;

pub struct Start {
    pub lattice: Lattice,
    pub costs: Vec<Costs>,
    /// For each body, its number of tiles. It is empty without groups.
    pub body_sizes: Vec<u32>,
    pub owners: Vec<u32>,
}

impl Tiling<'_> {
    /// `samples` are for each piece.
    pub(super) fn start(&self, samples: &[Vec<Sample>], origin: Point) -> Option<Start> {
        REACHES.iter().find_map(|&reach| self.start_within(samples, origin, reach))
    }

    #[inline(never)]
    fn start_within(&self, samples: &[Vec<Sample>], origin: Point, reach: i32) -> Option<Start> {
        let positions = samples.iter().map(|own| bounds_of_positions(own, self.shape, origin));
        // The further cells are for looking around a tile, and around the cells beside it.
        let lattice =
            Lattice::new(self.shape, origin, positions.fold(Bounds::empty(), Bounds::union), reach + 3)?;
        let costs = self.costs(&lattice, samples, reach, &|piece| piece);
        let counts: Vec<u32> = self.pieces.iter().map(|piece| piece.tiles).collect();

        // With groups, the bodies are laid out first, and each is then divided among its pieces.
        let mut body_sizes = Vec::new();
        let mut confined = Vec::new();
        if self.has_groups {
            body_sizes = vec![0; self.pieces.len()];
            self.pieces.iter().for_each(|piece| body_sizes[piece.body as usize] += piece.tiles);
            let bodies = self.lay_out_bodies(&lattice, samples, &body_sizes, reach)?;
            let outside = if reach >= LENIENT_REACH { OUTSIDE_BODY } else { f32::INFINITY };
            confined = costs.clone();
            for (own, piece) in confined.iter_mut().zip(self.pieces) {
                own.add(&lattice, &|cell| if bodies[cell] == piece.body { 0.0 } else { outside });
            }
        }
        let preferred = if self.has_groups { &confined } else { &costs };
        let mut owners = assign_cells(&lattice, preferred, &counts)?;
        // A thin body may have no room for all of its pieces to be whole. They then leave it.
        let is_connected = [preferred, &costs]
            .into_iter()
            .any(|costs| Repair { lattice: &lattice, costs, owners: &mut owners }.connect());
        Repair { lattice: &lattice, costs: preferred, owners: &mut owners }.fill_ponds();
        (is_connected || reach >= LENIENT_REACH).then_some(Start { lattice, costs, body_sizes, owners })
    }

    /// Returns each cell's body.
    fn lay_out_bodies(
        &self,
        lattice: &Lattice,
        samples: &[Vec<Sample>],
        sizes: &[u32],
        reach: i32,
    ) -> Option<Vec<u32>> {
        let mut body_samples = vec![Vec::new(); sizes.len()];
        for (piece, own) in self.pieces.iter().zip(samples) {
            body_samples[piece.body as usize].extend_from_slice(own);
        }
        let costs = self.costs(lattice, &body_samples, reach, &|piece| self.pieces[piece as usize].body);
        let mut bodies = assign_cells(lattice, &costs, sizes)?;
        let mut repair = Repair { lattice, costs: &costs, owners: &mut bodies };
        let is_connected = repair.connect();
        repair.fill_ponds();
        (is_connected || reach >= LENIENT_REACH).then_some(bodies)
    }

    /// The costs of the pieces or of the bodies. `owner_of` gives a piece's index among those.
    #[inline(never)]
    fn costs(
        &self,
        lattice: &Lattice,
        samples: &[Vec<Sample>],
        reach: i32,
        owner_of: &dyn Fn(u32) -> u32,
    ) -> Vec<Costs> {
        let mut all: Vec<Costs> = samples.iter().map(|own| Costs::new(lattice, own, reach)).collect();
        charge_for_sea(lattice, &mut all, self.tile_count());
        let Some(previous) = self.previous else { return all };
        let mut owners = vec![SEA; lattice.window.cell_count()];
        for &[column, row, piece] in &previous.cells {
            if let Some(cell) = lattice.window.index_of([column, row]) {
                owners[cell] = owner_of(piece as u32);
            }
        }
        for (owner, costs) in (0..).zip(&mut all) {
            costs.add(lattice, &|cell| if owners[cell] == owner { 0.0 } else { MOVED });
        }
        all
    }
}

#[inline(never)]
fn assign_cells(lattice: &Lattice, costs: &[Costs], counts: &[u32]) -> Option<Vec<u32>> {
    let keys =
        |own: &Costs| own.candidates(lattice).into_iter().map(|(cell, cost)| key(cost, cell)).collect();
    assign(costs.iter().map(keys).collect(), counts, lattice.window.cell_count())
}
