//! Orders the nodes by nested dissection, along the lines of a quadtree.
//!
//! Each triangle has the Morton code of its centre. A node belongs to the separator at the first
//! bit in which its triangles' codes differ. Squares have shorter outlines than the mesh's own
//! triangles, which saves a fifth of the work of a factor.

use crate::geometry::Point;
use crate::mesh::Mesh;

pub struct Dissection {
    /// The mesh's nodes in elimination order: first the inner nodes, then those on the box's perimeter,
    /// then the pinned ones.
    pub order: Vec<u32>,
    /// Where the inner nodes end in `order`. It is a multiple of four, since those that fill no block are
    /// counted with the perimeter.
    pub inner: usize,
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
                inner.push(Cell::of(least, most, node));
            } else if angle > 0 {
                let axes = mesh.freedom(node as usize).dot(Point::splat(1.0)) as u8;
                if angle == 2 << axes { &mut perimeter } else { &mut pinned }.push(node);
            }
        }
        inner.sort_unstable();
        let (mut order, left_over) = in_fours(&inner);
        let inner = order.len();
        order.extend(left_over.iter().map(|cell| cell.node()).chain(perimeter));
        let moving = order.len();
        order.append(&mut pinned);
        let mut ranks = vec![0; stars.len()];
        (0..).zip(&order).for_each(|(rank, &node)| ranks[node as usize] = rank);
        let triangles = leaves.iter().map(|&leaf| mesh.triangle(leaf).nodes.map(|node| ranks[node as usize]));
        Self { order, inner, moving, triangles: triangles.collect() }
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

/// The bits of a `Cell` that order the nodes along a separator.
const ALONG_BITS: u32 = 25;

/// A node and the quadtree cell whose separator it is on. In sorted order, a cell comes after the cells
/// inside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cell(u128);

impl Cell {
    /// `least` and `most` are the codes of the node's star.
    fn of(least: u64, most: u64, node: u32) -> Self {
        let shared_bits = (least ^ most).leading_zeros();
        let inside = u64::MAX.checked_shr(shared_bits).unwrap_or(0);
        // Nodes that follow each other along a separator mostly touch the same earlier nodes, and so fill
        // their blocks well.
        let along = least.checked_shl(shared_bits).unwrap_or(0) >> (64 - ALONG_BITS);
        let level = u64::from(64 - shared_bits);
        Self(
            u128::from(least | inside) << 64
                | u128::from((level << ALONG_BITS | along) << 32 | u64::from(node)),
        )
    }

    /// The cell alone: its last code, and the number of bits that vary inside it.
    fn separator(self) -> (u64, u32) {
        ((self.0 >> 64) as u64, (self.0 as u64 >> (32 + ALONG_BITS)) as u32)
    }

    fn node(self) -> u32 {
        self.0 as u32
    }

    fn holds(self, earlier: Self) -> bool {
        (self.0 ^ earlier.0) >> 64 >> self.separator().1 == 0
    }
}

/// Orders the nodes so that each four belong to one separator. The nodes that a separator has left over join
/// the next one around it. Also returns those that are left over at the end.
fn in_fours(cells: &[Cell]) -> (Vec<u32>, Vec<Cell>) {
    let mut order = Vec::with_capacity(cells.len());
    let mut waiting: Vec<Cell> = Vec::new();
    for separator in cells.chunk_by(|a, b| a.separator() == b.separator()) {
        let inside = waiting.iter().rev().take_while(|&&cell| separator[0].holds(cell)).count();
        let first = waiting.len() - inside;
        waiting.extend_from_slice(separator);
        let end = first + (waiting.len() - first) / 4 * 4;
        order.extend(waiting.drain(first..end).map(Cell::node));
    }
    order.extend(waiting.drain(..waiting.len() / 4 * 4).map(Cell::node));
    (order, waiting)
}
