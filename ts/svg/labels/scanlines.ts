/** A shape as the stretches of evenly spaced rows that lie inside it. Room for a line of text is quick to find in that. */

import { type Bounds, pathStart, sum } from "../../geometry/paths.js";
import { specimenOf } from "../../specimen.js";
import { HOLE, type MeasuredOutlines, noOutlines } from "../outlines.js";

/** Stretches that are closer than this many pixels are one, so that two rings with a shared border make one shape. */
const SEAM = 0.3;
/** Numbers are sorted faster by insertion than by a call of `sort`, until they have moved this many places each. */
const MOST_MOVES = 6;

/** A level rectangle by its centre and its half sides. */
export interface LevelBox {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

/** The left and right end of each stretch, from left to right. */
export type Spans = readonly number[];
const NO_SPANS: Spans = [];

export class Scanlines {
  static readonly specimen: Scanlines = /* @__PURE__ */ specimenOf(
    () => new Scanlines(noOutlines(), [], [0, 0.5, 1, 1], 0.5, 1),
  );

  readonly count: number;
  /** For each row, the index of its first stretch. The last entry is the number of stretches. */
  readonly starts: Int32Array;
  /** The ends of the stretches, row by row and from left to right. */
  readonly lefts: Float64Array;
  readonly rights: Float64Array;
  /** For each row, the length of all its stretches. Most tries of a label are ruled out by this alone. */
  private readonly lengths: Float64Array;
  private readonly top: number;
  private readonly cos: number;
  private readonly sin: number;

  /**
   * The union of some rings, within `bounds`, in rows that are `step` pixels apart. With an `angle`, the shape is turned
   * back by that many degrees, so that text at that angle is level in it. `bounds` are those after turning.
   */
  constructor(
    outlines: MeasuredOutlines,
    rings: readonly number[],
    bounds: Bounds,
    readonly step: number,
    angle = 0,
  ) {
    this.top = bounds[1];
    this.cos = Math.cos((angle * Math.PI) / 180);
    this.sin = Math.sin((angle * Math.PI) / 180);
    const count = Math.max(0, Math.ceil((bounds[3] - bounds[1]) / step));
    this.count = count;
    // Arrays share their buffers, since a small shape takes less time to scan than a buffer takes to allocate.
    const byRow = new ArrayBuffer(20 * count + 4);
    this.lengths = new Float64Array(byRow, 0, count);
    const written = new Int32Array(byRow, 8 * count, 2 * count);
    this.starts = new Int32Array(byRow, 16 * count, count + 1);
    for (let i = 0; i < rings.length; i++) this.countEntries(outlines, rings[i]);
    accumulate(this.starts);
    const entries = this.starts[count];
    const byEntry = new ArrayBuffer(16 * entries);
    this.lefts = new Float64Array(byEntry, 0, entries);
    this.rights = new Float64Array(byEntry, 8 * entries, entries);
    for (let i = 0; i < rings.length; i++) this.cross(outlines, rings[i], written);
    this.starts[count] = this.merge(bounds[0], bounds[2]);
  }

  /** Counts in `starts[row + 1]`. A row enters a ring as often as the ring crosses it downward. */
  private countEntries(outlines: MeasuredOutlines, ring: number): void {
    const { coordinates } = outlines;
    const { starts, count, top, step, cos, sin } = this;
    const end = 2 * outlines.ends[ring];
    let row = count;
    for (let i = 2 * pathStart(outlines, ring); i < end; i += 2) {
      // The height in rows, such that each row's centre line is at a whole number.
      const y = (coordinates[i + 1] * cos - coordinates[i] * sin - top) / step - 0.5;
      const next = y > count ? count : y > 0 ? Math.ceil(y) | 0 : 0;
      while (row < next) starts[++row]++;
      row = next;
    }
  }

