//! The core through its public interface, on three squares in a row.

use cartogram_core::{Error, Goal, Map, Paths, Point, Problem, Solution, Solver, Warp};

const ROW: [[f64; 2]; 3] = [[0.0, 1.0], [1.0, 1.0], [2.0, 1.0]];
const TARGETS: [f64; 3] = [2.5, 0.001, 0.499];

/// Each square is its left side and its width.
fn solve_squares(squares: [[f64; 2]; 3], pooled: [bool; 3], preserve_shape: f64) -> Result<Solver, Error> {
    let ring = |[x, side]: [f64; 2]| [x, 0.0, x + side, 0.0, x + side, side, x, side, x, 0.0];
    let coordinates = squares.map(ring);
    let paths = Paths { coordinates: coordinates.as_flattened(), ends: &[5, 10, 15] };
    let map = Map {
        paths,
        ring_regions: &[0, 2, 4],
        region_count: 3,
        world: None,
        most_growth: f64::INFINITY,
        true_shape: None,
    };
    let goal = Goal::Exact { targets: &TARGETS, tolerances: &[1e-7; 3], pooled: &pooled, preserve_shape };
    Solver::new(&Problem { map, goal, is_rough: false }, &[], &|_, _| {})
}

fn solve_row(preserve_shape: f64) -> Solution {
    let solver = solve_squares(ROW, [false; 3], preserve_shape).unwrap();
    solver.solution(solver.warps())
}

/// Points on the land, in the sea and outside the box.
fn samples() -> Vec<Point> {
    (0..400).map(|i| Point::new(f64::from(i % 20) * 0.37 - 2.0, f64::from(i / 20) * 0.41 - 3.0)).collect()
}

#[test]
fn areas_are_exact_and_nothing_folds() {
    for preserve_shape in [0.0, 0.5, 1.0] {
        let solver = solve_squares(ROW, [false; 3], preserve_shape).unwrap();
        let warps = solver.warps();
        assert!(solver.given_up() == [false; 3] && warps[0].least_scale() > 0.0);
        for (area, target) in solver.areas(&warps).iter().zip(TARGETS) {
            assert!((area / target - 1.0).abs() < 2e-7, "{area} is not {target}");
        }
    }
}

#[test]
fn a_pool_reaches_the_sum_of_its_targets() {
    let solver = solve_squares(ROW, [false, true, true], 0.0).unwrap();
    let areas = solver.areas(&solver.warps());
    assert!((areas[1] + areas[2] - 0.5).abs() < 1e-7 && areas[1] > 10.0 * TARGETS[1]);
    assert!(solver.worst_miss(&areas, &TARGETS, &[2e-7; 3]) < 1.0);
    assert!(solver.worst_miss(&areas, &[2.5, 0.3, 0.3], &[0.1; 3]) > 1.0);
}

#[test]
fn a_solver_can_be_given_new_targets() {
    let mut solver = solve_squares(ROW, [false; 3], 0.0).unwrap();
    let targets = [2.52, 0.00099, 0.5];
    solver.retarget(&targets, &[false; 3], &|_, _| {}).unwrap();
    for (area, target) in solver.areas(&solver.warps()).iter().zip(targets) {
        assert!((area / target - 1.0).abs() < 2e-7, "{area} is not {target}");
    }
}

#[test]
fn a_region_on_top_of_another_is_refused() {
    let refusal = solve_squares([[0.0, 1.0], [0.2, 0.5], [1.0, 1.0]], [false; 3], 0.0).err();
    assert!(matches!(refusal, Some(Error::Buried(pairs)) if pairs == [[1, 0]]));
}

#[test]
fn the_inverse_undoes_the_warp() {
    let warp = &solve_row(0.0).warps[0];
    let mut points: Vec<Point> = samples().into_iter().map(|point| warp.forward(point)).collect();
    warp.invert(&mut points);
    for (back, start) in points.into_iter().zip(samples()) {
        assert!((back - start).dot(back - start) < 1e-20);
    }
}

#[test]
fn a_morph_runs_from_the_map_to_the_cartogram_without_folding() {
    let warp = &solve_row(0.0).warps[0];
    assert!((0..=10).all(|tenths| warp.morph(None, f64::from(tenths) / 10.0).least_scale() > 0.0));
    let start = warp.morph(None, 0.0);
    let end = warp.morph(None, 1.0);
    assert!(samples().into_iter().all(|at| start.forward(at) == at && end.forward(at) == warp.forward(at)));
}

#[test]
fn stored_bytes_give_the_same_warp_and_no_part_of_them_does() {
    let warp = &solve_row(0.0).warps[0];
    let bytes = warp.to_bytes();
    let loaded = Warp::from_bytes(&bytes).unwrap();
    assert!(samples().into_iter().all(|point| loaded.forward(point) == warp.forward(point)));
    assert!((0..bytes.len()).step_by(997).all(|length| Warp::from_bytes(&bytes[..length]).is_err()));
}
