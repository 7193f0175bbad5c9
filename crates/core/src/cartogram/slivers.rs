//! Shorter chords for regions that have shrunk to threads.
//!
//! A thread may be thinner than its chords sag. Then they enclose something else after every move,
//! and no aim makes up for them. What they add falls as the square of their length.

use crate::borders::Borders;
use crate::polylines::Polylines;
use crate::simd::Ordered;

/// In km: chords as they usually are, and the shortest that are worth their vertices.
const CHORDS: [f64; 2] = [30.0, 0.2];
/// The share of its area that a thread's chords should add at most.
const WANTED_ERROR: f64 = 0.001;
/// So many regions at most get shorter chords, which bounds the size of the result.
const MOST_SLIVERS: usize = 64;

/// The longest chord of each region, which is infinite for most.
pub struct SliverChords(Vec<f64>);

impl SliverChords {
    pub fn none(region_count: usize) -> Self {
        Self(vec![f64::INFINITY; region_count])
    }

    fn count(&self) -> usize {
        self.0.iter().filter(|longest| longest.is_finite()).count()
    }

    /// Takes the share that each thread's chords add or take, frame after frame, and says if any are now shorter.
    pub fn shorten(&mut self, errors: &[f64]) -> bool {
        let mut count = self.count();
        let mut is_shorter = false;
        let region_count = self.0.len();
        for (region, longest) in self.0.iter_mut().enumerate() {
            let error = errors[region..].iter().copied().step_by(region_count).fold(0.0, f64::max);
            if error > 0.0 && *longest > CHORDS[1] && (longest.is_finite() || count < MOST_SLIVERS) {
                count += usize::from(longest.is_infinite());
                let factor = (WANTED_ERROR / error).sqrt().at_most(0.5);
                *longest = (longest.at_most(CHORDS[0]) * factor).at_least(CHORDS[1]);
                is_shorter = true;
            }
        }
        is_shorter
    }

    /// Divides the threads' borders. `ring_regions` is as in `Map`.
    pub fn divide(&self, lines: Polylines, borders: &Borders, ring_regions: &[i32]) -> Polylines {
        if self.count() == 0 {
            return lines;
        }
        let mut longest = vec![f64::INFINITY; lines.ends.len()];
        for (sides, &ring_region) in borders.sides.iter().zip(ring_regions).filter(|ring| *ring.1 >= 0) {
            for border in sides.iter().map(|side| side.border as usize) {
                longest[border] = longest[border].at_most(self.0[ring_region as usize / 2]);
            }
        }
        lines.subdivided(&longest)
    }
}