  /** Puts where rows enter a ring in `lefts`, and where they leave it in `rights`. `written` counts both, by row. */
  private cross(outlines: MeasuredOutlines, ring: number, written: Int32Array): void {
    const { coordinates, ends, kinds, measures } = outlines;
    const { starts, lefts, rights, count, top, step, cos, sin } = this;
    const start = 2 * pathStart(outlines, ring);
    const end = 2 * ends[ring];
    const entersGoingUp = measures[ring].area > 0 !== (kinds[ring] === HOLE);
    let lastY = 0;
    let lastRow = 0;
    for (let i = start; i < end; i += 2) {
      const y = (coordinates[i + 1] * cos - coordinates[i] * sin - top) / step - 0.5;
      const nextRow = y > count ? count : y > 0 ? Math.ceil(y) | 0 : 0;
      if (nextRow !== lastRow && i > start) {
        const lastX = coordinates[i - 2] * cos + coordinates[i - 1] * sin;
        const dx = coordinates[i] * cos + coordinates[i + 1] * sin - lastX;
        const isUp = nextRow < lastRow;
        const side = isUp === entersGoingUp ? 0 : 1;
        const crossings = side === 0 ? lefts : rights;
        for (let row = isUp ? nextRow : lastRow, endRow = isUp ? lastRow : nextRow; row < endRow; row++) {
          crossings[starts[row] + written[2 * row + side]++] = lastX + ((row - lastY) * dx) / (y - lastY);
        }
      }
      lastY = y;
      lastRow = nextRow;
    }
  }

  /** Turns each row's crossings into its stretches between `leftmost` and `rightmost`, in place. Returns their number. */
  private merge(leftmost: number, rightmost: number): number {
    const { starts, lefts, rights, lengths, count } = this;
    let kept = 0;
    for (let row = 0; row < count; row++) {
      const start = starts[row];
      const end = starts[row + 1];
      if (end - start > 1) {
        sortPart(lefts, start, end);
        sortPart(rights, start, end);
      }
      const first = kept;
      starts[row] = first;
      for (let i = start; i < end; i++) {
        const left = Math.max(lefts[i], leftmost);
        const right = Math.min(rights[i], rightmost);
        if (!(left < right)) continue;
        if (kept === first || left >= rights[kept - 1] + SEAM) lefts[kept++] = left;
        rights[kept - 1] = right;
      }
      for (let i = first; i < kept; i++) lengths[row] += rights[i] - lefts[i];
    }
    return kept;
  }

  rowAt(y: number): number {
    return Math.floor((y - this.top) / this.step);
  }

  yOf(row: number): number {
    return this.top + (row + 0.5) * this.step;
  }

  area(): number {
    return this.step * sum(this.lengths);
  }

  /** The share of a box that lies in the shape. */
  cover({ x, y, halfWidth, halfHeight }: LevelBox): number {
    const { starts, lefts, rights } = this;
    const first = this.rowAt(y - halfHeight);
    const last = this.rowAt(y + halfHeight);
    const whole = 2 * halfWidth * (last - first + 1);
    const endRow = clamp(last + 1, this.count);
    const left = x - halfWidth;
    const right = x + halfWidth;
    let length = 0;
    for (let row = clamp(first, this.count); row < endRow; row++) {
      for (let i = starts[row], end = starts[row + 1]; i < end && lefts[i] < right; i++) {
        if (rights[i] > left) length += Math.min(rights[i], right) - Math.max(lefts[i], left);
      }
    }
    return length / whole;
  }

  /** Whether any of a box lies in the shape. */
  touches({ x, y, halfWidth, halfHeight }: LevelBox): boolean {
    const left = x - halfWidth;
    const right = x + halfWidth;
    // Most boxes that touch it do so on their middle row.
    if (this.meets(this.rowAt(y), left, right)) return true;
    for (let row = this.rowAt(y - halfHeight), last = this.rowAt(y + halfHeight); row <= last; row++) {
      if (this.meets(row, left, right)) return true;
    }
    return false;
  }

  private meets(row: number, left: number, right: number): boolean {
    if (row < 0 || row >= this.count) return false;
    const { starts, rights } = this;
    const end = starts[row + 1];
    let i = starts[row];
    while (i < end && rights[i] <= left) i++;
    return i < end && this.lefts[i] < right;
  }

  /** No less than the `cover` of a box, wherever it is moved to the left or to the right. */
  mostCover({ y, halfWidth, halfHeight }: LevelBox): number {
    const first = this.rowAt(y - halfHeight);
    const last = this.rowAt(y + halfHeight);
    const endRow = clamp(last + 1, this.count);
    let length = 0;
    for (let row = clamp(first, this.count); row < endRow; row++) length += Math.min(this.lengths[row], 2 * halfWidth);
    return length / (2 * halfWidth * (last - first + 1));
  }

  /** Whether enough rows on end are long enough for a box. If not, it fits nowhere. */
  mayHold({ halfWidth, halfHeight }: LevelBox): boolean {
    const { lengths, count } = this;
    const needed = Math.ceil((2 * halfHeight) / this.step);
    for (let row = 0, run = 0; row < count; row++) {
      run = lengths[row] >= 2 * halfWidth ? run + 1 : 0;
      if (run >= needed) return true;
    }
    return false;
  }

