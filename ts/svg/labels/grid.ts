/** The map as pixels, in which room for text is quick to find however many vertices there are. */

import { distanceTransform, STRAIGHT } from "../../geometry/distance-transform.js";
import { type CellGrid, fillRings } from "../../geometry/scanline.js";
import { HOLE, type Outlines } from "../outlines.js";

export const SEA = -1;
/** Off the grid, or under text that is already placed. */
export const TAKEN = -2;
/** Text keeps this many pixels from the sides. */
const EDGE = 4;

/** A rectangle by its centre and its half sides, turned clockwise by `angle` degrees. */
export interface TurnedBox {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
  angle: number;
}

export class LabelGrid {
  /** Each pixel's group (the first of the features that share a label), `SEA` or `TAKEN`. */
  readonly cells: Int32Array;

  /** Fills each feature's pixels with its entry in `groups`. The rows above `top` are taken. */
  constructor(
    readonly width: number,
    readonly height: number,
    top: number,
    outlines: Outlines,
    groups: number[],
  ) {
    this.cells = new Int32Array(width * height).fill(SEA);
    const grid: CellGrid = { cells: this.cells, columns: width, rows: height, origin: [0, 0], cellSize: 1 };
    const { kinds, owners } = outlines;
    let rings: number[] = [];
    kinds.forEach((kind, path) => {
      if (kind <= HOLE) rings.push(path);
      if (owners[path + 1] === owners[path]) return;
      fillRings(grid, outlines, rings, groups[owners[path]]);
      rings = [];
    });
    this.cells.fill(TAKEN, 0, top * width);
  }

  at(x: number, y: number): number {
    if (x < EDGE || y < 0 || x >= this.width - EDGE || y >= this.height) return TAKEN;
    return this.cells[Math.floor(y) * this.width + Math.floor(x)];
  }

  /** How many pixels each group has. */
  areas(groups: number): Uint32Array {
    const areas = new Uint32Array(groups);
    const { cells } = this;
    for (let cell = 0; cell < cells.length; cell++) if (cells[cell] >= 0) areas[cells[cell]]++;
    return areas;
  }

  /** Returns a function that says roughly how many pixels a cell is from its group's border. */
  clearances(): (cell: number) => number {
    const { cells, width } = this;
    const isBorderOrSea = new Uint8Array(cells.length).fill(1);
    for (let rowStart = width; rowStart < cells.length - width; rowStart += width) {
      for (let cell = rowStart + 1; cell < rowStart + width - 1; cell++) {
        const group = cells[cell];
        if (group < 0 || cells[cell - 1] !== group || cells[cell + 1] !== group) continue;
        if (cells[cell - width] === group && cells[cell + width] === group) isBorderOrSea[cell] = 0;
      }
    }
    const distances = distanceTransform(isBorderOrSea, width);
    return (cell) => 0.5 + distances[cell] / STRAIGHT;
  }

  /** Whether `test` holds for the pixels of a box, which are tried about `spacing` apart and from its ends inwards. */
  every(box: TurnedBox, spacing: number, test: (group: number, x: number, y: number) => boolean): boolean {
    const cos = Math.cos((box.angle * Math.PI) / 180);
    const sin = Math.sin((box.angle * Math.PI) / 180);
    const columns = Math.ceil((2 * box.halfWidth) / spacing) || 1;
    const rows = Math.ceil((2 * box.halfHeight) / spacing) || 1;
    for (let column = 0; column <= columns; column++) {
      const along = (column % 2 ? 1 : -1) * (1 - (2 * (column >> 1)) / columns) * box.halfWidth;
      for (let row = 0; row <= rows; row++) {
        const across = ((2 * row) / rows - 1) * box.halfHeight;
        const x = box.x + along * cos - across * sin;
        const y = box.y + along * sin + across * cos;
        if (!test(this.at(x, y), x, y)) return false;
      }
    }
    return true;
  }

  take(box: TurnedBox): void {
    this.every(box, 0.7, (group, x, y) => {
      if (group !== TAKEN) this.cells[Math.floor(y) * this.width + Math.floor(x)] = TAKEN;
      return true;
    });
  }
}
