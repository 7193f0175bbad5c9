//! Assigns weighted points to the regions, and moves those just off land onto it.

use super::{Grid, shore::Shore};
use crate::geometry::Point;
use crate::mesh::{Cover, Mesh};
use crate::regions::Regions;

/// How far off the coast a mass still counts, as a share of the map's longer side.
const REACH: f64 = 0.02;
/// A raster with more than this share of its mass out of reach is of a larger area than the map.
const LARGER_THAN_MAP: f64 = 0.05;

/// What becomes of mass that is not on the land.
#[derive(Clone, Copy, PartialEq)]
pub enum Offshore {
    /// Move it onto land if it is within reach.
    Land,
    /// Move it onto land, unless the data covers more than the map. Then it belongs to places beyond the
    /// map, and is left out.
    LandUnlessClipped,
    Ignore,
}

/// Where the mass went.
#[derive(Clone, Default)]
pub struct MassTally {
    pub by_region: Vec<f64>,
    pub moved_onto_land: f64,
    pub left_out: f64,
}

pub struct Masses {
    points: Vec<(Point, f64)>,
    pub tally: MassTally,
}

impl Masses {
    pub fn settle(
        masses: impl Iterator<Item = (Point, f64)>,
        (distant, offshore): (f64, Offshore),
        (mesh, cover, regions): (&Mesh, &Cover, &Regions),
        aspect: Point,
    ) -> Self {
        let mut tally =
            MassTally { by_region: vec![0.0; regions.count()], left_out: distant, moved_onto_land: 0.0 };
        let mut points = Vec::new();
        let mut at_sea = Vec::new();
        for (point, mass) in masses {
            let in_box = point.clamp_to_unit() == point;
            match in_box.then(|| cover.region_at(mesh.locate(point).triangle, point, None)).flatten() {
                Some(region) => {
                    tally.by_region[region as usize] += mass;
                    points.push((point, mass));
                }
                None if offshore == Offshore::Ignore => {}
                None => at_sea.push((point, mass)),
            }
        }
        if at_sea.is_empty() {
            return Self { points, tally };
        }
        let shore = Shore::new(regions, aspect);
        let reach = REACH * regions.bounds().longer_side();
        let mut landings = Vec::new();
        for (point, mass) in at_sea {
            match shore.nearest(point, reach) {
                Some((point, region)) => landings.push((point, mass, region)),
                None => tally.left_out += mass,
            }
        }
        let near: f64 = landings.iter().map(|landing| landing.1).sum();
        let total = tally.by_region.iter().sum::<f64>() + near + tally.left_out;
        if offshore == Offshore::LandUnlessClipped && tally.left_out > LARGER_THAN_MAP * total {
            tally.left_out += near;
            return Self { points, tally };
        }
        tally.moved_onto_land = near;
        for (point, mass, region) in landings {
            tally.by_region[region as usize] += mass;
            points.push((point, mass));
        }
        Self { points, tally }
    }

    /// The density of the masses, each times `area_per_mass`, in a sea of density `sea`.
    pub fn grid(&self, size: usize, regions: &Regions, sea: f64, area_per_mass: f64) -> Grid {
        let mut grid = super::of_regions(size, regions, sea, |_| 0.0);
        for &(point, mass) in &self.points {
            grid.add_mass(point, mass * area_per_mass);
        }
        grid
    }
}
