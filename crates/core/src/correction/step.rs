//! The line search, which decides how far to move along a displacement.

use super::submesh::Submesh;
use crate::geometry::{Point, corners, triangle_area};
use crate::simd::Ordered;

/// A triangle keeps at least this share of its area in one step.
const KEPT: f64 = 0.15;
/// A triangle is crushed when it is down to this share of its expected area.
const CRUSHED_SHARE: f64 = 0.01;
/// The larger share of its area that a crushed triangle keeps in one step.
const KEPT_WHEN_CRUSHED: f64 = 0.6;
/// The most that one step stiffens a triangle that was in its way.
const LARGEST_STIFFENING: f64 = 10.0;
/// These step lengths are tried in turn, with the untangler repairing the triangles that collapse. If all
/// fail, the longest step that needs no repair is taken.
const REPAIRED_LENGTHS: [f64; 4] = [1.0, 0.5, 0.25, 0.125];
/// A repair may make one push for each triangle, plus this many.
const LEAST_PUSHES: usize = 15_000;
/// Hardly any repair that succeeds takes more sweeps than this.
const MOST_SWEEPS: usize = 400;
/// The work of one push, in multiply-adds.
const PUSH_WORK: f64 = 80.0;

pub struct Step {
    pub positions: Vec<Point>,
    pub length: f64,
    /// The work spent on repairs that failed.
    pub work: f64,
    /// The triangles that were in the way, each with the step length at which it would have collapsed.
    pub limits: Vec<(u32, f64)>,
    /// Whether any triangle was in the way of the whole step.
    pub was_hindered: bool,
}

/// Moves `positions` along `moves`. Triangles in the way are stiffened, and the others soften again.
#[inline(never)]
pub fn advance(
    submesh: &Submesh,
    positions: &[Point],
    moves: &[Point],
    (areas, expected): (&[f64], &[f64]),
    stiffness: &mut [f64],
) -> Step {
    let limits = limits(submesh.triangles(), positions, moves, areas);
    let safe = limits.iter().fold(1.0, |safe, &(_, limit)| limit.at_most(safe));
    adjust_stiffness(stiffness, &limits);
    let moved = |length: f64| -> Vec<Point> {
        positions.iter().zip(moves).map(|(&from, &by)| from + by * length).collect()
    };
    let mut repaired = None;
    if safe < 1.0 {
        let expected = if expected.is_empty() { areas } else { expected };
        let least = |(area, expected): (&f64, &f64)| {
            (KEPT * area).at_least((CRUSHED_SHARE * expected).at_most(KEPT_WHEN_CRUSHED * area))
        };
        let least: Vec<f64> = areas.iter().zip(expected).map(least).collect();
        repaired = REPAIRED_LENGTHS.into_iter().filter(|&length| length > safe).find_map(|length| {
            let mut trial = moved(length);
            submesh
                .untangler
                .open_in_sweeps(&mut trial, &least, least.len() + LEAST_PUSHES, MOST_SWEEPS)
                .then_some((trial, length))
        });
    }
    let (next, length) = repaired.unwrap_or_else(|| (moved(safe), safe));
    let failures = REPAIRED_LENGTHS.iter().filter(|&&tried| tried > length).count();
    let work = PUSH_WORK * (failures * (areas.len() + LEAST_PUSHES)) as f64;
    Step { work, positions: next, length, limits, was_hindered: safe < 1.0 }
}

/// See `Step::limits`.
#[inline(never)]
fn limits(triangles: &[[u32; 3]], positions: &[Point], moves: &[Point], areas: &[f64]) -> Vec<(u32, f64)> {
    let moves = &moves[..positions.len()];
    let mut limits = Vec::new();
    for (triangle, (&nodes, &area)) in triangles.iter().zip(areas).enumerate() {
        if let Some(limit) = length_to_collapse(corners(nodes, positions), corners(nodes, moves), area) {
            limits.push((triangle as u32, limit));
        }
    }
    limits
}

#[inline(never)]
fn adjust_stiffness(stiffness: &mut [f64], limits: &[(u32, f64)]) {
    let stiffened = |&(triangle, limit): &(u32, f64)| {
        stiffness[triangle as usize] * (2.0 / limit).at_most(LARGEST_STIFFENING)
    };
    let stiffened: Vec<f64> = limits.iter().map(stiffened).collect();
    stiffness.iter_mut().filter(|value| **value > 1.0).for_each(|value| *value /= value.sqrt().sqrt());
    limits.iter().zip(stiffened).for_each(|(&(triangle, _), value)| stiffness[triangle as usize] = value);
}

/// The step length below 1, if any, at which a triangle has shrunk to `KEPT` of its area. The area is a
/// quadratic function of the step length.
#[inline(always)]
fn length_to_collapse(shape: [Point; 3], moves: [Point; 3], area: f64) -> Option<f64> {
    let [[first, second], [first_move, second_move]] = [shape, moves].map(|[a, b, c]| [b - a, c - a]);
    let change = first * second_move.swap() + first_move * second.swap();
    let linear = 0.5 * (change.x() - change.y());
    let quadratic = triangle_area(moves);
    let spare = (1.0 - KEPT) * area;
    if spare + linear.at_most(0.0) + quadratic.at_most(0.0) > 0.0 {
        return None;
    }
    let root = (linear * linear - 4.0 * quadratic * spare).sqrt();
    Some(2.0 * spare / (root - linear)).filter(|length| (0.0..1.0).contains(length))
}
