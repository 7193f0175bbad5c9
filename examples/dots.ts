/** Scatters dots, and measures how even they are. */

import type { Geometry, Position } from "geojson";
import { contains, ringBounds } from "../ts/geometry/rings.js";
import { forEachPath } from "../ts/geometry/walk.js";
import type { Regions } from "./data.js";

/** The map is cut into this many columns, and as many rows, in which dots are counted. */
const QUADRATS = 16;
/** This many random points over the map's box estimate how much land each square has. */
const PROBES = 200_000;
const MAX_ATTEMPTS = 1000;

/** Park and Miller's generator, in (0, 1). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function ringsOf(geometry: Geometry): Position[][] {
  const rings: Position[][] = [];
  forEachPath(geometry, (ring) => void rings.push(ring));
  return rings;
}

function within(rings: Position[][], points: Position[]): Position[] {
  const inside = points.map(() => false);
  for (const ring of rings)
    for (const [i, isInRing] of contains(ring, points).entries()) inside[i] = inside[i] !== isInRing;
  return points.filter((_, i) => inside[i]);
}

export const onLand = ({ features }: Regions, points: Position[]): Position[] =>
  within(
    features.flatMap(({ geometry }) => ringsOf(geometry)),
    points,
  );

export function scatter(geometry: Geometry, count: number, random: () => number): Position[] {
  const rings = ringsOf(geometry);
  const [left, bottom, right, top] = ringBounds(rings.flat());
  let dots: Position[] = [];
  for (let attempt = 0; attempt < MAX_ATTEMPTS && dots.length < count; attempt++) {
    const tries = Array.from({ length: count }, () => [
      left + random() * (right - left),
      bottom + random() * (top - bottom),
    ]);
    dots = dots.concat(within(rings, tries));
  }
  return dots.slice(0, count);
}

/** Pearson's χ² per degree of freedom, comparing each square's dots with its share of the land. About 1 if even. */
export function dispersion({ features }: Regions, dots: Position[], random: () => number): number {
  const rings = features.flatMap(({ geometry }) => ringsOf(geometry));
  const [left, bottom, right, top] = ringBounds(rings.flat());
  const tally = (points: Position[]): number[] => {
    const counts = new Array<number>(QUADRATS ** 2).fill(0);
    for (const [x, y] of points) {
      counts[
        Math.floor((QUADRATS * (y - bottom)) / (top - bottom)) * QUADRATS +
          Math.floor((QUADRATS * (x - left)) / (right - left))
      ]++;
    }
    return counts;
  };
  const probes = features.flatMap(({ geometry }) => {
    const featureRings = ringsOf(geometry);
    const [x0, y0, x1, y1] = ringBounds(featureRings.flat());
    const count = Math.round((PROBES * (x1 - x0) * (y1 - y0)) / ((right - left) * (top - bottom)));
    return within(
      featureRings,
      Array.from({ length: count }, () => [x0 + random() * (x1 - x0), y0 + random() * (y1 - y0)]),
    );
  });
  const dotsOnLand = within(rings, dots);
  const found = tally(dotsOnLand);
  const cells = tally(probes).map((land, i) => ({
    expected: (land * dotsOnLand.length) / probes.length,
    found: found[i],
  }));
  const used = cells.filter(({ expected }) => expected >= 1);
  return used.reduce((total, cell) => total + (cell.found - cell.expected) ** 2 / cell.expected, 0) / (used.length - 1);
}
