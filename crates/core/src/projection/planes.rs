//! The planes in which a lon/lat map is solved, in km. Each is one to one and keeps orientation.
//!
//! Stored warps name them, so they are part of the format.

use super::angles::{atan2_degrees, sin_cos_degrees};
use crate::geometry::Point;
use std::f64::consts::PI;

/// The radius of the sphere with the Earth's area.
pub const EARTH_RADIUS: f64 = 6371.0072;
/// Where web maps end, and Mercator's world is square: atan(sinh π).
pub const MERCATOR_LIMIT: f64 = 85.0511287798066;
const MERCATOR_HALF: f64 = PI * EARTH_RADIUS;
/// Past the limit, y goes on at this many km a degree, so that the poles are finite. It is cosh π
/// times a degree of the equator.
const POLAR_SLOPE: f64 = EARTH_RADIUS * (PI / 180.0) * 11.591953275521519;
/// Half the height of Lambert's cylinder, where the world is twice as wide as high: R √(π/2).
const CYLINDER_HALF: f64 = EARTH_RADIUS * 1.2533141373155001;
/// The haversine of 120°. Further from its centre, the azimuthal plane stretches off to infinity.
const TRUE_HAVERSINE: f64 = 0.75;
/// Equal Earth's polynomial (Šavrič, Patterson and Jenny 2018, equation 1), and √3/2.
const EQUAL_EARTH: [f64; 4] = [1.340264, -0.081106, 0.000893, 0.003796];
const SIN_60: f64 = 0.8660254037844386;
/// Points that are unprojected together.
const BATCH: usize = 16;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Projection {
    Azimuthal,
    Cylindrical,
    Mercator,
    MercatorWorld,
    EqualEarth,
}

/// How much a projection bends short segments, in either direction. A segment's sag over its length is at most
/// its length in degrees times `anywhere + polar / degrees from the pole`.
#[derive(Clone, Copy)]
pub struct Bending {
    pub anywhere: f64,
    pub polar: f64,
}

impl Bending {
    /// Enough for the projections that maps are drawn in.
    pub const OF_ANY_MAP: Self = Self { anywhere: 0.008, polar: 0.2 };
}

#[derive(Clone, Copy)]
pub struct Plane {
    pub projection: Projection,
    /// All but the azimuthal plane are cut along the meridian opposite this one.
    longitude: f64,
    sin_phi0: f64,
    cos_phi0: f64,
}

impl Plane {
    pub fn new(projection: Projection, longitude: f64, latitude: f64) -> Self {
        let (sin_phi0, cos_phi0) = latitude.to_radians().sin_cos();
        Self { projection, longitude, sin_phi0, cos_phi0 }
    }

    /// The size of the whole world, if the solver is to work within it.
    pub fn world(&self) -> Option<Point> {
        match self.projection {
            Projection::Cylindrical => Some(Point::new(4.0, 2.0) * CYLINDER_HALF),
            Projection::MercatorWorld => Some(Point::splat(2.0 * MERCATOR_HALF)),
            _ => None,
        }
    }

    pub fn bending(&self) -> Bending {
        match self.projection {
            Projection::Azimuthal => Bending::OF_ANY_MAP,
            Projection::EqualEarth => Bending { anywhere: 0.003, polar: 0.3 },
            _ => Bending { anywhere: 0.0, polar: 0.07 },
        }
    }

    /// Limits a longitude to within 180° of the central meridian. `clamp` is avoided, since its assertion
    /// would add the code that formats floats to the module.
    fn within_turn(&self, lambda: f64) -> f64 {
        lambda.max(self.longitude - 180.0).min(self.longitude + 180.0)
    }

    /// The same place, within half a turn of the central meridian.
    pub fn wrapped(&self, point: Point) -> Point {
        /// Files overshoot 180° by rounding, up to about this.
        const OVERSHOOT: f64 = 1e-6;
        let lambda = point.x();
        let west = self.longitude - 180.0;
        let turns = if (lambda - self.longitude).abs() <= 180.0 + OVERSHOOT {
            0.0
        } else {
            ((lambda - west) / 360.0).floor()
        };
        match self.projection {
            Projection::Azimuthal => point,
            _ => Point::new(self.within_turn(lambda - 360.0 * turns), point.y()),
        }
    }

    #[inline(never)]
    pub fn project(&self, point: Point) -> Point {
        let lambda = point.x() - self.longitude;
        let phi = point.y().clamp(-90.0, 90.0);
        match self.projection {
            Projection::Azimuthal => self.azimuthal(lambda, phi),
            Projection::Cylindrical => Point::new(lambda / 90.0, phi.to_radians().sin()) * CYLINDER_HALF,
            Projection::Mercator | Projection::MercatorWorld => {
                Point::new(lambda / 180.0 * MERCATOR_HALF, mercator_y(phi))
            }
            Projection::EqualEarth => {
                let sin_theta = SIN_60 * phi.to_radians().sin();
                let (height, slope) = equal_earth(sin_theta.asin());
                let width = (1.0 - sin_theta * sin_theta).sqrt() / (SIN_60 * slope);
                Point::new(lambda.to_radians() * width, height) * EARTH_RADIUS
            }
        }
    }

