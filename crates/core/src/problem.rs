//! What the solver is given. Lengths and areas are in the caller's plane.

use crate::density::Offshore;
use crate::geometry::{Point, points_of};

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

/// At a point of the plane, the images on the globe of its unit x and y vectors, as east and north
/// at any positive scale. It is asked anywhere in the box, and may be NaN off the globe.
pub type TrueShape<'a> = &'a dyn Fn(Point) -> [Point; 2];

#[derive(Clone, Copy)]
pub struct Map<'a> {
    pub paths: Paths<'a>,
    /// For each path: twice its region, plus one for a hole. Negative if it bounds no region.
    pub ring_regions: &'a [i32],
    pub region_count: usize,
    /// The width and height of a whole world centred on the origin, whose sides are one meridian.
    pub world: Option<Point>,
    /// The most by which the plane is scaled in area. Beyond that, the land grows at the sea's cost.
    pub most_growth: f64,
    /// The shapes that `preserve_shape` keeps, where they are not the plane's own.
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
    /// An area and a relative tolerance for each region, frame after frame. Those of a frame that
    /// are `pooled` have only to reach the sum of their targets together.
    Exact { targets: &'a [f64], tolerances: &'a [f64], pooled: &'a [bool], preserve_shape: f64 },
    /// The paper's method alone, on regions of even density, frame after frame.
    Blurred { targets: &'a [f64], blur: f64 },
    /// The paper's method alone, on weighted points.
    Masses { density: Density<'a>, blur: f64 },
}

pub struct Problem<'a> {
    pub map: Map<'a>,
    pub goal: Goal<'a>,
}

#[derive(Clone, Copy)]
pub enum Phase {
    Mesh,
    Diffusion,
    Correction,
}

/// Takes the phase under way and the share of a solve that is done.
pub type Progress<'a> = &'a dyn Fn(Phase, f64);

impl Map<'_> {
    /// Each ring's region, whether it is a hole, and its path, in order of region.
    pub fn rings(&self) -> Vec<(u32, bool, usize)> {
        let bounding = self.ring_regions.iter().enumerate().filter(|(_, ring_region)| **ring_region >= 0);
        let mut rings: Vec<_> = bounding
            .map(|(path, &ring_region)| (ring_region as u32 / 2, ring_region % 2 == 1, path))
            .collect();
        rings.sort_unstable_by_key(|&(region, _, path)| (region, path));
        rings
    }
}
