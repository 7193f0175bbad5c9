//! The exact fraction of each leaf that each region covers.
//!
//! The rings are clipped along with every split (Sutherland and Hodgman, 1974). Areas are signed,
//! so holes subtract and no ring has to be simple.

use super::{Mesh, ROOTS};
use crate::geometry::{Point, ring_area, winding_number};
use crate::lists::Lists;
use crate::regions::Regions;

/// Fractions below this are what rounding leaves of a ring that only touches a triangle.
const NEGLIGIBLE: f64 = 1e-13;
/// Room for more points than this is needed only by the first splits, and is given back.
const LARGEST_SCRATCH: usize = 100_000;
/// A mesh usually ends with this many nodes, plus so many for each region. Room is made at once.
const USUAL_NODES: [usize; 2] = [5000, 6];

#[derive(Clone, Copy, Default)]
pub struct Share {
    pub region: u32,
    pub fraction: f64,
}

#[derive(Clone, Copy)]
struct Piece {
    region: u32,
    length: u32,
    area: f64,
}

/// Clipped rings, in order of region.
#[derive(Default)]
struct Pieces {
    points: Vec<Point>,
    pieces: Vec<Piece>,
}

#[derive(Default)]
enum Content {
    #[default]
    Sea,
    Whole(u32),
    Mixed(Pieces),
}

pub struct Cover {
    /// By triangle. A split moves the content into the children.
    contents: Vec<Content>,
    shares: Lists<Share>,
    halves: [Pieces; 2],
}

impl Cover {
    pub fn new(regions: &Regions, mesh: &Mesh) -> Self {
        let mut whole = Pieces::default();
        whole.points.reserve_exact(regions.rings().map(|ring| ring.1.len()).sum());
        for (region, ring) in regions.rings() {
            whole.points.extend_from_slice(ring);
            whole.pieces.push(Piece { region, length: ring.len() as u32, area: ring_area(ring) });
        }
        let mut cover = Self { contents: Vec::new(), shares: Lists::default(), halves: Default::default() };
        let triangles = 4 * (USUAL_NODES[0] + USUAL_NODES[1] * regions.count());
        cover.contents.reserve(triangles);
        cover.shares.items.reserve(3 * triangles);
        let mut diagonal_halves = Default::default();
        whole.divide(mesh.nodes[0], mesh.nodes[2], 0.0, &mut diagonal_halves);
        drop(whole);
        for (half, corner) in diagonal_halves.into_iter().zip([1, 3]) {
            cover.divide(&half, mesh.nodes[corner], mesh.nodes[4], 0.25, true);
        }
        // They have room for the whole map, and no later split needs that.
        cover.halves = Default::default();
        cover.follow(mesh);
        cover
    }

    /// Catches up with the splits made since the last call.
    pub fn follow(&mut self, mesh: &Mesh) {
        for &parent in &mesh.splits[(self.contents.len() - ROOTS as usize) / 2..] {
            let area = mesh.triangle(parent).source_area() / 2.0;
            match std::mem::take(&mut self.contents[parent as usize]) {
                Content::Sea => (0..2).for_each(|_| self.push(Content::Sea, area)),
                Content::Whole(region) => (0..2).for_each(|_| self.push(Content::Whole(region), area)),
                Content::Mixed(pieces) => {
                    let [apex, from, to] = mesh.corners(parent, &mesh.nodes);
                    self.divide(&pieces, apex, from.midpoint(to), area, false);
                }
            }
        }
    }

    /// One for each region in a leaf.
    #[inline(always)]
    pub fn shares(&self, leaf: u32) -> &[Share] {
        &self.shares[leaf as usize]
    }

    /// Whether a border or a coast may pass through a leaf.
    pub fn is_mixed(&self, leaf: u32) -> bool {
        matches!(self.contents[leaf as usize], Content::Mixed(_))
    }

