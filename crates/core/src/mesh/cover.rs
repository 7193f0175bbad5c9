//! The exact fraction of each leaf that each region covers.
//!
//! The rings are clipped along with every split.

use super::arena::{Arena, Span};
use super::clip::{Clipped, Piece, Pieces};
use super::{Mesh, ROOTS};
use crate::geometry::{Point, triangle_area, winding_number};
use crate::lists::Lists;
use crate::regions::Regions;
use std::rc::Rc;

/// Fractions below this are what rounding leaves of a ring that only touches a triangle.
const NEGLIGIBLE: f64 = 1e-13;
/// Scratch space for more points than this is needed only by the first splits, and is freed after them.
const LARGEST_SCRATCH: usize = 100_000;
/// The clipped rings are freed only if clipping them all again would visit at most this many times their
/// points.
const MOST_RECLIPPING: u64 = 32;
/// The nodes that a mesh usually has apart from those for its regions. Memory for them is reserved at once.
const USUAL_BASE_NODES: usize = 5000;
/// The further nodes that it usually has for each region.
const USUAL_NODES_PER_REGION: usize = 6;

#[derive(Clone, Copy, Default)]
pub struct Share {
    /// Storing the triangle here makes a pass over all shares one flat loop.
    pub triangle: u32,
    pub region: u32,
    pub fraction: f64,
}

#[derive(Clone, Copy)]
enum Content {
    Sea,
    Whole(u32),
    /// Holds a border or a coast. The spans are those of its clipped rings' points and pieces.
    Mixed([Span; 2]),
    /// Mixed, but its clipped rings were freed. They are clipped again if it is split.
    Forgotten,
}

pub struct Cover {
    /// One for each triangle. Only those of leaves are valid, since a split reuses the space for the
    /// children.
    contents: Vec<Content>,
    points: Arena<Point>,
    pieces: Arena<Piece>,
    shares: Lists<Share>,
    halves: [Clipped; 2],
    regions: Rc<Regions>,
}

impl Cover {
    pub fn new(regions: &Rc<Regions>, mesh: &Mesh) -> Self {
        let whole =
            Pieces { points: regions.points(), pieces: &regions.rings().map(Piece::of).collect::<Vec<_>>() };
        let triangles = 4 * (USUAL_BASE_NODES + USUAL_NODES_PER_REGION * regions.count());
        let mut cover = Self {
            contents: Vec::with_capacity(triangles),
            points: Arena::with_capacity(whole.points.len() * 3 / 2 + 6 * triangles),
            pieces: Arena::with_capacity(whole.pieces.len() + 2 * triangles),
            shares: Lists::default(),
            halves: Default::default(),
            regions: regions.clone(),
        };
        cover.shares.items.reserve(4 * triangles);
        let mut diagonal_halves = Default::default();
        whole.divide(mesh.nodes[0], mesh.nodes[2], 0.0, &mut diagonal_halves);
        for (half, corner) in diagonal_halves.into_iter().zip([1, 3]) {
            half.view().divide(mesh.nodes[corner], mesh.nodes[4], 0.25 * NEGLIGIBLE, &mut cover.halves);
            cover.halves.swap(0, 1);
            cover.keep_halves(Default::default(), 0.25);
        }
        cover.follow(mesh);
        cover
    }

    /// Clips the rings for the splits made since the last call.
    pub fn follow(&mut self, mesh: &Mesh) {
        for &parent in &mesh.splits[(self.contents.len() - ROOTS as usize) / 2..] {
            let area = mesh.triangle(parent).source_area() / 2.0;
            let [apex, from, to] = mesh.corners(parent, &mesh.nodes);
            let clipped;
            let (pieces, room) = match self.contents[parent as usize] {
                Content::Mixed(spans) => {
                    (Pieces { points: self.points.get(spans[0]), pieces: self.pieces.get(spans[1]) }, spans)
                }
                Content::Forgotten => {
                    clipped = self.clip_anew(parent, [apex, from, to]);
                    (clipped.view(), Default::default())
                }
                uniform => {
                    (0..2).for_each(|_| self.push(uniform, area));
                    continue;
                }
            };
            pieces.divide(apex, from.midpoint(to), area * NEGLIGIBLE, &mut self.halves);
            self.keep_halves(room, area);
        }
    }