  /**
   * Whether a box that is turned by `angle` degrees, not 0, may fit between the outer ends of the rows. If not, it fits
   * nowhere, and the shape need not be scanned at that angle.
   */
  mayHoldTurned(box: LevelBox, angle: number): boolean {
    const { starts, lefts, rights, count, step } = this;
    const cos = Math.cos((angle * Math.PI) / 180);
    const sin = Math.sin((angle * Math.PI) / 180);
    // Here the box is centred on a row, up to half a step from its true place. A turned scan also lets it stick out by
    // half a step above and below.
    const halfWidth = box.halfWidth - (step / 2) * Math.abs(sin);
    const halfHeight = box.halfHeight - (step / 2) * (1 + Math.abs(cos));
    if (halfWidth <= 0 || halfHeight <= 0) return true;
    const reach = Math.floor((halfWidth * Math.abs(sin) + halfHeight * Math.abs(cos)) / step);
    if (2 * reach >= count) return false;
    // The box's right end on each of its rows, from its centre. Its left ends are the same, negated and upside down.
    const ends: number[] = [];
    for (let offset = -reach; offset <= reach; offset++) {
      const dy = offset * step;
      const onShortSide = halfWidth / Math.abs(cos) - (dy * sin) / cos;
      const onLongSide = halfHeight / Math.abs(sin) + (dy * cos) / sin;
      ends.push(Math.min(onShortSide, onLongSide));
    }
    for (let first = 0; first + ends.length <= count; first++) {
      // Where the centre may be.
      let leftmost = -Infinity;
      let rightmost = Infinity;
      for (let i = 0; i < ends.length && leftmost <= rightmost; i++) {
        const start = starts[first + i];
        const end = starts[first + i + 1];
        leftmost = start === end ? Infinity : Math.max(leftmost, lefts[start] + ends[ends.length - 1 - i]);
        rightmost = start === end ? -Infinity : Math.min(rightmost, rights[end - 1] - ends[i]);
      }
      if (leftmost <= rightmost) return true;
    }
    return false;
  }

  /** The distance from a point on a row to the shape's edge, or 0 outside it. It stops once that is `tooLittle`. */
  clearance(x: number, row: number, tooLittle: number): number {
    let least = Infinity;
    for (let offset = 0; offset * this.step < least && least > tooLittle; offset++) {
      const across = Math.min(this.slack(x, row - offset), this.slack(x, row + offset));
      const down = offset * this.step;
      least = Math.min(least, Math.sqrt(across * across + down * down));
    }
    return least;
  }

  /** How far a point is from the nearer end of its stretch. */
  private slack(x: number, row: number): number {
    if (row < 0 || row >= this.count) return 0;
    const { starts, lefts, rights } = this;
    for (let i = starts[row], end = starts[row + 1]; i < end; i++) {
      if (x <= rights[i]) return Math.max(0, Math.min(x - lefts[i], rights[i] - x));
    }
    return 0;
  }

  /** The stretches of at least `width`, which is above 0, that all rows from `first` to `last` have in common. */
  common(first: number, last: number, width: number): Spans {
    if (first < 0 || last >= this.count || this.lengths[first] < width || this.lengths[last] < width) return NO_SPANS;
    const { starts, lefts, rights } = this;
    let spans = NO_SPANS;
    // Each turn of the loop finds the first stretch from `from` on, or moves `from` to the right.
    for (let from = lefts[starts[first]]; ; ) {
      let left = from;
      let right = Infinity;
      for (let row = first; row <= last && right - left >= width; row++) {
        let i = starts[row];
        while (i < starts[row + 1] && rights[i] - Math.max(left, lefts[i]) < width) i++;
        if (i === starts[row + 1]) return spans;
        left = Math.max(left, lefts[i]);
        right = Math.min(right, rights[i]);
      }
      const fits = right - left >= width;
      if (fits) spans = [...spans, left, right];
      from = fits ? right : left;
    }
  }
}

/** A whole number, kept from 0 to `most`. */
const clamp = (value: number, most: number): number => (value > most ? most : value > 0 ? value | 0 : 0);

/** Makes each number the sum of those up to it. */
function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

function sortPart(values: Float64Array, start: number, end: number): void {
  let movesLeft = MOST_MOVES * (end - start);
  for (let i = start + 1; i < end && movesLeft >= 0; i++) {
    const value = values[i];
    let at = i;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
    movesLeft -= i - at;
  }
  if (movesLeft < 0) values.subarray(start, end).sort();
}
