//! The stored form of a mesh and its warp. docs/warp-format.md specifies it.

use super::{Placement, Warp};
use crate::error::CorruptWarp;
use crate::geometry::{Point, corners, thickness, triangle_area};
use crate::mesh::{MAX_DEPTH, MAX_NODES, Mesh, ROOTS, longest_edge_squared};
use crate::simd::Ordered;
use std::rc::Rc;

/// Positions are stored as multiples of 2^-bits, and no finer than this.
const MAX_BITS: u32 = 52;
const TRUNCATED: CorruptWarp = CorruptWarp("the mesh ends early");

/// Rounding may move a node by this share of the tolerance, times the thinnest triangle's thickness.
const ROUNDING_SHARE: f64 = 0.01;

/// Rounds the positions to the fewest bits that keep every triangle's area accurate and do not move a node
/// that the warp leaves in place. Also returns whether `MAX_BITS` was enough for that.
#[inline(never)]
pub fn round_for_storage(mesh: &Mesh, positions: &[Point], tolerance: f64) -> (Vec<Point>, bool) {
    let mut thinnest = 1.0;
    let mut depth = 0;
    for triangle in mesh.leaves().iter().map(|&leaf| mesh.triangle(leaf)) {
        let shape = corners(triangle.nodes, positions);
        let area = triangle_area(shape);
        // A perimeter is at most three longest edges, so most triangles need no square roots.
        if 4.0 * area * area.abs() <= 9.0 * thinnest * thinnest * longest_edge_squared(shape) {
            thinnest = thinnest.at_most(thickness(shape));
        }
        depth = depth.max(triangle.depth);
    }
    let bits = (-(thinnest.at_least(0.0) * tolerance * ROUNDING_SHARE).log2()).ceil() as u32;
    let shift = Point::splat((1u64 << (MAX_BITS - bits.max(u32::from(depth) / 2 + 1).min(MAX_BITS))) as f64);
    (positions.iter().map(|&position| (position + shift) - shift).collect(), bits < MAX_BITS)
}

