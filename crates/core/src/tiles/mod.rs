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
mod start;

use crate::geometry::Point;
use crate::polylines::Polylines;
use anneal::Annealer;
use energy::Energy;
use lattice::SEA;
use repair::Repair;
use samples::Sample;
use start::Start;

pub use lattice::Shape;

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
    /// A body is the connected land of one group, and its tiles stay together. Without groups, all have body 0.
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
        // A small map depends much on where the lattice lies, so several places are tried.
        let trials = if self.previous.is_some() {
            1
        } else {
            (TILES_IN_ALL_TRIALS / self.tile_count()).clamp(1.0, MOST_TRIALS) as u32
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
            let start = self.start(&samples, origin)?;
            let (energy, tiles) = self.improve(start, trial, trials, &listener);
            if best.as_ref().is_none_or(|(least, _)| energy < *least) {
                best = Some((energy, tiles));
            }
        }
        best.map(|(_, tiles)| tiles)
    }

    fn tile_count(&self) -> f64 {
        self.pieces.iter().map(|piece| f64::from(piece.tiles)).sum()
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
        Repair { lattice: &lattice, costs: &costs, owners: &mut owners }.fill_ponds();
        let mut tiles = Tiles { origin: lattice.origin, cells: Vec::new() };
        for cell in cells.into_iter().filter(|&cell| owners[cell] != SEA) {
            let [column, row] = lattice.window.position_at(cell);
            tiles.cells.push([column, row, owners[cell] as i32]);
        }
        (total, tiles)
    }
}
