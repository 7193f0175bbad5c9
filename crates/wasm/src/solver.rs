use crate::lines::{Lines, coordinates_of, polylines_of};
use cartogram_core::{
    Cartogram, Coordinates, Density, Error, Goal, Offshore, Polylines, Solution, SourceMap, Warp,
};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "{ onProgress(phase: number, fraction: number): void }")]
    pub type Listener;

    #[wasm_bindgen(method, js_name = onProgress)]
    pub fn on_progress(this: &Listener, phase: u32, fraction: f64);
}

#[wasm_bindgen]
pub enum Status {
    Solved,
    Buried,
    NoMass,
    NoRoom,
}

#[wasm_bindgen]
pub enum OffshoreMass {
    Land,
    LandUnlessClipped,
    Ignore,
}

/// Holds one map, solves it once, and then gives the parts of its solution. `cartogram_core::SourceMap`
/// describes the arrays.
#[wasm_bindgen(js_name = Solver)]
pub struct JsSolver {
    paths: Polylines,
    ring_regions: Vec<i32>,
    region_count: usize,
    most_growth: f64,
    coordinates: Coordinates,
    starts: Vec<Warp>,
    solution: Solution,
    lines: Option<Lines>,
    areas: Vec<f64>,
    neighbours: Vec<[u32; 2]>,
    buried: Vec<[u32; 2]>,
}

#[wasm_bindgen(js_class = Solver)]
impl JsSolver {
    /// `system` describes the coordinate system, as `coordinates_of` reads it.
    #[wasm_bindgen(constructor)]
    pub fn new(
        coordinates: Vec<f64>,
        ends: Vec<u32>,
        tracks_sources: bool,
        ring_regions: Vec<i32>,
        region_count: usize,
        system: &[f64],
    ) -> Self {
        Self {
            paths: polylines_of(coordinates, ends, tracks_sources),
            ring_regions,
            region_count,
            most_growth: f64::INFINITY,
            coordinates: coordinates_of(system),
            starts: Vec::new(),
            solution: Solution::default(),
            lines: None,
            areas: Vec::new(),
            neighbours: Vec::new(),
            buried: Vec::new(),
        }
    }

    #[wasm_bindgen(js_name = limitGrowth)]
    pub fn limit_growth(&mut self, most: f64) {
        self.most_growth = most;
    }

    /// Adds the next frame's stored warp from an earlier solution, for the solve to start from.
    #[wasm_bindgen(js_name = startFrom)]
    pub fn start_from(&mut self, bytes: &[u8]) {
        self.starts.push(Warp::from_bytes(bytes).expect("the solver's own bytes load"));
    }

    #[wasm_bindgen(js_name = solveExactly)]
    pub fn solve_exactly(
        &mut self,
        targets: &[f64],
        tolerances: &[f64],
        pooled: &[u8],
        preserve_shape: f64,
        listener: &Listener,
    ) -> Status {
        let pooled = &pooled.iter().map(|&flag| flag != 0).collect::<Vec<_>>();
        self.run(Goal::Exact { targets, tolerances, pooled, preserve_shape }, listener)
    }

    #[wasm_bindgen(js_name = solveBlurred)]
    pub fn solve_blurred(&mut self, targets: &[f64], blur: f64, listener: &Listener) -> Status {
        self.run(Goal::Blurred { targets, blur }, listener)
    }

    #[wasm_bindgen(js_name = solveMasses)]
    #[expect(clippy::too_many_arguments, reason = "wasm-bindgen passes no struct of slices")]
    pub fn solve_masses(
        &mut self,
        coordinates: &[f64],
        masses: &[f64],
        distant: f64,
        offshore: OffshoreMass,
        area_per_mass: Option<f64>,
        blur: f64,
        listener: &Listener,
    ) -> Status {
        let offshore = match offshore {
            OffshoreMass::Land => Offshore::Land,
            OffshoreMass::LandUnlessClipped => Offshore::LandUnlessClipped,
            OffshoreMass::Ignore => Offshore::Ignore,
        };
        self.run(
            Goal::Masses { density: Density { coordinates, masses, distant, offshore, area_per_mass }, blur },
            listener,
        )
    }

    /// The cartogram's paths in every frame. They can be taken once.
    #[wasm_bindgen(js_name = takeLines)]
    pub fn take_lines(&mut self) -> Lines {
        self.lines.take().expect("the map is solved, and its lines are taken once")
    }

    #[wasm_bindgen(js_name = warpBytes)]
    pub fn warp_bytes(&self, frame: usize) -> Vec<u8> {
        self.solution.warps[frame].to_bytes()
    }

    /// Pairs of a buried region and the one it lies on.
    pub fn buried(&self) -> Vec<u32> {
        self.buried.as_flattened().to_vec()
    }

    /// The rings that share a stretch of border, as flat pairs of paths: sorted, each once, the lower index first.
    pub fn neighbours(&self) -> Vec<u32> {
        self.neighbours.as_flattened().to_vec()
    }

    pub fn inverted(&self) -> Vec<f64> {
        self.solution.inverted.clone()
    }

    /// Flat pairs of a region and one that covers a large share of it.
    pub fn overlapping(&self) -> Vec<u32> {
        self.solution.overlapping.as_flattened().to_vec()
    }

    pub fn areas(&self) -> Vec<f64> {
        self.areas.clone()
    }

    pub fn distortions(&self) -> Vec<f64> {
        self.solution.distortions.clone()
    }

    #[wasm_bindgen(js_name = givenUp)]
    pub fn given_up(&self) -> Vec<u8> {
        self.solution.given_up.iter().map(|&flag| u8::from(flag)).collect()
    }

    pub fn blur(&self) -> f64 {
        self.solution.blur
    }

    pub fn shortfall(&self) -> f64 {
        self.solution.shortfall
    }

    #[wasm_bindgen(js_name = massByRegion)]
    pub fn mass_by_region(&self) -> Vec<f64> {
        self.solution.tally.by_region.clone()
    }

    #[wasm_bindgen(js_name = massMovedOntoLand)]
    pub fn mass_moved_onto_land(&self) -> f64 {
        self.solution.tally.moved_onto_land
    }

    #[wasm_bindgen(js_name = massLeftOut)]
    pub fn mass_left_out(&self) -> f64 {
        self.solution.tally.left_out
    }
}

impl JsSolver {
    fn run(&mut self, goal: Goal, listener: &Listener) -> Status {
        let paths = std::mem::take(&mut self.paths);
        let ring_regions = &self.ring_regions;
        let map = SourceMap {
            paths,
            ring_regions,
            region_count: self.region_count,
            most_growth: self.most_growth,
            coordinates: self.coordinates,
        };
        match Cartogram::new(map, goal, &self.starts, &|phase, fraction| {
            listener.on_progress(phase as u32, fraction)
        }) {
            Ok(Cartogram { solution, borders, lines, areas, neighbours }) => {
                self.solution = solution;
                self.lines = Some(Lines(borders, lines));
                self.areas = areas;
                self.neighbours = neighbours;
            }
            Err(Error::Buried(pairs)) => self.buried = pairs,
            Err(Error::NoMass) => return Status::NoMass,
            Err(Error::NoRoom) => return Status::NoRoom,
        }
        if self.buried.is_empty() { Status::Solved } else { Status::Buried }
    }
}