    /// Drops the shares of the triangles that have been split, which are more than half of them.
    pub fn forget_split_triangles(&mut self, mesh: &Mesh) {
        self.shares.retain(|triangle| mesh.triangle(triangle as u32).is_leaf());
    }

    /// Frees the clipped rings, which take a third of a large solve's memory, if the regions are small
    /// enough for later splits to clip them again. After that, `rings` and `region_at` must not be used.
    #[inline(never)]
    pub fn forget_rings(&mut self, mesh: &Mesh) {
        let mut sizes = vec![0; self.regions.count()];
        self.regions.rings().for_each(|(region, ring)| sizes[region as usize] += ring.len() as u64);
        let mixed = mesh.leaves().iter().filter(|&&leaf| self.is_mixed(leaf));
        let work: u64 =
            mixed.flat_map(|&leaf| self.shares(leaf)).map(|share| sizes[share.region as usize]).sum();
        if work <= MOST_RECLIPPING * self.points.len() as u64 {
            let mixed = self.contents.iter_mut().filter(|content| matches!(content, Content::Mixed(_)));
            mixed.for_each(|content| *content = Content::Forgotten);
            self.points = Arena::with_capacity(0);
            self.pieces = Arena::with_capacity(0);
        }
    }

    #[inline(never)]
    fn clip_anew(&mut self, leaf: u32, [a, b, c]: [Point; 3]) -> Clipped {
        let mut clipped = Clipped::default();
        for ring in self.shares(leaf).iter().flat_map(|share| self.regions.rings_of(share.region)) {
            clipped.points.extend_from_slice(ring.1);
            clipped.pieces.push(Piece::of(ring));
        }
        for (from, to) in [(a, b), (b, c), (c, a)] {
            clipped.view().divide(from, to, 0.0, &mut self.halves);
            std::mem::swap(&mut clipped, &mut self.halves[1]);
        }
        clipped
    }

    /// One for each region in a leaf.
    #[inline(always)]
    pub fn shares(&self, leaf: u32) -> &[Share] {
        &self.shares[leaf as usize]
    }

    /// The shares of all leaves, and of some triangles that have been split since.
    pub fn all_shares(&self) -> &[Share] {
        &self.shares.items
    }

    /// Every share of every leaf, with the area of that whole leaf when the nodes are at `positions`.
    #[inline(always)]
    pub fn leaf_shares(&self, mesh: &Mesh, positions: &[Point]) -> impl Iterator<Item = (&Share, f64)> {
        let shares = self.shares.items.iter().filter(|share| mesh.triangle(share.triangle).is_leaf());
        shares.map(|share| (share, triangle_area(mesh.corners(share.triangle, positions))))
    }

    /// Whether a border or a coast may pass through a leaf.
    pub fn is_mixed(&self, leaf: u32) -> bool {
        matches!(self.contents[leaf as usize], Content::Mixed(_) | Content::Forgotten)
    }

    /// The clipped rings of a mixed leaf, each with its region.
    pub fn rings(&self, leaf: u32) -> impl Iterator<Item = (u32, &[Point])> {
        let mixed = match self.contents[leaf as usize] {
            Content::Mixed([points, pieces]) => {
                Pieces { points: self.points.get(points), pieces: self.pieces.get(pieces) }
            }
            _ => Pieces::default(),
        };
        mixed.iter().map(|(piece, ring)| (piece.region, ring))
    }

    /// The first region, other than `except`, that holds a point of a leaf.
    pub fn region_at(&self, leaf: u32, point: Point, except: Option<u32>) -> Option<u32> {
        if let Content::Whole(region) = self.contents[leaf as usize] {
            return Some(region).filter(|_| Some(region) != except);
        }
        let mut rings = self.rings(leaf).filter(|&(region, _)| Some(region) != except).peekable();
        let mut winding = 0;
        while let Some((region, ring)) = rings.next() {
            winding += winding_number(ring, point);
            if rings.peek().is_none_or(|next| next.0 != region) && std::mem::take(&mut winding) > 0 {
                return Some(region);
            }
        }
        None
    }

