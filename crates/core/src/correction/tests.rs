//! The parts of the correction, on a small grid of squares.

use super::areas::AreaJacobian;
use super::preconditioner::Preconditioner;
use super::state::AreaState;
use super::step::advance;
use super::*;
use crate::mesh::{Cover, Mesh, refine_for_regions};
use crate::regions::Regions;
use crate::testing::Random;
use crate::warp::least_scale;
use std::cell::Cell;
use std::rc::Rc;

const SIDE: usize = 5;
const COUNT: usize = SIDE * SIDE;
const MIDDLE: usize = COUNT / 2;

/// Squares in the sea, each to be scaled in area by its factor, and a mesh for that.
fn squares(factor: impl Fn(usize) -> f64, pooled: &[bool; COUNT]) -> (Domain, Constraints) {
    let mut regions = Regions::new(COUNT);
    for region in 0..COUNT {
        let corner = |[x, y]: [usize; 2]| {
            Point::new((region % SIDE + x) as f64, (region / SIDE + y) as f64) * 0.09 + Point::new(0.27, 0.28)
        };
        regions.push(region as u32, false, [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(corner).into_iter());
    }
    let targets: Vec<f64> = (0..COUNT).map(|region| factor(region) * regions.areas[region]).collect();
    let constraints = Constraints::new(&targets, &[1e-6; COUNT], pooled);
    let mut mesh = Mesh::new(false);
    let regions = Rc::new(regions);
    let mut cover = Cover::new(&regions, &mesh);
    refine_for_regions(&mut mesh, &mut cover, &regions, &constraints, most_nodes(&regions));
    (Domain { mesh: Rc::new(mesh), cover, regions, height: 1.0 }, constraints)
}

fn whole_system(domain: &Domain, constraints: &Constraints) -> System {
    System::new(domain, domain.mesh.leaves().to_vec(), constraints)
}

/// Corrects without diffusing first. Returns each region's area over its original area, and the number of
/// steps.
fn corrected(domain: &mut Domain, constraints: &mut Constraints, budget: f64) -> (Vec<f64>, usize) {
    let mut positions = domain.mesh.nodes.clone();
    let reached = Cell::new(-1.0);
    let steps = Cell::new(0);
    let progress = &|done| {
        assert!(done > reached.replace(done) && done < 1.0);
        steps.set(steps.get() + 1);
    };
    Corrector::default().correct(
        domain,
        &mut positions,
        constraints,
        Task { shapes: None, is_touch_up: false, is_rough: false, budget, resumes: false, progress },
    );
    assert!(least_scale(&domain.mesh, &positions) > 0.0);
    let each = Constraints::new(&domain.regions.areas, &[0.0; COUNT], &[false; COUNT]);
    let areas = AreaState::new(domain, &positions, &each).areas;
    (areas.iter().zip(&domain.regions.areas).map(|(area, own)| area / own).collect(), steps.get())
}

fn random_moves(count: usize, size: f64, seed: u64) -> Vec<Point> {
    let mut random = Random(seed);
    (0..count).map(|_| (random.point() - Point::splat(0.5)) * size).collect()
}

#[test]
fn a_rough_correction_ends_near_the_targets_and_gives_up_nothing() {
    let (mut domain, mut constraints) = squares(|region| 0.5 + (region % 3) as f64 / 2.0, &[false; COUNT]);
    let mut positions = domain.mesh.nodes.clone();
    let task = Task {
        shapes: None,
        is_touch_up: false,
        is_rough: true,
        budget: 1.0,
        resumes: false,
        progress: &|_| {},
    };
    assert!(Corrector::default().correct(&mut domain, &mut positions, &mut constraints, task));
    let state = AreaState::new(&domain, &positions, &constraints);
    let worst = (0..COUNT).map(|constraint| state.error(constraint)).fold(0.0, f64::max);
    assert!(worst > 1e-6 && worst <= ROUGH_ERROR);
}

#[test]
fn the_area_jacobian_agrees_with_finite_differences_and_with_its_transpose() {
    let (domain, constraints) = squares(|_| 1.0, &std::array::from_fn(|region| region % 3 == 0));
    let submesh = whole_system(&domain, &constraints).submesh;
    let [jitter, moves] = [1, 2].map(|seed| random_moves(submesh.nodes.len(), 1e-3, seed));
    let at = |t: f64| -> Vec<Point> {
        (0..moves.len()).map(|i| submesh.sources[i] + jitter[i] + moves[i] * t).collect()
    };
    let mut jacobian = AreaJacobian::new(&submesh);
    jacobian.update(&submesh, &at(0.0));
    let mut changes = vec![0.0; constraints.count()];
    jacobian.area_changes(&moves, &mut changes);
    // Areas are quadratic, so central differences are exact.
    let [before, after] = [-1.0, 1.0].map(|t| submesh.region_areas(&submesh.triangle_areas(&at(t))));
    for (region, change) in changes.iter().enumerate() {
        assert!(change.abs() > 1e-9 && (change - (after[region] - before[region]) / 2.0).abs() < 1e-14);
    }

    let mut forces = vec![Point::default(); moves.len()];
    jacobian.add_forces(&changes, &mut forces);
    let work: f64 = forces.iter().zip(&moves).map(|(force, &by)| force.dot(by)).sum();
    assert!((work / changes.iter().map(|change| change * change).sum::<f64>() - 1.0).abs() < 1e-10);
}

#[test]
fn a_step_never_folds_however_wild_its_moves() {
    let (domain, constraints) = squares(|_| 1.0, &[false; COUNT]);
    let submesh = whole_system(&domain, &constraints).submesh;
    for (seed, size) in (1..).zip([1e-4, 0.01, 0.1, 100.0]) {
        let mut positions = submesh.sources.clone();
        let mut stiffness = vec![1.0; submesh.leaves.len()];
        for round in 0..3 {
            let areas = submesh.triangle_areas(&positions);
            let moves = random_moves(positions.len(), size, 10 * seed + round);
            let step = advance(&submesh, &positions, &moves, (&areas, &submesh.source_areas), &mut stiffness);
            assert!(step.length > 0.0 && step.was_hindered == (size > 1e-4));
            positions = step.positions;
            assert!(
                submesh
                    .triangle_areas(&positions)
                    .iter()
                    .zip(areas)
                    .all(|(after, before)| *after > 0.149 * before)
            );
        }
    }
}

#[test]
fn a_patch_moves_nothing_beyond_its_rim() {
    let (mut domain, constraints) = squares(|region| if region == 0 { 0.2 } else { 1.0 }, &[false; COUNT]);
    let mut positions = domain.mesh.nodes.clone();
    let mut whole = None;
    let effort = Effort::new(&domain.regions, 1.0);
    let mut scope = Scope::new(&mut domain, &mut positions, &constraints, &mut whole, effort);
    scope.choose(false);
    assert!(scope.step(Material::Even, None) < 0.5 && scope.state.factor(0) < 2.5);
    let tracked = scope.state.areas.clone();
    scope.finish();
    let moved = positions.iter().zip(&domain.mesh.nodes).filter(|(to, from)| to != from).count();
    assert!(moved > 0 && moved < positions.len() / 2);
    for (measured, tracked) in AreaState::new(&domain, &positions, &constraints).areas.iter().zip(tracked) {
        assert!((measured / tracked - 1.0).abs() < 1e-12);
    }
}

#[test]
fn pooled_zeros_reach_their_sum_and_the_others_their_own_areas() {
    let pooled = std::array::from_fn(|region| region % 2 == 1);
    let (mut domain, mut constraints) = squares(|region| if pooled[region] { 0.05 } else { 1.8 }, &pooled);
    let (scales, _) = corrected(&mut domain, &mut constraints, 1.0);
    assert_eq!(constraints.given_up, [false; COUNT / 2 + 2]);
    assert!(scales.iter().step_by(2).all(|scale| (scale / 1.8 - 1.0).abs() <= 1e-6));
    let zeros = || scales.iter().skip(1).step_by(2);
    assert!((zeros().sum::<f64>() / zeros().count() as f64 / 0.05 - 1.0).abs() <= 1e-6);
    assert!(zeros().all(|&scale| scale < 0.1));
}

#[test]
fn a_region_out_of_reach_is_given_up_and_all_the_others_are_exact() {
    let (mut domain, mut constraints) =
        squares(|region| if region == MIDDLE { 1e-60 } else { 1.1 }, &[false; COUNT]);
    let (scales, _) = corrected(&mut domain, &mut constraints, 0.3);
    for (region, scale) in scales.into_iter().enumerate() {
        assert_eq!(constraints.given_up[region], region == MIDDLE);
        assert!(if region == MIDDLE { scale < 1e-4 } else { (scale / 1.1 - 1.0).abs() <= 1e-6 });
    }
}

#[test]
fn the_budget_bounds_the_steps_and_the_mesh() {
    let (mut domain, mut constraints) =
        squares(|region| if region % 2 == 1 { 1e-200 } else { 1.5 }, &[false; COUNT]);
    let (_, steps) = corrected(&mut domain, &mut constraints, 0.1);
    assert!(steps < 40 && domain.mesh.nodes.len() < most_nodes(&domain.regions), "{steps} steps");
    assert!(constraints.given_up[1]);
}

#[test]
fn the_preconditioner_is_symmetric_and_parts_regions_that_share_triangles() {
    let (domain, constraints) = squares(|_| 1.0, &[false; COUNT]);
    // Only the triangles at the squares' corners, so that the regions are crowded.
    let leaves = domain.mesh.leaves().iter().copied().filter(|&leaf| domain.cover.shares(leaf).len() > 2);
    let submesh = System::new(&domain, leaves.collect(), &constraints).submesh;
    let count = submesh.constraints.len();
    let mut preconditioner = Preconditioner::new(count);
    preconditioner.estimate(&submesh, &submesh.source_areas, &vec![1.0; submesh.leaves.len()]);
    let damped = preconditioner.damped(&vec![0.03; count]);
    let unit = |region: usize| -> Vec<f64> { (0..count).map(|other| f64::from(other == region)).collect() };
    let inverse: Vec<Vec<f64>> =
        (0..count).map(|r| preconditioner.pressures_for(&unit(r), &damped)).collect();
    for (a, row) in inverse.iter().enumerate() {
        assert!(row[a] > 0.0);
        assert!((0..count).all(|b| (row[b] - inverse[b][a]).abs() < 1e-12 * row[a]));
        // For one region to grow alone, those in its triangles must be held back.
        assert!(row.iter().any(|&pressure| pressure < 0.0));
    }
}
