/**
 * Drops the points that a picture is too small to show.
 *
 * Douglas and Peucker's method runs between the places where borders meet. If one side of a border keeps a point,
 * the other keeps it too, with the same digits, so neighbours still meet exactly.
 */

import { pathStart } from "../geometry/paths.js";
import { specimenOf } from "../specimen.js";
import { firstVisits, HOLE, nearestWhole, type Outlines } from "./outlines.js";
import type { Placement } from "./tiles.js";

/** How far a thinned outline may stray, in pixels. */
const TOLERANCE = 0.25;
/** A ring strays by at most this share of its area over its perimeter, so that tiny and thin rings stay visible. */
const RING_TOLERANCE = 0.6;
/** The steps in one pixel, for each number of decimals. */
const STEPS = [1, 10, 100, 1000];

/** For each point, the decimals that it needs, or 0 if it can go. */
export type Digits = Uint8Array;

/**
 * `versions` have the same points in different positions, and a point is kept if any version needs it.
 * Coordinates will be multiplied by `scale` when written, and the picture enlarged by `zoom` when shown.
 * Detail smaller than `finest` is dropped even from tiny rings.
 */
export function neededDigits(versions: Outlines[], scale: number, zoom: number, finest = 0): Digits {
  const firsts = firstVisits(versions[0].coordinates);
  const isJunction = junctions(versions[0], firsts);
  const digits = new Uint8Array(firsts.length);
  for (const outlines of versions) {
    const thinner = new Thinner(outlines.coordinates, firsts, isJunction, digits);
    outlines.ends.forEach((end, path) => {
      const start = pathStart(outlines, path);
      const thickness = outlines.kinds[path] <= HOLE ? thicknessOf(outlines.coordinates, start, end) : Infinity;
      const allowed = Math.max(finest, Math.min(TOLERANCE / (scale * zoom), RING_TOLERANCE * thickness));
      const decimals = Math.max(
        1,
        Math.min(STEPS.length - 1, Math.ceil(-Math.log10(Math.min(scale * thickness, 0.5 / zoom)))),
      );
      thinner.thinPath(start, end, allowed, decimals);
    });
  }
  copyFromFirsts(digits, firsts);
  return digits;
}

function copyFromFirsts(digits: Digits, firsts: Uint32Array): void {
  for (let point = 0; point < digits.length; point++) digits[point] = digits[firsts[point]];
}

/** Marks the ends of paths, and the places where two paths separate. */
function junctions(outlines: Outlines, firsts: Uint32Array): Uint8Array {
  const isJunction = new Uint8Array(firsts.length);
  outlines.ends.forEach((end, path) => {
    const start = pathStart(outlines, path);
    if (start < end) markJunctions(firsts, start, end, isJunction);
  });
  return isJunction;
}

function markJunctions(firsts: Uint32Array, start: number, end: number, isJunction: Uint8Array): void {
  isJunction[firsts[start]] = 1;
  isJunction[firsts[end - 1]] = 1;
  for (let i = start + 1; i < end - 1; i++) {
    const first = firsts[i];
    if (first === i || isJunction[first]) continue;
    const before = firsts[first - 1];
    const after = firsts[first + 1];
    const isAgainst = firsts[i - 1] === after && firsts[i + 1] === before;
    if (!isAgainst && (firsts[i - 1] !== before || firsts[i + 1] !== after)) isJunction[first] = 1;
  }
}

/** A ring's area over its perimeter. */
function thicknessOf(coordinates: Float64Array, start: number, end: number): number {
  // Measured from the first point, so that a small ring far from the origin keeps its digits.
  const x0 = coordinates[2 * start];
  const y0 = coordinates[2 * start + 1];
  let lastX = 0;
  let lastY = 0;
  let twiceArea = 0;
  let perimeter = 0;
  for (let i = 2 * start + 2, stop = 2 * end; i < stop; i += 2) {
    const x = coordinates[i] - x0;
    const y = coordinates[i + 1] - y0;
    const dx = x - lastX;
    const dy = y - lastY;
    twiceArea += lastX * y - x * lastY;
    perimeter += Math.sqrt(dx * dx + dy * dy);
    lastX = x;
    lastY = y;
  }
  return Math.abs(twiceArea / 2) / perimeter || 0;
}

/** Writes the digits of the points that one version needs, each at its first visit. */
class Thinner {
  static readonly specimen: Thinner = /* @__PURE__ */ specimenOf(
    () => new Thinner(new Float64Array(), new Uint32Array(), new Uint8Array(), new Uint8Array()),
  );

  /** How each border was last thinned, at the first visits of the two points next to its ends. */
  private readonly pathAt: Int32Array;
  /** For each path so far. The first entries stand for a border that was never thinned. */
  private readonly alloweds = [Infinity];
  private readonly decimalCounts = [0];
  /** The ends of the parts of a border that are yet to be looked at. */
  private readonly pending: number[] = [];

