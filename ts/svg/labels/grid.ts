/** The map as pixels, in which room for text is quick to find however many vertices there are. */

import { pathStart } from "../../geometry/paths.js";
import { HOLE, type Outlines } from "../outlines.js";

export const SEA = -1;
/** Off the grid, or under text that is already placed. */
export const TAKEN = -2;
/** Text keeps this many pixels from the sides. */
const EDGE = 4;

/** A rectangle by its centre and its half sides, turned clockwise by `angle` degrees. */
export interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
  angle: number;
}

export class LabelGrid {
  /** Each pixel's group (the first of the features that share a label), `SEA` or `TAKEN`. */
  readonly cells: Int32Array;

  /** The rows above `top` are taken. */
  constructor(
    readonly width: number,
    readonly height: number,
    top: number,
  ) {
    this.cells = new Int32Array(width * height).fill(SEA).fill(TAKEN, 0, top * width);
  }

  at(x: number, y: number): number {
    if (x < EDGE || y < 0 || x >= this.width - EDGE || y >= this.height) return TAKEN;
    return this.cells[Math.floor(y) * this.width + Math.floor(x)];
  }

  /** Fills each feature by the even-odd rule, within the rows from `top` up to `bottom`. */
  paint(outlines: Outlines, groups: number[], top: number, bottom: number): void {
    const { coordinates: xy, ends, kinds, owners } = outlines;
    const stride = this.width + 1;
    let crossings: number[] = [];
    ends.forEach((end, path) => {
      for (let i = 2 * pathStart(outlines, path) + 2; kinds[path] <= HOLE && i < 2 * end; i += 2) {
        const last = Math.min(bottom, Math.round(Math.max(xy[i - 1], xy[i + 1])));
        for (let row = Math.max(top, Math.round(Math.min(xy[i - 1], xy[i + 1]))); row < last; row++) {
          const x = xy[i] + ((row + 0.5 - xy[i + 1]) * (xy[i - 2] - xy[i])) / (xy[i - 1] - xy[i + 1]);
          crossings.push(row * stride + Math.max(0, Math.min(this.width, Math.round(x))));
        }
      }
      if (owners[path + 1] === owners[path]) return;
      const sorted = Int32Array.from(crossings).sort();
      for (let i = 0; i < sorted.length; i += 2) {
        const row = Math.floor(sorted[i] / stride);
        this.cells.fill(groups[owners[path]], sorted[i] - row, sorted[i + 1] - row);
      }
      crossings = [];
    });
  }

  /** How many pixels each group has. */
  areas(groups: number): Uint32Array {
    const areas = new Uint32Array(groups);
    const { cells } = this;
    for (let cell = 0; cell < cells.length; cell++) if (cells[cell] >= 0) areas[cells[cell]]++;
    return areas;
  }

  /** For each pixel, about how far the nearest one of another group is, by two sweeps. */
  clearances(): Float32Array {
    const { cells, width } = this;
    const distances = new Float32Array(cells.length).fill(Infinity);
    for (const way of [1, -1]) {
      const offsets = [-way, -way * width, -way * width - 1, -way * width + 1];
      for (let cell = way > 0 ? 0 : cells.length - 1; cell >= 0 && cell < cells.length; cell += way) {
        for (let k = 0; k < 4 && cells[cell] >= 0; k++) {
          const other = cell + offsets[k];
          const distance = cells[other] === cells[cell] ? distances[other] + (k < 2 ? 1 : Math.SQRT2) : 0.5;
          if (distance < distances[cell]) distances[cell] = distance;
        }
      }
    }
    return distances;
  }

  /** Whether `test` holds for the pixels of a box, which are tried about `spacing` apart and from its ends inwards. */
  every(box: Box, spacing: number, test: (group: number, x: number, y: number) => boolean): boolean {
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

  take(box: Box): void {
    this.every(box, 0.7, (group, x, y) => {
      if (group !== TAKEN) this.cells[Math.floor(y) * this.width + Math.floor(x)] = TAKEN;
      return true;
    });
  }
}
