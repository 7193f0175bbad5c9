import type { Paths } from "../geometry/paths.js";

/** Mean densities over the unit square: `size` rows of `size` cells, the lowest row first. */
export interface Grid {
  /** A power of two, 32 or more. */
  size: number;
  cells: Float32Array;
}

/** `background`, plus each ring's weight where it runs counter-clockwise, with exact cell coverage. */
export function rasterise(rings: Paths, weights: ArrayLike<number>, background: number, size: number): Grid {
  // An edge records how the sum changes from left to right; a running total then fills the rows.
  const changes = new Float64Array(size * (size + 2));
  const at = (index: number): number => Math.max(0, Math.min(1, rings.coordinates[index])) * size;
  for (let ring = 0, start = 0; ring < rings.ends.length; start = rings.ends[ring++]) {
    for (let i = 2 * start + 2; i < 2 * rings.ends[ring] && weights[ring] !== 0; i += 2) {
      if (at(i - 1) < at(i + 1)) addEdge(changes, size, at(i - 2), at(i - 1), at(i), at(i + 1), -weights[ring]);
      else addEdge(changes, size, at(i), at(i + 1), at(i - 2), at(i - 1), weights[ring]);
    }
  }
  const cells = new Float32Array(size * size);
  for (let row = 0; row < size; row++) {
    let total = background;
    for (let column = 0; column < size; column++) {
      total += changes[row * (size + 2) + column];
      cells[row * size + column] = total;
    }
  }
  return { size, cells };
}

/** An edge from its lower end to its upper. */
function addEdge(
  changes: Float64Array,
  size: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  weight: number,
): void {
  if (y0 === y1) return;
  const slope = (x1 - x0) / (y1 - y0);
  for (let row = Math.floor(y0); row < y1; row++) {
    const bottom = Math.max(y0, row);
    const top = Math.min(y1, row + 1);
    const a = Math.max(0, x0 + slope * (bottom - y0));
    const b = Math.max(0, x0 + slope * (top - y0));
    const [left, right] = a < b ? [a, b] : [b, a];
    for (let column = Math.floor(left); column <= right; column++) {
      const enter = Math.max(left, column);
      const leave = Math.min(right, column + 1);
      const change = weight * (top - bottom) * (left === right ? 1 : (leave - enter) / (right - left));
      const before = (enter + leave) / 2 - column;
      changes[row * (size + 2) + column] += change * (1 - before);
      changes[row * (size + 2) + column + 1] += change * before;
    }
  }
}
