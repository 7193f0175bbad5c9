//! A lattice of hexagons or squares whose neighbouring centres are 1 apart.
//!
//! Hexagons point up, and have axial coordinates: each row lies half a tile further right than the one
//! below it. So in both shapes a cell's neighbours are at fixed steps from its index.

use crate::geometry::{Bounds, Point};

/// The owner of a cell that has no tile.
pub const SEA: u32 = u32::MAX;
/// More cells than this would take over a gigabyte.
const MOST_CELLS: f64 = 4e7;
const LARGEST_POND: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Hexagon,
    Square,
}

impl Shape {
    /// From a cell's centre to that of the cell with the same column in the next row. Its y is a tile's area.
    pub fn row_step(self) -> Point {
        match self {
            Self::Hexagon => Point::new(0.5, 0.75f64.sqrt()),
            Self::Square => Point::new(0.0, 1.0),
        }
    }

    /// A point's fractional column and row.
    pub fn position_of(self, point: Point) -> Point {
        let row = point.y() / self.row_step().y();
        Point::new(point.x() - row * self.row_step().x(), row)
    }
}

/// A rectangle of columns and rows.
#[derive(Clone, Copy)]
pub struct Window {
    pub first: [i32; 2],
    pub size: [u32; 2],
}

impl Window {
    /// The cells nearest to some positions, with `margin` more on each side.
    pub fn around(positions: Bounds, margin: i32) -> Self {
        let first = nearest(positions.min).map(|index| index - margin);
        let last = nearest(positions.max).map(|index| index + margin);
        Self { first, size: [(last[0] - first[0] + 1) as u32, (last[1] - first[1] + 1) as u32] }
    }

    pub fn cell_count(self) -> usize {
        (self.size[0] * self.size[1]) as usize
    }

    #[inline(always)]
    pub fn index_of(self, [column, row]: [i32; 2]) -> Option<usize> {
        let x = (column - self.first[0]) as u32;
        let y = (row - self.first[1]) as u32;
        (x < self.size[0] && y < self.size[1]).then(|| (y * self.size[0] + x) as usize)
    }

    #[inline(always)]
    pub fn position_at(self, index: usize) -> [i32; 2] {
        let row = index as u32 / self.size[0];
        [self.first[0] + (index as u32 - row * self.size[0]) as i32, self.first[1] + row as i32]
    }
}

pub fn nearest(position: Point) -> [i32; 2] {
    [(position.x() + 0.5).floor() as i32, (position.y() + 0.5).floor() as i32]
}

/// A cell is an index in the lattice's window.
pub struct Lattice {
    pub shape: Shape,
    /// The centre of the cell in column 0 and row 0.
    pub origin: Point,
    pub window: Window,
    /// The steps to the cells that share an edge with a cell.
    pub sides: Vec<isize>,
    /// The steps to the cells that touch a cell, in order around it. For squares, every second one is a corner.
    pub ring: Vec<isize>,
}

impl Lattice {
    /// `positions` are around the land. Returns `None` if that would take too many cells.
    pub fn new(shape: Shape, origin: Point, positions: Bounds, margin: i32) -> Option<Self> {
        let size = positions.max - positions.min + Point::splat(f64::from(2 * margin + 2));
        (size.x() * size.y() < MOST_CELLS).then(|| {
            let window = Window::around(positions, margin);
            let up = window.size[0] as isize;
            let hexagonal = vec![1, up, up - 1, -1, -up, 1 - up];
            let (sides, ring) = match shape {
                Shape::Hexagon => (hexagonal.clone(), hexagonal),
                Shape::Square => {
                    (vec![1, up, -1, -up], vec![1, up + 1, up, up - 1, -1, -up - 1, -up, 1 - up])
                }
            };
            Self { shape, origin, window, sides, ring }
        })
    }