    pub fn unproject(&self, point: Point) -> Point {
        let mut one = [point];
        self.unproject_all(&mut one);
        one[0]
    }

    #[inline(never)]
    pub fn unproject_all(&self, points: &mut [Point]) {
        if self.projection == Projection::Azimuthal {
            return points.chunks_mut(BATCH).for_each(|batch| self.azimuthal_inverse(batch));
        }
        for point in points {
            let [x, y] = point.to_array();
            let (lambda, phi) = match self.projection {
                Projection::Cylindrical => {
                    (x / CYLINDER_HALF * 90.0, (y / CYLINDER_HALF).clamp(-1.0, 1.0).asin().to_degrees())
                }
                Projection::EqualEarth => equal_earth_inverse(x / EARTH_RADIUS, y / EARTH_RADIUS),
                _ => (x / MERCATOR_HALF * 180.0, mercator_latitude(y)),
            };
            *point = Point::new(self.longitude + lambda, phi);
        }
    }

    /// The unit x and y vectors at a point of the plane as they lie on the globe, in east and north
    /// components.
    pub fn true_shape(&self, point: Point) -> [Point; 2] {
        /// Nearer to a pole, a cylinder's shear has no bound, and the land has next to no area.
        const HIGHEST: f64 = 85.0;
        const STEP: f64 = 1e-4;
        let [lambda, phi] = self.unproject(point).to_array();
        let at = Point::new(self.within_turn(lambda), phi.clamp(-HIGHEST, HIGHEST));
        let steps = [Point::new(STEP / at.y().to_radians().cos(), 0.0), Point::new(0.0, STEP)];
        let [east, north] = steps.map(|step| self.project(at + step) - self.project(at - step));
        let per_scale = 1.0 / east.cross(north).sqrt();
        [Point::new(north.y(), -east.y()) * per_scale, Point::new(-north.x(), east.x()) * per_scale]
    }

    /// Lambert's azimuthal equal-area projection (Snyder 1987, equations 24-2 to 24-4). Its far side
    /// is opened out to fill the plane, so that no warp can push a point off the globe.
    #[inline(always)]
    fn azimuthal(&self, lambda: f64, phi: f64) -> Point {
        let [[sin_lambda, sin_phi], [cos_lambda, cos_phi]] =
            sin_cos_degrees(Point::new(short_way(lambda), phi)).map(Point::to_array);
        let along = cos_phi * cos_lambda;
        let east = cos_phi * sin_lambda;
        let north = self.cos_phi0 * sin_phi - self.sin_phi0 * along;
        let haversine = (1.0 - self.sin_phi0 * sin_phi - self.cos_phi0 * along) / 2.0;
        let k = if haversine <= TRUE_HAVERSINE {
            1.0 / (1.0 - haversine).sqrt()
        } else {
            let sin_squared = (east * east + north * north).max(1e-30);
            let beyond =
                (1.0 - TRUE_HAVERSINE) * (haversine - TRUE_HAVERSINE) * 4.0 * haversine / sin_squared;
            2.0 * ((TRUE_HAVERSINE + beyond) / sin_squared).sqrt()
        };
        Point::new(east, north) * (EARTH_RADIUS * k)
    }

    #[inline(never)]
    fn azimuthal_inverse(&self, batch: &mut [Point]) {
        let [mut runs, mut scratch] = [[Point::default(); BATCH]; 2];
        batch.iter_mut().zip(&mut runs).for_each(|(point, run)| [*point, *run] = self.on_sphere(*point));
        atan2_degrees(batch, &runs, &mut scratch[..batch.len()]);
        let origin = Point::new(self.longitude, 0.0);
        let most = Point::new(f64::INFINITY, 90.0);
        batch.iter_mut().for_each(|point| *point = (origin + *point).min(most).max(most * -1.0));
    }

