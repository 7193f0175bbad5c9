//! Simplifies and rounds a finished cartogram for the size at which it is seen.
//!
//! Each shared border is simplified once, in steps that move a few vertices. A step is taken only if it
//! sweeps over nothing (`obstacles`) and every region's area stays within its limit (`budget`). So the map
//! is valid after each step, and where no step can be taken it stays as it was.

mod band;
mod budget;
mod collapse;
mod deviation;
mod equal_area;
mod junctions;
mod obstacles;
mod repeats;
mod round;
mod sweep;
#[cfg(test)]
mod tests;

use crate::area::{Surface, sum_by_region};
use crate::borders::Borders;
use crate::geometry::Point;
use crate::polylines::Polylines;
use band::Band;
use budget::AreaBudget;
use junctions::Junctions;
use std::borrow::Cow;

/// After this many attempts, the whole map is left as it is.
const MOST_ATTEMPTS: usize = 4;

/// The limits within which a map is simplified.
#[derive(Clone, Copy)]
pub struct Detail<'a> {
    pub surface: Surface,
    /// A custom projection for lon/lat. If given, areas are measured after it, but lengths are still
    /// measured on the surface.
    pub projection: Option<&'a dyn Fn(Point) -> Point>,
    /// A pixel's size on the surface. No border moves by more than half of it.
    pub pixel: f64,
    /// See `Map::ring_regions`.
    pub ring_regions: &'a [i32],
    /// The area that each region may gain or lose, frame after frame.
    pub leeway: &'a [f64],
}

pub struct Simplified {
    pub borders: Borders,
    pub lines: Polylines,
    /// The indices of the input's points that remain when repeats are dropped. The lines' `source_indices`
    /// are positions in this list.
    pub distinct: Vec<u32>,
    /// Each region's area as written, frame after frame.
    pub areas: Vec<f64>,
}

impl Detail<'_> {
    pub fn simplify(self, mut paths: Polylines) -> Simplified {
        let distinct = repeats::drop_repeats(&mut paths);
        let (borders, full) = Borders::find(&paths);
        drop(paths);
        // Collapses measure against the full borders, and find their places there by the source indices.
        let (lines, areas) = self.within_leeway(&borders, &Polylines::new(full.frames, full.ends, true));
        Simplified { borders, lines, distinct, areas }
    }

    /// The areas of the rings and the areas of the regions, each frame after frame.
    #[inline(never)]
    fn areas(self, borders: &Borders, lines: &Polylines, count: usize) -> (Vec<f64>, Vec<f64>) {
        let mut surface = self.surface;
        let mut lines = Cow::Borrowed(lines);
        if let Some(project) = self.projection {
            surface = Surface::Plane;
            lines.to_mut().frames.iter_mut().flatten().for_each(|point| *point = project(*point));
        }
        let mut rings = Vec::new();
        let mut regions = Vec::new();
        for frame in 0..lines.frames.len() {
            let own = surface.ring_areas(borders, (&lines, frame));
            regions.extend_from_slice(&sum_by_region(&own, self.ring_regions, count));
            rings.extend_from_slice(&own);
        }
        (rings, regions)
    }

    /// A vertex in the coordinates in which areas are measured.
    #[inline(always)]
    fn measured(self, vertex: Point) -> Point {
        self.projection.map_or(vertex, |project| project(vertex))
    }

    /// The band in which areas are measured around a vertex that `measured` returned.
    #[inline(always)]
    fn band_at(self, measured: Point) -> Band {
        Band::at(if self.projection.is_some() { Surface::Plane } else { self.surface }, measured.y())
    }

    /// Simplifies, and then checks the areas. The budget's running sums differ from the measured areas by
    /// rounding, which matters at tolerances near 1e-12. A region that turns out to be past its leeway gets
    /// none in the next attempt.
    fn within_leeway(self, borders: &Borders, full: &Polylines) -> (Polylines, Vec<f64>) {
        let count = self.leeway.len() / full.frames.len();
        let junctions = Junctions::of(full);
        let (ring_areas, full_areas) = self.areas(borders, full, count);
        let mut leeway = self.leeway.to_vec();
        for _ in 0..MOST_ATTEMPTS {
            let mut budgets = Vec::new();
            for frame in 0..full.frames.len() {
                let rings = &ring_areas[frame * self.ring_regions.len()..];
                let leeway = &leeway[frame * count..][..count];
                budgets.push(AreaBudget::new(borders, full.ends.len(), self.ring_regions, rings, leeway));
            }
            let mut lines = collapse::collapse_edges(self, full, &junctions, &mut budgets);
            for (frame, budget) in budgets.iter_mut().enumerate() {
                round::round_vertices(self, (&mut lines, frame), &junctions, budget);
            }
            let areas = self.areas(borders, &lines, count).1;
            let mut all_hold = true;
            for ((area, full_area), leeway) in areas.iter().zip(&full_areas).zip(&mut leeway) {
                if (area - full_area).abs() > leeway.max(0.0) {
                    *leeway = 0.0;
                    all_hold = false;
                }
            }
            if all_hold {
                return (lines, areas);
            }
        }
        (full.clone(), full_areas)
    }
}
