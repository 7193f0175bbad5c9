//! Finds the nearest land to a point at sea.

use crate::geometry::{Bounds, Point, ring_edges};
use crate::lists::Lists;
use crate::regions::Regions;

const BINS: usize = 256;

#[derive(Clone, Copy, Default)]
struct Edge {
    from: Point,
    to: Point,
    region: u32,
}

/// The regions' edges, in pieces no longer than a bin, binned by their middles.
pub struct Shore {
    bins: Lists<Edge>,
    /// The box's width and height in box widths, which turns the unit square's distances into true ones.
    aspect: Point,
}

fn bin_of(point: Point) -> [usize; 2] {
    (point.clamp_to_unit() * BINS as f64).split_whole().0.map(|bin| bin.min(BINS - 1))
}

impl Shore {
    pub fn new(regions: &Regions, aspect: Point) -> Self {
        let mut edges = Vec::new();
        for (region, ring) in regions.rings() {
            for (from, to) in ring_edges(ring) {
                let parts = ((to - from).length() * BINS as f64).ceil();
                for part in 0..parts as usize {
                    let [from, to] = [part, part + 1].map(|end| from.lerp(to, end as f64 / parts));
                    let [column, row] = bin_of(from.midpoint(to));
                    edges.push(((row * BINS + column) as u32, Edge { from, to, region }));
                }
            }
        }
        Self { bins: Lists::grouped(BINS * BINS, &edges), aspect }
    }

    /// The nearest point of land within `reach`, and its region.
    pub fn nearest(&self, point: Point, reach: f64) -> Option<(Point, u32)> {
        // Most points that are near the land are very near, and a small search finds them.
        self.search(point, reach / 8.0).or_else(|| self.search(point, reach))
    }

    fn search(&self, point: Point, reach: f64) -> Option<(Point, u32)> {
        let radius = Point::splat(reach) / self.aspect;
        let window = Bounds { min: point - radius, max: point + radius }.padded(0.5 / BINS as f64);
        let [left, bottom] = bin_of(window.min);
        let [right, top] = bin_of(window.max);
        let mut least = reach * reach;
        let mut nearest = None;
        for row in bottom..=top {
            let range = self.bins.range(row * BINS + left).start..self.bins.range(row * BINS + right).end;
            for edge in &self.bins.items[range] {
                let along = (edge.to - edge.from) * self.aspect;
                let offset = (point - edge.from) * self.aspect;
                let t = (offset.dot(along) / along.dot(along)).clamp(0.0, 1.0);
                let gap = offset - along * t;
                if gap.dot(gap) < least {
                    least = gap.dot(gap);
                    nearest = Some((edge.from.lerp(edge.to, t), edge.region));
                }
            }
        }
        nearest
    }
}
