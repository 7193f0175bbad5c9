//! Tiles and circles. `cartogram_core::Tiling` and `Packing` describe the arrays.

use crate::lines::polylines_of;
use crate::solver::Listener;
use cartogram_core::{Neighbours, Packing, Piece, Point, Shape, Tiles, Tiling, points_of};
use wasm_bindgen::prelude::*;

/// `pieces` has three numbers for each: its tiles, its landmass and its body. `neighbours` has four for each
/// pair: the two pieces and the bearing. The result has the lattice's origin, and then each tile's column, row
/// and piece. `previous` is such a result or empty, and the result is empty if there is no layout.
#[wasm_bindgen(js_name = layOutTiles)]
#[expect(clippy::too_many_arguments, reason = "wasm-bindgen passes no struct of slices")]
pub fn lay_out_tiles(
    is_hexagonal: bool,
    coordinates: Vec<f64>,
    ends: Vec<u32>,
    ring_pieces: &[i32],
    pieces: &[u32],
    has_groups: bool,
    neighbours: &[f64],
    previous: &[f64],
    listener: &Listener,
) -> Vec<f64> {
    let piece = |&[tiles, landmass, body]: &[u32; 3]| Piece { tiles, landmass, body };
    let pair =
        |&[a, b, x, y]: &[f64; 4]| Neighbours { pieces: [a as u32, b as u32], bearing: Point::new(x, y) };
    let previous = previous.split_first_chunk().map(|(&[x, y], cells)| Tiles {
        origin: Point::new(x, y),
        cells: cells.as_chunks().0.iter().map(|cell: &[f64; 3]| cell.map(|number| number as i32)).collect(),
    });
    let tiling = Tiling {
        shape: if is_hexagonal { Shape::Hexagon } else { Shape::Square },
        rings: &polylines_of(coordinates, ends, false),
        ring_pieces,
        pieces: &pieces.as_chunks().0.iter().map(piece).collect::<Vec<_>>(),
        has_groups,
        neighbours: &neighbours.as_chunks().0.iter().map(pair).collect::<Vec<_>>(),
        previous: previous.as_ref(),
    };
    let mut numbers = Vec::new();
    if let Some(Tiles { origin, cells }) = tiling.lay_out(&|fraction| listener.on_progress(0, fraction)) {
        numbers.extend_from_slice(&origin.to_array());
        cells.as_flattened().iter().for_each(|&number| numbers.push(f64::from(number)));
    }
    numbers
}

/// Returns the centres, as x and y.
#[wasm_bindgen(js_name = packCircles)]
pub fn pack_circles(
    starts: &[f64],
    radii: &[f64],
    clusters: &[u32],
    cluster_gap: f64,
    neighbours: &[u32],
    is_continued: bool,
    listener: &Listener,
) -> Vec<f64> {
    let starts = &points_of(starts).collect::<Vec<_>>();
    let neighbours = neighbours.as_chunks().0;
    let packing = Packing { starts, radii, clusters, cluster_gap, neighbours, is_continued };
    let centres = packing.pack(&|fraction| listener.on_progress(0, fraction));
    centres.into_iter().flat_map(Point::to_array).collect()
}
