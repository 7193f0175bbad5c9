use super::*;
use crate::testing::{Random, random_mesh};

/// Solves for random forces, and returns the moves and the forces that they leave unbalanced, by mesh node.
fn solve_random_forces(
    mesh: &Mesh,
    leaves: &[u32],
    stiffness: impl Fn(u32) -> f64,
    precision: Precision,
) -> (Vec<Point>, Vec<Point>) {
    let dissection = Dissection::new(mesh, leaves);
    let triangles = &dissection.triangles;
    let mut random = Random(10);
    let couplings: Vec<[f64; 3]> =
        leaves.iter().map(|&leaf| [0; 3].map(|_| (-0.1 - random.unit()) * stiffness(leaf))).collect();
    let springs: Vec<f64> = dissection.order.iter().map(|node| f64::from(node % 50 == 7)).collect();
    let mut cholesky = Cholesky::new(mesh, &dissection);
    cholesky.factor(triangles, &couplings, &springs, precision);

    let mut residual: Vec<Point> = springs.iter().map(|_| random.point() - Point::splat(0.5)).collect();
    let mut moves = residual.clone();
    cholesky.solve(&mut moves);
    (0..moves.len()).for_each(|node| residual[node] -= moves[node] * springs[node]);
    for (nodes, couplings) in triangles.iter().zip(&couplings) {
        for i in 0..3 {
            let a = nodes[(i + 1) % 3] as usize;
            let b = nodes[(i + 2) % 3] as usize;
            let force = (moves[b] - moves[a]) * couplings[i];
            residual[a] -= force;
            residual[b] += force;
        }
    }
    residual[dissection.moving..].fill(Point::default());
    let by_node = |values: Vec<Point>| {
        let mut all = vec![Point::default(); mesh.nodes.len()];
        dissection.order.iter().zip(values).for_each(|(&node, value)| all[node as usize] = value);
        all
    };
    (by_node(moves), by_node(residual))
}

#[test]
fn the_solution_balances_the_forces_and_keeps_to_the_perimeter() {
    for (splits, wraps) in [(0, false), (10, true), (3000, false), (3000, true)] {
        for (precision, tolerance) in [(Precision::Double, 1e-9), (Precision::Single, 1e-3)] {
            let mesh = random_mesh(9, splits, wraps);
            let (moves, mut residual) = solve_random_forces(&mesh, mesh.leaves(), |_| 1.0, precision);
            for pair in &mesh.twins {
                let [a, b] = pair.map(|node| node as usize);
                assert_eq!(moves[a], moves[b]);
                residual[a] = residual[a] + residual[b];
                residual[b] = residual[a];
            }
            for node in 0..mesh.nodes.len() {
                let freedom = mesh.freedom(node);
                assert!((residual[node] * freedom).length() < tolerance);
                assert_eq!(moves[node] * freedom, moves[node]);
            }
        }
    }
}

#[test]
fn the_rim_of_a_patch_stays_where_it_is() {
    let mesh = random_mesh(9, 3000, false);
    let (patch, outside) = mesh.leaves().split_at(1000);
    let (moves, residual) = solve_random_forces(&mesh, patch, |_| 1.0, Precision::Double);
    for node in outside.iter().flat_map(|&leaf| mesh.triangle(leaf).nodes) {
        assert_eq!(moves[node as usize], Point::default());
    }
    assert!(moves.iter().filter(|by| by.length() > 0.0).count() > 300);
    assert!((0..residual.len()).all(|node| (residual[node] * mesh.freedom(node)).length() < 1e-9));
}

#[test]
fn single_precision_moves_a_very_stiff_island_as_double_does() {
    let mesh = random_mesh(9, 3000, false);
    let is_on_island = |leaf| (mesh.corners(leaf, &mesh.nodes)[0] - Point::splat(0.3)).length() < 0.15;
    let stiffness = |leaf| if is_on_island(leaf) { 1e9 } else { 1.0 };
    let [single, double] = [Precision::Single, Precision::Double]
        .map(|precision| solve_random_forces(&mesh, mesh.leaves(), stiffness, precision).0);
    assert!(double.iter().any(|by| by.length() > 1.0));
    assert!(single.iter().zip(double).all(|(&one, other)| (one - other).length() < 1e-4));
}
