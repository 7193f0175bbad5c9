//! Lays out hexagons or squares from a contiguous cartogram in which every region has room for its tiles.
//!
//! The cells nearest to each piece of land are assigned to it, the pieces are made connected, and annealing
//! then brings neighbours together. Work is counted, and the random numbers are seeded.

mod anneal;
mod assign;
mod costs;
mod energy;
mod lattice;
mod repair;
mod samples;

use crate::geometry::{Bounds, Point};
use crate::polylines::Polylines;
use anneal::Annealer;
use costs::Costs;
use energy::Energy;
use lattice::{Lattice, SEA};
use repair::Repair;
use samples::Sample;

pub use lattice::Shape;

/// A tile may lie this many cells from its piece's land. The later ones are for where that leaves no room.
const REACHES: [i32; 4] = [3, 6, 12, 24];
/// In a series, the cost of a cell that the piece did not have in the frame before. More keeps tiles still,
/// and lets the layout fall further behind the values.
const MOVED: f32 = 1.5;
/// A map gets as many trials as have this many tiles together.
const TILES_IN_ALL_TRIALS: f64 = 250.0;
const MOST_TRIALS: f64 = 5.0;
/// The moves that all trials try together, within the bounds on the sweeps of each. More gain little.
const MOVES: f64 = 3e5;
const FEWEST_SWEEPS: f64 = 100.0;
const MOST_SWEEPS: f64 = 1000.0;
/// The temperature falls evenly from the first to the second. A hotter start moves regions out of place.
const HOTTEST: f64 = 0.8;
const COLDEST: f64 = 0.05;

/// Connected land of one region. Its tiles will be connected too.
#[derive(Clone, Copy)]
pub struct Piece {
    pub tiles: u32,
    /// Pieces of different landmasses are kept apart.
    pub landmass: u32,
    /// The pieces of one body stay together. Without groups, all have body 0.
    pub body: u32,
}

#[derive(Clone, Copy)]
pub struct Neighbours {
    pub pieces: [u32; 2],
    /// The unit vector from the first to the second on the undistorted map.
    pub bearing: Point,
}

/// Lengths are in the distance between neighbouring tiles.
pub struct Tiling<'a> {
    pub shape: Shape,
    /// The contiguous cartogram.
    pub rings: &'a Polylines,
    /// For each ring, its piece, or a negative number.
    pub ring_pieces: &'a [i32],
    pub pieces: &'a [Piece],
    pub has_groups: bool,
    /// Each pair once, and only of pieces that have tiles.
    pub neighbours: &'a [Neighbours],
    /// The layout of the frame before, in a series.
    pub previous: Option<&'a Tiles>,
}

pub struct Tiles {
    /// The centre of the cell in column 0 and row 0.
    pub origin: Point,
    /// Each tile's column, row and piece.
    pub cells: Vec<[i32; 3]>,
}

