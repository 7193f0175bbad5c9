//! Orders the nodes by nested dissection, along the lines of a quadtree.
//!
//! Each triangle has the Morton code of its centre. A node belongs to the separator at the first
//! bit in which its triangles' codes differ. Squares have shorter outlines than the mesh's own
//! triangles, which saves a fifth of the work of a factor.

use crate::geometry::Point;
use crate::mesh::Mesh;

/// Separators are merged into supernodes of up to this many nodes. That stores a few more zeros, but makes
/// the inner loops longer and so faster.
const MERGED: usize = 8;

pub struct Dissection {
    /// The mesh's nodes in elimination order: first the inner nodes, then those on the box's perimeter,
    /// then the pinned ones.
    pub order: Vec<u32>,
    /// Where each supernode of inner nodes ends.
    pub ends: Vec<u32>,
    /// Where the perimeter nodes end in `order`. The later nodes are pinned, since they touch a triangle
    /// outside the given leaves.
    pub moving: usize,
    /// The leaves' nodes, as positions in this order.
    pub triangles: Vec<[u32; 3]>,
}

/// The triangles around a node.
#[derive(Clone, Copy)]
struct Star {
    /// The least and the greatest of their Morton codes.
    codes: [u64; 2],
    /// The sum of their angles at the node, in eighths of a turn.
    angle: u8,
}

impl Dissection {
    #[inline(never)]
    pub fn new(mesh: &Mesh, leaves: &[u32]) -> Self {
        let stars = stars(mesh, leaves);
        let mut inner = Vec::new();
        let mut perimeter = Vec::new();
        let mut pinned = Vec::new();
        for (node, &Star { codes: [least, most], angle }) in (0u32..).zip(&stars) {
            if angle == 8 {
                let below = u64::MAX.checked_shr((least ^ most).leading_zeros()).unwrap_or(0);
                inner.push(Cell::of(least | below, below, node));
            } else if angle > 0 {
                let axes = mesh.freedom(node as usize).dot(Point::splat(1.0)) as u8;
                if angle == 2 << axes { &mut perimeter } else { &mut pinned }.push(node);
            }
        }
        inner.sort_unstable();
        let mut order: Vec<u32> = inner.iter().map(|cell| cell.node()).chain(perimeter).collect();
        let moving = order.len();
        order.append(&mut pinned);
        let mut ranks = vec![0; stars.len()];
        (0..).zip(&order).for_each(|(rank, &node)| ranks[node as usize] = rank);
        let triangles = leaves.iter().map(|&leaf| mesh.triangle(leaf).nodes.map(|node| ranks[node as usize]));
        Self { order, ends: supernode_ends(&inner), moving, triangles: triangles.collect() }
    }
}

fn stars(mesh: &Mesh, leaves: &[u32]) -> Vec<Star> {
    let mut stars = vec![Star { codes: [u64::MAX, 0], angle: 0 }; mesh.nodes.len()];
    for &leaf in leaves {
        let [a, b, c] = mesh.corners(leaf, &mesh.nodes);
        let (centre, _) = ((a + b + c) * (f64::from(u32::MAX) / 3.0)).split_whole();
        let [x, y] = centre.map(|value| spread_bits(value as u32));
        let code = x << 1 | y;
        for (node, angle) in mesh.triangle(leaf).nodes.into_iter().zip([2, 1, 1]) {
            let star = &mut stars[node as usize];
            *star =
                Star { codes: [star.codes[0].min(code), star.codes[1].max(code)], angle: star.angle + angle };
        }
    }
    // Twins move together, or not at all.
    for pair in &mesh.twins {
        if pair.iter().any(|&node| stars[node as usize].angle < 4) {
            pair.iter().for_each(|&node| stars[node as usize].angle = stars[node as usize].angle.min(1));
        }
    }
    stars
}

/// Puts a zero before each bit.
fn spread_bits(value: u32) -> u64 {
    let steps = [16, 8, 4, 2, 1].into_iter();
    steps.fold(u64::from(value), |bits, shift| (bits | bits << shift) & (u64::MAX / ((1 << shift) + 1)))
}

/// A node and the quadtree cell whose separator it is on. In sorted order, a cell comes after the cells
/// inside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell(u128);

impl Cell {
    /// `last` is the cell's last code, and `below` has the bits that vary inside it.
    fn of(last: u64, below: u64, node: u32) -> Self {
        Self(u128::from(last) << 64 | u128::from(below.count_ones()) << 32 | u128::from(node))
    }

    fn node(self) -> u32 {
        self.0 as u32
    }

    fn holds(self, earlier: Self) -> bool {
        (self.0 ^ earlier.0) >> 64 >> (self.0 >> 32) as u32 == 0
    }
}

fn supernode_ends(cells: &[Cell]) -> Vec<u32> {
    let mut ends = vec![0];
    let mut end = 0;
    for separator in cells.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32) {
        end += separator.len();
        while let [.., start, _] = ends[..]
            && end - start as usize <= MERGED
            && separator[0].holds(cells[start as usize])
        {
            ends.pop();
        }
        ends.push(end as u32);
    }
    ends.split_off(1)
}
