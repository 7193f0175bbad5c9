import type { Position } from "geojson";
import { type Bounds, emptyBounds, extend, planarArea } from "./paths.js";

/** Positive when counter-clockwise. */
export const ringArea = (ring: Position[]): number => planarArea(flatRing(ring), 0, ring.length);

export function ringBounds(ring: Position[]): Bounds {
  const bounds = emptyBounds();
  for (const position of ring) extend(bounds, position[0], position[1]);
  return bounds;
}

const crossingAt = (from: Position, to: Position, y: number): number =>
  from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]);

/** The stretches of the level `y` that lie inside the rings, by the even-odd rule. */
export function spansAt(rings: Position[][], y: number): [left: number, right: number][] {
  const crossings: number[] = [];
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
      if (ring[j][1] > y !== ring[i][1] > y) crossings.push(crossingAt(ring[j], ring[i], y));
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
export function contains(ring: Position[], points: Position[]): boolean[] {
  const inside = points.map(() => false);
  const byHeight = points.map((_, index) => index).sort((a, b) => points[a][1] - points[b][1]);
  const heights = byHeight.map((index) => points[index][1]);
  // The walk keeps count of the points below it, and an edge is level with those that it adds or takes away.
  let from = ring[ring.length - 1];
  let below = from ? firstAtLeast(heights, from[1]) : 0;
  for (const to of ring) {
    const before = below;
    while (below < heights.length && heights[below] < to[1]) below++;
    while (below > 0 && heights[below - 1] >= to[1]) below--;
    for (let k = Math.min(before, below); k < Math.max(before, below); k++) {
      const index = byHeight[k];
      if (crossingAt(from, to, heights[k]) > points[index][0]) inside[index] = !inside[index];
    }
    from = to;
  }
  return inside;
}

/** Adds each hole to the smallest polygon whose shell holds it, and returns those that none does. */
export function placeHoles(polygons: Position[][][], holes: Position[][]): Position[][] {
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
