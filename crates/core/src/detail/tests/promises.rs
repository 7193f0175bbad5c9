//! What holds on every surface.

use super::*;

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
        let small = Scene { ring_regions: vec![0, 1], ..Scene::of(paths.to_vec()) }.simplified(1.0, 1e-4);
        let [shell, hole] = &small.frames[0][..] else { panic!() };
        assert!(hole.iter().all(|&point| winding_number(shell, point) != 0) && small.point_count() < 120);
    }
}

#[test]
fn tangles_gain_no_crossing() {
    let mut random = Random(36);
    let mut before = 0;
    let mut after = 0;
    for trial in 0..300 {
        // On a lattice, walks also repeat points, retrace their steps and end on each other's edges.
        let snap = |value: f64| if trial % 2 == 0 { (value * 3.0).round() / 32.0 } else { value / 10.0 };
        let mut walk = |_| {
            let mut point = random.point() * 5.0;
            let mut path = Vec::new();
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
    let before = &scene.frames[0];
    let after = &scene.simplified(0.1, 1e-2).frames[0];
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
    let Simplified { borders, lines, distinct, .. } = scene.simplify(0.03, 1e-4);
    let given = scene.frames[0].concat();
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
        ring_regions: &scene.ring_regions,
        leeway: &leeway,
    };
    let result = assembled(detail.simplify(scene.polylines()));
    assert!(points_of(&result.frames[0]).take(49).eq(scene.frames[0][0].iter().copied()));
    assert!(result.ends[8] < 300);
}

#[test]
fn nothing_is_nothing() {
    for paths in [vec![], vec![vec![]]] {
        assert!(Scene::of(paths).run(1.0, 1e-4).frames[0].is_empty());
    }
}
