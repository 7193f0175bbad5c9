/** Which of a feature's rings holds which. */

import type { Position } from "geojson";
import type { Bounds, RingMeasure } from "./paths.js";
import { contains, firstAtLeast, innerPoint, ringBounds } from "./rings.js";
import type { Polygon } from "./walk.js";

export interface NestedRing {
  ring: Position[];
  /** Positive when counter-clockwise. */
  area: number;
  bounds: Bounds;
  /** The polygon that lists it, and whether as a hole. */
  polygon: Polygon;
  isHole: boolean;
  /** Its place among the rings as they were listed. */
  place: number;
  /** The smallest ring that holds it. */
  holder?: NestedRing;
}

/** The rings that have an area, largest first, each with its holder. */
export function nestRings(polygons: Polygon[], measureOf: (ring: Position[]) => RingMeasure): NestedRing[] {
  const rings: NestedRing[] = [];
  for (const polygon of polygons) {
    polygon.forEach((ring, index) => {
      const { area, bounds } = measureOf(ring);
      if (area !== 0) rings.push({ ring, area, bounds, polygon, isHole: index > 0, place: rings.length });
    });
  }
  rings.sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const middle = ({ bounds }: NestedRing, axis: number): number => (bounds[axis] + bounds[axis + 2]) / 2;
  const westToEast = rings.map((_, rank) => rank).sort((a, b) => middle(rings[a], 0) - middle(rings[b], 0));
  const middles = westToEast.map((rank) => middle(rings[rank], 0));
  rings.forEach((outer, rank) => {
    const [left, bottom, right, top] = outer.bounds;
    const near: NestedRing[] = [];
    for (let i = firstAtLeast(middles, left); middles[i] <= right; i++) {
      const inner = rings[westToEast[i]];
      if (westToEast[i] <= rank || middle(inner, 1) < bottom || middle(inner, 1) > top) continue;
      const box = inner.bounds;
      const fits = box[0] >= left && box[1] >= bottom && box[2] <= right && box[3] <= top;
      if (fits || inner.isHole !== outer.isHole) near.push(inner);
    }
    if (near.length === 0) return;
    const inside = contains(
      outer.ring,
      // A shell in a shell must lie wholly inside, so any point of it will do that is no vertex.
      near.map(({ ring, isHole }) => (isHole === outer.isHole ? pointOnEdge(ring) : innerPoint(ring))),
    );
    near.forEach((inner, i) => {
      // A lake may stray over its shore a little. Two shells or two holes that do so merely overlap.
      if (inside[i] && (inner.isHole !== outer.isHole || liesWithin(inner.ring, outer.ring))) inner.holder = outer;
    });
  });
  return rings;
}

/** The middle of a ring's first edge that has a length. */
function pointOnEdge(ring: Position[]): Position {
  const [x, y] = ring[0];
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
