//! The paper's method as the whole result. Nothing corrects it, so it is resolved finely.

use super::spectrum::Spectrum;
use super::{Domain, Flow, Schedule, unfold};
use crate::density::Grid;
use crate::geometry::{Bounds, Point, triangle_area};
use crate::mesh::refine_where;
use crate::tune;

const LARGEST_GRID: usize = 2048;

/// The grid for a blur in box widths, and the blur itself, raised if no grid can resolve it.
pub fn resolution(blur: f64) -> (usize, f64) {
    let blur = blur.clamp(1.2 / LARGEST_GRID as f64, 1.0);
    let size = ((tune("bcps", 2.5) / blur).ceil() as usize).next_power_of_two();
    (size.clamp(128, LARGEST_GRID), blur)
}

/// Returns the nodes' positions, and the share of the displacement that could be kept unfolded.
pub fn diffuse_blurred(domain: &mut Domain, grid: Grid, blur: f64, progress: &dyn Fn(f64)) -> (Vec<Point>, f64) {
    let size = grid.size;
    let floor = tune("bfloor", 0.005) as f32 * grid.cells.iter().map(|&c| f64::from(c)).sum::<f64>() as f32 / (size * size) as f32;
    let start = Spectrum::new(&grid, domain.height).snapshot(blur * blur / 2.0, size, 1.0 / 6.0);
    drop(grid);
    let cells = start.cells.iter().flat_map(|four| four.to_array());
    let lift = |density: f32| density + (2.0 * floor - density).max(0.0).powi(2) / (4.0 * floor);
    let blurred = Grid { size, cells: cells.map(lift).collect() };
    drop(start);
    let schedule = Schedule { blur, step: tune("bstep", 0.4), cells_per_sigma: tune("bcps", 2.5) };
    let flow = Flow::of_blurred(&blurred, schedule, domain.height, domain.mesh.wraps);
    progress(0.3);

    let finest = (tune("bleg", 1.0) * blur).powi(2) / 2.0;
    refine_where(&mut domain.mesh, &mut domain.cover, |mesh, leaf, _| {
        mesh.triangle(leaf).source_area() > finest && contrast(&blurred, Bounds::of(&mesh.corners(leaf, &mesh.nodes))) > tune("bcon", 1.1) as f32
    });
    let mut positions = Vec::new();
    domain.advect_new_nodes(&flow, &mut positions);
    let (tolerance, least, rounds) = (tune("btol", 0.02), tune("bleast", 0.1), tune("brounds", 6.0) as usize);
    let kink = tune("bkink", 0.002) * domain.regions.total_area().sqrt();
    for round in 0..rounds {
        progress(0.5 + 0.5 * round as f64 / rounds as f64);
        let before = positions.len();
        let more = domain.refine(&flow, &mut positions, |domain, leaf, positions| {
            let source = domain.mesh.triangle(leaf).source_area();
            let [apex, from, to] = domain.mesh.corners(leaf, positions);
            let area = triangle_area([apex, from, to]);
            let bend = domain.bend(leaf, positions);
            // The area that the bend would sweep, were it along a side of a cell 2σ wide.
            let swept = bend.cross(from - apex).abs().max(bend.cross(to - apex).abs()) / (2.0 * source).sqrt() * 2.0 * blur;
            let cell = (area / source).max(least) * 4.0 * blur * blur;
            area <= 0.0 || swept > tolerance * cell && source > finest / 64.0 && source < 4.0 * finest || domain.cover.is_mixed(leaf) && bend.length() > kink
        });
        if tune("v", 0.0) > 0.0 { eprintln!("round {round} {before} -> {}", positions.len()); }
        if !more {
            break;
        }
    }
    let kept = unfold(&domain.mesh, &mut positions, f64::from(floor) * tune("bunfold", 0.05));
    (positions, kept)
}

/// The largest density in a rectangle over the smallest.
fn contrast(grid: &Grid, bounds: Bounds) -> f32 {
    let cell = |corner: Point| (corner * grid.size as f64).split_whole().0.map(|index| index.min(grid.size - 1));
    let ([left, bottom], [right, top]) = (cell(bounds.min), cell(bounds.max));
    let cells = (bottom..=top).flat_map(|row| &grid.cells[row * grid.size..][left..=right]);
    let (least, most) = cells.fold((f32::INFINITY, 0.0f32), |(least, most), &cell| (least.min(cell), most.max(cell)));
    most / least
}
