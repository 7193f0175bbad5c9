//! Where the unit square lies in the caller's plane.

use crate::geometry::{Bounds, Point, ring_area};
use crate::problem::Map;
use crate::regions::Regions;
use std::f64::consts::PI;

/// The box's side as a multiple of the map's longer side. On the US states, twice this gives the same
/// distortion.
const BOX_OVER_MAP: f64 = 1.7;
/// The room left around a growing region, as a multiple of the radius of a disc with the area that it
/// gains.
const ROOM_TO_GROW: f64 = 1.6;

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Placement {
    pub origin: Point,
    pub size: Point,
    /// The point that stays when the whole cartogram is scaled.
    pub pivot: Point,
}

impl Placement {
    pub fn unit() -> Self {
        Self { origin: Point::default(), size: Point::splat(1.0), pivot: Point::default() }
    }

    /// A box with room for every frame of `targets`, and `margin` of sea at least.
    #[inline(never)]
    pub fn around(map: &Map, targets: &[f64], margin: f64) -> Self {
        if let Some(size) = map.world {
            return Self { origin: size * -0.5, size, pivot: Point::default() };
        }
        let mut outlines = vec![(Bounds::empty(), 0.0); map.region_count];
        let mut ring = Vec::new();
        for (region, is_hole, path) in map.rings() {
            ring.clear();
            ring.extend(map.paths.path(path));
            let (bounds, area) = &mut outlines[region as usize];
            *bounds = bounds.union(Bounds::of(&ring));
            *area += ring_area(&ring).abs() * if is_hole { -1.0 } else { 1.0 };
        }
        let land = outlines.iter().fold(Bounds::empty(), |all, outline| all.union(outline.0));
        let land_area: f64 = outlines.iter().map(|outline| outline.1).sum();
        let centre = Bounds::of(&[land.centre()]);
        let mut room = centre.padded(BOX_OVER_MAP * land.longer_side() / 2.0);
        room = room.union(land.padded(margin.min(land.longer_side())));
        for frame in targets.chunks(map.region_count) {
            let to_land = (land_area / frame.iter().sum::<f64>()).max(1.0 / map.most_growth);
            for ((bounds, area), target) in outlines.iter().zip(frame) {
                room = room
                    .union(bounds.padded(ROOM_TO_GROW * ((target * to_land - area).max(0.0) / PI).sqrt()));
            }
        }
        let size = Point::splat(room.longer_side());
        Self { origin: room.centre() - size * 0.5, size, pivot: land.centre() }
    }

    #[inline(always)]
    pub fn to_unit(self, point: Point) -> Point {
        (point - self.origin) / self.size
    }

    pub fn area(self) -> f64 {
        self.size.x() * self.size.y()
    }

    /// The box's height over its width.
    pub fn height(self) -> f64 {
        self.size.y() / self.size.x()
    }

    #[inline(never)]
    pub fn regions(self, map: &Map) -> Regions {
        let mut regions = Regions::new(map.region_count);
        regions.reserve(map.paths.coordinates.len() / 2);
        for (region, is_hole, path) in map.rings() {
            // Land lies outside the box only on a Mercator world, near the poles. Web maps clamp it in the
            // same way.
            regions.push(
                region,
                is_hole,
                map.paths.path(path).map(|point| self.to_unit(point).clamp_to_unit()),
            );
        }
        regions
    }
}
