//! Rasterises rings with exact cell coverage, and points by a spline.

use crate::geometry::Point;
use crate::simd::Ordered;

/// `size` rows of `size` cell means, the lowest row first.
pub struct Grid {
    pub size: usize,
    pub cells: Vec<f32>,
}

/// The variance, in cells², by which rasterising blurs a ring and a point.
pub const RING_SPREAD: f64 = 1.0 / 12.0;
pub const POINT_SPREAD: f64 = 1.0 / 4.0;

impl Grid {
    /// `background`, plus each ring's weight times its winding number.
    #[inline(never)]
    pub fn from_rings<'a>(
        size: usize,
        background: f64,
        rings: impl Iterator<Item = (&'a [Point], f64)>,
    ) -> Self {
        // An edge records how the sum changes from left to right; a running total then fills the rows.
        let mut changes = vec![0.0; size * (size + 2)];
        for (ring, weight) in rings {
            add_ring(&mut changes, size, ring, weight);
        }
        let mut cells = Vec::with_capacity(size * size);
        for row in changes.chunks_exact(size + 2) {
            let mut total = background;
            cells.extend(row[..size].iter().map(|change| {
                total += change;
                total as f32
            }));
        }
        Self { size, cells }
    }

    /// Shares a mass among the nine nearest cells by a quadratic spline. That keeps its centre of mass, and
    /// blurs it by the same amount wherever in a cell it lies.
    pub fn add_mass(&mut self, point: Point, mass: f64) {
        let size = self.size;
        let (cell, fraction) = (point.clamp_to_unit() * size as f64).split_whole();
        let [columns, rows] = [0, 1].map(|axis| {
            let t = fraction.to_array()[axis];
            let shares = [(1.0 - t) * (1.0 - t) / 2.0, 0.5 + t * (1.0 - t), t * t / 2.0];
            [0, 1, 2].map(|k| ((cell[axis] + k).clamp(1, size) - 1, shares[k]))
        });
        for (row, along_y) in rows {
            for (column, along_x) in columns {
                self.cells[row * size + column] += (mass * (size * size) as f64 * along_x * along_y) as f32;
            }
        }
    }
}

#[inline(never)]
fn add_ring(changes: &mut [f64], size: usize, ring: &[Point], weight: f64) {
    let Some(&last) = ring.last() else { return };
    let mut from = last * size as f64;
    let mut from_parts = from.split_whole();
    for to in ring.iter().map(|&point| point * size as f64) {
        let ([column, row], start) = from_parts;
        let (cell, end) = to.split_whole();
        // Most edges of a detailed map lie within one cell.
        if (cell[0] == column) & (cell[1] == row) && row < size {
            let change = weight * (start.y() - end.y());
            let before = start.midpoint(end).x();
            changes[row * (size + 2) + column] += change * (1.0 - before);
            changes[row * (size + 2) + column + 1] += change * before;
        } else {
            add_edge(changes, size, from, to, weight);
        }
        from = to;
        from_parts = (cell, end);
    }
}

#[inline(never)]
fn add_edge(changes: &mut [f64], size: usize, from: Point, to: Point, weight: f64) {
    if from.y() == to.y() {
        return;
    }
    let (low, high, weight) = if from.y() < to.y() { (from, to, -weight) } else { (to, from, weight) };
    let slope = (high.x() - low.x()) / (high.y() - low.y());
    let x_at = |y: f64| (low.x() + slope * (y - low.y())).at_least(0.0).at_most(size as f64);
    for row in low.y() as usize..(high.y().ceil() as usize).min(size) {
        let bottom = low.y().at_least(row as f64);
        let top = high.y().at_most(row as f64 + 1.0);
        let a = x_at(bottom);
        let b = x_at(top);
        let (left, right) = if a < b { (a, b) } else { (b, a) };
        let first = left as usize;
        let last = right as usize;
        for column in first..=last {
            let enter = left.at_least(column as f64);
            let leave = right.at_most(column as f64 + 1.0);
            let part = if first == last { 1.0 } else { (leave - enter) / (right - left) };
            let change = weight * (top - bottom) * part;
            let before = (enter + leave) / 2.0 - column as f64;
            changes[row * (size + 2) + column] += change * (1.0 - before);
            changes[row * (size + 2) + column + 1] += change * before;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_covers_cells_exactly() {
        let ring = [Point::new(0.0, 0.0), Point::new(1.0, 0.0), Point::new(0.0, 0.5)];
        let grid = Grid::from_rings(2, 1.0, [(&ring[..], 4.0)].into_iter());
        assert_eq!(grid.cells, [4.0, 2.0, 1.0, 1.0]);
    }

    #[test]
    fn a_mass_is_kept_whole_even_in_a_corner() {
        let mut grid = Grid { size: 2, cells: vec![0.0; 4] };
        grid.add_mass(Point::new(1.0, 1.0), 1.0);
        grid.add_mass(Point::new(0.5, 0.25), 1.0);
        assert_eq!(grid.cells, [1.75, 1.75, 0.25, 4.25]);
    }
}
