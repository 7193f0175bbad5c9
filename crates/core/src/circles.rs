//! Packs one circle a region, as Dorling's cartogram does, from their places on a contiguous cartogram.

use crate::geometry::{Bounds, Point};
use crate::overlaps::overlapping_pairs;

/// The pulls fade to nothing over this many steps. More gain little.
const STEPS: usize = 200;
const PUSHES_PER_STEP: usize = 2;
/// The share of their gap by which neighbours move together in a step. More keeps more of them touching, and
/// takes them further from their bearings.
const PULL: f64 = 0.7;
/// The pull fades once the gap passes this share of the two radii.
const FADING_GAP: f64 = 0.3;
/// The share of the way back to its start that a circle moves in a step.
const ANCHORING: f64 = 0.015;
/// In a later frame of a series, circles are anchored more firmly, and all pulls are weaker.
const CONTINUED_ANCHORING: f64 = 0.1;
const CONTINUED_STRENGTH: f64 = 0.3;
/// Circles end at least this share of their radii apart, so that the polygons for them do not overlap either.
const LEAST_GAP: f64 = 0.002;
/// They are pushed further apart than that, so that the pushing comes to an end.
const PUSHED_GAP: f64 = 0.008;
/// Close circles are looked for anew after this many steps, within this share of their radii.
const STEPS_PER_SEARCH: usize = 4;
const SEARCH_MARGIN: f64 = 0.3;
/// After this many steps of pushing alone, what overlap is left is removed by spreading all circles out.
const MOST_PUSHES: usize = 240;

pub struct Packing<'a> {
    pub starts: &'a [Point],
    /// Above zero.
    pub radii: &'a [f64],
    /// Circles of different clusters, such as groups or landmasses, keep `cluster_gap` between them.
    pub clusters: &'a [u32],
    pub cluster_gap: f64,
    pub neighbours: &'a [[u32; 2]],
    /// Whether the starts come from the frame before, so that the circles should keep close to them.
    pub is_continued: bool,
}

impl Packing<'_> {
    /// The centres, at which no two circles overlap.
    pub fn pack(&self, on_progress: &dyn Fn(f64)) -> Vec<Point> {
        let mut centres = self.starts.to_vec();
        let mut close = Vec::new();
        let anchoring = if self.is_continued { CONTINUED_ANCHORING } else { ANCHORING };
        for step in 0..STEPS + MOST_PUSHES {
            if step % STEPS_PER_SEARCH == 0 {
                close = self.close_pairs(&centres);
                if step >= STEPS && self.tightest(&centres, &close) >= 1.0 + LEAST_GAP {
                    return centres;
                }
            }
            if step < STEPS {
                let done = step as f64 / STEPS as f64;
                if step % 32 == 0 {
                    on_progress(done);
                }
                self.pull(
                    &mut centres,
                    (1.0 - done) * if self.is_continued { CONTINUED_STRENGTH } else { 1.0 },
                    anchoring,
                );
            }
            for _ in 0..PUSHES_PER_STEP {
                self.push(&mut centres, &close);
            }
        }
        let spread = ((1.0 + LEAST_GAP) / self.tightest(&centres, &self.close_pairs(&centres))).max(1.0);
        let middle = Bounds::of(&centres).centre();
        centres.iter_mut().for_each(|centre| *centre = middle.lerp(*centre, spread));
        centres
    }

    /// Pulls neighbours together, and each circle a little towards its start.
    fn pull(&self, centres: &mut [Point], strength: f64, anchoring: f64) {
        for &[a, b] in self.neighbours {
            let (way, distance) = way_between(centres, a, b);
            let touching = self.touching_distance(a, b);
            let gap = distance - touching;
            if gap > 0.0 {
                // The pull fades with the gap, so that pairs that cannot meet let go.
                let fading = gap / (FADING_GAP * touching);
                self.separate(centres, a, b, way * (-strength * PULL * gap / (1.0 + fading * fading)));
            }
        }
        for (centre, &start) in centres.iter_mut().zip(self.starts) {
            *centre = centre.lerp(start, strength * anchoring);
        }
    }

    fn push(&self, centres: &mut [Point], close: &[[u32; 2]]) {
        for &[a, b] in close {
            let offset = centres[b as usize] - centres[a as usize];
            let wanted = self.touching_distance(a, b) * (1.0 + PUSHED_GAP);
            if offset.dot(offset) < wanted * wanted {
                let (way, distance) = way_between(centres, a, b);
                self.separate(centres, a, b, way * (wanted - distance));
            }
        }
    }

    /// Moves two circles apart by `offset` in all. The smaller one moves more.
    #[inline(always)]
    fn separate(&self, centres: &mut [Point], a: u32, b: u32, offset: Point) {
        let share = self.radii[b as usize] / (self.radii[a as usize] + self.radii[b as usize]);
        centres[a as usize] -= offset * share;
        centres[b as usize] += offset * (1.0 - share);
    }

    #[inline(always)]
    fn touching_distance(&self, a: u32, b: u32) -> f64 {
        let gap = if self.clusters[a as usize] == self.clusters[b as usize] { 0.0 } else { self.cluster_gap };
        self.radii[a as usize] + self.radii[b as usize] + gap
    }

    fn close_pairs(&self, centres: &[Point]) -> Vec<[u32; 2]> {
        let reach = |(&centre, radius): (&Point, &f64)| {
            Bounds { min: centre, max: centre }
                .padded((1.0 + SEARCH_MARGIN) * radius + self.cluster_gap / 2.0)
        };
        overlapping_pairs(&centres.iter().zip(self.radii).map(reach).collect::<Vec<_>>())
    }

    /// The least distance of two circles over the sum of their radii.
    fn tightest(&self, centres: &[Point], close: &[[u32; 2]]) -> f64 {
        let ratio = |&[a, b]: &[u32; 2]| {
            way_between(centres, a, b).1 / (self.radii[a as usize] + self.radii[b as usize])
        };
        close.iter().map(ratio).fold(f64::INFINITY, f64::min)
    }
}

/// The unit vector from one centre to another, and their distance. Centres that coincide part sideways.
#[inline(always)]
fn way_between(centres: &[Point], a: u32, b: u32) -> (Point, f64) {
    let offset = centres[b as usize] - centres[a as usize];
    let distance = offset.length();
    (if distance > 0.0 { offset * (1.0 / distance) } else { Point::new(0.8, 0.6) }, distance)
}
