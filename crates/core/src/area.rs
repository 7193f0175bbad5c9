//! Measures regions in the coordinates in which they are written. An edge is a straight line in those
//! coordinates, even in lon/lat, as RFC 7946 specifies.

use crate::borders::{Borders, Side};
use crate::geometry::{Point, ring_area};
use crate::polylines::Polylines;
use crate::projection::{EARTH_RADIUS, MERCATOR_LIMIT, mercator_y, short_way, sines_of_degrees};
use crate::simd::Ordered;

/// Gauss's three-point rule is exact to rounding over this many degrees of latitude.
const GAUSS_STEP: f64 = 0.5;
/// Its nodes, ½ and ½ ± √0.15, and their weights in eighteenths.
const GAUSS: [[f64; 2]; 3] = [[0.1127016653792583, 5.0], [0.5, 8.0], [0.8872983346207417, 5.0]];

/// The surface on which areas are measured. `Globe` and `Mercator` take lon/lat and give km².
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Surface {
    Plane,
    Globe,
    /// Land past Mercator's limit has no area, as it has none in a web map.
    Mercator,
}

/// One border's part of a ring's area. In the plane it is the area between the border and the line that
/// joins its ends. Lon/lat is measured on a cylinder, where it is the area between the border and the
/// parallel through its first point.
#[derive(Clone, Copy)]
struct BorderArea {
    area: f64,
    /// On a cylinder, the height of that parallel.
    level: f64,
    /// On a cylinder, how many degrees east of its start the border ends.
    eastwards: f64,
}

impl Surface {
    /// Each region's area in one frame. `ring_regions` is as in `Map`.
    pub fn region_areas(
        self,
        borders: &Borders,
        frame: (&Polylines, usize),
        ring_regions: &[i32],
        count: usize,
    ) -> Vec<f64> {
        sum_by_region(&self.ring_areas(borders, frame), ring_regions, count)
    }

    /// The area of each path as a ring, which is positive if it runs counter-clockwise.
    #[inline(never)]
    pub fn ring_areas(self, borders: &Borders, (lines, frame): (&Polylines, usize)) -> Vec<f64> {
        let points = &lines.frames[frame];
        let parts: Vec<BorderArea> = lines.ranges().map(|range| self.border_area(&points[range])).collect();
        let mut corners = Vec::new();
        let area_of = |sides: &[Side]| {
            let base = sides.first().map_or(0.0, |side| parts[side.border as usize].level);
            let mut area = 0.0;
            let mut turned = 0.0;
            corners.clear();
            for side in sides {
                let part = parts[side.border as usize];
                let range = lines.range(side.border as usize);
                let (sign, first) = if side.is_reversed { (-1.0, range.end - 1) } else { (1.0, range.start) };
                area += sign * (part.area - part.eastwards * (part.level - base));
                turned += sign * part.eastwards;
                corners.push(points[first]);
            }
            match self {
                Self::Plane => area + ring_area(&corners),
                _ => self.closed_on_cylinder(area, turned, base),
            }
        };
        borders.sides.iter().map(area_of).collect()
    }

    /// The mean height on the cylinder, in km, of an edge between two latitudes.
    #[inline(always)]
    pub fn mean_height(self, from: f64, to: f64) -> f64 {
        if self == Self::Globe {
            // sin(middle) sin(half) / half. The floor changes that by less than rounding does.
            let half = ((to - from) / 2.0).abs().at_least(1e-7);
            let sines = sines_of_degrees(Point::new((from + to) / 2.0, half));
            return EARTH_RADIUS * sines.x() * (sines.y() / half.to_radians());
        }
        let steps = (((to - from).abs() / GAUSS_STEP).ceil() as u32).max(1);
        let term = |step: u32, [node, weight]: [f64; 2]| {
            let phi = from + (to - from) * (f64::from(step) + node) / f64::from(steps);
            weight * mercator_y(phi.clamp(-MERCATOR_LIMIT, MERCATOR_LIMIT))
        };
        (0..steps).flat_map(|step| GAUSS.map(|point| term(step, point))).sum::<f64>() / f64::from(18 * steps)
    }

    #[inline(never)]
    fn border_area(self, border: &[Point]) -> BorderArea {
        if self == Self::Plane {
            return BorderArea { area: ring_area(border), level: 0.0, eastwards: 0.0 };
        }
        // Heights are measured from the first point's, so that a small ring loses no precision.
        let mut part =
            BorderArea { area: 0.0, level: self.mean_height(border[0].y(), border[0].y()), eastwards: 0.0 };
        for edge in border.windows(2) {
            let across = short_way(edge[1].x() - edge[0].x());
            part.area -= across * (self.mean_height(edge[0].y(), edge[1].y()) - part.level);
            part.eastwards += across;
        }
        part
    }

    /// Turns the sum over a ring into km². A ring that goes round a pole encloses the smaller of its two
    /// sides.
    fn closed_on_cylinder(self, area: f64, turned: f64, base: f64) -> f64 {
        let to_pole = |phi: f64| area + turned * (self.mean_height(phi, phi) - base);
        let smaller = |a: f64, b: f64| if a.abs() < b.abs() { a } else { b };
        let area = if turned.abs() < 180.0 { area } else { smaller(to_pole(90.0), to_pole(-90.0)) };
        area.to_radians() * EARTH_RADIUS
    }
}

/// Shells add to their region and holes take from it, whichever way they run.
pub fn sum_by_region(ring_areas: &[f64], ring_regions: &[i32], count: usize) -> Vec<f64> {
    let mut areas = vec![0.0; count];
    for (area, &ring_region) in
        ring_areas.iter().zip(ring_regions).filter(|(_, ring_region)| **ring_region >= 0)
    {
        areas[ring_region as usize / 2] += if ring_region % 2 == 1 { -area.abs() } else { area.abs() };
    }
    areas
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    fn areas(surface: Surface, rings: &[&[[f64; 2]]], ring_regions: &[i32]) -> Vec<f64> {
        let (borders, lines) = Borders::find(&Polylines::of_lines(rings));
        surface.region_areas(&borders, (&lines, 0), ring_regions, 2)
    }

    #[test]
    fn neighbours_and_holes_have_their_areas_in_the_plane() {
        let left = [[1., 0.], [2., 1.], [1., 2.], [0., 2.], [0., 0.], [1., 0.]];
        let right = [[3., 0.], [3., 2.], [1., 2.], [2., 1.], [1., 0.], [3., 0.]];
        let hole = [[0.25, 0.5], [0.75, 0.5], [0.75, 1.5], [0.25, 0.5]];
        assert_eq!(areas(Surface::Plane, &[&left, &hole, &right], &[0, 1, 2]), [2.75, 3.0]);
    }

    #[test]
    fn a_cap_and_a_box_across_the_antimeridian_have_their_areas_on_the_globe() {
        let cap = [[0., 30.], [120., 30.], [-120., 30.], [0., 30.]];
        let across = [[135., 0.], [-135., 0.], [-135., 30.], [135., 30.], [135., 0.]];
        let sphere = 4.0 * PI * EARTH_RADIUS * EARTH_RADIUS;
        for (area, share) in areas(Surface::Globe, &[&cap, &across], &[0, 2]).iter().zip([0.25, 0.0625]) {
            assert!((area / sphere - share).abs() < 1e-14);
        }
    }
}
