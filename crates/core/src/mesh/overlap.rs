//! Finds regions whose area cannot be trusted: those under another, and those turned inside out.

use super::{Cover, Mesh};
use crate::geometry::{Bounds, Point, level_crossing, ring_edges};
use crate::regions::Regions;

/// A region is buried when less than this share of it lies clear of all others.
const LEAST_CLEAR: f64 = 0.01;
/// An overlap is large when it takes this share of a region. Borders that were digitised twice take less.
const LARGE_OVERLAP: f64 = 0.1;
/// A leaf's shares may pass 1 by this much through rounding alone.
const LEAST_EXCESS: f64 = 1e-6;

/// Each buried region, with one that it lies on. In each leaf, one point inside the region is tested.
#[inline(never)]
pub fn buried_regions(mesh: &Mesh, cover: &Cover, regions: &Regions) -> Vec<[u32; 2]> {
    let mut clear = vec![0.0; regions.count()];
    let mut hosts = vec![(0.0, None); regions.count()];
    for &leaf in mesh.leaves() {
        let shares = cover.shares(leaf);
        for share in shares {
            let region = share.region as usize;
            if clear[region] >= LEAST_CLEAR || share.fraction <= 0.0 {
                continue;
            }
            let part = share.fraction * mesh.triangle(leaf).source_area() / regions.areas[region];
            let inner = (shares.len() > 1).then(|| inner_point(cover, leaf, share.region)).flatten();
            match inner.and_then(|point| cover.region_at(leaf, point, Some(share.region))) {
                Some(host) if part > hosts[region].0 => hosts[region] = (part, Some(host)),
                Some(_) => {}
                None => clear[region] += part,
            }
        }
    }
    let buried = (0..regions.count()).filter(|&region| clear[region] < LEAST_CLEAR);
    buried.filter_map(|region| Some([region as u32, hosts[region].1?])).collect()
}

/// Each region of which a large share lies on others, with the one that it mostly lies on.
///
/// The shares of a leaf add up to more than the leaf only where regions overlap, so a clean map costs one
/// sum for each leaf. Overlaps along a coast can be missed, since the sea in a leaf hides them.
#[inline(never)]
pub fn overlapping_regions(mesh: &Mesh, cover: &Cover, regions: &Regions) -> Vec<[u32; 2]> {
    let mut covered = vec![0.0; regions.count()];
    let mut hosts = vec![(0.0, 0); regions.count()];
    for &leaf in mesh.leaves() {
        let shares = cover.shares(leaf);
        let excess = shares.iter().map(|share| share.fraction).sum::<f64>() - 1.0;
        if excess < LEAST_EXCESS {
            continue;
        }
        for share in shares.iter().filter(|share| share.fraction > 0.0) {
            let inner = inner_point(cover, leaf, share.region);
            let Some(host) = inner.and_then(|point| cover.region_at(leaf, point, Some(share.region))) else {
                continue;
            };
            let region = share.region as usize;
            let part = share.fraction.min(excess) * mesh.triangle(leaf).source_area() / regions.areas[region];
            covered[region] += part;
            if part > hosts[region].0 {
                hosts[region] = (part, host);
            }
        }
    }
    let overlapping = (0..regions.count()).filter(|&region| covered[region] > LARGE_OVERLAP);
    overlapping.map(|region| [region as u32, hosts[region].1]).collect()
}

/// For each region, the area that its rings enclose backwards, as a share of its net area.
pub fn inverted_shares(mesh: &Mesh, cover: &Cover, regions: &Regions) -> Vec<f64> {
    let mut inverted = vec![0.0; regions.count()];
    for &leaf in mesh.leaves() {
        let shares = cover.shares(leaf);
        for share in shares.iter().filter(|share| share.fraction < 0.0) {
            let region = share.region as usize;
            inverted[region] -= share.fraction * mesh.triangle(leaf).source_area() / regions.areas[region];
        }
    }
    inverted
}

/// The middle of the region's widest span at half its height in the leaf.
fn inner_point(cover: &Cover, leaf: u32, region: u32) -> Option<Point> {
    let rings = || cover.rings(leaf).filter(|ring| ring.0 == region).map(|ring| ring.1);
    let y = rings().fold(Bounds::empty(), |bounds, ring| bounds.union(Bounds::of(ring))).centre().y();
    // The crossings are sorted as integers, since each further type that is sorted adds 2 kB to the
    // package.
    let key = |(x, direction): (f64, i32)| (x + 1.0).to_bits() << 1 | u64::from(direction > 0);
    let crossings = rings().flat_map(ring_edges).filter_map(|edge| level_crossing(edge, y));
    let mut keys: Vec<u64> = crossings.map(key).collect();
    keys.sort_unstable();
    let mut winding = 0;
    let mut widest = 0.0;
    let mut middle = None;
    for span in keys.windows(2) {
        let [left, right] = [span[0], span[1]].map(|key| f64::from_bits(key >> 1) - 1.0);
        winding += if span[0] & 1 == 1 { -1 } else { 1 };
        if winding > 0 && right - left > widest {
            widest = right - left;
            middle = Some(Point::new(left + widest / 2.0, y));
        }
    }
    middle
}
