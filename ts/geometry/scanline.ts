/** Fills polygons into a grid of cells, by scan lines. */

import { type Paths, pathStart } from "./paths.js";

/** Square cells, row after row. The first has its least x and y at `origin`. */
export interface CellGrid {
  cells: Uint8Array | Int32Array;
  columns: number;
  rows: number;
  origin: readonly [x: number, y: number];
  cellSize: number;
}

/** Sets to `value` the cells whose centres are inside the paths numbered in `rings`, by the even-odd rule. */
export function fillRings(grid: CellGrid, paths: Paths, rings: readonly number[], value: number): void {
  const { cells, columns, rows, origin, cellSize } = grid;
  const { coordinates } = paths;
  const perCell = 1 / cellSize;
  // Where edges cross the rows' centre lines, as row × (columns + 1) + column, so that one sort orders them all.
  const crossings: number[] = [];
  for (const ring of rings) {
    const start = 2 * pathStart(paths, ring);
    const end = 2 * paths.ends[ring];
    let y1 = (coordinates[start + 1] - origin[1]) * perCell;
    let row1 = Math.floor(y1 + 0.5);
    for (let i = start + 2; i < end; i += 2) {
      const y0 = y1;
      const row0 = row1;
      y1 = (coordinates[i + 1] - origin[1]) * perCell;
      row1 = Math.floor(y1 + 0.5);
      if (row0 === row1) continue;
      const x0 = (coordinates[i - 2] - origin[0]) * perCell;
      const slope = ((coordinates[i] - origin[0]) * perCell - x0) / (y1 - y0);
      const endRow = Math.min(rows, Math.max(row0, row1));
      for (let row = Math.max(0, Math.min(row0, row1)); row < endRow; row++) {
        const column = Math.round(x0 + (row + 0.5 - y0) * slope);
        crossings.push(row * (columns + 1) + Math.max(0, Math.min(columns, column)));
      }
    }
  }
  if (crossings.length === 0) return;
  const sorted = new Int32Array(crossings).sort();
  for (let i = 0; i < sorted.length; i += 2) {
    const row = Math.floor(sorted[i] / (columns + 1));
    cells.fill(value, sorted[i] - row, sorted[i + 1] - row);
  }
}
