//! The seam, the poles and projections.

use super::*;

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
    let projection = Some(&project as _);
    let ring_regions = &scene.ring_regions;
    let result = Detail { surface: Surface::Globe, projection, pixel: 33.0, ring_regions, leeway: &leeway }
        .simplify(scene.polylines());
    let result = assembled(result);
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
