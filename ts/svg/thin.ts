/**
 * Drops the points that a picture is too small to show.
 *
 * Douglas and Peucker's method runs between the places where borders meet. If one side of a border keeps a point,
 * the other keeps it too, with the same digits, so neighbours still meet exactly.
 */

import { pathStart } from "../geometry/paths.js";
import { firstVisits, HOLE, type Outlines, ringSize } from "./outlines.js";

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
    outlines.ends.forEach((end, path) => {
      const start = pathStart(outlines, path);
      const thickness =
        outlines.kinds[path] <= HOLE ? ringSize(outlines, path) / perimeter(outlines, start, end) || 0 : Infinity;
      const allowed = Math.max(finest, Math.min(TOLERANCE / (scale * zoom), RING_TOLERANCE * thickness));
      const decimals = Math.max(
        1,
        Math.min(STEPS.length - 1, Math.ceil(-Math.log10(Math.min(scale * thickness, 0.5 / zoom)))),
      );
      const keep = (point: number): void => {
        if (digits[firsts[point]] < decimals) digits[firsts[point]] = decimals;
      };
      for (let from = start, to = start; to < end; to++) {
        if (!isJunction[firsts[to]]) continue;
        keep(to);
        keepFarthest(outlines.coordinates, from, to, allowed, keep);
        from = to;
      }
    });
  }
  for (let point = 0; point < digits.length; point++) digits[point] = digits[firsts[point]];
  return digits;
}

/** Marks the ends of paths, and the places where two paths separate. */
function junctions(outlines: Outlines, firsts: Uint32Array): Uint8Array {
  const isJunction = new Uint8Array(firsts.length);
  outlines.ends.forEach((end, path) => {
    const start = pathStart(outlines, path);
    if (start === end) return;
    isJunction[firsts[start]] = isJunction[firsts[end - 1]] = 1;
    for (let i = start + 1; i < end - 1; i++) {
      const first = firsts[i];
      const isAlong = firsts[i - 1] === firsts[first - 1] && firsts[i + 1] === firsts[first + 1];
      if (!isAlong && (firsts[i - 1] !== firsts[first + 1] || firsts[i + 1] !== firsts[first - 1]))
        isJunction[first] = 1;
    }
  });
  return isJunction;
}

function perimeter({ coordinates }: Outlines, start: number, end: number): number {
  let length = 0;
  for (let i = 2 * start + 2; i < 2 * end; i += 2) {
    length += Math.sqrt((coordinates[i] - coordinates[i - 2]) ** 2 + (coordinates[i + 1] - coordinates[i - 1]) ** 2);
  }
  return length;
}

function keepFarthest(xy: Float64Array, start: number, end: number, allowed: number, keep: (i: number) => void): void {
  const pending = [start, end];
  while (pending.length > 0) {
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const x = xy[2 * from];
    const y = xy[2 * from + 1];
    const dx = xy[2 * to] - x;
    const dy = xy[2 * to + 1] - y;
    const inverseSquare = 1 / (dx * dx + dy * dy || 1);
    let farthest = -1;
    let most = allowed * allowed;
    for (let i = from + 1; i < to; i++) {
      const along = Math.max(0, Math.min(1, ((xy[2 * i] - x) * dx + (xy[2 * i + 1] - y) * dy) * inverseSquare));
      const square = (xy[2 * i] - x - along * dx) ** 2 + (xy[2 * i + 1] - y - along * dy) ** 2;
      if (square <= most) continue;
      farthest = i;
      most = square;
    }
    if (farthest < 0) continue;
    keep(farthest);
    pending.push(from, farthest, farthest, to);
  }
}

/** The points that are needed, scaled, moved, and each rounded to its digits. */
export function thinned(outlines: Outlines, digits: Digits, scale = 1, left = 0, top = 0): Outlines {
  let length = 0;
  for (let i = 0; i < digits.length; i++) if (digits[i] > 0) length += 2;
  const coordinates = new Float64Array(length);
  length = 0;
  const ends = outlines.ends.map((end, path) => {
    for (let i = pathStart(outlines, path); i < end; i++) {
      if (digits[i] === 0) continue;
      const steps = STEPS[digits[i]];
      coordinates[length++] = Math.round((left + scale * outlines.coordinates[2 * i]) * steps) / steps;
      coordinates[length++] = Math.round((top + scale * outlines.coordinates[2 * i + 1]) * steps) / steps;
    }
    return length / 2;
  });
  return { ...outlines, coordinates, ends };
}