    /// Stores the two halves as the contents of the next two triangles, reusing their parent's space.
    #[inline(never)]
    fn keep_halves(&mut self, [points, pieces]: [Span; 2], half_area: f64) {
        let uniform = self.halves.each_ref().map(|half| match half.pieces[..] {
            [] => Some(Content::Sea),
            [only] if (only.area / half_area - 1.0).abs() < 10.0 * NEGLIGIBLE => {
                Some(Content::Whole(only.region))
            }
            _ => None,
        });
        let [first, second] =
            [0, 1].map(|k| if uniform[k].is_none() { self.halves[k].view() } else { Pieces::default() });
        let is_large = first.points.len() + second.points.len() > LARGEST_SCRATCH;
        let points = self.points.replace(points, [first.points, second.points]);
        let pieces = self.pieces.replace(pieces, [first.pieces, second.pieces]);
        (0..2)
            .for_each(|k| self.push(uniform[k].unwrap_or(Content::Mixed([points[k], pieces[k]])), half_area));
        if is_large {
            self.halves = Default::default();
        }
    }

    fn push(&mut self, content: Content, area: f64) {
        let triangle = self.contents.len() as u32;
        match content {
            Content::Sea | Content::Forgotten => {}
            Content::Whole(region) => self.shares.items.push(Share { triangle, region, fraction: 1.0 }),
            Content::Mixed([_, pieces]) => {
                for pieces in self.pieces.get(pieces).chunk_by(|a, b| a.region == b.region) {
                    let fraction = pieces.iter().map(|piece| piece.area).sum::<f64>() / area;
                    if fraction.abs() > NEGLIGIBLE {
                        self.shares.items.push(Share { triangle, region: pieces[0].region, fraction });
                    }
                }
            }
        }
        self.shares.close();
        self.contents.push(content);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{disc_in_ring, random_mesh};

    #[test]
    fn the_shares_add_up_to_the_regions_areas() {
        let regions = Rc::new(disc_in_ring());
        let mesh = random_mesh(5, 3000, false);
        let cover = Cover::new(&regions, &mesh);
        let mut areas = [0.0; 2];
        for &leaf in mesh.leaves() {
            for share in cover.shares(leaf) {
                assert!(share.fraction > 0.0 && share.fraction < 1.0 + 1e-9);
                areas[share.region as usize] += share.fraction * mesh.triangle(leaf).source_area();
            }
        }
        for (covered, area) in areas.iter().zip(&regions.areas) {
            assert!((covered / area - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn rings_that_were_forgotten_give_the_same_shares() {
        let regions = Rc::new(disc_in_ring());
        let coarse = random_mesh(5, 20, false);
        let mesh = random_mesh(5, 3000, false);
        let mut cover = Cover::new(&regions, &coarse);
        let expected = Cover::new(&regions, &mesh);
        cover.forget_rings(&coarse);
        assert_eq!(cover.points.len(), 0);
        cover.follow(&mesh);
        assert_eq!(cover.shares.items.len(), expected.shares.items.len());
        for (share, other) in cover.shares.items.iter().zip(&expected.shares.items) {
            assert!(share.region == other.region && (share.fraction - other.fraction).abs() < 1e-9);
        }
    }

    #[test]
    fn a_point_is_in_the_enclave_the_host_or_the_sea() {
        let mesh = random_mesh(6, 50, false);
        let cover = Cover::new(&Rc::new(disc_in_ring()), &mesh);
        let region = |x| {
            let point = Point::new(x, 0.51);
            cover.region_at(mesh.locate(point).triangle, point, None)
        };
        assert_eq!([0.52, 0.7, 0.9].map(region), [Some(0), Some(1), None]);
    }
}
