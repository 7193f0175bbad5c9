import type { Position } from "geojson";
import { type Bounds, emptyBounds, extend, planarArea } from "./paths.js";

/** Positive when counter-clockwise. */
export const ringArea = (ring: Position[]): number => planarArea(flatRing(ring), 0, ring.length);

export function ringBounds(ring: Position[]): Bounds {
  const bounds = emptyBounds();
  for (const position of ring) extend(bounds, position[0], position[1]);
  return bounds;
}

/** The stretches of the level `y` that lie inside the rings, by the even-odd rule. */
export function spansAt(rings: Position[][], y: number): [left: number, right: number][] {
  const crossings: number[] = [];
  for (const ring of rings) {
    let from = ring[ring.length - 1];
    for (const to of ring) {
      if (from[1] > y !== to[1] > y) crossings.push(from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]));
      from = to;
    }
  }
  crossings.sort((a, b) => a - b);
  return Array.from({ length: crossings.length >> 1 }, (_, i) => [crossings[2 * i], crossings[2 * i + 1]]);
}

/** A point inside a ring and outside its holes: the middle of the widest span at half its height. */
export function innerPoint(ring: Position[], holes: Position[][] = []): Position {
  const [left, bottom, , top] = ringBounds(ring);
  const y = (bottom + top) / 2;
  const widest = spansAt([ring, ...holes], y).reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a), [left, left]);
  return [(widest[0] + widest[1]) / 2, y];
}

/** The index of the first of some ascending numbers that is not below `least`. */
export function firstAtLeast(ascending: number[], least: number): number {
  let first = 0;
  for (let last = ascending.length; first < last; ) {
    const middle = (first + last) >> 1;
    if (ascending[middle] < least) first = middle + 1;
    else last = middle;
  }
  return first;
}

/** Which of the points a ring holds, in one pass over its edges. */
export const contains = (ring: Position[], points: Position[]): boolean[] => flatRingContains(flatRing(ring), points);

/** The same for a ring as x and y, interleaved. */
export function flatRingContains(ring: Float64Array, points: Position[]): boolean[] {
  const inside = points.map(() => false);
  const byHeight = points.map((_, index) => index).sort((a, b) => points[a][1] - points[b][1]);
  const heights = [-Infinity, ...byHeight.map((index) => points[index][1]), Infinity];
  // The walk keeps count of the heights below it, and an edge is level with those that it adds or takes away.
  let below = firstAtLeast(heights, ring[ring.length - 1]);
  for (let to = 0; to < ring.length; to += 2) {
    to = nextOutside(ring, to, heights[below - 1], heights[below]);
    if (to === ring.length) break;
    const from = (to || ring.length) - 2;
    const before = below;
    below = firstAtLeast(heights, ring[to + 1]);
    for (let k = Math.min(before, below); k < Math.max(before, below); k++) {
      const index = byHeight[k - 1];
      const share = (heights[k] - ring[from + 1]) / (ring[to + 1] - ring[from + 1]);
      if (ring[from] + share * (ring[to] - ring[from]) > points[index][0]) inside[index] = !inside[index];
    }
  }
  return inside;
}

/** From `start` on, the index of the first vertex that is at or below `low`, or above `high`. */
function nextOutside(ring: Float64Array, start: number, low: number, high: number): number {
  let i = start;
  while (i < ring.length && ring[i + 1] > low && ring[i + 1] <= high) i += 2;
  return i;
}

/** Adds each hole to the smallest polygon whose shell holds it, and returns those that none does. */
export function placeHoles(polygons: Position[][][], holes: Position[][]): Position[][] {
  if (holes.length === 0) return holes;
  const sized = (ring: Position[]): { ring: Position[]; area: number } => ({ ring, area: Math.abs(ringArea(ring)) });
  let homeless = holes.map((hole) => ({ ...sized(hole), point: innerPoint(hole) }));
  const shells = polygons.filter((rings) => rings.length > 0).map((rings) => ({ rings, ...sized(rings[0]) }));
  for (const shell of shells.sort((a, b) => a.area - b.area)) {
    if (homeless.length === 0) break;
    const inside = contains(
      shell.ring,
      homeless.map((hole) => hole.point),
    );
    homeless = homeless.filter((hole, i) => {
      const belongs = inside[i] && hole.area <= shell.area;
      if (belongs) shell.rings.push(hole.ring);
      return !belongs;
    });
  }
  return homeless.map((hole) => hole.ring);
}

/** x and y, interleaved. */
export function flatRing(ring: Position[]): Float64Array {
  const coordinates = new Float64Array(2 * ring.length);
  for (let i = 0; i < ring.length; i++) {
    coordinates[2 * i] = ring[i][0];
    coordinates[2 * i + 1] = ring[i][1];
  }
  return coordinates;
}
