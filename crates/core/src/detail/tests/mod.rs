//! Seeded maps, and slow and obvious checks of what is made of them.

mod lonlat;
mod promises;

use super::*;
use crate::geometry::{Point, points_of, ring_area, winding_number};
use crate::testing::Random;
use std::f64::consts::TAU;

type Path = Vec<Point>;

/// A result, put together.
struct Assembled {
    frames: Vec<Vec<f64>>,
    ends: Vec<u32>,
    areas: Vec<f64>,
}

fn assembled(Simplified { borders, lines, areas, .. }: Simplified) -> Assembled {
    let frames = (0..lines.frames.len()).map(|frame| borders.coordinates(&lines, frame)).collect();
    Assembled { frames, ends: borders.ends(&lines), areas }
}

/// Paths with their rings' regions, in each frame.
struct Scene {
    frames: Vec<Vec<Path>>,
    ring_regions: Vec<i32>,
    surface: Surface,
}

impl Scene {
    /// Each closed path is a region, and the others are lines or points.
    fn of(paths: Vec<Path>) -> Self {
        let is_ring = |path: &Path| path.len() > 3 && path[0] == path[path.len() - 1];
        let ring_regions =
            (0..).zip(&paths).map(|(index, path)| if is_ring(path) { 2 * index } else { -1 }).collect();
        Self { frames: vec![paths], ring_regions, surface: Surface::Plane }
    }

    fn moved(&self, to: impl Fn(Point) -> Point) -> Vec<Path> {
        self.frames[0].iter().map(|path| path.iter().map(|&point| to(point)).collect()).collect()
    }

    fn polylines(&self) -> Polylines {
        let ends = (1..=self.ring_regions.len())
            .map(|count| self.frames[0][..count].concat().len() as u32)
            .collect();
        Polylines::new(self.frames.iter().map(|frame| frame.concat()).collect(), ends, true)
    }

    fn areas(&self) -> Vec<f64> {
        let (borders, lines) = Borders::find(&self.polylines());
        let of_frame = |frame| {
            self.surface.region_areas(&borders, (&lines, frame), &self.ring_regions, self.ring_regions.len())
        };
        (0..self.frames.len()).flat_map(of_frame).collect()
    }

    fn run(&self, pixel: f64, tolerance: f64) -> Assembled {
        assembled(self.simplify(pixel, tolerance))
    }

    fn simplify(&self, pixel: f64, tolerance: f64) -> Simplified {
        let leeway: Vec<f64> = self.areas().iter().map(|area| area * tolerance).collect();
        Detail {
            surface: self.surface,
            projection: None,
            pixel,
            ring_regions: &self.ring_regions,
            leeway: &leeway,
        }
        .simplify(self.polylines())
    }

    /// Checks all that holds on any map.
    fn simplified(&self, pixel: f64, tolerance: f64) -> Self {
        let result = self.run(pixel, tolerance);
        let split = |coordinates: &Vec<f64>| {
            let lines = Polylines::new(vec![points_of(coordinates).collect()], result.ends.clone(), false);
            lines.ranges().map(|range| lines.frames[0][range].to_vec()).collect()
        };
        let small = Self {
            frames: result.frames.iter().map(split).collect(),
            ring_regions: self.ring_regions.clone(),
            ..*self
        };
        for ((was, is), reported) in self.areas().into_iter().zip(small.areas()).zip(result.areas) {
            assert!((is - was).abs() <= (tolerance + 1e-14) * was.abs() + 1e-15, "{was} became {is}");
            assert!((is - reported).abs() <= 1e-12 * was.abs() + 1e-15);
        }
        for (before, after) in self.frames.iter().zip(&small.frames) {
            assert!(crossings(after).iter().all(|pair| crossings(before).contains(pair)));
            for ((was, is), &ring_region) in before.iter().zip(after).zip(&self.ring_regions) {
                assert!(
                    is.len() >= was.len().min(if ring_region < 0 { 2 } else { 4 }) && is.len() <= was.len()
                );
                assert!(ring_region < 0 || is.first() == is.last());
                if self.surface == Surface::Plane {
                    assert!(
                        ring_region < 0
                            || ring_area(was) * ring_area(is) > 0.0
                            || ring_area(was).abs() < 1e-15
                    );
                    assert!(furthest(was, is).max(furthest(is, was)) <= pixel / 2.0);
                }
            }
        }
        small
    }

    fn point_count(&self) -> usize {
        self.frames[0].concat().len()
    }
}

fn edges(path: &[Point]) -> impl Iterator<Item = [Point; 2]> + '_ {
    path.windows(2).map(|edge| [edge[0], edge[1]])
}

fn crossings(paths: &[Path]) -> Vec<[[Point; 2]; 2]> {
    let all: Vec<_> = paths.iter().flat_map(|path| edges(path)).collect();
    let straddles =
        |[a, b]: [Point; 2], [p, q]: [Point; 2]| (b - a).cross(p - a) * (b - a).cross(q - a) < 0.0;
    let pairs = all.iter().flat_map(|&one| all.iter().map(move |&other| [one, other]));
    pairs.filter(|&[one, other]| straddles(one, other) && straddles(other, one)).collect()
}

/// The furthest that a vertex or an edge's middle is from another path.
fn furthest(path: &[Point], other: &[Point]) -> f64 {
    let distance = |point: Point| {
        let to_edge = |[a, b]: [Point; 2]| {
            (a.lerp(b, ((point - a).dot(b - a) / (b - a).dot(b - a)).clamp(0.0, 1.0)) - point).length()
        };
        edges(other).map(to_edge).fold((other[0] - point).length(), f64::min)
    };
    path.iter().copied().chain(edges(path).map(|[a, b]| a.midpoint(b))).map(distance).fold(0.0, f64::max)
}

/// A ragged ring whose radius is between `radius` and `radius` × (1 + `ragged`).
fn blob(random: &mut Random, centre: Point, radius: f64, ragged: f64, count: u32) -> Path {
    let at = |k: u32| {
        let (sin, cos) = (TAU * f64::from(k) / f64::from(count)).sin_cos();
        centre + Point::new(cos, sin) * (radius * (1.0 + ragged * random.unit()))
    };
    let ring: Path = (0..count).map(at).collect();
    [&ring[..], &ring[..1]].concat()
}

/// Nine cells with wavy borders of twelve edges each, about the unit square.
fn cells(random: &mut Random) -> Vec<Path> {
    let jitter: Vec<Point> = (0..37 * 37).map(|_| random.point() * 0.004).collect();
    let at = |(i, j): (usize, usize)| {
        let point = Point::new(i as f64, j as f64) * (1.0 / 36.0);
        point + Point::new((9.0 * point.y()).sin(), (7.0 * point.x()).cos()) * 0.03 + jitter[37 * i + j]
    };
    let cell = |cell: usize| {
        let i = 12 * (cell % 3);
        let j = 12 * (cell / 3);
        let side = |k: usize| {
            [(i + k % 12, j), (i + 12, j + k % 12), (i + 12 - k % 12, j + 12), (i, j + 12 - k % 12)]
        };
        (0..=48).map(|k| at(side(k)[k / 12 % 4])).collect()
    };
    (0..9).map(cell).collect()
}

fn shared_edges(one: &[Point], other: &[Point]) -> usize {
    edges(one).filter(|&[a, b]| edges(other).any(|edge| edge == [b, a])).count()
}
