//! The map's coordinate system, and the conversions between it and the solver's plane.

use crate::area::Surface;
use crate::borders::Borders;
use crate::geometry::Point;
use crate::polylines::Polylines;
use crate::projection::{Direction, Plane, Projection, Resampled};
use crate::warp::{CutLines, Warp};

#[derive(Clone, Copy)]
pub enum Coordinates {
    Planar,
    /// The input and the result are lon/lat, and the map is solved in this plane.
    LonLat(Plane),
    /// The input is lon/lat, and the result stays in this plane, for the page layout.
    Page(Plane),
}

impl Coordinates {
    pub(crate) fn plane(&self) -> Option<&Plane> {
        match self {
            Self::Planar => None,
            Self::LonLat(plane) | Self::Page(plane) => Some(plane),
        }
    }

    /// The size of the whole world, where results must stay within it.
    pub(crate) fn world(&self) -> Option<Point> {
        if let Self::LonLat(plane) = self { plane.world() } else { None }
    }

    /// Where the areas of results are measured.
    pub(crate) fn surface(&self) -> Surface {
        match self {
            Self::LonLat(Plane { projection: Projection::Mercator | Projection::MercatorWorld, .. }) => {
                Surface::Mercator
            }
            Self::LonLat(_) => Surface::Globe,
            _ => Surface::Plane,
        }
    }

    pub(crate) fn point_to_plane(&self, point: Point) -> Point {
        self.plane().map_or(point, |plane| plane.project(plane.wrapped(point)))
    }

    /// The lines must already be cut at the meridian where the plane is cut.
    pub(crate) fn lines_to_plane(&self, lines: Polylines) -> Polylines {
        match self.plane() {
            Some(&plane) => Resampled::new(lines, plane, Direction::ToPlane).guarded(),
            None => lines,
        }
    }

    pub fn forward(&self, warp: &Warp, point: Point) -> Point {
        let moved = warp.forward(self.point_to_plane(point));
        if let Self::LonLat(plane) = self { plane.unproject(moved) } else { moved }
    }

    pub fn invert(&self, warp: &Warp, points: &mut [Point]) {
        if let Self::LonLat(_) = self {
            points.iter_mut().for_each(|point| *point = self.point_to_plane(*point));
        }
        warp.invert(points);
        // If the world was scaled down, a point beyond its left or right side is moved onto that side.
        if let Some(size) = self.world() {
            let half = Point::new(size.x() / 2.0, f64::INFINITY);
            points.iter_mut().for_each(|point| *point = point.min(half).max(half * -1.0));
        }
        if let Some(plane) = self.plane() {
            plane.unproject_all(points);
        }
    }

    pub fn apply(&self, warp: &Warp, paths: Polylines) -> (Borders, Polylines) {
        let (borders, lines) = Borders::find(&paths);
        drop(paths);
        let warps = std::slice::from_ref(warp);
        let cut = CutLines::new(warps, &self.lines_to_plane(lines));
        let warped = cut.warped(warps);
        drop(cut);
        match *self {
            Self::LonLat(plane) => (borders, Resampled::new(warped, plane, Direction::ToLonLat).guarded()),
            _ => (borders, warped),
        }
    }
}
