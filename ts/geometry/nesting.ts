/** Which of a feature's rings holds which. */

import type { Position } from "geojson";
import { isWithin } from "./boxes.js";
import { type Bounds, type Paths, pointsOfPath, type RingMeasure } from "./paths.js";
import { contains, firstAtLeast, flatRingContains, innerPoint, ringBounds } from "./rings.js";
import type { Polygon } from "./walk.js";

export interface NestedRing {
  ring: Position[];
  /** Its index among the flat paths. */
  path: number;
  /** Positive when counter-clockwise. */
  area: number;
  bounds: Bounds;
  /** The x of the middle of its bounds. */
  middle: number;
  /** The polygon that lists it, and whether as a hole. */
  polygon: Polygon;
  isHole: boolean;
  /** The smallest ring that holds it. */
  holder: NestedRing | undefined;
}

/** The rings that have an area, largest first, each with its holder. They are the `paths` from `first` on. */
export function nestRings(polygons: Polygon[], paths: Paths, measures: RingMeasure[], first: number): NestedRing[] {
  const rings: NestedRing[] = [];
  let path = first;
  for (const polygon of polygons) {
    for (let index = 0; index < polygon.length; index++, path++) {
      const { area, bounds } = measures[path];
      const middle = (bounds[0] + bounds[2]) / 2;
      if (area !== 0)
        rings.push({ ring: polygon[index], path, area, bounds, middle, polygon, isHole: index > 0, holder: undefined });
    }
  }
  const westToEast = rings.toSorted((a, b) => a.middle - b.middle);
  const middles = westToEast.map(({ middle }) => middle);
  for (const outer of rings.sort(largestFirst)) {
    const near: NestedRing[] = [];
    for (let i = firstAtLeast(middles, outer.bounds[0]); i < middles.length && middles[i] <= outer.bounds[2]; i++)
      if (mayHold(outer, westToEast[i])) near.push(westToEast[i]);
    if (near.length > 0) markHeld(outer, near, paths);
  }
  return rings;
}

const largestFirst = (a: NestedRing, b: NestedRing): number => Math.abs(b.area) - Math.abs(a.area) || a.path - b.path;

/** Goes by the rings' areas and bounds alone. The inner one's middle is known to be within the outer one's width. */
function mayHold(outer: NestedRing, inner: NestedRing): boolean {
  const y = (inner.bounds[1] + inner.bounds[3]) / 2;
  if (y < outer.bounds[1] || y > outer.bounds[3] || largestFirst(outer, inner) >= 0) return false;
  return inner.isHole !== outer.isHole || isWithin(inner.bounds, outer.bounds);
}

/** Makes `outer` the holder of those of the rings that it holds. */
function markHeld(outer: NestedRing, rings: NestedRing[], paths: Paths): void {
  const inside = flatRingContains(
    pointsOfPath(paths, outer.path),
    // A shell in a shell must lie wholly inside, so any point of it will do that is no vertex.
    rings.map(({ ring, isHole }) => (isHole === outer.isHole ? pointOnEdge(ring) : innerPoint(ring))),
  );
  rings.forEach((inner, i) => {
    // A lake may stray over its shore a little. Two shells or two holes that do so merely overlap.
    if (inside[i] && (inner.isHole !== outer.isHole || liesWithin(inner.ring, outer.ring))) inner.holder = outer;
  });
}

/** The middle of a ring's first edge that has a length. */
function pointOnEdge(ring: Position[]): Position {
  const x = ring[0][0];
  const y = ring[0][1];
  const next = ring.find((at) => at[0] !== x || at[1] !== y) ?? ring[0];
  return [(x + next[0]) / 2, (y + next[1]) / 2];
}

/** Whether a ring is inside another, which it touches at single vertices at most. */
export function liesWithin(inner: Position[], outer: Position[]): boolean {
  const [left, bottom, right, top] = ringBounds(inner);
  const isNear = (at: Position): boolean => at[0] >= left && at[0] <= right && at[1] >= bottom && at[1] <= top;
  const place = (at: Position): string => `${at[0]} ${at[1]}`;
  const corners = new Set(outer.filter(isNear).map(place));
  const touches = inner.map((at) => corners.size > 0 && corners.has(place(at)));
  const inside = contains(outer, inner);
  return inner.every((at, i) => (touches[i] ? !touches[i + 1] || place(inner[i + 1]) === place(at) : inside[i]));
}
