//! Shorter chords for slivers, which are regions that have become thinner than their chords sag.
//!
//! A sliver's chords enclose a different area after every move, so adjusting its target cannot make up for
//! them. Shorter chords can, since their error falls with the square of their length.

use crate::borders::Borders;
use crate::polylines::Polylines;
use crate::simd::Ordered;

/// The usual length of a chord, in km, from which the shortening starts.
const USUAL_CHORD: f64 = 30.0;
/// In km. Shorter chords are not worth the vertices that they add.
const SHORTEST_CHORD: f64 = 0.2;
/// Chords are shortened until they should change a sliver's area by no more than this share.
const WANTED_ERROR: f64 = 0.001;
/// At most this many regions get shorter chords, which bounds the size of the result.
const MOST_SLIVERS: usize = 64;

/// The longest chord that each region may have. It is infinite for all but the slivers.
pub struct SliverChords(Vec<f64>);

impl SliverChords {
    pub fn none(region_count: usize) -> Self {
        Self(vec![f64::INFINITY; region_count])
    }

    fn count(&self) -> usize {
        self.0.iter().filter(|longest| longest.is_finite()).count()
    }

    /// Lowers the slivers' limits, and returns whether any changed. `errors` has the share of each sliver's
    /// area that its chords add or remove, frame after frame.
    pub fn shorten(&mut self, errors: &[f64]) -> bool {
        let mut count = self.count();
        let mut is_shorter = false;
        let region_count = self.0.len();
        for (region, longest) in self.0.iter_mut().enumerate() {
            let error = errors[region..].iter().copied().step_by(region_count).fold(0.0, f64::max);
            if error > 0.0 && *longest > SHORTEST_CHORD && (longest.is_finite() || count < MOST_SLIVERS) {
                count += usize::from(longest.is_infinite());
                let factor = (WANTED_ERROR / error).sqrt().at_most(0.5);
                *longest = (longest.at_most(USUAL_CHORD) * factor).at_least(SHORTEST_CHORD);
                is_shorter = true;
            }
        }
        is_shorter
    }

    /// Adds vertices to the slivers' borders, so that no chord is over its limit. See `Map` for
    /// `ring_regions`.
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
