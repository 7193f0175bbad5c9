//! Finds all pairs of boxes that overlap, in a packed tree along the Morton curve.

use crate::geometry::{Bounds, Point};

/// Returns each pair of indices once, and never pairs a box with itself.
#[inline(never)]
pub fn overlapping_pairs(boxes: &[Bounds]) -> Vec<[u32; 2]> {
    let whole = boxes.iter().fold(Bounds::empty(), |all, &one| all.union(one));
    let per_length = f64::from(u16::MAX) / whole.longer_side();
    let key = |(index, one): (u64, &Bounds)| morton((one.centre() - whole.min) * per_length) << 32 | index;
    let mut keys: Vec<u64> = (0..).zip(boxes).map(key).collect();
    keys.sort_unstable();
    let mut levels = vec![keys.iter().map(|&key| boxes[key as u32 as usize]).collect::<Vec<_>>()];
    while let Some(below) = levels.last_mut().filter(|level| level.len() > 1) {
        below.resize(below.len().next_multiple_of(2), Bounds::empty());
        let parents = below.chunks_exact(2).map(|pair| pair[0].union(pair[1])).collect();
        levels.push(parents);
    }
    // Going down from the root, two boxes can overlap only if they are siblings or their parents overlap.
    let mut pairs: Vec<[u32; 2]> = Vec::new();
    for level in levels.iter().rev() {
        pairs = overlapping_children(level, &pairs);
    }
    pairs.iter_mut().for_each(|pair| *pair = pair.map(|rank| keys[rank as usize] as u32));
    pairs
}

#[inline(never)]
fn overlapping_children(level: &[Bounds], parents: &[[u32; 2]]) -> Vec<[u32; 2]> {
    let siblings = level.as_chunks::<2>().0;
    let mut pairs = vec![[0; 2]; siblings.len() + 4 * parents.len()];
    let mut count = 0;
    // The processor cannot predict which boxes overlap, so every pair is written and only some are counted.
    let mut add = |pair: [u32; 2], overlaps: bool| {
        pairs[count] = pair;
        count += usize::from(overlaps);
    };
    for (parent, [one, other]) in siblings.iter().enumerate() {
        add([2 * parent as u32, 2 * parent as u32 + 1], one.overlaps(*other));
    }
    for &[a, b] in parents {
        let [ones, others] = [a, b].map(|parent| siblings[parent as usize]);
        for i in 0..2 {
            (0..2).for_each(|j| add([2 * a + i, 2 * b + j], ones[i as usize].overlaps(others[j as usize])));
        }
    }
    pairs.truncate(count);
    pairs
}

/// Interleaves the bits of two 16-bit coordinates.
fn morton(point: Point) -> u64 {
    let [x, y] = point.to_array().map(|value| {
        let masks = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
        masks.into_iter().fold(u64::from(value as u16), |bits, (shift, mask)| (bits | bits << shift) & mask)
    });
    x | y << 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn the_pairs_are_those_of_trying_all() {
        let mut random = Random(22);
        for count in [0, 1, 2, 7, 300] {
            let boxes: Vec<Bounds> = (0..count)
                .map(|_| Bounds::of(&[random.point()]).padded(0.2 * random.unit().powi(3)))
                .collect();
            let apart = |a: Bounds, b: Bounds| a.max.x() < b.min.x() || a.max.y() < b.min.y();
            let mut expected: Vec<_> = (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])).collect();
            expected.retain(|pair| {
                let [a, b] = pair.map(|index| boxes[index as usize]);
                !apart(a, b) && !apart(b, a)
            });
            let mut found: Vec<_> =
                overlapping_pairs(&boxes).into_iter().map(|[a, b]| [a.min(b), a.max(b)]).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}
