//! The map's regions, as rings in the unit square.

use crate::geometry::{Bounds, Point, ring_area};
use crate::lists::Lists;

/// Shells run counter-clockwise and holes clockwise.
pub struct Regions {
    rings: Lists<Point>,
    /// The region of each ring, ascending.
    owners: Vec<u32>,
    pub areas: Vec<f64>,
}

impl Regions {
    pub fn new(count: usize) -> Self {
        Self { rings: Lists::default(), owners: Vec::new(), areas: vec![0.0; count] }
    }

    pub fn reserve(&mut self, points: usize) {
        self.rings.items.reserve_exact(points);
    }

    /// Adds a ring of either direction. Rings must come in order of region.
    pub fn push(&mut self, region: u32, is_hole: bool, ring: impl Iterator<Item = Point>) {
        let start = self.rings.items.len();
        self.rings.items.extend(ring);
        let ring = &mut self.rings.items[start..];
        let area = ring_area(ring);
        if area == 0.0 {
            return self.rings.items.truncate(start);
        }
        if (area < 0.0) != is_hole {
            ring.reverse();
        }
        self.areas[region as usize] += if is_hole { -area.abs() } else { area.abs() };
        self.owners.push(region);
        self.rings.close();
    }

    pub fn count(&self) -> usize {
        self.areas.len()
    }

    pub fn total_area(&self) -> f64 {
        self.areas.iter().sum()
    }

    pub fn rings(&self) -> impl Iterator<Item = (u32, &[Point])> {
        self.owners.iter().copied().zip(self.rings.iter())
    }

    pub fn rings_of(&self, region: u32) -> impl Iterator<Item = (u32, &[Point])> {
        let [first, end] =
            [region, region + 1].map(|next| self.owners.partition_point(|&owner| owner < next));
        (first..end).map(move |ring| (region, &self.rings[ring]))
    }

    /// The points of all rings, one ring after another.
    pub fn points(&self) -> &[Point] {
        &self.rings.items
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.points())
    }
}
