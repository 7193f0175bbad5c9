//! Measures areas and lengths in a narrow band of latitude. A power series replaces the sines and
//! logarithms of `Surface::mean_height`, which would cost more than all the rest of a step.

use crate::area::Surface;
use crate::geometry::Point;
use crate::projection::{EARTH_RADIUS, MERCATOR_LIMIT};

const DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;
const TERMS: usize = 7;
/// The series is used up to this many radians away, where it is right to 1e-12. On Mercator it
/// is scaled by the distance to the pole.
const GLOBE_REACH: f64 = 0.06;
const MERCATOR_REACH: f64 = 0.02;

pub struct Band {
    surface: Surface,
    level: f64,
    /// How far from `level` the series is used, in degrees.
    reach: f64,
    /// The second integral of the area of a square degree, as coefficients of t², t³ and so on.
    series: [f64; TERMS],
}

impl Band {
    #[inline(always)]
    pub fn at(surface: Surface, level: f64) -> Self {
        let mut band = Self { surface, level, reach: 0.0, series: [0.0; TERMS] };
        band.series[0] = 0.5;
        if surface != Surface::Plane {
            band.expand();
        }
        band
    }

    #[inline(never)]
    fn expand(&mut self) {
        let (sin, cos) = self.level.to_radians().sin_cos();
        let mut scale = [cos, -sin, -cos / 2.0, sin / 6.0, cos / 24.0, -sin / 120.0, -cos / 720.0];
        self.reach = GLOBE_REACH.to_degrees();
        if self.surface == Surface::Mercator {
            let cosine = scale;
            let secant = 1.0 / cos;
            scale[0] = secant;
            for k in 1..TERMS {
                scale[k] = -secant * (1..=k).map(|j| cosine[j] * scale[k - j]).sum::<f64>();
            }
            self.reach = (MERCATOR_REACH * cos).to_degrees().min(MERCATOR_LIMIT - self.level.abs());
        }
        let mut unit = DEGREE * DEGREE;
        for (k, term) in self.series.iter_mut().enumerate() {
            *term = scale[k] * unit * (1.0 / ((k + 1) * (k + 2)) as f64);
            unit = unit.to_radians();
        }
    }

    /// The area of a unit square of coordinates at the band's latitude.
    pub fn area_scale(&self) -> f64 {
        2.0 * self.series[0]
    }

    /// What an edge adds to the area on its left. Over a closed ring, these sum to its area.
    #[inline(always)]
    pub fn left_of(&self, from: Point, to: Point) -> f64 {
        let a = from.y() - self.level;
        let b = to.y() - self.level;
        let height = if self.surface == Surface::Plane { 0.5 * (a + b) } else { self.mean_height(a, b) };
        (from.x() - to.x()) * height
    }

    #[inline(never)]
    fn mean_height(&self, a: f64, b: f64) -> f64 {
        if a.abs() >= self.reach || b.abs() >= self.reach {
            let mean = |a: f64, b: f64| self.surface.mean_height(self.level + a, self.level + b);
            return DEGREE * (mean(a, b) - mean(0.0, 0.0));
        }
        // Horner's rule twice over gives the divided difference, with no cancellation.
        let mut at_a = 0.0;
        let mut difference = 0.0;
        for term in self.series.iter().rev() {
            at_a = at_a * a + term;
            difference = difference * b + at_a;
        }
        difference * b + at_a * a
    }
}

/// Converts a length on the surface to units of the coordinates, erring on the short side. On the globe a
/// degree of longitude counts as long as at the equator, since the viewer's projection may stretch it that
/// much.
#[inline(never)]
pub fn in_coordinates(surface: Surface, length: f64, level: f64) -> f64 {
    match surface {
        Surface::Plane => length,
        Surface::Globe => length / DEGREE,
        Surface::Mercator => length / DEGREE * level.abs().min(MERCATOR_LIMIT).to_radians().cos(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::borders::Borders;
    use crate::polylines::Polylines;
    use crate::testing::Random;

    #[test]
    fn triangles_have_the_areas_that_the_surface_gives_them() {
        let mut random = Random(31);
        for surface in [Surface::Plane, Surface::Globe, Surface::Mercator] {
            for _ in 0..500 {
                let level = 160.0 * random.unit() - 80.0;
                let size = 0.1 + 9.0 * random.unit().powi(3);
                let [a, b, c] = [(); 3].map(|_| Point::new(0.0, level) + random.point() * size);
                let (borders, lines) = Borders::find(&Polylines::new(vec![vec![a, b, c, a]], vec![4], false));
                let band = Band::at(surface, level);
                let area = band.left_of(a, b) + band.left_of(b, c) + band.left_of(c, a);
                let error = area - surface.ring_areas(&borders, (&lines, 0))[0];
                assert!(error.abs() < 1e-10 * size * size * band.area_scale(), "{surface:?} at {level}");
            }
        }
    }
}
