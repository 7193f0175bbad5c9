//! Simplifies and rounds a finished cartogram for the size at which it is seen.
//!
//! Each shared border is worked on once, in steps that move a vertex or two. A step is taken only if
//! it sweeps over nothing (`obstacles`) and every region can afford the area (`ledger`). So the map
//! is valid after each step, and where none can be taken it stays as it was.

mod collapse;
mod deviation;
mod junctions;
mod ledger;
mod obstacles;
mod repeats;
mod round;
mod strip;
mod sweep;
#[cfg(test)]
mod tests;

use crate::area::{Surface, sum_by_region};
use crate::borders::Borders;
use crate::geometry::Point;
use crate::polylines::Polylines;
use junctions::Junctions;
use ledger::Ledger;
use strip::Strip;

/// After this many attempts, the whole map is left as it is.
const MOST_ATTEMPTS: usize = 4;

/// How much may change.
#[derive(Clone, Copy)]
pub struct Detail<'a> {
    pub surface: Surface,
    /// For lon/lat: if given, areas are those of the projected vertices. Lengths stay the surface's.
    pub projection: Option<&'a dyn Fn(Point) -> Point>,
    /// A pixel's size on the surface. No border moves by more than half of it.
    pub pixel: f64,
    /// As in `Map`.
    pub roles: &'a [i32],
    /// The area that each region may gain or lose, frame after frame.
    pub leeway: &'a [f64],
}

#[derive(Default)]
pub struct Simplified {
    /// Interleaved coordinates.
    pub frames: Vec<Vec<f64>>,
    pub ends: Vec<u32>,
    /// If the paths tracked them: each point's place among the points that were given.
    pub source_indices: Option<Vec<f64>>,
    /// Each region's area as written, frame after frame.
    pub areas: Vec<f64>,
}

impl Detail<'_> {
    pub fn simplify(self, mut paths: Polylines) -> Simplified {
        repeats::drop_repeats(&mut paths);
        let (borders, mut full) = Borders::find(&paths);
        let sources = std::mem::take(&mut paths).source_indices;
        // Collapses measure against the full borders, and find their place in them by these.
        full = Polylines::new(full.frames, full.ends, true);
        let (lines, areas) = self.within_leeway(&borders, &full);
        let among_given = |sources: Vec<f64>| {
            let indices = borders.source_indices(&lines)?;
            Some(indices.into_iter().map(|index| repeats::index_before(&sources, index)).collect())
        };
        Simplified {
            frames: (0..lines.frames.len()).map(|frame| borders.coordinates(&lines, frame)).collect(),
            ends: borders.ends(&lines),
            source_indices: sources.and_then(among_given),
            areas,
        }
    }

    fn ring_areas(self, borders: &Borders, lines: &Polylines, frame: usize) -> Vec<f64> {
        let Some(project) = self.projection else { return self.surface.ring_areas(borders, (lines, frame)) };
        let points = lines.frames[frame].iter().map(|&point| project(point)).collect();
        Surface::Plane.ring_areas(borders, (&Polylines::new(vec![points], lines.ends.clone(), false), 0))
    }

    /// The vertex as areas are measured.
    #[inline(always)]
    fn measured(self, vertex: Point) -> Point {
        self.projection.map_or(vertex, |project| project(vertex))
    }

    /// The strip in which areas are measured around such a vertex.
    #[inline(always)]
    fn strip_at(self, measured: Point) -> Strip {
        Strip::at(if self.projection.is_some() { Surface::Plane } else { self.surface }, measured.y())
    }

    /// The ledger's sums are not the measure's to the last bit, which counts at tolerances near 1e-12.
    /// A region that is found past its leeway is given none in the next attempt.
    fn within_leeway(self, borders: &Borders, full: &Polylines) -> (Polylines, Vec<f64>) {
        let count = self.leeway.len() / full.frames.len();
        let measure = |lines: &Polylines| {
            let (mut rings, mut regions) = (Vec::new(), Vec::new());
            for frame in 0..lines.frames.len() {
                rings.push(self.ring_areas(borders, lines, frame));
                regions.extend(sum_by_region(&rings[frame], self.roles, count));
            }
            (rings, regions)
        };
        let (ring_areas, full_areas) = measure(full);
        let junctions = Junctions::of(full);
        let mut leeway = self.leeway.to_vec();
        for _ in 0..MOST_ATTEMPTS {
            let open = |(frame, rings): (usize, &Vec<f64>)| {
                Ledger::new(borders, full.ends.len(), self.roles, rings, &leeway[frame * count..][..count])
            };
            let mut ledgers: Vec<Ledger> = ring_areas.iter().enumerate().map(open).collect();
            let mut lines = collapse::collapse_edges(self, full, &junctions, &mut ledgers);
            for (frame, ledger) in ledgers.iter_mut().enumerate() {
                round::round_vertices(self, (&mut lines, frame), &junctions, ledger);
            }
            let (areas, mut all_hold) = (measure(&lines).1, true);
            for ((area, full_area), leeway) in areas.iter().zip(&full_areas).zip(&mut leeway) {
                if (area - full_area).abs() > leeway.max(0.0) {
                    (*leeway, all_hold) = (0.0, false);
                }
            }
            if all_hold {
                return (lines, areas);
            }
        }
        (full.clone(), full_areas)
    }
}
