//! An estimate of B K⁻¹ Bᵀ, which says how the regions' areas respond to their pressures. It preconditions
//! the conjugate gradients, and its diagonal is the scale of the damping.
//!
//! Each triangle is taken to swell by itself, by its compliance times the mean pressure in it.

use super::submesh::Submesh;
use crate::geometry::Point;
use crate::lists::Lists;
use crate::simd::Ordered;

/// Each solve shows how far off the estimated diagonal was. The next one corrects the estimate by that
/// ratio to this power.
const LEARNING: f64 = 0.7;
/// The smallest factor by which the estimated diagonal is corrected.
const LEAST_LEARNT: f64 = 0.01;
/// The largest such factor.
const MOST_LEARNT: f64 = 10.0;
/// With fewer triangles than this for each region, the entries off the diagonal are worth finding.
const CROWDED: usize = 30;

pub struct Preconditioner {
    pub diagonal: Vec<f64>,
    /// For each region, the correction to the diagonal from the last solve.
    learnt: Vec<f64>,
    /// For each region, the earlier ones that it shares triangles with, and their entries when the diagonal
    /// is scaled to 1. There are no lists where regions are large.
    interactions: Lists<(u32, f64)>,
}

/// A preconditioner with one step's damping added to its diagonal.
pub struct Damped {
    /// One over the square root of the diagonal.
    scales: Vec<f64>,
    /// The square root of the share of the diagonal that is not damping.
    undamped: Vec<f64>,
}

impl Preconditioner {
    pub fn new(region_count: usize) -> Self {
        Self {
            diagonal: vec![0.0; region_count],
            learnt: vec![1.0; region_count],
            interactions: Lists::default(),
        }
    }

    /// Makes the estimate for triangles of these areas and weights.
    #[inline(never)]
    pub fn estimate(&mut self, submesh: &Submesh, areas: &[f64], weights: &[f64]) {
        let triangles = submesh.triangles();
        // A triangle's area changes no more easily than that of the triangles around its nodes.
        let mut around = vec![Point::default(); submesh.nodes.len()];
        for (nodes, &weight) in triangles.iter().zip(weights) {
            nodes.iter().for_each(|&node| around[node as usize] += Point::new(1.0, weight));
        }
        let softness: Vec<f64> = around.iter().map(|sums| sums.x() / (3.0 * sums.y())).collect();
        let compliance = |((area, weight), nodes): ((&f64, &f64), &[u32; 3])| {
            area * (1.0 / weight).at_most(nodes.iter().map(|&node| softness[node as usize]).sum())
        };
        let compliances: Vec<f64> = areas.iter().zip(weights).zip(triangles).map(compliance).collect();
        self.diagonal.fill(0.0);
        for share in &submesh.shares.items {
            self.diagonal[share.region as usize] +=
                share.fraction * share.fraction * compliances[share.triangle as usize];
        }
        // The interactions depend mostly on the shares, so the first ones serve for every later factor.
        if self.interactions.len() == 0 && triangles.len() < CROWDED * self.diagonal.len() {
            self.find_interactions(submesh, &compliances);
        }
    }

    /// Estimates the entries off the diagonal. They matter where tiny regions lie in the same few triangles,
    /// and so can hardly change their areas apart.
    #[inline(never)]
    fn find_interactions(&mut self, submesh: &Submesh, compliances: &[f64]) {
        let scales: Vec<f64> = self.diagonal.iter().map(|entry| 1.0 / entry.sqrt()).collect();
        let mut interactions = Lists::<(u32, f64)>::default();
        for (region, ranks) in submesh.shares_by_region().iter().enumerate() {
            let first = interactions.items.len();
            for own in ranks.iter().map(|&rank| submesh.shares.items[rank as usize]) {
                let swelling = own.fraction * compliances[own.triangle as usize] * scales[region];
                for other in
                    submesh.shares[own.triangle as usize].iter().filter(|other| other.region < own.region)
                {
                    let entry = swelling * other.fraction * scales[other.region as usize];
                    match interactions.items[first..].iter_mut().find(|known| known.0 == other.region) {
                        Some(known) => known.1 += entry,
                        None => interactions.items.push((other.region, entry)),
                    }
                }
            }
            interactions.close();
        }
        self.interactions = interactions;
    }

    pub fn damped(&self, damping: &[f64]) -> Damped {
        let totals = || self.learnt.iter().zip(damping).map(|(learnt, damping)| learnt + damping);
        Damped {
            scales: totals().zip(&self.diagonal).map(|(total, entry)| 1.0 / (total * entry).sqrt()).collect(),
            undamped: totals().zip(&self.learnt).map(|(total, learnt)| (learnt / total).sqrt()).collect(),
        }
    }

    /// The pressures that would roughly make these changes of area, by a symmetric Gauss-Seidel sweep.
    #[inline(never)]
    pub fn pressures_for(&self, changes: &[f64], Damped { scales, undamped }: &Damped) -> Vec<f64> {
        let mut values: Vec<f64> = changes.iter().zip(scales).map(|(change, scale)| change * scale).collect();
        let row = |region: usize| {
            let entry = move |&(other, entry): &(u32, f64)| {
                (other as usize, entry * undamped[region] * undamped[other as usize])
            };
            self.interactions[region].iter().map(entry)
        };
        for region in 0..self.interactions.len() {
            values[region] -= row(region).map(|(other, entry)| entry * values[other]).sum::<f64>();
        }
        for region in (0..self.interactions.len()).rev() {
            row(region).for_each(|(other, entry)| values[other] -= entry * values[region]);
        }
        values.iter_mut().zip(scales).for_each(|(value, scale)| *value *= scale);
        values
    }

    /// `seen` has, for each region, the sums of squares of its responses over its diagonal, and of the
    /// pressures that made them.
    pub fn learn(&mut self, seen: &[Point]) {
        let is_known = |seen: &Point| seen.y() > 0.0 && seen.x().is_finite();
        for (learnt, seen) in self.learnt.iter_mut().zip(seen).filter(|(_, seen)| is_known(seen)) {
            *learnt = (seen.x() / seen.y()).powf(LEARNING / 2.0).at_least(LEAST_LEARNT).at_most(MOST_LEARNT);
        }
    }
}