impl Tiling<'_> {
    /// Returns `None` if the land is spread over too many cells, or is too crowded to be given its tiles.
    pub fn lay_out(&self, on_progress: &dyn Fn(f64)) -> Option<Tiles> {
        let samples = self.samples();
        let tile_count: f64 = self.pieces.iter().map(|piece| f64::from(piece.tiles)).sum();
        // A small map depends much on where the lattice lies, so several places are tried.
        let trials = if self.previous.is_some() {
            1
        } else {
            (TILES_IN_ALL_TRIALS / tile_count).clamp(1.0, MOST_TRIALS) as u32
        };
        let mut best: Option<(f64, Tiles)> = None;
        for trial in 0..trials {
            // The plastic number's sequence spreads any number of points evenly over a cell.
            let spread = Point::new(
                (0.7548776662 * f64::from(trial)).fract(),
                (0.5698402910 * f64::from(trial)).fract(),
            );
            let origin = self.previous.map_or(spread, |previous| previous.origin);
            let listener = |done: f64| on_progress((f64::from(trial) + done) / f64::from(trials));
            let start = REACHES.iter().find_map(|&reach| self.start(&samples, origin, reach))?;
            let (energy, tiles) = self.improve(start, trial, trials, &listener);
            if best.as_ref().is_none_or(|(least, _)| energy < *least) {
                best = Some((energy, tiles));
            }
        }
        best.map(|(_, tiles)| tiles)
    }

    fn samples(&self) -> Vec<Vec<Sample>> {
        let mut rings: Vec<Vec<&[Point]>> = vec![Vec::new(); self.pieces.len()];
        for (range, &piece) in self.rings.ranges().zip(self.ring_pieces) {
            if piece >= 0 && self.pieces[piece as usize].tiles > 0 {
                rings[piece as usize].push(&self.rings.frames[0][range]);
            }
        }
        let sample = |(own, piece): (&Vec<&[Point]>, &Piece)| {
            if own.is_empty() { Vec::new() } else { samples::sample(own, f64::from(piece.tiles)) }
        };
        rings.iter().zip(self.pieces).map(sample).collect()
    }

    /// A layout in which every piece has its count, and is connected unless this is the last of the `REACHES`.
    #[inline(never)]
    fn start(&self, samples: &[Vec<Sample>], origin: Point, reach: i32) -> Option<Start> {
        let mut positions = Bounds::empty();
        for sample in samples.iter().flatten() {
            let position = self.shape.position_of(sample.point - origin);
            positions = positions.union(Bounds { min: position, max: position });
        }
        // Two more cells, for the neighbours of a candidate's neighbours.
        let lattice = Lattice::new(self.shape, origin, positions, reach + 3)?;
        let mut previous = vec![SEA; if self.previous.is_some() { lattice.window.cell_count() } else { 0 }];
        for &[column, row, piece] in self.previous.map_or(&[][..], |previous| &previous.cells) {
            if let Some(cell) = lattice.window.index_of([column, row]) {
                previous[cell] = piece as u32;
            }
        }
        let costs_of = |samples: &[Vec<Sample>], label_of: &dyn Fn(u32) -> u32| {
            let mut all: Vec<Costs> = samples.iter().map(|own| Costs::new(&lattice, own, reach)).collect();
            costs::charge_for_sea(&lattice, &mut all);
            for (label, costs) in (0..).zip(&mut all).filter(|_| !previous.is_empty()) {
                let stays = |cell: usize| previous[cell] != SEA && label_of(previous[cell]) == label;
                costs.add(&lattice, &|cell| if stays(cell) { 0.0 } else { MOVED });
            }
            all
        };
        let costs = costs_of(samples, &|piece| piece);
        let counts: Vec<u32> = self.pieces.iter().map(|piece| piece.tiles).collect();
        let is_last = reach == REACHES[REACHES.len() - 1];

        // With groups, the bodies are laid out first, and each is then divided among its pieces.
        let mut body_sizes = Vec::new();
        let mut confined = None;
        if self.has_groups {
            let mut body_samples = vec![Vec::new(); self.pieces.len()];
            body_sizes = vec![0; self.pieces.len()];
            for (piece, own) in self.pieces.iter().zip(samples) {
                body_samples[piece.body as usize].extend_from_slice(own);
                body_sizes[piece.body as usize] += piece.tiles;
            }
            let body_costs = costs_of(&body_samples, &|piece| self.pieces[piece as usize].body);
            let mut bodies = assign_cells(&lattice, &body_costs, &body_sizes)?;
            let mut repair = Repair { lattice: &lattice, costs: &body_costs, owners: &mut bodies };
            if !repair.connect() && !is_last {
                return None;
            }
            repair.fill_pinholes();
            let within = confined.insert(costs.clone());
            for (own, piece) in within.iter_mut().zip(self.pieces) {
                own.add(&lattice, &|cell| if bodies[cell] == piece.body { 0.0 } else { f32::INFINITY });
            }
        }
        let first_choice = confined.as_deref().unwrap_or(&costs);
        let mut owners = assign_cells(&lattice, first_choice, &counts)?;
        // A thin body may have no room for all of its pieces to be whole. They then leave it.
        let is_connected = [first_choice, &costs]
            .into_iter()
            .any(|costs| Repair { lattice: &lattice, costs, owners: &mut owners }.connect());
        Repair { lattice: &lattice, costs: first_choice, owners: &mut owners }.fill_pinholes();
        (is_connected || is_last).then_some(Start { lattice, costs, body_sizes, owners })
    }

    /// Returns the energy that it ends with.
    #[inline(never)]
    fn improve(&self, start: Start, trial: u32, trials: u32, on_progress: &dyn Fn(f64)) -> (f64, Tiles) {
        let Start { lattice, costs, body_sizes, owners } = start;
        let mut is_candidate = vec![false; owners.len()];
        for own in &costs {
            own.candidates(&lattice).into_iter().for_each(|(cell, _)| is_candidate[cell] = true);
        }
        let cells: Vec<usize> = (0..owners.len()).filter(|&cell| is_candidate[cell]).collect();
        let energy = Energy::new(&lattice, self.pieces, self.neighbours, &costs, &owners);
        let mut annealer = Annealer::new(energy, &body_sizes, u64::from(trial));
        let moves = MOVES / f64::from(trials);
        let sweeps = (moves / annealer.border_tiles(&cells) as f64).clamp(FEWEST_SWEEPS, MOST_SWEEPS) as u32;
        let hottest = if self.previous.is_some() { HOTTEST / 2.0 } else { HOTTEST };
        for sweep in 0..sweeps {
            let done = f64::from(sweep) / f64::from(sweeps);
            if sweep % (sweeps / 8) == 0 {
                on_progress(done);
            }
            annealer.sweep(&cells, hottest + (COLDEST - hottest) * done);
        }
        let Energy { mut owners, total, .. } = annealer.energy;
        Repair { lattice: &lattice, costs: &costs, owners: &mut owners }.fill_pinholes();
        let mut tiles = Tiles { origin: lattice.origin, cells: Vec::new() };
        for cell in cells.into_iter().filter(|&cell| owners[cell] != SEA) {
            let [column, row] = lattice.window.position_at(cell);
            tiles.cells.push([column, row, owners[cell] as i32]);
        }
        (total, tiles)
    }
}

struct Start {
    lattice: Lattice,
    costs: Vec<Costs>,
    /// Empty without groups.
    body_sizes: Vec<u32>,
    owners: Vec<u32>,
}

#[inline(never)]
fn assign_cells(lattice: &Lattice, costs: &[Costs], counts: &[u32]) -> Option<Vec<u32>> {
    let keys = |own: &Costs| {
        own.candidates(lattice).into_iter().map(|(cell, cost)| assign::key(cost, cell)).collect()
    };
    assign::assign(costs.iter().map(keys).collect(), counts, lattice.window.cell_count())
}
