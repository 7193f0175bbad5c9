//! Carries points along with the diffusing density, by Runge-Kutta steps in ln t.

use super::field::Field;
use super::spectrum::{Snapshot, Spectrum};
use crate::density::Grid;
use crate::geometry::Point;

/// By this time the slowest mode, and so the displacement still to come, is down to a thousandth.
const END_TIME: f64 = 0.7;
const SMALLEST_GRID: usize = 32;
/// The most cells, over all times, for which the fields are kept.
const MOST_KEPT_CELLS: usize = 300_000;
/// The variance, in cells², by which bilinear interpolation blurs.
const INTERPOLATION_BLUR: f64 = 1.0 / 6.0;
/// Points stepped together. Their samples are independent, so the processor overlaps them.
const BATCH: usize = 64;

#[derive(Clone, Copy)]
pub struct Schedule {
    /// The Gaussian blur's σ, in box widths. Blurring is the same as starting the diffusion at t = σ²/2.
    pub blur: f64,
    /// The step in ln t.
    pub step: f64,
    /// At each time t, the smallest grid is used that has this many cells across √(2t).
    pub cells_per_sigma: f64,
}

/// The flow at every step and half step.
enum Stages {
    Fields(Vec<Field>),
    /// Fields are four times as large, so on a large grid each is made only when it is needed.
    Snapshots(Vec<Snapshot>),
}

pub struct Flow {
    stages: Stages,
    step: f64,
    height: f64,
    wraps: bool,
}

impl Flow {
    pub fn new(grid: &Grid, schedule: Schedule, height: f64, wraps: bool) -> Self {
        Self::from_spectrum(Spectrum::new(grid, height), schedule, height, wraps)
    }

    /// Like `new`, for a grid that is already blurred by the schedule's blur.
    pub(super) fn of_blurred(grid: &Grid, schedule: Schedule, height: f64, wraps: bool) -> Self {
        let mut spectrum = Spectrum::new(grid, height);
        spectrum.elapsed = schedule.blur * schedule.blur / 2.0;
        Self::from_spectrum(spectrum, schedule, height, wraps)
    }

    fn from_spectrum(mut spectrum: Spectrum, schedule: Schedule, height: f64, wraps: bool) -> Self {
        let largest = spectrum.size;
        let start = schedule.blur * schedule.blur / 2.0;
        let steps = ((END_TIME / start).ln() / schedule.step).ceil().max(1.0) as usize;
        let snapshot = |half_steps: usize| {
            let time = start * (half_steps as f64 * schedule.step / 2.0).exp();
            let cells = (0.999 * schedule.cells_per_sigma / (2.0 * time).sqrt()).ceil() as usize;
            spectrum.snapshot(
                time,
                cells.next_power_of_two().max(SMALLEST_GRID).min(largest),
                INTERPOLATION_BLUR,
            )
        };
        let snapshots: Vec<Snapshot> = (0..=2 * steps).map(snapshot).collect();
        let cells: usize = snapshots.iter().map(|snapshot| snapshot.size * snapshot.size).sum();
        let field_of = |snapshot: Snapshot| {
            let mut field = Field::default();
            field.load(&snapshot, height, wraps);
            field
        };
        let stages = if cells <= MOST_KEPT_CELLS {
            Stages::Fields(snapshots.into_iter().map(field_of).collect())
        } else {
            Stages::Snapshots(snapshots)
        };
        Self { stages, step: schedule.step, height, wraps }
    }

    /// Moves points of the unit square to where the diffusion leaves them.
    pub fn advect(&self, points: &mut [Point]) {
        let mut step = |fields: [&Field; 3]| {
            points.chunks_mut(BATCH).for_each(|batch| runge_kutta_step(batch, fields, self.step))
        };
        let snapshots = match &self.stages {
            Stages::Snapshots(snapshots) => snapshots,
            Stages::Fields(fields) => {
                return fields.windows(3).step_by(2).for_each(|kept| step([&kept[0], &kept[1], &kept[2]]));
            }
        };
        let [mut before, mut middle, mut after]: [Field; 3] = Default::default();
        before.load(&snapshots[0], self.height, self.wraps);
        for pair in snapshots[1..].chunks_exact(2) {
            middle.load(&pair[0], self.height, self.wraps);
            after.load(&pair[1], self.height, self.wraps);
            step([&before, &middle, &after]);
            std::mem::swap(&mut before, &mut after);
        }
    }
}

#[inline(never)]
fn runge_kutta_step(points: &mut [Point], [before, middle, after]: [&Field; 3], step: f64) {
    let mut slopes = [(Point::default(), Point::default()); BATCH];
    for (field, reach, weight) in
        [(before, 0.0, 1.0), (middle, 0.5, 2.0), (middle, 0.5, 2.0), (after, 1.0, 1.0)]
    {
        for (&point, (last, sum)) in points.iter().zip(&mut slopes) {
            *last = field.velocity(point + *last * (reach * step));
            *sum += *last * weight;
        }
    }
    for (point, (_, sum)) in points.iter_mut().zip(slopes) {
        *point = (*point + sum * (step / 6.0)).clamp_to_unit();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;
    use std::f64::consts::PI;

    const SCHEDULE: Schedule = Schedule { blur: 0.02, step: 0.5, cells_per_sigma: 2.0 };

    #[test]
    fn even_density_moves_nothing() {
        let mut random = Random(8);
        let before: Vec<Point> = (0..100).map(|_| random.point()).collect();
        let mut after = before.clone();
        Flow::new(&Grid { size: 64, cells: vec![3.0; 64 * 64] }, SCHEDULE, 1.0, false).advect(&mut after);
        assert_eq!(before, after);
    }

    #[test]
    fn in_one_dimension_a_point_ends_at_the_mass_before_it() {
        let density = |cell: usize| 1.0 + 0.8 * (PI * ((cell / 128) as f64 + 0.5) / 128.0).cos() as f32;
        let grid = Grid { size: 128, cells: (0..128 * 128).map(density).collect() };
        for height in [1.0, 0.5] {
            let mut points: Vec<Point> = (0..=10).map(|i| Point::new(0.3, f64::from(i) / 10.0)).collect();
            Flow::new(&grid, SCHEDULE, height, false).advect(&mut points);
            for (i, point) in points.iter().enumerate() {
                let y = i as f64 / 10.0;
                let amplitude = 0.8 * (-(PI * SCHEDULE.blur / height).powi(2) / 2.0).exp();
                assert!((*point - Point::new(0.3, y + amplitude * (PI * y).sin() / PI)).length() < 1e-3);
            }
        }
    }
}
