/** A coarse grid of the page that knows which cells are taken. */

import { type Bounds, type Paths, pathStart } from "../geometry/paths.js";

/** The lengths of a step to the next cell and of a diagonal one. */
export const STRAIGHT = 5;
const DIAGONAL = 7;

export class Occupancy {
  readonly columns: number;
  readonly rows: number;
  private readonly taken: Uint8Array;
  /** A summed-area table of `taken`. */
  private readonly sums: Int32Array;

  constructor(
    readonly bounds: Bounds,
    readonly cell: number,
  ) {
    this.columns = Math.ceil((bounds[2] - bounds[0]) / cell);
    this.rows = Math.ceil((bounds[3] - bounds[1]) / cell);
    this.taken = new Uint8Array(this.columns * this.rows);
    this.sums = new Int32Array((this.columns + 1) * (this.rows + 1));
  }

  /** Takes the cells along a segment, and those that a ring's inside has its middle in. */
  takePaths(paths: Paths, isShell: (path: number) => boolean): void {
    const { coordinates } = paths;
    const { columns, rows, cell, bounds } = this;
    // Where a shell's edges cross the middle of a row, in their direction. A running total then fills it.
    const windings = new Int32Array(columns * rows);
    paths.ends.forEach((end, path) => {
      if (!isShell(path)) return;
      const start = 2 * pathStart(paths, path);
      const crossings = [] as number[];
      let twiceArea = 0;
      for (let i = start + 2; i < 2 * end; i += 2) {
        const x0 = (coordinates[i - 2] - bounds[0]) / cell;
        const y0 = (coordinates[i - 1] - bounds[1]) / cell;
        const x1 = (coordinates[i] - bounds[0]) / cell;
        const y1 = (coordinates[i + 1] - bounds[1]) / cell;
        twiceArea += (x0 - x1) * (y0 + y1);
        if (i > start + 2 && Math.floor(x0) === Math.floor(x1) && Math.floor(2 * y0) === Math.floor(2 * y1)) continue;
        this.takeInCells(x0, y0, x1, y1);
        for (
          let row = Math.max(0, Math.round(Math.min(y0, y1)));
          row < Math.min(rows, Math.round(Math.max(y0, y1)));
          row++
        ) {
          const column = Math.max(0, Math.round(x0 + ((row + 0.5 - y0) / (y1 - y0)) * (x1 - x0)));
          if (column < columns) crossings.push(row * columns + column, y1 > y0 ? -1 : 1);
        }
      }
      for (let k = 0; k < crossings.length; k += 2)
        windings[crossings[k]] += twiceArea < 0 ? -crossings[k + 1] : crossings[k + 1];
    });
    for (let index = 0, winding = 0; index < windings.length; index++) {
      winding = (index % columns === 0 ? 0 : winding) + windings[index];
      if (winding !== 0) this.taken[index] = 1;
    }
  }

  /** Takes the cells that each point passes on its way to its place in the other list. */
  takeTracks(from: Float64Array, to: Float64Array): void {
    const inCells = (points: Float64Array, i: number): number => (points[i] - this.bounds[i & 1]) / this.cell;
    for (let i = 0; i < from.length; i += 2)
      this.takeInCells(inCells(from, i), inCells(from, i + 1), inCells(to, i), inCells(to, i + 1));
  }

  takeCells(column: number, row: number, width: number, height: number): void {
    for (let y = row; y < row + height; y++)
      this.taken.fill(1, y * this.columns + column, y * this.columns + column + width);
  }

  /** Readies `isFree` after cells were taken. */
  tally(): void {
    const { columns, rows, sums, taken } = this;
    for (let row = 0; row < rows; row++) {
      for (let column = 0, inRow = 0; column < columns; column++) {
        inRow += taken[row * columns + column];
        sums[(row + 1) * (columns + 1) + column + 1] = sums[row * (columns + 1) + column + 1] + inRow;
      }
    }
  }

  isFree(column: number, row: number, width: number, height: number): boolean {
    const low = row * (this.columns + 1) + column;
    const high = low + height * (this.columns + 1);
    return this.sums[high + width] - this.sums[high] === this.sums[low + width] - this.sums[low];
  }

  /** Roughly how far each cell is from a taken one, with `STRAIGHT` to a cell, by two chamfer sweeps. */
  distances(): Int32Array {
    const { columns, rows, taken } = this;
    const distances = new Int32Array(taken.length);
    for (let index = 0; index < taken.length; index++) distances[index] = taken[index] ? 0 : STRAIGHT * taken.length;
    for (let step = 1; step >= -1; step -= 2) {
      for (let row = 1; row < rows; row++) {
        let index = step > 0 ? row * columns + 1 : (rows - row) * columns - 2;
        for (let left = columns - 2; left > 0; left--, index += step) {
          const before = index - step * columns;
          const straight = Math.min(distances[index - step], distances[before]) + STRAIGHT;
          const diagonal = Math.min(distances[before - 1], distances[before + 1]) + DIAGONAL;
          distances[index] = Math.min(distances[index], straight, diagonal);
        }
      }
    }
    return distances;
  }

  private takeInCells(x0: number, y0: number, x1: number, y1: number): void {
    const steps = Math.min(Math.ceil(2 * (Math.abs(x1 - x0) + Math.abs(y1 - y0))), 100_000) || 1;
    for (let step = 1; step <= steps; step++) {
      const x = x0 + ((x1 - x0) * step) / steps;
      const y = y0 + ((y1 - y0) * step) / steps;
      if (x >= 0 && y >= 0 && x < this.columns && y < this.rows)
        this.taken[Math.floor(y) * this.columns + Math.floor(x)] = 1;
    }
  }
}