    #[inline(always)]
    pub fn centre(&self, [column, row]: [i32; 2]) -> Point {
        self.origin + Point::new(f64::from(column), 0.0) + self.shape.row_step() * f64::from(row)
    }

    pub fn position_of(&self, point: Point) -> Point {
        self.shape.position_of(point - self.origin)
    }

    #[inline(always)]
    pub fn beside(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.sides.iter().map(move |&step| cell.wrapping_add_signed(step))
    }

    /// Whether a cell shares an edge with any of a set.
    #[inline(always)]
    pub fn touches(&self, cell: usize, is_in_set: impl Fn(usize) -> bool) -> bool {
        self.beside(cell).any(is_in_set)
    }

    /// Whether the cells of a set that share an edge with this one would be parted without it. It looks only at
    /// the ring around the cell, so it also says yes where they would stay joined the long way round a hole.
    #[inline(always)]
    pub fn is_bridge(&self, cell: usize, is_in_set: impl Fn(usize) -> bool) -> bool {
        let bit = |bits: u32, &step: &isize| bits << 1 | u32::from(is_in_set(cell.wrapping_add_signed(step)));
        let inside = self.ring.iter().rev().fold(0, bit);
        let count = self.ring.len() as u32;
        let twice_round = inside | inside << count;
        // The last cell of each run of the set around the ring.
        let ends = match self.shape {
            Shape::Hexagon => inside & !(twice_round >> 1),
            Shape::Square => inside & 0b0101_0101 & !(twice_round >> 1 & twice_round >> 2),
        };
        ends.count_ones() > 1
    }

    /// The pond that a cell is in, unless it is a tile or is in a larger water.
    #[inline(never)]
    pub fn pond_at(&self, owners: &[u32], first: usize) -> Option<Pond> {
        if owners[first] != SEA {
            return None;
        }
        let mut pond = Pond { cells: [first; LARGEST_POND], len: 1 };
        let mut next = 0;
        while next < pond.len {
            for cell in self.beside(pond.cells[next]) {
                if owners.get(cell).is_none_or(|&owner| owner == SEA) && !pond.cells.contains(&cell) {
                    *pond.cells.get_mut(pond.len)? = cell;
                    pond.len += 1;
                }
            }
            next += 1;
        }
        Some(pond)
    }
}

/// A few empty cells with tiles all around. It would look like a mistake, and not like a lake.
pub struct Pond {
    /// Those past `len` repeat the first.
    cells: [usize; LARGEST_POND],
    len: usize,
}

impl Pond {
    pub fn cells(&self) -> &[usize] {
        &self.cells[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The parts of a set of cells around the centre that hold one of its sides, by flooding.
    fn parts_beside(lattice: &Lattice, centre: usize, set: &[usize]) -> usize {
        let mut left = set.to_vec();
        let mut parts = 0;
        for side in lattice.beside(centre) {
            parts += usize::from(left.contains(&side));
            let mut wet = vec![side];
            while let Some(cell) = wet.pop() {
                if let Some(index) = left.iter().position(|&other| other == cell) {
                    left.remove(index);
                    wet.extend(lattice.beside(cell));
                }
            }
        }
        parts
    }

    #[test]
    fn a_bridge_is_a_cell_whose_sides_are_not_joined_around_it() {
        for shape in [Shape::Hexagon, Shape::Square] {
            let lattice = Lattice::new(shape, Point::default(), Bounds::of(&[Point::default()]), 3).unwrap();
            let centre = lattice.window.index_of([0, 0]).unwrap();
            for bits in 0..1 << lattice.ring.len() {
                let chosen = lattice.ring.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
                let set: Vec<usize> = chosen.map(|(_, &step)| centre.wrapping_add_signed(step)).collect();
                let is_bridge = lattice.is_bridge(centre, |cell| set.contains(&cell));
                assert_eq!(is_bridge, parts_beside(&lattice, centre, &set) > 1, "{bits:b}");
            }
        }
    }
}
