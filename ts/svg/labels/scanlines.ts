/** A shape as the stretches of evenly spaced rows that lie inside it. Room for a line of text is quick to find in that. */

import { type Bounds, pathStart, planarArea } from "../../geometry/paths.js";
import { HOLE, type Outlines } from "../outlines.js";

/** Stretches that are closer than this many pixels are one, so that two rings with a shared border make one shape. */
const SEAM = 0.3;

/** A level rectangle by its centre and its half sides. */
export interface LevelBox {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

/** The left and right end of each stretch of a row, from left to right. */
export type Spans = readonly number[];
const NO_SPANS: Spans = [];

function hasStretch(spans: Spans, width: number): boolean {
  for (let i = 0; i < spans.length; i += 2) if (spans[i + 1] - spans[i] >= width) return true;
  return false;
}

export class Scanlines {
  readonly count: number;
  /** For each row, where it enters a ring and where it leaves one. They are sorted only if the row is asked for. */
  private readonly entries: number[][];
  private readonly exits: number[][];
  private readonly rows: Spans[];

  /**
   * The union of some rings, within `bounds`, in rows that are `step` pixels apart. With an `angle`, the shape is turned
   * back by that many degrees, so that text at that angle is level in it. `bounds` are those after turning.
   */
  constructor(
    outlines: Outlines,
    rings: readonly number[],
    private readonly bounds: Bounds,
    readonly step: number,
    angle = 0,
  ) {
    this.count = Math.max(0, Math.ceil((bounds[3] - bounds[1]) / step));
    this.entries = new Array(this.count);
    this.exits = new Array(this.count);
    this.rows = new Array(this.count);
    for (const ring of rings) this.cross(outlines, ring, (angle * Math.PI) / 180);
  }

  private cross(outlines: Outlines, ring: number, radians: number): void {
    const { coordinates, ends, kinds } = outlines;
    const { entries, exits, count, step } = this;
    const cos = Math.cos(radians);
    const sin = Math.sin(radians);
    const top = this.bounds[1];
    const start = pathStart(outlines, ring);
    const entersGoingUp = planarArea(coordinates, start, ends[ring]) > 0 !== (kinds[ring] === HOLE);
    let lastX = 0;
    let lastY = 0;
    for (let i = start; i < ends[ring]; i++) {
      const x = coordinates[2 * i] * cos + coordinates[2 * i + 1] * sin;
      // In rows, such that each row's centre line is at a whole number.
      const y = (coordinates[2 * i + 1] * cos - coordinates[2 * i] * sin - top) / step - 0.5;
      const crossings = y < lastY === entersGoingUp ? entries : exits;
      const endRow = i === start ? 0 : Math.min(count, Math.ceil(Math.max(y, lastY)));
      for (let row = Math.max(0, Math.ceil(Math.min(y, lastY))); row < endRow; row++) {
        crossings[row] ??= [];
        crossings[row].push(lastX + ((row - lastY) * (x - lastX)) / (y - lastY));
      }
      lastX = x;
      lastY = y;
    }
  }

  rowAt(y: number): number {
    return Math.floor((y - this.bounds[1]) / this.step);
  }

  yOf(row: number): number {
    return this.bounds[1] + (row + 0.5) * this.step;
  }

  spans(row: number): Spans {
    if (row < 0 || row >= this.count) return NO_SPANS;
    this.rows[row] ??= this.merge(this.entries[row], this.exits[row]);
    return this.rows[row];
  }

  private merge(entries: number[] = [], exits: number[] = []): Spans {
    entries.sort((a, b) => a - b);
    exits.sort((a, b) => a - b);
    const spans: number[] = [];
    for (let i = 0; i < exits.length; i++) {
      const left = Math.max(entries[i], this.bounds[0]);
      const right = Math.min(exits[i], this.bounds[2]);
      if (!(left < right)) continue;
      if (spans.length > 0 && left < spans[spans.length - 1] + SEAM) spans[spans.length - 1] = right;
      else spans.push(left, right);
    }
    return spans;
  }

  /** The share of a box that lies in the shape. It stops counting once that is above `enough`. */
  cover({ x, y, halfWidth, halfHeight }: LevelBox, enough = 1): number {
    const first = this.rowAt(y - halfHeight);
    const last = this.rowAt(y + halfHeight);
    const whole = 2 * halfWidth * (last - first + 1);
    let length = 0;
    for (let row = first; row <= last && length <= enough * whole; row++) {
      const spans = this.spans(row);
      for (let i = 0; i < spans.length && spans[i] < x + halfWidth; i += 2) {
        length += Math.max(0, Math.min(spans[i + 1], x + halfWidth) - Math.max(spans[i], x - halfWidth));
      }
    }
    return length / whole;
  }

  /** The distance from a point on a row to the shape's edge, or 0 outside it. */
  clearance(x: number, row: number): number {
    let least = Infinity;
    for (let offset = 0; offset * this.step < least; offset++) {
      const across = Math.min(this.slack(x, row - offset), this.slack(x, row + offset));
      least = Math.min(least, Math.sqrt(across ** 2 + (offset * this.step) ** 2));
    }
    return least;
  }

  /** How far a point is from the nearer end of its stretch. */
  private slack(x: number, row: number): number {
    const spans = this.spans(row);
    for (let i = 0; i < spans.length; i += 2) {
      if (x <= spans[i + 1]) return Math.max(0, Math.min(x - spans[i], spans[i + 1] - x));
    }
    return 0;
  }

  /** The stretches of at least `width` that all rows from `first` to `last` have in common. */
  common(first: number, last: number, width: number): Spans {
    // Most tries fail, and are ruled out here without making any list.
    if (!hasStretch(this.spans(first), width) || !hasStretch(this.spans(last), width)) return NO_SPANS;
    let shared: Spans = this.spans(last);
    for (let row = first; row < Math.max(last, first + 1) && shared.length > 0; row++) {
      const spans = this.spans(row);
      const kept: number[] = [];
      for (let i = 0; i < shared.length; i += 2) {
        for (let k = 0; k < spans.length; k += 2) {
          const left = Math.max(shared[i], spans[k]);
          const right = Math.min(shared[i + 1], spans[k + 1]);
          if (right - left >= width) kept.push(left, right);
        }
      }
      shared = kept;
    }
    return shared;
  }
}
