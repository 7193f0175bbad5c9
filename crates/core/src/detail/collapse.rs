//! Simplifies the borders by collapsing edges. The inner vertices of a short chain are replaced by one
//! vertex, placed so that the areas on both sides stay the same. With chains of four, this is
//! area-preserving segment collapse. Longer chains save time where vertices are dense.

use super::Detail;
use super::band::in_coordinates;
use super::budget::AreaBudget;
use super::deviation::{bend_on_globe, follows, nearest_place};
use super::equal_area::{equal_area_vertex, keep_area};
use super::junctions::Junctions;
use super::obstacles::Obstacles;
use super::repeats::keep_points;
use super::sweep::Move;
use crate::area::Surface;
use crate::geometry::Point;
use crate::polylines::Polylines;
use std::array::from_fn;
use std::ops::Range;

/// In pixels: how far a collapse may move a border from the original, and how much further its vertex may
/// be shifted to keep the area on a curved surface. With rounding, they add up to half a pixel.
const DEVIATION: f64 = 0.38;
const CURVATURE_SHIFT: f64 = 0.04;
/// Each stage has the share of `DEVIATION` that it allows, and ends when a pass keeps at least the second
/// share of the vertices. Making small changes first leaves fewer vertices in the end.
const STAGES: [(f64, f64); 2] = [(0.5, 0.5), (1.0, 0.85)];
const MOST_PASSES: usize = 24;
/// The number of vertices in a chain, including its two ends.
const SHORTEST_CHAIN: usize = 4;
const LONGEST_CHAIN: usize = 8;

struct Pass<'a> {
    detail: Detail<'a>,
    full: &'a Polylines,
    deviation: f64,
    obstacles: Vec<Obstacles>,
    budgets: &'a mut [AreaBudget],
    /// For each frame, the new vertex of the current collapse, and the area that it adds on the left.
    proposals: Vec<(Point, f64)>,
    /// For each vertex, whether the shortest chain from it has been tried in this stage and has not changed
    /// since.
    is_tried: Vec<bool>,
}

/// The result's `source_indices` are places along the `full` borders. All frames keep the same vertices.
pub fn collapse_edges(
    detail: Detail,
    full: &Polylines,
    junctions: &Junctions,
    budgets: &mut [AreaBudget],
) -> Polylines {
    let mut lines = full.clone();
    let mut pass = Pass {
        detail,
        full,
        deviation: 0.0,
        obstacles: Vec::new(),
        budgets,
        proposals: Vec::new(),
        is_tried: Vec::new(),
    };
    for (share, stalled) in STAGES {
        pass.deviation = share * DEVIATION * detail.pixel;
        pass.is_tried = vec![false; lines.frames[0].len()];
        for _ in 0..MOST_PASSES {
            let before = lines.frames[0].len();
            pass.run(&mut lines, junctions);
            if lines.frames[0].len() as f64 >= stalled * before as f64 {
                break;
            }
        }
    }
    lines
}

impl Pass<'_> {
    #[inline(never)]
    fn run(&mut self, lines: &mut Polylines, junctions: &Junctions) {
        self.obstacles.clear();
        for frame in 0..lines.frames.len() {
            self.obstacles.push(Obstacles::new(
                self.detail.surface,
                self.deviation,
                (lines, frame),
                junctions,
            ));
        }
        // Until the pass is over, a collapse leaves its new vertex in the place of each old one.
        let mut kept = Vec::with_capacity(lines.frames[0].len());
        let mut first = 0;
        let mut length = SHORTEST_CHAIN;
        for border in 0..lines.ends.len() {
            let end = lines.ends[border] as usize;
            while first < end {
                let mut is_open = first + SHORTEST_CHAIN <= end && !self.is_tried[first];
                self.is_tried[kept.len()] = true;
                kept.push(first as u32);
                let mut next = first + 1;
                // Chains grow longer while they succeed, and shorter when they fail.
                while is_open {
                    let chain = first..end.min(first + length);
                    if self.collapse(lines, border, chain.clone()).is_some() {
                        next = chain.end - 2;
                        length = LONGEST_CHAIN.min(length + 1);
                        self.is_tried[kept.len().saturating_sub(3)..kept.len()].fill(false);
                        self.is_tried[next] = false;
                        break;
                    }
                    is_open = chain.len() > SHORTEST_CHAIN;
                    length = SHORTEST_CHAIN.max(chain.len() - 2);
                }
                first = next;
            }
            lines.ends[border] = kept.len() as u32;
        }
        keep_points(lines, &kept);
    }

    /// Collapses a chain, if every frame allows it.
    #[inline(never)]
    fn collapse(&mut self, lines: &mut Polylines, border: usize, chain: Range<usize>) -> Option<()> {
        let first = chain.start;
        let last = chain.end - 1;
        let places = lines.source_indices.as_mut()?;
        let moving = &from_fn::<_, LONGEST_CHAIN, _>(|k| first + 1 + k)[..chain.len() - 2];
        let mut place = 0.0;
        let surface = self.detail.surface;
        self.proposals.clear();
        for (frame, points) in lines.frames.iter().enumerate() {
            let old = &points[chain.clone()];
            let full = &self.full.frames[frame];
            let budget = &mut self.budgets[frame];
            let vertex = equal_area_vertex(old)?;
            let unit = in_coordinates(surface, 1.0, vertex.y());
            if frame == 0 {
                place = nearest_place(full, vertex, places[first + 1], places[last - 1]);
            }
            let new = [(points[first], places[first]), (vertex, place), (points[last], places[last])];
            let deviation = unit * self.deviation;
            let bends = |end: usize| bend_on_globe(points[end] - vertex) > deviation;
            if !follows(full, new, deviation) || surface != Surface::Plane && (bends(first) || bends(last)) {
                return None;
            }
            let (to, change) = keep_area(self.detail, old, vertex, budget.sensitivity(border));
            let is_allowed = (to - vertex).length() <= unit * CURVATURE_SHIFT * self.detail.pixel
                && budget.used_share(&[(border, change)]) <= 1.0
                && self.obstacles[frame].allow(Move { points, moving, to }, chain.clone());
            self.proposals.push(is_allowed.then_some((to, change))?);
        }
        for (frame, &(to, change)) in self.proposals.iter().enumerate() {
            lines.frames[frame][first + 1..last].fill(to);
            self.budgets[frame].commit(&[(border, change)]);
        }
        places[first + 1..last].fill(place);
        Some(())
    }
}