impl Warp {
    /// Exact for a solved or a loaded warp, whose positions are quantised.
    pub fn to_bytes(&self) -> Vec<u8> {
        // In [1, 2], a number's last bit is 2^-52. That is quicker than a cast, which saturates.
        let fine = |position: &Point| {
            (*position + Point::splat(1.0)).to_array().map(|value| (value.to_bits() - 1f64.to_bits()) as i64)
        };
        let fine: Vec<[i64; 2]> = self.positions.iter().map(fine).collect();
        let used = fine.as_flattened().iter().fold(1 << MAX_BITS, |all, value| all | value);
        let spare = used.trailing_zeros();
        let mut bytes = vec![u8::from(self.mesh.wraps), (MAX_BITS - spare) as u8];
        bytes.reserve(8 * fine.len());
        let Placement { origin, size, pivot } = self.placement;
        for value in [origin, size, pivot].into_iter().flat_map(Point::to_array).chain([self.scale]) {
            bytes.extend(value.to_le_bytes());
        }
        let order = breadth_first(&self.mesh);
        bytes.extend((order.len() as u32).to_le_bytes());
        for eight in order.chunks(8) {
            bytes.push(
                eight.iter().rev().fold(0, |byte, &t| byte << 1 | u8::from(!self.mesh.triangle(t).is_leaf())),
            );
        }
        for node in stored_nodes(&self.mesh, &order) {
            let stored = |node: u32| fine[node as usize].map(|value| value >> spare);
            let expected = predict(&self.mesh, node, stored);
            (0..2).for_each(|axis| write_number(&mut bytes, stored(node)[axis] - expected[axis]));
        }
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CorruptWarp> {
        let mut reader = Reader(bytes);
        let [wraps, bits] = reader.array()?;
        let mut numbers = [0.0; 7];
        for number in &mut numbers {
            *number = f64::from_le_bytes(reader.array()?);
        }
        let [origin, size, pivot] = [0, 2, 4].map(|i| Point::new(numbers[i], numbers[i + 1]));
        let positive = [size.x(), size.y(), numbers[6]].iter().all(|&value| value > 1e-150);
        if wraps > 1
            || u32::from(bits) > MAX_BITS
            || !positive
            || !numbers.iter().all(|value| value.abs() < 1e150)
        {
            return Err(CorruptWarp("the box is out of range"));
        }
        let (mesh, order) = read_mesh(&mut reader, wraps == 1)?;
        let mut fine = vec![[0; 2]; mesh.nodes.len()];
        for node in stored_nodes(&mesh, &order) {
            let expected = predict(&mesh, node, |parent| fine[parent as usize]);
            let stored =
                [expected[0].saturating_add(reader.number()?), expected[1].saturating_add(reader.number()?)];
            if !stored.iter().all(|value| (0..=1 << bits).contains(value)) {
                return Err(CorruptWarp("a node is outside the box"));
            }
            fine[node as usize] = stored;
        }
        let unit = 1.0 / (1u64 << bits) as f64;
        let positions = fine.iter().map(|&[x, y]| Point::new(x as f64, y as f64) * unit).collect();
        let warp = Warp::new(Rc::new(mesh), Placement { origin, size, pivot }, positions, numbers[6]);
        let keeps_to_perimeter = |(node, &by): (usize, &Point)| by * warp.mesh.freedom(node) == by;
        if !reader.0.is_empty() {
            Err(CorruptWarp("bytes follow the last node"))
        } else if !warp.displacements.iter().enumerate().all(keeps_to_perimeter) || warp.least_scale() <= 0.0
        {
            Err(CorruptWarp("the mesh is folded"))
        } else {
            Ok(warp)
        }
    }
}

/// The triangles in breadth-first order. The processor cannot predict which are leaves, so instead of
/// branching, this and `stored_nodes` always write an entry and then decide whether to count it.
#[inline(never)]
fn breadth_first(mesh: &Mesh) -> Vec<u32> {
    let mut order: Vec<u32> = (0..mesh.triangles.len() as u32 + 2).collect();
    let mut count = ROOTS as usize;
    for index in 0..mesh.triangles.len() {
        let triangle = mesh.triangle(order[index]);
        order[count..count + 2].copy_from_slice(&[triangle.first_child, triangle.first_child + 1]);
        count += 2 * usize::from(!triangle.is_leaf());
    }
    order.truncate(count);
    order
}

/// The nodes in stored order: the box's corners and centre, then each other node when it first appears as a
/// triangle's right angle.
#[inline(never)]
fn stored_nodes(mesh: &Mesh, order: &[u32]) -> Vec<u32> {
    let mut seen = vec![false; mesh.nodes.len()];
    let mut nodes: Vec<u32> = (0..=seen.len() as u32).collect();
    let mut count = 4;
    for &triangle in order {
        nodes[count] = mesh.triangle(triangle).nodes[0];
        count += usize::from(!std::mem::replace(&mut seen[nodes[count] as usize], true));
    }
    nodes.truncate(count);
    nodes
}

fn predict(mesh: &Mesh, node: u32, position: impl Fn(u32) -> [i64; 2]) -> [i64; 2] {
    if node < 5 {
        return [0, 0];
    }
    let [from, to] = mesh.parents[node as usize].map(position);
    [(from[0] + to[0]) >> 1, (from[1] + to[1]) >> 1]
}

fn read_mesh(reader: &mut Reader, wraps: bool) -> Result<(Mesh, Vec<u32>), CorruptWarp> {
    const INCONSISTENT: CorruptWarp = CorruptWarp("the tree of splits is inconsistent");
    let count = u32::from_le_bytes(reader.array()?) as usize;
    let splits = reader.take(count.div_ceil(8))?;
    let mut mesh = Mesh::new(wraps);
    let mut order: Vec<u32> = (0..ROOTS).collect();
    for index in 0..count {
        let triangle = *order.get(index).ok_or(INCONSISTENT)?;
        if splits[index / 8] >> (index % 8) & 1 == 1 {
            if mesh.triangle(triangle).depth >= MAX_DEPTH || mesh.nodes.len() > 2 * MAX_NODES {
                return Err(INCONSISTENT);
            }
            mesh.split_past_limits(triangle);
            order.extend(mesh.triangle(triangle).children().into_iter().flatten());
        }
    }
    if order.len() == count && mesh.triangles.len() == count { Ok((mesh, order)) } else { Err(INCONSISTENT) }
}

/// Zigzag, then seven bits to a byte, lowest first.
fn write_number(bytes: &mut Vec<u8>, value: i64) {
    let mut rest = (value << 1 ^ value >> 63) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], CorruptWarp> {
        self.0.split_off(..count).ok_or(TRUNCATED)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], CorruptWarp> {
        self.take(N)?.try_into().map_err(|_| TRUNCATED)
    }

    fn number(&mut self) -> Result<i64, CorruptWarp> {
        let mut value = 0u64;
        for shift in (0..63).step_by(7) {
            let [byte] = self.array()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok((value >> 1) as i64 ^ -((value & 1) as i64));
            }
        }
        Err(CorruptWarp("a number is too long"))
    }
}
