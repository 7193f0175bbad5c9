//! Warps polylines exactly, by cutting each segment where it crosses an edge of the mesh.
//!
//! A segment's cuts depend on its two ends alone, and not on their order, so both sides of a
//! border get the same points to the last bit.

use super::Warp;
use crate::geometry::Point;
use crate::mesh::{Mesh, Place};
use crate::problem::Paths;

/// Cuts nearer than this in the unit square are one cut, made at a node.
const LEAST_GAP: f64 = 1e-14;

pub struct WarpedPaths {
    /// Interleaved coordinates, for each warp.
    pub frames: Vec<Vec<f64>>,
    pub ends: Vec<u32>,
    /// If asked for, each point's place among the input's points, as a fractional index.
    pub stations: Vec<f64>,
}

impl Warp {
    /// Applies warps that share a mesh, so that all frames have the same points.
    #[inline(never)]
    pub fn apply(warps: &[&Warp], paths: Paths, with_stations: bool) -> WarpedPaths {
        let (mesh, placement) = (&*warps[0].mesh, warps[0].placement);
        let capacity = paths.coordinates.len() + paths.coordinates.len() / 4;
        let frames = warps.iter().map(|_| Vec::with_capacity(capacity)).collect();
        let mut warped =
            WarpedPaths { frames, ends: Vec::with_capacity(paths.ends.len()), stations: Vec::new() };
        let emit = |warped: &mut WarpedPaths, point: Point, place: &Place, station: f64| {
            for (frame, warp) in warped.frames.iter_mut().zip(warps) {
                frame.extend_from_slice(&warp.forward_at(point, place).to_array());
            }
            if with_stations {
                warped.stations.push(station);
            }
        };
        let bends = warps.iter().any(|warp| warp.bends);
        let (mut cuts, mut station, mut near) = (Vec::new(), 0.0, mesh.locate(Point::default()).triangle);
        for path in 0..paths.ends.len() {
            let mut previous: Option<(Point, Option<u32>)> = None;
            for point in paths.path(path) {
                let unit = placement.to_unit(point);
                let place = mesh.locate_from(unit.clamp_to_unit(), near);
                let leaf = (unit.clamp_to_unit() == unit).then_some(place.triangle);
                if let Some((from, _)) =
                    previous.filter(|previous| bends && (leaf.is_none() || previous.1 != leaf))
                {
                    let backwards = from.to_array() > point.to_array();
                    let (start, end) = if backwards { (point, from) } else { (from, point) };
                    find_cuts(mesh, placement.to_unit(start), placement.to_unit(end), &mut cuts);
                    if backwards {
                        cuts.reverse();
                    }
                    for &t in &cuts {
                        let cut = start.lerp(end, t);
                        let place = mesh.locate_from(placement.to_unit(cut).clamp_to_unit(), near);
                        near = place.triangle;
                        emit(
                            &mut warped,
                            cut,
                            &place,
                            if backwards { station - t } else { station - 1.0 + t },
                        );
                    }
                }
                emit(&mut warped, point, &place, station);
                (previous, near) = (Some((point, leaf)), place.triangle);
                station += 1.0;
            }
            warped.ends.push((warped.frames[0].len() / 2) as u32);
        }
        warped
    }
}

/// The ascending parameters at which a segment passes from one affine piece to the next.
fn find_cuts(mesh: &Mesh, from: Point, to: Point, cuts: &mut Vec<f64>) {
    cuts.clear();
    if from.clamp_to_unit() == from && to.clamp_to_unit() == to {
        cut_in_box(mesh, from, to, cuts);
    } else {
        // Between the walls' lines, clamping is affine, and the clamped piece has the same cuts.
        let walls = [(0, 0.0), (0, 1.0), (1, 0.0), (1, 1.0)];
        let sides = walls.map(|(axis, wall)| [from, to].map(|end| end.to_array()[axis] - wall));
        for_each_span(sides, cuts, |start, end, cuts| {
            let first = cuts.len();
            cut_in_box(mesh, from.lerp(to, start).clamp_to_unit(), from.lerp(to, end).clamp_to_unit(), cuts);
            cuts[first..].iter_mut().for_each(|t| *t = start + *t * (end - start));
        });
    }
    let (gap, mut last) = (LEAST_GAP / (to - from).length(), 0.0);
    cuts.retain(|&t| {
        let keep = t > last + gap && t < 1.0 - gap;
        last = if keep { t } else { last };
        keep
    });
}

fn cut_in_box(mesh: &Mesh, from: Point, to: Point, cuts: &mut Vec<f64>) {
    let [start, end] = [from, to].map(|end| Place::in_root(end, 0).weights);
    for_each_span([[start[1], end[1]], [start[2], end[2]]], cuts, |start, end, cuts| {
        let root = Mesh::root_of(from.lerp(to, (start + end) / 2.0));
        descend(mesh, [Place::in_root(from, root), Place::in_root(to, root)], start, end, cuts);
    });
}

/// Cuts at lines, each given by the sides that the two ends are on, and visits the spans between.
fn for_each_span<const LINES: usize>(
    sides: [[f64; 2]; LINES],
    cuts: &mut Vec<f64>,
    mut visit: impl FnMut(f64, f64, &mut Vec<f64>),
) {
    let crossings = sides.map(|[from, to]| if from * to < 0.0 { from / (from - to) } else { 1.0 });
    let mut start = 0.0;
    while start < 1.0 {
        let end = crossings.iter().copied().filter(|&t| t > start).fold(1.0, f64::min);
        visit(start, end, cuts);
        cuts.push(end);
        start = end;
    }
}

/// Cuts the part of a segment from `start` to `end`, which lies in the triangle that `ends` are
/// measured in.
fn descend(mesh: &Mesh, mut ends: [Place; 2], mut start: f64, end: f64, cuts: &mut Vec<f64>) {
    while let Some(children) = mesh.triangle(ends[0].triangle).children() {
        let in_child = |first: bool| [ends[0].in_child(children, first), ends[1].in_child(children, first)];
        let (from, to) = (ends[0].side(), ends[1].side());
        let mut side = from + to;
        if from * to < 0.0 {
            let t = from / (from - to);
            if start < t && t < end {
                descend(mesh, in_child(from > 0.0), start, t, cuts);
                cuts.push(t);
                start = t;
            }
            side = if t <= start { to } else { from };
        }
        ends = in_child(side >= 0.0);
    }
}
