//! Warps polylines exactly, by cutting each segment where it crosses an edge of the mesh.
//!
//! A segment's cuts depend on its two ends alone, and not on their order, so both sides of a
//! border get the same points to the last bit.

use super::Warp;
use crate::geometry::Point;
use crate::mesh::{Mesh, Place};
use crate::polylines::{Polylines, frame_with_room};

/// Cuts nearer than this in the unit square are one cut, made at a node.
const LEAST_GAP: f64 = 1e-14;

/// Lines with a vertex wherever they cross an edge of a mesh. They can be reused for any warp on that mesh.
pub struct CutLines {
    lines: Polylines,
    /// The leaf that holds each vertex.
    leaves: Vec<u32>,
    /// A mesh only gains nodes, so their number tells whether it has changed since the lines were cut.
    node_count: usize,
    bends: bool,
}

impl CutLines {
    /// Cuts the first frame. The warps share a mesh, so all their frames get the same vertices.
    #[inline(never)]
    pub fn new(warps: &[Warp], lines: &Polylines) -> Self {
        let mesh = &*warps[0].mesh;
        let placement = warps[0].placement;
        let points = &lines.frames[0];
        let bends = warps.iter().any(|warp| warp.bends);
        let room = points.len() + points.len() / 2;
        let mut vertices = Vec::with_capacity(room);
        let mut leaves = Vec::with_capacity(room);
        let mut line_ends = Vec::with_capacity(lines.ends.len());
        let mut source_indices = Vec::new();
        let mut cuts = Vec::new();
        let mut near = mesh.locate(Point::default()).triangle;
        for line in lines.ranges() {
            let mut last_leaf = None;
            for index in line.clone() {
                let unit = placement.to_unit(points[index]);
                let nearest_leaf = mesh.locate_from(unit.clamp_to_unit(), near).triangle;
                let leaf = (unit.clamp_to_unit() == unit).then_some(nearest_leaf);
                if bends && index > line.start && (leaf.is_none() || last_leaf != leaf) {
                    let backwards = points[index - 1].is_after(points[index]);
                    let ends = if backwards { [index, index - 1] } else { [index - 1, index] };
                    let [start, end] = ends.map(|end| points[end]);
                    let both = if backwards { leaf.zip(last_leaf) } else { last_leaf.zip(leaf) };
                    find_cuts(
                        mesh,
                        [start, end].map(|end| placement.to_unit(end)),
                        both.map(|both| both.0),
                        &mut cuts,
                    );
                    if backwards {
                        cuts.reverse();
                    }
                    for &t in &cuts {
                        let cut = start.lerp(end, t);
                        near = mesh.locate_from(placement.to_unit(cut).clamp_to_unit(), near).triangle;
                        vertices.push(cut);
                        leaves.push(near);
                        let between =
                            |known: &Vec<f64>| known[ends[0]] + (known[ends[1]] - known[ends[0]]) * t;
                        source_indices.extend(lines.source_indices.as_ref().map(between));
                    }
                }
                vertices.push(points[index]);
                leaves.push(nearest_leaf);
                source_indices.extend(lines.source_indices.as_ref().map(|known| known[index]));
                last_leaf = leaf;
                near = nearest_leaf;
            }
            line_ends.push(vertices.len() as u32);
        }
        let source_indices = lines.source_indices.is_some().then_some(source_indices);
        let lines = Polylines { frames: vec![vertices], ends: line_ends, source_indices };
        Self { lines, leaves, node_count: mesh.nodes.len(), bends }
    }

    /// Whether later warps of the same solve need the same cuts.
    pub fn is_valid_for(&self, warps: &[Warp]) -> bool {
        self.node_count == warps[0].mesh.nodes.len() && self.bends == warps.iter().any(|warp| warp.bends)
    }

    /// A frame for each warp.
    #[inline(never)]
    pub fn warped(&self, warps: &[Warp]) -> Polylines {
        let Polylines { frames, ends, source_indices } = &self.lines;
        let frame = |warp: &Warp| {
            let moved = |(&point, &triangle): (&Point, &u32)| {
                let weights = warp.mesh.weights_in(triangle, warp.placement.to_unit(point).clamp_to_unit());
                warp.forward_at(point, &Place { triangle, weights })
            };
            frame_with_room(frames[0].iter().zip(&self.leaves).map(moved))
        };
        Polylines {
            frames: warps.iter().map(frame).collect(),
            ends: ends.clone(),
            source_indices: source_indices.clone(),
        }
    }
}

/// The ascending parameters at which a segment passes from one affine piece to the next.
/// `first_leaf` holds its start, and is given only if all of it is in the box.
#[inline(always)]
fn find_cuts(mesh: &Mesh, [from, to]: [Point; 2], first_leaf: Option<u32>, cuts: &mut Vec<f64>) {
    cuts.clear();
    if !first_leaf.is_some_and(|leaf| mesh.walk(leaf, from, to, cuts)) {
        find_cuts_from_root(mesh, from, to, cuts);
    }
}

#[inline(never)]
fn find_cuts_from_root(mesh: &Mesh, from: Point, to: Point, cuts: &mut Vec<f64>) {
    cuts.clear();
    if from.clamp_to_unit() == from && to.clamp_to_unit() == to {
        cut_in_box(mesh, from, to, cuts);
    } else {
        // Between the lines through the box's sides, clamping is affine, so the clamped piece has the same
        // cuts.
        let perimeter = [(0, 0.0), (0, 1.0), (1, 0.0), (1, 1.0)];
        let sides = perimeter.map(|(axis, limit)| [from, to].map(|end| end.to_array()[axis] - limit));
        for_each_span(sides, cuts, |start, end, cuts| {
            let first = cuts.len();
            cut_in_box(mesh, from.lerp(to, start).clamp_to_unit(), from.lerp(to, end).clamp_to_unit(), cuts);
            cuts[first..].iter_mut().for_each(|t| *t = start + *t * (end - start));
        });
    }
    let gap = LEAST_GAP / (to - from).length();
    let mut last = 0.0;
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

/// Cuts a segment at some lines, and visits the spans between the cuts. Each line is given by the signed
/// distances of the segment's two ends from it.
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
        let from = ends[0].side();
        let to = ends[1].side();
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, random_mesh};

    #[test]
    fn the_walk_finds_the_cuts_that_the_tree_does() {
        let mesh = random_mesh(24, 2000, false);
        let mut random = Random(25);
        let mut walks = 0;
        for _ in 0..2000 {
            let from = random.point() * random.point();
            let to = from.lerp(random.point(), random.unit().powi(3));
            let mut walked = Vec::new();
            let mut expected = Vec::new();
            if mesh.walk(mesh.locate(from).triangle, from, to, &mut walked) {
                walks += usize::from(!walked.is_empty());
                find_cuts_from_root(&mesh, from, to, &mut expected);
                assert_eq!(walked.len(), expected.len());
                assert!(walked.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9));
            }
        }
        assert!(walks > 1000);
    }
}
