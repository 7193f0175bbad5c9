//! Makes a cartogram: projects the map into a plane, solves it there, and returns the borders in the
//! coordinates in which they are written.

mod chords;
mod residuals;
mod slivers;

use crate::borders::Borders;
use crate::coordinates::Coordinates;
use crate::error::Error;
use crate::geometry::{Bounds, Point, points_of};
use crate::mesh::Mesh;
use crate::neighbours::neighbours;
use crate::polylines::Polylines;
use crate::problem::{Density, Goal, Map, Paths, Phase, Problem, Progress};
use crate::projection::{Direction, Resampled};
use crate::solve::{Solution, Solver};
use crate::warp::{CutLines, Placement, Warp};
use chords::ExactGoal;
use std::rc::Rc;

/// An ordinary solve needs about this much memory for each region, and this much for each vertex.
const BYTES_PER_REGION: usize = 6500;
const BYTES_PER_VERTEX: usize = 80;

pub struct SourceMap<'a> {
    /// A single frame. Lon/lat paths must already be cut at the meridian where the plane is cut.
    pub paths: Polylines,
    /// See `Map::ring_regions`.
    pub ring_regions: &'a [i32],
    pub region_count: usize,
    /// See `Map::most_growth`.
    pub most_growth: f64,
    pub coordinates: Coordinates,
}

pub struct Cartogram {
    pub solution: Solution,
    pub borders: Borders,
    /// The borders in each frame, as they are written.
    pub lines: Polylines,
    /// The areas that the regions have as they are written, frame after frame.
    pub areas: Vec<f64>,
    /// The rings that share a stretch of border, by their paths: sorted pairs, each once and with its lower index first.
    pub neighbours: Vec<[u32; 2]>,
}

/// The map in the solver's plane.
struct Projected<'a> {
    borders: Borders,
    lines: Polylines,
    ring_regions: &'a [i32],
    region_count: usize,
    most_growth: f64,
    coordinates: Coordinates,
}

/// Growing WebAssembly's memory in many small steps is slow, so this grows it once by what a solve will
/// need.
fn claim_memory(region_count: usize, vertex_count: usize) {
    let bytes = region_count
        .saturating_mul(BYTES_PER_REGION)
        .saturating_add(vertex_count.saturating_mul(BYTES_PER_VERTEX));
    let mut block = Vec::<u8>::new();
    // A failure is ignored, since the solve may need less than this estimate.
    let _ = block.try_reserve_exact(bytes.min(1 << 30));
    std::hint::black_box(block);
}

impl Cartogram {
    /// The goal's areas are those of the result, and its points are in the map's coordinates.
    /// `starts` is as for `Solver::new`.
    pub fn new(map: SourceMap, goal: Goal, starts: &[Warp], progress: Progress) -> Result<Self, Error> {
        let SourceMap { paths, ring_regions, region_count, most_growth, coordinates } = map;
        progress(Phase::Mesh, 0.0);
        claim_memory(region_count, paths.frames[0].len());
        let (borders, lines) = Borders::find(&paths);
        drop(paths);
        let map = Projected {
            borders,
            lines: coordinates.lines_to_plane(lines),
            ring_regions,
            region_count,
            most_growth,
            coordinates,
        };
        let (solution, lines, areas) = match (coordinates, goal) {
            (Coordinates::LonLat(plane), Goal::Exact { targets, tolerances, pooled, preserve_shape }) => {
                let goal = ExactGoal { targets, tolerances, pooled, preserve_shape };
                map.solve_as_written(plane, goal, starts, progress)?
            }
            _ => {
                let solution = match (coordinates, goal) {
                    (Coordinates::Page(_), Goal::Exact { targets, .. } | Goal::Blurred { targets, .. })
                        if region_count == 1 && most_growth == f64::INFINITY =>
                    {
                        map.scale(targets)
                    }
                    _ => {
                        let solver = map.solve(goal, false, starts, progress)?;
                        solver.solution(solver.warps())
                    }
                };
                let warped = map.warp(&solution.warps);
                let lines = match coordinates {
                    Coordinates::LonLat(plane) => {
                        Resampled::new(warped, plane, Direction::ToLonLat).guarded()
                    }
                    _ => warped,
                };
                let areas = map.measure(&lines);
                (solution, lines, areas)
            }
        };
        let neighbours = neighbours(&map.borders, &map.lines, ring_regions);
        Ok(Self { solution, borders: map.borders, lines, areas, neighbours })
    }
}

impl Projected<'_> {
    /// See `Problem` for `is_rough`.
    fn solve(
        &self,
        goal: Goal,
        is_rough: bool,
        starts: &[Warp],
        progress: Progress,
    ) -> Result<Solver, Error> {
        let coordinates = self.borders.coordinates(&self.lines, 0);
        let ends = self.borders.ends(&self.lines);
        let plane = self.coordinates.plane();
        let true_shape = plane.map(|plane| |point| plane.true_shape(point));
        let map = Map {
            paths: Paths { coordinates: &coordinates, ends: &ends },
            ring_regions: self.ring_regions,
            region_count: self.region_count,
            most_growth: self.most_growth,
            world: self.coordinates.world(),
            true_shape: true_shape.as_ref().map(|shape| shape as _),
        };
        let masses: Vec<f64>;
        let goal = match goal {
            Goal::Masses { density, blur } if plane.is_some() => {
                let points = points_of(density.coordinates);
                masses = points.flat_map(|point| self.coordinates.point_to_plane(point).to_array()).collect();
                Goal::Masses { density: Density { coordinates: &masses, ..density }, blur }
            }
            _ => goal,
        };
        Solver::new(&Problem { map, goal, is_rough }, starts, progress)
    }

    /// A map of one region, as most insets are, needs only to be scaled.
    fn scale(&self, targets: &[f64]) -> Solution {
        let bounds = Bounds::of(&self.lines.frames[0]);
        let size = Point::splat(bounds.longer_side());
        let placement = Placement { origin: bounds.min, size, pivot: bounds.centre() };
        let mesh = Rc::new(Mesh::new(false));
        let area = self.measure(&self.lines)[0];
        let warp =
            |target: &f64| Warp::new(mesh.clone(), placement, mesh.nodes.clone(), (target / area).sqrt());
        Solution {
            warps: targets.iter().map(warp).collect(),
            inverted: vec![0.0],
            given_up: vec![false; targets.len()],
            distortions: vec![0.0; targets.len()],
            ..Default::default()
        }
    }

    fn warp(&self, warps: &[Warp]) -> Polylines {
        CutLines::new(warps, &self.lines).warped(warps)
    }

    fn measure(&self, lines: &Polylines) -> Vec<f64> {
        let surface = self.coordinates.surface();
        let areas =
            |frame| surface.region_areas(&self.borders, (lines, frame), self.ring_regions, self.region_count);
        (0..lines.frames.len()).flat_map(areas).collect()
    }
}