    /// The y and the x arguments of atan2 that give a point's longitude and latitude.
    #[inline(always)]
    fn on_sphere(&self, point: Point) -> [Point; 2] {
        let opened = point.dot(point) * (0.25 / (EARTH_RADIUS * EARTH_RADIUS));
        let rest = 1.0 - TRUE_HAVERSINE;
        let (co_haversine, k_squared) = if opened <= TRUE_HAVERSINE {
            (1.0 - opened, 1.0 - opened)
        } else {
            let co_haversine = rest * rest / (opened - TRUE_HAVERSINE + rest);
            (co_haversine, co_haversine * (1.0 - co_haversine) / opened)
        };
        let [east, north] = (point * (k_squared.sqrt() * (1.0 / EARTH_RADIUS))).to_array();
        let cos_c = 2.0 * co_haversine - 1.0;
        let along = cos_c * self.cos_phi0 - north * self.sin_phi0;
        let up = cos_c * self.sin_phi0 + north * self.cos_phi0;
        [Point::new(east, up), Point::new(along, (east * east + along * along).sqrt())]
    }
}

/// A difference of longitudes, the short way round.
#[inline(always)]
pub fn short_way(delta: f64) -> f64 {
    if delta.abs() > 180.0 { delta - 360.0 * (delta / 360.0).round_ties_even() } else { delta }
}

pub fn mercator_y(phi: f64) -> f64 {
    let beyond = phi.abs() - MERCATOR_LIMIT;
    if beyond >= 0.0 {
        return (MERCATOR_HALF + beyond * POLAR_SLOPE).copysign(phi);
    }
    (EARTH_RADIUS * phi.abs().to_radians().sin().atanh()).copysign(phi)
}

fn mercator_latitude(y: f64) -> f64 {
    let beyond = y.abs() - MERCATOR_HALF;
    if beyond >= 0.0 {
        return (MERCATOR_LIMIT + beyond / POLAR_SLOPE).min(90.0).copysign(y);
    }
    (y / EARTH_RADIUS).sinh().atan().to_degrees()
}

/// The height at a parametric latitude, and its derivative.
#[inline(always)]
fn equal_earth(theta: f64) -> (f64, f64) {
    let [a1, a2, a3, a4] = EQUAL_EARTH;
    let squared = theta * theta;
    let sixth = squared * squared * squared;
    (
        theta * (a1 + a2 * squared + sixth * (a3 + a4 * squared)),
        a1 + 3.0 * a2 * squared + sixth * (7.0 * a3 + 9.0 * a4 * squared),
    )
}

/// Points above or below the world go to the poles.
fn equal_earth_inverse(x: f64, y: f64) -> (f64, f64) {
    let mut theta = (y / EQUAL_EARTH[0]).clamp(-PI / 3.0, PI / 3.0);
    // Six iterations of Newton's method are exact to within rounding.
    for _ in 0..6 {
        let (height, slope) = equal_earth(theta);
        theta = (theta - (height - y) / slope).clamp(-PI / 3.0, PI / 3.0);
    }
    let (sin_theta, cos_theta) = theta.sin_cos();
    let lambda = SIN_60 * x * equal_earth(theta).1 / cos_theta;
    (lambda.to_degrees(), (sin_theta / SIN_60).clamp(-1.0, 1.0).asin().to_degrees())
}

#[cfg(test)]
pub mod tests {
    use super::Projection::*;
    use super::*;
    use crate::geometry::Distortion;

    pub fn planes() -> [Plane; 4] {
        [Azimuthal, Cylindrical, Mercator, EqualEarth].map(|projection| Plane::new(projection, 10.0, 50.0))
    }

    fn graticule() -> impl Iterator<Item = Point> {
        (-11..13).flat_map(|i| (-8..=8).map(move |j| Point::new(15.0 * f64::from(i), 11.0 * f64::from(j))))
    }

    #[test]
    fn each_plane_is_one_to_one_out_to_the_far_side_of_the_globe() {
        for plane in planes() {
            assert!(graticule().all(|point| (plane.unproject(plane.project(point)) - point).length() < 1e-9));
        }
    }

    #[test]
    fn a_small_square_on_the_globe_has_its_area_and_gets_its_shape_back() {
        for plane in planes() {
            for point in graticule().filter(|point| (0.0..80.0).contains(&point.y())) {
                let steps = [Point::new(1e-5 / point.y().to_radians().cos(), 0.0), Point::new(0.0, 1e-5)];
                let [east, north] = steps.map(|step| plane.project(point + step) - plane.project(point));
                let [along_x, along_y] = plane.true_shape(plane.project(point));
                let back = [Point::default(), east, north].map(|v| along_x * v.x() + along_y * v.y());
                let square = [Point::default(), Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
                let Distortion { similar, reflected } = Distortion::between(square, back);
                assert!(reflected.length() + similar.y().abs() < 1e-4 * similar.x());
                let scale = east.cross(north) / (1e-5f64.to_radians() * EARTH_RADIUS).powi(2);
                let is_equal_area = plane.projection != Mercator && (point.x() - 10.0).abs() < 120.0;
                assert!(!is_equal_area || (scale - 1.0).abs() < 1e-4);
            }
        }
    }
}