    /// The clipped rings of a mixed leaf, each with its region.
    pub fn rings(&self, leaf: u32) -> impl Iterator<Item = (u32, &[Point])> {
        let mixed = match &self.contents[leaf as usize] {
            Content::Mixed(mixed) => Some(mixed),
            _ => None,
        };
        mixed.into_iter().flat_map(Pieces::iter).map(|(piece, ring)| (piece.region, ring))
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

    /// Appends the contents right and left of a line, or left and right.
    fn divide(&mut self, pieces: &Pieces, from: Point, to: Point, half_area: f64, left_first: bool) {
        pieces.divide(from, to, half_area * NEGLIGIBLE, &mut self.halves);
        for half in [usize::from(left_first), usize::from(!left_first)] {
            let Pieces { points, pieces } = &self.halves[half];
            let content = match pieces[..] {
                [] => Content::Sea,
                [only] if (only.area / half_area - 1.0).abs() < 10.0 * NEGLIGIBLE => {
                    Content::Whole(only.region)
                }
                _ => Content::Mixed(Pieces { points: points.clone(), pieces: pieces.clone() }),
            };
            self.push(content, half_area);
        }
        if pieces.points.len() > LARGEST_SCRATCH {
            self.halves = Default::default();
        }
    }

    fn push(&mut self, content: Content, area: f64) {
        match &content {
            Content::Sea => {}
            &Content::Whole(region) => self.shares.items.push(Share { region, fraction: 1.0 }),
            Content::Mixed(mixed) => {
                for pieces in mixed.pieces.chunk_by(|a, b| a.region == b.region) {
                    let fraction = pieces.iter().map(|piece| piece.area).sum::<f64>() / area;
                    if fraction.abs() > NEGLIGIBLE {
                        self.shares.items.push(Share { region: pieces[0].region, fraction });
                    }
                }
            }
        }
        self.shares.close();
        self.contents.push(content);
    }
}

impl Pieces {
    fn iter(&self) -> impl Iterator<Item = (Piece, &[Point])> {
        self.pieces.iter().scan(0, |end, &piece| {
            *end += piece.length as usize;
            Some((piece, &self.points[*end - piece.length as usize..*end]))
        })
    }

    /// Clips into the parts right and left of a line, dropping those no larger than `least_area`.
    fn divide(&self, from: Point, to: Point, least_area: f64, [right, left]: &mut [Pieces; 2]) {
        for half in [&mut *right, &mut *left] {
            half.points.clear();
            half.pieces.clear();
            half.points.reserve(self.points.len());
        }
        let direction = to - from;
        for (piece, ring) in self.iter() {
            let starts = [right.points.len(), left.points.len()];
            let side_of = |point: Point| direction.cross(point - from);
            let (mut previous, mut rest) = (ring[ring.len() - 1], ring);
            while let Some(&point) = rest.first() {
                let (previous_side, side) = (side_of(previous), side_of(point));
                if side * previous_side < 0.0 {
                    let crossing = previous.lerp(point, previous_side / (previous_side - side));
                    right.points.push(crossing);
                    left.points.push(crossing);
                }
                // The points that follow on the same side go there at once.
                let length = 1 + rest[1..].iter().take_while(|&&next| side_of(next) * side > 0.0).count();
                let run = &rest[..length];
                if side <= 0.0 {
                    append(&mut right.points, run);
                }
                if side >= 0.0 {
                    append(&mut left.points, run);
                }
                (previous, rest) = (run[length - 1], &rest[length..]);
            }
            let counts = [right.points.len() - starts[0], left.points.len() - starts[1]];
            for (half, start, other_count) in
                [(&mut *right, starts[0], counts[1]), (&mut *left, starts[1], counts[0])]
            {
                let clipped = &half.points[start..];
                let area = if other_count == 0 { piece.area } else { ring_area(clipped) };
                if area.abs() > least_area {
                    half.pieces.push(Piece { region: piece.region, length: clipped.len() as u32, area });
                } else {
                    half.points.truncate(start);
                }
            }
        }
    }
}

/// A copy of memory is a call out of WebAssembly, which only a long run repays.
#[inline(always)]
fn append(points: &mut Vec<Point>, run: &[Point]) {
    if run.len() > 16 {
        points.extend_from_slice(run);
    } else {
        run.iter().for_each(|&point| points.push(point));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{disc_in_ring, random_mesh};

    #[test]
    fn the_shares_add_up_to_the_regions_areas() {
        let regions = disc_in_ring();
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
    fn a_point_is_in_the_enclave_the_host_or_the_sea() {
        let mesh = random_mesh(6, 50, false);
        let cover = Cover::new(&disc_in_ring(), &mesh);
        let region = |x| {
            let point = Point::new(x, 0.51);
            cover.region_at(mesh.locate(point).triangle, point, None)
        };
        assert_eq!([0.52, 0.7, 0.9].map(region), [Some(0), Some(1), None]);
    }
}