  constructor(
    private readonly coordinates: Float64Array,
    private readonly firsts: Uint32Array,
    private readonly isJunction: Uint8Array,
    private readonly digits: Digits,
  ) {
    this.pathAt = new Int32Array(firsts.length);
  }

  thinPath(start: number, end: number, allowed: number, decimals: number): void {
    const { firsts, isJunction, pathAt, alloweds, decimalCounts } = this;
    const path = alloweds.push(allowed) - 1;
    decimalCounts.push(decimals);
    for (let from = start, to = start; to < end; to++) {
      if (!isJunction[firsts[to]]) continue;
      this.keep(to, decimals);
      if (to > from + 1) {
        // The other side of a shared border has usually kept all that this side needs.
        const other = pathAt[firsts[from + 1]];
        if (alloweds[other] > allowed || decimalCounts[other] < decimals) {
          this.thinBorder(from, to, allowed, decimals);
          pathAt[firsts[from + 1]] = path;
          pathAt[firsts[to - 1]] = path;
        }
      }
      from = to;
    }
  }

  private thinBorder(start: number, end: number, allowed: number, decimals: number): void {
    const { pending, coordinates } = this;
    let waiting = 0;
    for (let from = start, to = end; from < end; ) {
      const farthest = to > from + 1 ? farthestPoint(coordinates, from, to, allowed) : -1;
      if (farthest >= 0) {
        this.keep(farthest, decimals);
        pending[waiting++] = to;
        to = farthest;
      } else {
        from = to;
        if (waiting > 0) to = pending[--waiting];
      }
    }
  }

  private keep(point: number, decimals: number): void {
    const first = this.firsts[point];
    if (this.digits[first] < decimals) this.digits[first] = decimals;
  }
}

/** The point between two others that is farthest from the edge which joins them, or -1 if all are within `allowed`. */
function farthestPoint(coordinates: Float64Array, from: number, to: number, allowed: number): number {
  const x = coordinates[2 * from];
  const y = coordinates[2 * from + 1];
  const dy = coordinates[2 * to + 1] - y;
  const edgeX = coordinates[2 * to] - x;
  const edgeEnd = edgeX * edgeX + dy * dy;
  // An edge of no length may point anywhere.
  const dx = edgeEnd > 0 ? edgeX : 1;
  let farthest = -2;
  // All distances are multiplied by the length of (dx, dy), which saves dividing by it.
  let most = allowed * allowed * (dx * dx + dy * dy);
  for (let i = 2 * from + 2, end = 2 * to; i < end; i += 2) {
    const ownX = coordinates[i] - x;
    const ownY = coordinates[i + 1] - y;
    const along = ownX * dx + ownY * dy;
    const across = ownY * dx - ownX * dy;
    let square = across * across;
    if (along < 0) square += along * along;
    else if (along > edgeEnd) square += (along - edgeEnd) * (along - edgeEnd);
    if (square <= most) continue;
    farthest = i;
    most = square;
  }
  return farthest >> 1;
}

/** The points that are needed, scaled, moved, and each rounded to its digits. */
export function thinned(outlines: Outlines, digits: Digits, scale = 1, left = 0, top = 0): Outlines {
  const kept = new Uint32Array(digits.length + 1);
  const ends = new Uint32Array(outlines.ends.length);
  for (let path = 0, count = 0; path < ends.length; path++) {
    count = listKept(digits, pathStart(outlines, path), outlines.ends[path], kept, count);
    ends[path] = count;
  }
  const placement = { scale, left, top };
  const coordinates = new Float64Array(2 * (ends.at(-1) ?? 0));
  for (let path = 0, start = 0; path < ends.length; start = ends[path++]) {
    copyKept(outlines.coordinates, digits, kept, start, ends[path], placement, coordinates);
  }
  return { coordinates, ends, kinds: outlines.kinds, owners: outlines.owners };
}

/** Lists a path's needed points after the first `count` of `kept`, and returns how many there are then. */
function listKept(digits: Digits, start: number, end: number, kept: Uint32Array, count: number): number {
  let length = count;
  for (let point = start; point < end; point++) {
    // A point that can go is overwritten by the next. A processor could not predict a branch here.
    kept[length] = point;
    length += (digits[point] + 3) >> 2;
  }
  return length;
}

function copyKept(
  coordinates: Float64Array,
  digits: Digits,
  kept: Uint32Array,
  start: number,
  end: number,
  { scale, left, top }: Placement,
  target: Float64Array,
): void {
  for (let i = start; i < end; i++) {
    const point = kept[i];
    const steps = STEPS[digits[point]];
    target[2 * i] = nearestWhole((left + scale * coordinates[2 * point]) * steps) / steps;
    target[2 * i + 1] = nearestWhole((top + scale * coordinates[2 * point + 1]) * steps) / steps;
  }
}
