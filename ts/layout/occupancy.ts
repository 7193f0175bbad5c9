/** A coarse grid of the page that knows which cells are taken. */

import { distanceTransform } from "../geometry/distance-transform.js";
import { type Bounds, type Paths, pointsOfPath } from "../geometry/paths.js";
import { type CellGrid, fillRings } from "../geometry/scanline.js";
import { specimenOf } from "../specimen.js";

export { STRAIGHT } from "../geometry/distance-transform.js";

export class Occupancy {
  static readonly specimen: Occupancy = /* @__PURE__ */ specimenOf(() => new Occupancy([0, 0, 1, 1], 0.5));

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

  /** Takes the cells that a shell passes through or encloses. */
  takePaths(paths: Paths, isShell: (path: number) => boolean): void {
    const { taken, columns, rows, cell, bounds } = this;
    const grid: CellGrid = { cells: taken, columns, rows, origin: [bounds[0], bounds[1]], cellSize: cell };
    for (let path = 0; path < paths.ends.length; path++) {
      if (!isShell(path)) continue;
      fillRings(grid, paths, [path], 1);
      this.takeRing(pointsOfPath(paths, path));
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

  /** Must be called between taking cells and asking `isFree`. */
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

  /** Roughly how far each cell is from a taken one, with `STRAIGHT` to a cell. */
  distances(): Int32Array {
    return distanceTransform(this.taken, this.columns);
  }

  private takeRing(ring: Float64Array): void {
    const { cell, bounds } = this;
    let x1 = (ring[0] - bounds[0]) / cell;
    let y1 = (ring[1] - bounds[1]) / cell;
    for (let i = 2; i < ring.length; i += 2) {
      const x0 = x1;
      const y0 = y1;
      x1 = (ring[i] - bounds[0]) / cell;
      y1 = (ring[i + 1] - bounds[1]) / cell;
      const staysInCell = Math.floor(x0) === Math.floor(x1) && Math.floor(y0) === Math.floor(y1);
      if (i === 2 || !staysInCell) this.takeInCells(x0, y0, x1, y1);
    }
  }

  /** Takes the cells along a segment whose coordinates are counted in cells. */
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
