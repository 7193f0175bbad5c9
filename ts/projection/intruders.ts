/** Finds the vertices that a map has put on the other side of a chord, or off one that they lay on. */

import Flatbush from "flatbush";
import { isBackwards, type Split, type Strands } from "./strands.js";

/** Consecutive segments are near each other, so they are indexed this many at a time. */
const RUN = 12;
/** A vertex lies on a segment when it is nearer than this share of its coordinates' size. */
const ROUNDING = 4e-16;
/** A split nearer than this to a segment's end would only repeat that end. */
const END_MARGIN = 1e-9;

interface Runs {
  /** The first and the last point of each. */
  limits: number[];
  boxes: number[];
  index: Flatbush;
}

/** Returns the splits that part them, and marks everything as checked. */
export function findIntruders(strands: Strands): Split[] {
  const splits: Split[] = [];
  const limits = runLimits(strands.ends);
  if (limits.length === 0) return splits;
  const isUnchecked = (run: number): boolean => {
    for (let i = limits[2 * run]; i < limits[2 * run + 1]; i++) if (strands.isUnchecked[i]) return true;
    return false;
  };
  const unchecked = new Uint8Array(limits.length / 2).map((_, run) => Number(isUnchecked(run)));
  strands.images.forEach((image, frame) => {
    const runs = indexRuns(limits, image, strands.sags);
    const { boxes, index } = runs;
    for (let run = 0; run < unchecked.length; run++) {
      if (!unchecked[run]) continue;
      for (const other of index.search(boxes[4 * run], boxes[4 * run + 1], boxes[4 * run + 2], boxes[4 * run + 3])) {
        checkRun(strands, frame, runs, run, other, splits);
        if (!unchecked[other]) checkRun(strands, frame, runs, other, run, splits);
      }
    }
  });
  strands.isUnchecked.fill(0);
  return splits;
}

function runLimits(ends: Uint32Array): number[] {
  const limits: number[] = [];
  for (let path = 0, start = 0; path < ends.length; start = ends[path++]) {
    for (let first = start; first + 1 < ends[path]; first += RUN)
      limits.push(first, Math.min(first + RUN, ends[path] - 1));
  }
  return limits;
}

function indexRuns(limits: number[], image: Float64Array, sags: Float32Array): Runs {
  const index = new Flatbush(limits.length / 2);
  const boxes: number[] = [];
  for (let run = 0; run < limits.length; run += 2) {
    let left = Infinity;
    let bottom = Infinity;
    let right = -Infinity;
    let top = -Infinity;
    let margin = 0;
    for (let i = limits[run]; i <= limits[run + 1]; i++) {
      left = Math.min(left, image[2 * i]);
      right = Math.max(right, image[2 * i]);
      bottom = Math.min(bottom, image[2 * i + 1]);
      top = Math.max(top, image[2 * i + 1]);
      margin = Math.max(margin, 2 * sags[i]);
    }
    boxes.push(left - margin, bottom - margin, right + margin, top + margin);
    index.add(left - margin, bottom - margin, right + margin, top + margin);
  }
  index.finish();
  return { limits, boxes, index };
}

/** Checks the segments of one run against the points of another. */
function checkRun(
  strands: Strands,
  frame: number,
  { limits, boxes }: Runs,
  run: number,
  other: number,
  splits: Split[],
): void {
  const image = strands.images[frame];
  for (let point = limits[2 * other]; point <= limits[2 * other + 1]; point++) {
    const x = image[2 * point];
    const y = image[2 * point + 1];
    if (x < boxes[4 * run] || y < boxes[4 * run + 1] || x > boxes[4 * run + 2] || y > boxes[4 * run + 3]) continue;
    for (let segment = limits[2 * run]; segment < limits[2 * run + 1]; segment++) {
      const x0 = image[2 * segment] - x;
      const y0 = image[2 * segment + 1] - y;
      const x1 = image[2 * segment + 2] - x;
      const y1 = image[2 * segment + 3] - y;
      if (x0 * x1 + y0 * y1 >= 0) continue;
      const side = x0 * y1 - x1 * y0;
      const reach = 2 * strands.sags[segment];
      if (side * side > reach * reach * ((x1 - x0) ** 2 + (y1 - y0) ** 2)) continue;
      const split = splitFor(strands.sources, frame, segment, point, side);
      if (split) splits.push(split);
    }
  }
}

/** The split at a point's foot, unless the point is on the same side before the map as after. */
function splitFor(
  sources: Float64Array[],
  frame: number,
  segment: number,
  point: number,
  side: number,
): Split | undefined {
  const source = sources[frame];
  const backwards = isBackwards(sources[0], segment);
  const [from, to] = backwards ? [2 * segment + 2, 2 * segment] : [2 * segment, 2 * segment + 2];
  const [dx, dy] = [source[to] - source[from], source[to + 1] - source[from + 1]];
  const [px, py] = [source[2 * point] - source[from], source[2 * point + 1] - source[from + 1]];
  const lengthSquared = dx * dx + dy * dy;
  const t = (px * dx + py * dy) / lengthSquared;
  if (!(t > END_MARGIN && t < 1 - END_MARGIN)) return undefined;
  const distance = (dx * py - dy * px) / Math.sqrt(lengthSquared);
  const size = Math.abs(source[2 * point]) + Math.abs(source[2 * point + 1]) + Math.abs(dx) + Math.abs(dy);
  if (Math.abs(distance) <= ROUNDING * size) return side === 0 ? undefined : { segment, t, point };
  return distance * (backwards ? -side : side) > 0 ? undefined : { segment, t };
}
