//! Diffusion as the whole result. No area correction follows, so the grid and the mesh must be fine.

use super::spectrum::Spectrum;
use super::{Domain, Flow, Schedule, unfold};
use crate::density::Grid;
use crate::geometry::{Bounds, Point, triangle_area};
use crate::mesh::refine_where;
use std::rc::Rc;

/// The fewest cells along a side of the grid.
const SMALLEST_GRID: usize = 128;
/// The most cells along a side of the grid.
const LARGEST_GRID: usize = 2048;
/// The least number of grid cells across the blur's σ at the start.
const FIRST_CELLS_PER_SIGMA: f64 = 1.5;
/// The number at later times, if the grid has that many. With fewer, squares 2σ wide miss their areas by
/// over 5%.
const LATER_CELLS_PER_SIGMA: f64 = 6.0;
const STEP: f64 = 0.5;
/// Empty land keeps this share of its area, since a density of zero would fold any mesh.
const FLOOR: f32 = 0.003;
/// The floor is raised to within this factor of the peak density, whose rounding errors would otherwise
/// swamp it.
const LARGEST_CONTRAST: f32 = 1e5;
/// A triangle is split until it is no wider than σ if the density in it varies by more than this factor.
const EVEN_ENOUGH: f32 = 1.1;
/// Triangles are then split up to `ROUNDS` more times, while the bend of an edge sweeps more than the share
/// `BEND` of a square 2σ wide.
const ROUNDS: usize = 4;
const BEND: f64 = 0.03;
/// Cells that shrink further than this are held to the same absolute error.
const LEAST_SCALE: f64 = 0.1;

/// The grid for a blur in box widths, and the blur itself, raised if no grid can resolve it.
pub fn resolution(blur: f64) -> (usize, f64) {
    let blur = blur.max(FIRST_CELLS_PER_SIGMA / LARGEST_GRID as f64);
    let cells = (FIRST_CELLS_PER_SIGMA / blur).ceil() as usize;
    (cells.next_power_of_two().clamp(SMALLEST_GRID, LARGEST_GRID), blur)
}

/// `spread` is the variance, in cells², by which the grid is blurred already. Returns the nodes'
/// positions, and the share of the displacement that could be kept without a fold.
pub fn diffuse_blurred(
    domain: &mut Domain,
    (grid, spread): (Grid, f64),
    blur: f64,
    progress: &dyn Fn(f64),
) -> (Vec<Point>, f64) {
    // Nothing is left to move after a blur as wide as the box.
    let blur = blur.min(2.0);
    let (blurred, floor) = blur_and_lift(grid, spread, blur, domain.height);
    let schedule = Schedule { blur, step: STEP, cells_per_sigma: LATER_CELLS_PER_SIGMA };
    let flow = Flow::of_blurred(&blurred, schedule, domain.height, domain.mesh.wraps);
    progress(0.2);

    let resolved = blur * blur / 2.0;
    refine_where(Rc::make_mut(&mut domain.mesh), &mut domain.cover, |mesh, leaf, _| {
        mesh.triangle(leaf).source_area() > resolved
            && contrast(&blurred, Bounds::of(&mesh.corners(leaf, &mesh.nodes))) > EVEN_ENOUGH
    });
    let mut positions = Vec::new();
    domain.advect_new_nodes(&flow, &mut positions);
    for round in 1..=ROUNDS {
        progress(0.2 + 0.8 * round as f64 / (ROUNDS + 1) as f64);
        let too_coarse = |domain: &Domain, leaf: u32, positions: &[Point]| {
            let source = domain.mesh.triangle(leaf).source_area();
            let [apex, from, to] = domain.mesh.corners(leaf, positions);
            let bend = domain.bend(leaf, positions);
            // The area that the bend would sweep along the side of a cell 2σ wide, over the cell's.
            let swept =
                bend.cross(from - apex).abs().max(bend.cross(to - apex).abs()) / (2.0 * source).sqrt();
            let cell = (triangle_area([apex, from, to]) / source).max(LEAST_SCALE) * 2.0 * blur;
            source < 4.0 * resolved && swept > BEND * cell
        };
        if !domain.refine(&flow, &mut positions, too_coarse) {
            break;
        }
    }
    let kept = unfold(&domain.mesh, &mut positions, f64::from(floor) / 20.0);
    (positions, kept * f64::from(1.0 - (floor - FLOOR)))
}

/// Blurs the density and smoothly raises its low values to a floor. Values above twice the floor are
/// unchanged. Also returns the floor as a share of the mean density.
fn blur_and_lift(grid: Grid, spread: f64, blur: f64, height: f64) -> (Grid, f32) {
    let size = grid.size;
    let mean = (grid.cells.iter().map(|&cell| f64::from(cell)).sum::<f64>() / (size * size) as f64) as f32;
    let blurred = Spectrum::new(&grid, height).snapshot(blur * blur / 2.0, size, spread);
    let peak = blurred.cells.iter().flat_map(|four| four.to_array()).fold(0.0, f32::max);
    let share = FLOOR.max(peak / mean / LARGEST_CONTRAST);
    let floor = share * mean;
    let lift =
        |density: f32| density.max(0.0) + (2.0 * floor - density.max(0.0)).max(0.0).powi(2) / (4.0 * floor);
    (Grid { size, cells: blurred.cells.iter().flat_map(|four| four.to_array()).map(lift).collect() }, share)
}

/// The largest density in a rectangle over the smallest.
fn contrast(grid: &Grid, bounds: Bounds) -> f32 {
    let cell =
        |corner: Point| (corner * grid.size as f64).split_whole().0.map(|index| index.min(grid.size - 1));
    let [left, bottom] = cell(bounds.min);
    let [right, top] = cell(bounds.max);
    let cells = (bottom..=top).flat_map(|row| &grid.cells[row * grid.size..][left..=right]);
    let (least, most) =
        cells.fold((f32::INFINITY, 0.0f32), |(least, most), &cell| (least.min(cell), most.max(cell)));
    most / least
}
