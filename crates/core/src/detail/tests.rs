//! The promises, checked in slow and obvious ways on seeded maps.

use super::*;
use crate::geometry::{Point, points_of, ring_area, winding_number};
use crate::testing::Random;
use std::f64::consts::TAU;

type Path = Vec<Point>;

/// A result, put together.
struct Written {
    frames: Vec<Vec<f64>>,
    ends: Vec<u32>,
    areas: Vec<f64>,
}

fn written(Simplified { borders, lines, areas, .. }: Simplified) -> Written {
    let frames = (0..lines.frames.len()).map(|frame| borders.coordinates(&lines, frame)).collect();
    Written { frames, ends: borders.ends(&lines), areas }
}

/// Paths with their roles, in each frame.
struct Scene {
    frames: Vec<Vec<Path>>,
    roles: Vec<i32>,
    surface: Surface,
}

impl Scene {
    /// Each closed path is a region, and the others are lines or points.
    fn of(paths: Vec<Path>) -> Self {
        let is_ring = |path: &Path| path.len() > 3 && path[0] == path[path.len() - 1];
        let roles =
            (0..).zip(&paths).map(|(index, path)| if is_ring(path) { 2 * index } else { -1 }).collect();
        Self { frames: vec![paths], roles, surface: Surface::Plane }
    }

    fn moved(&self, to: impl Fn(Point) -> Point) -> Vec<Path> {
        self.frames[0].iter().map(|path| path.iter().map(|&point| to(point)).collect()).collect()
    }

    fn polylines(&self) -> Polylines {
        let ends =
            (1..=self.roles.len()).map(|count| self.frames[0][..count].concat().len() as u32).collect();
        Polylines::new(self.frames.iter().map(|frame| frame.concat()).collect(), ends, true)
    }

    fn areas(&self) -> Vec<f64> {
        let (borders, lines) = Borders::find(&self.polylines());
        let of_frame =
            |frame| self.surface.region_areas(&borders, (&lines, frame), &self.roles, self.roles.len());
        (0..self.frames.len()).flat_map(of_frame).collect()
    }

    fn run(&self, pixel: f64, tolerance: f64) -> Written {
        written(self.simplify(pixel, tolerance))
    }

    fn simplify(&self, pixel: f64, tolerance: f64) -> Simplified {
        let leeway: Vec<f64> = self.areas().iter().map(|area| area * tolerance).collect();
        Detail { surface: self.surface, projection: None, pixel, roles: &self.roles, leeway: &leeway }
            .simplify(self.polylines())
    }

