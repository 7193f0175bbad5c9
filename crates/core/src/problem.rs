//! What the solver is given. Lengths and areas are in the caller's plane.

use crate::density::Offshore;
use crate::geometry::{Point, points_of};
use crate::lists::Lists;

/// Polylines of any length, a single point included. A ring repeats its first point.
#[derive(Clone, Copy)]
pub struct Paths<'a> {
    /// x and y, interleaved.
    pub coordinates: &'a [f64],
    /// The index after each path's last point.
    pub ends: &'a [u32],
}

impl<'a> Paths<'a> {
    pub fn path(self, index: usize) -> impl ExactSizeIterator<Item = Point> + 'a {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        points_of(&self.coordinates[2 * start as usize..2 * self.ends[index] as usize])
    }
}

/// For a point of the plane, gives the unit x and y vectors as they lie on the globe, in east and north
/// components at any positive scale. It may be called anywhere in the box, and may give NaN off the globe.
pub type TrueShape<'a> = &'a dyn Fn(Point) -> [Point; 2];

#[derive(Clone, Copy)]
pub struct Map<'a> {
    pub paths: Paths<'a>,
    /// For each path: twice its region, plus one for a hole. Negative if it bounds no region.
    pub ring_regions: &'a [i32],
    pub region_count: usize,
    /// For a map of the whole world, its width and height. It is centred on the origin, and its left and
    /// right sides are the same meridian.
    pub world: Option<Point>,
    /// The largest factor by which the whole plane's area is scaled. For more growth, the land takes area
    /// from the sea.
    pub most_growth: f64,
    /// Set if `preserve_shape` should keep the shapes on the globe and not those in the plane.
    pub true_shape: Option<TrueShape<'a>>,
}

#[derive(Clone, Copy)]
pub struct Density<'a> {
    /// x and y, interleaved.
    pub coordinates: &'a [f64],
    pub masses: &'a [f64],
    /// Mass that is too far from the map to be listed.
    pub distant: f64,
    pub offshore: Offshore,
    /// By default the land keeps its area.
    pub area_per_mass: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// A target area and a relative tolerance for each region, frame after frame. The `pooled` regions of a
    /// frame need only reach the sum of their targets.
    Exact { targets: &'a [f64], tolerances: &'a [f64], pooled: &'a [bool], preserve_shape: f64 },
    /// Diffusion without the area correction, from regions of even density, frame after frame.
    Blurred { targets: &'a [f64], blur: f64 },
    /// Diffusion without the area correction, from weighted points.
    Masses { density: Density<'a>, blur: f64 },
}

pub struct Problem<'a> {
    pub map: Map<'a>,
    pub goal: Goal<'a>,
    /// Whether exact areas may be left slightly off, since `Solver::retarget` will follow.
    pub is_rough: bool,
}

#[derive(Clone, Copy)]
pub enum Phase {
    Mesh,
    Diffusion,
    Correction,
}

/// A listener that is called with the current phase and the share of the solve that is done.
pub type Progress<'a> = &'a dyn Fn(Phase, f64);

impl Map<'_> {
    /// Each ring's region, whether it is a hole, and its path, in order of region.
    pub fn rings(&self) -> Vec<(u32, bool, usize)> {
        let bounding = self.ring_regions.iter().enumerate().filter(|(_, ring_region)| **ring_region >= 0);
        let ring = |(path, &ring_region): (usize, &i32)| {
            let region = ring_region as u32 / 2;
            (region, (region, ring_region % 2 == 1, path))
        };
        Lists::grouped(self.region_count, &bounding.map(ring).collect::<Vec<_>>()).items
    }
}