    /// Checks all that holds on any map.
    fn simplified(&self, pixel: f64, tolerance: f64) -> Self {
        let result = self.run(pixel, tolerance);
        let split = |coordinates: &Vec<f64>| {
            let lines = Polylines::new(vec![points_of(coordinates).collect()], result.ends.clone(), false);
            lines.ranges().map(|range| lines.frames[0][range].to_vec()).collect()
        };
        let small =
            Self { frames: result.frames.iter().map(split).collect(), roles: self.roles.clone(), ..*self };
        for ((was, is), reported) in self.areas().into_iter().zip(small.areas()).zip(result.areas) {
            assert!((is - was).abs() <= (tolerance + 1e-14) * was.abs() + 1e-15, "{was} became {is}");
            assert!((is - reported).abs() <= 1e-12 * was.abs() + 1e-15);
        }
        for (before, after) in self.frames.iter().zip(&small.frames) {
            assert!(crossings(after).iter().all(|pair| crossings(before).contains(pair)));
            for ((was, is), &role) in before.iter().zip(after).zip(&self.roles) {
                assert!(is.len() >= was.len().min(if role < 0 { 2 } else { 4 }) && is.len() <= was.len());
                assert!(role < 0 || is.first() == is.last());
                if self.surface == Surface::Plane {
                    assert!(role < 0 || ring_area(was) * ring_area(is) > 0.0 || ring_area(was).abs() < 1e-15);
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
        let (i, j) = (12 * (cell % 3), 12 * (cell / 3));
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

#[test]
fn cells_keep_their_areas_and_borders_on_each_surface_at_any_tolerance() {
    let mut random = Random(32);
    for (surface, pixel) in [(Surface::Plane, 0.3), (Surface::Globe, 33.0), (Surface::Mercator, 66.0)] {
        for tolerance in [1e-12, 1e-8, 1e-4, 0.5] {
            let paths = Scene::of(cells(&mut random)).moved(|point| point * 10.0 + Point::new(20.0, 55.0));
            let scene = Scene { surface, ..Scene::of(paths) };
            let small = scene.simplified(pixel, tolerance);
            assert!(2 * small.point_count() < scene.point_count(), "{surface:?} at {tolerance}");
            let middle = &small.frames[0][4];
            let shared = [1, 3, 5, 7].map(|cell| shared_edges(middle, &small.frames[0][cell]));
            assert!(!shared.contains(&0) && shared.iter().sum::<usize>() == middle.len() - 1);
        }
    }
}

#[test]
fn a_looser_tolerance_gives_shorter_decimals() {
    let scene = Scene::of(cells(&mut Random(33)));
    for (tolerance, most) in [(1e-2, 5.1), (1e-4, 7.0), (1e-8, 11.0)] {
        let coordinates = &scene.run(0.03, tolerance).frames[0];
        let letters: usize = coordinates.iter().map(|value| value.abs().to_string().len()).sum();
        assert!((letters as f64) < most * coordinates.len() as f64, "{letters} at {tolerance}");
    }
}

#[test]
fn islets_and_points_in_the_bays_of_a_coast_stay_on_their_side() {
    let mut random = Random(34);
    for _ in 0..10 {
        let mut paths = vec![blob(&mut random, Point::default(), 1.0, 0.2, 150)];
        for (k, centre) in blob(&mut random, Point::default(), 1.0, 0.2, 40).into_iter().skip(1).enumerate() {
            paths.push(if k % 2 == 0 { vec![centre] } else { blob(&mut random, centre, 1e-4, 1.0, 7) });
        }
        let sides =
            |paths: &[Path]| paths[1..].iter().map(|path| winding_number(&paths[0], path[0])).collect();
        let before: Vec<i32> = sides(&paths);
        let small = Scene::of(paths).simplified(0.5, 1e-3);
        assert_eq!(sides(&small.frames[0]), before);
        assert!(small.frames[0][0].len() < 100);
    }
}

#[test]
fn a_hole_stays_in_its_shell_whichever_way_they_run() {
    let mut random = Random(35);
    for directions in 0..4 {
        let mut paths = [1.0, 0.98].map(|radius| blob(&mut random, Point::default(), radius, 0.015, 120));
        (0..2).filter(|ring| directions >> ring & 1 == 1).for_each(|ring| paths[ring].reverse());
        let small = Scene { roles: vec![0, 1], ..Scene::of(paths.to_vec()) }.simplified(1.0, 1e-4);
        let [shell, hole] = &small.frames[0][..] else { panic!() };
        assert!(hole.iter().all(|&point| winding_number(shell, point) != 0) && small.point_count() < 120);
    }
}

#[test]
fn tangles_gain_no_crossing() {
    let mut random = Random(36);
    let (mut before, mut after) = (0, 0);
    for trial in 0..300 {
        // On a lattice, walks also repeat points, retrace their steps and end on each other's edges.
        let snap = |value: f64| if trial % 2 == 0 { (value * 3.0).round() / 32.0 } else { value / 10.0 };
        let mut walk = |_| {
            let (mut point, mut path) = (random.point() * 5.0, Vec::new());
            for _ in 0..(14.0 * random.unit()) as usize {
                point = point + random.point() - Point::splat(0.4);
                path.push(Point::new(snap(point.x()), snap(point.y())));
            }
            if path.len() > 2 && random.unit() < 0.6 {
                path.push(path[0]);
            }
            path
        };
        let scene = Scene::of((0..6).map(&mut walk).collect());
        before += scene.point_count();
        after += scene.simplified([0.05, 0.3, 100.0][trial % 3], 1e-2).point_count();
    }
    assert!(10 * after < 9 * before);
}

#[test]
fn a_t_junction_stays_closed() {
    let at = |x: f64, y: f64| Point::new(x + 0.123456789, y + 0.3 * x + 0.987654321);
    let square = |x: f64, y: f64, size: f64| {
        [(0., 0.), (1., 0.), (1., 1.), (0., 1.), (0., 0.)]
            .map(|(i, j)| at(x + i * size, y + j * size))
            .to_vec()
    };
    let scene = Scene::of(vec![square(0.0, 0.0, 2.0), square(0.0, 2.0, 1.0), square(1.0, 2.0, 1.0)]);
    let (before, after) = (&scene.frames[0], &scene.simplified(0.1, 1e-2).frames[0]);
    assert!(after[0][2..4] == before[0][2..4] && after[1][1] == before[1][1]);
    assert!(after[0][0] != before[0][0]);
}

#[test]
fn repeated_points_hold_nothing_up() {
    let paths = cells(&mut Random(37));
    let doubled = paths.iter().map(|path| path.iter().flat_map(|&point| [point; 2]).collect()).collect();
    let [plain, doubled] = [paths, doubled].map(|paths| Scene::of(paths).run(0.03, 1e-4));
    assert_eq!(doubled.frames, plain.frames);
}

#[test]
fn source_indices_lead_back_to_where_each_vertex_came_from() {
    let mut paths = cells(&mut Random(38));
    paths[0].insert(5, Point::default());
    paths[0][5] = paths[0][4];
    let scene = Scene::of(paths);
    let (Simplified { borders, lines, distinct, .. }, given) =
        (scene.simplify(0.03, 1e-4), scene.frames[0].concat());
    let given_at = |index: f64| given[distinct[index as usize] as usize];
    for (point, index) in
        points_of(&borders.coordinates(&lines, 0)).zip(borders.source_indices(&lines).unwrap())
    {
        let source = given_at(index).lerp(given_at(index.ceil()), index.fract());
        assert!((point - source).length() <= 0.015);
    }
}

#[test]
fn every_frame_keeps_the_promises_with_the_same_vertices() {
    let mut scene = Scene::of(cells(&mut Random(39)));
    scene
        .frames
        .push(scene.moved(|point| Point::new(point.x().exp(), point.y() * (0.05 + point.x().powi(2)))));
    assert!(3 * scene.simplified(0.03, 1e-4).point_count() < 2 * scene.point_count());
}

#[test]
fn a_region_with_no_leeway_stays_as_it_is() {
    let scene = Scene::of(cells(&mut Random(40)));
    let leeway = [0.0, 1e-5, 1e-5, 1e-5, 1e-5, 1e-5, 1e-5, 1e-5, 1e-5];
    let detail = Detail {
        surface: Surface::Plane,
        projection: None,
        pixel: 0.03,
        roles: &scene.roles,
        leeway: &leeway,
    };
    let result = written(detail.simplify(scene.polylines()));
    assert!(points_of(&result.frames[0]).take(49).eq(scene.frames[0][0].iter().copied()));
    assert!(result.ends[8] < 300);
}

#[test]
fn the_antimeridian_and_the_poles_keep_their_vertices() {
    let mut random = Random(41);
    let coast = |random: &mut Random, level: f64| -> Path {
        (0..=200).map(|k| Point::new(1.8 * f64::from(k) - 180.0, level + 0.1 * random.unit())).collect()
    };
    let mut cut = coast(&mut random, -70.0);
    cut.extend([Point::new(180.0, -90.0), Point::new(12.3456789, -90.0), Point::new(-180.0, -90.0), cut[0]]);
    let mut cap = coast(&mut random, 70.0)[1..200].to_vec();
    cap.push(cap[0]);
    let mut across = blob(&mut random, Point::new(180.0, 0.0), 5.0, 0.02, 101);
    across
        .iter_mut()
        .for_each(|point| *point = Point::new(crate::projection::short_way(point.x()), point.y()));
    let scene = Scene { surface: Surface::Globe, ..Scene::of(vec![cut, cap, across]) };
    let result = scene.run(100.0, 1e-6);
    let small: Path = points_of(&result.frames[0]).collect();
    assert!(3 * small.len() < scene.point_count());
    assert!(result.areas.iter().zip(scene.areas()).all(|(is, was)| (is / was - 1.0).abs() < 1e-6));
    let on_edge = |point: &Point| point.x().abs() >= 180.0 || point.y().abs() >= 90.0;
    assert!(small.iter().copied().filter(on_edge).eq(scene.frames[0].concat().into_iter().filter(on_edge)));
    for jump in
        scene.frames[0].iter().flat_map(|path| edges(path)).filter(|[a, b]| (a.x() - b.x()).abs() > 270.0)
    {
        assert!(edges(&small).any(|edge| edge == jump));
    }
}

#[test]
fn a_map_from_0_to_360_keeps_to_them() {
    let mut random = Random(43);
    let coast = |side: f64| {
        (0..100)
            .map(|k| {
                Point::new((side - f64::from(k % 7) * 0.003).abs(), 0.1 * (f64::from(k) + random.unit()))
            })
            .collect()
    };
    let scene = Scene { surface: Surface::Globe, ..Scene::of([0.0, 360.0].map(coast).to_vec()) };
    let small = scene.simplified(100.0, 1e-4);
    let on_seam =
        |scene: &Scene| scene.frames[0].concat().into_iter().filter(|at| at.x() <= 0.0 || at.x() >= 360.0);
    assert!(on_seam(&small).eq(on_seam(&scene)) && 2 * small.point_count() < scene.point_count());
}

#[test]
fn an_edge_across_the_antimeridian_is_in_the_way_where_it_truly_lies() {
    let path = |points: &[[f64; 2]]| points.iter().map(|&[x, y]| Point::new(x, y)).collect::<Path>();
    // Collapsed, this arch would peak at 1.33.
    let arch = |x: f64| path(&[[x, 0.0], [x + 1.0, 1.0], [x + 2.0, 1.0], [x + 3.0, 0.0]]);
    let paths = vec![path(&[[170.0, 1.1], [-170.0, 1.1]]), arch(172.0), arch(-176.0), arch(0.0)];
    let result = Scene { surface: Surface::Globe, ..Scene::of(paths) }.run(500.0, 1e-4);
    assert_eq!(result.ends, [2, 6, 10, 13]);
}

#[test]
fn areas_hold_in_a_projection_that_is_neither_equal_area_nor_the_right_way_up() {
    let project = |point: Point| Point::new(point.x() * (point.y() / 20.0).cos(), -point.y().powi(2));
    let scene = Scene::of(Scene::of(cells(&mut Random(42))).moved(|point| point * 10.0 + Point::splat(5.0)));
    let areas = Scene::of(scene.moved(project)).areas();
    let leeway: Vec<f64> = areas.iter().map(|area| 1e-7 * area).collect();
    let (projection, roles) = (Some(&project as _), &scene.roles);
    let result = Detail { surface: Surface::Globe, projection, pixel: 33.0, roles, leeway: &leeway }
        .simplify(scene.polylines());
    let result = written(result);
    let lines = Polylines::new(vec![points_of(&result.frames[0]).map(project).collect()], result.ends, false);
    assert!(2 * lines.frames[0].len() < scene.point_count());
    for (range, area) in lines.ranges().zip(areas) {
        assert!((ring_area(&lines.frames[0][range]).abs() / area - 1.0).abs() < 1e-7);
    }
}

#[test]
fn a_parallel_keeps_enough_vertices_to_be_drawn_with_great_circles() {
    let parallel = (0..=1000).map(|k| Point::new(0.1 * f64::from(k), 45.0)).collect();
    let small = Scene { surface: Surface::Globe, ..Scene::of(vec![parallel]) }.simplified(40.0, 1e-4);
    assert!(small.point_count() < 50);
    for [from, to] in edges(&small.frames[0][0]) {
        let highest = (1.0 / ((to.x() - from.x()) / 2.0).to_radians().cos()).atan().to_degrees();
        assert!((highest - 45.0) * 111.2 < 10.0);
    }
}

#[test]
fn nothing_is_nothing() {
    for paths in [vec![], vec![vec![]]] {
        assert!(Scene::of(paths).run(1.0, 1e-4).frames[0].is_empty());
    }
}
