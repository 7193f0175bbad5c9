/** Cuts the holes that a map's maker forgot under its enclaves. */

import type { Geometry, Position } from "geojson";
import { liesWithin } from "../geometry/nesting.js";
import { notched } from "../geometry/notch.js";
import { sum } from "../geometry/paths.js";
import { contains, innerPoint, ringArea } from "../geometry/rings.js";
import { type Polygon, reshape } from "../geometry/walk.js";

export interface Repair {
  geometries: (Geometry | null)[];
  /** The features for which a hole was cut. */
  enclaves: number[];
}

/** Along its border, a host gives up this share of its area at most. More is a province on top of its country. */
const LARGEST_NOTCH = 0.05;

/**
 * Takes pairs of regions that lie on each other, each as the indices of its features. A hole is cut for a polygon that
 * the other surrounds, and a notch for a sliver along its border. A copy is a mistake that neither puts right.
 */
export function cutEnclaves(original: (Geometry | null)[], pairs: [number[], number[]][]): Repair | undefined {
  const geometries = [...original];
  const enclaves = new Set<number>();
  const sizeOf = (region: number[]): number =>
    sum(region.flatMap((index) => polygonsOf(original[index])).map(([shell = []]) => Math.abs(ringArea(shell))));
  // Largest first, so that an enclave within an enclave finds its place in the outer host taken.
  const ordered = pairs
    .map((pair) => pair.map((features) => ({ features, size: sizeOf(features) })).sort((a, b) => a.size - b.size))
    .sort((a, b) => b[0].size - a[0].size);
  const taken = new Map<number, number>();
  for (const [{ size }, { features }] of ordered) taken.set(features[0], size + (taken.get(features[0]) ?? 0));
  for (const [guests, hosts] of ordered) {
    const mayNotch = (taken.get(hosts.features[0]) ?? 0) <= LARGEST_NOTCH * hosts.size;
    for (const guest of guests.features) {
      for (const enclave of polygonsOf(original[guest]).filter(([shell = []]) => ringArea(shell) !== 0)) {
        for (const host of hosts.features) {
          const cut = (polygon: Polygon): Polygon[] => {
            const isInside = surrounds(polygon, enclave[0]);
            const shell = !isInside && mayNotch && enclave.length === 1 && notched(polygon[0] ?? [], enclave[0]);
            if (!isInside && !shell) return [polygon];
            enclaves.add(guest);
            return shell ? [[shell, ...polygon.slice(1)]] : without(polygon, enclave);
          };
          geometries[host] = reshape(geometries[host], { polygons: (polygons) => polygons.flatMap(cut) });
        }
      }
    }
  }
  return enclaves.size > 0 ? { geometries, enclaves: [...enclaves].sort((a, b) => a - b) } : undefined;
}

function polygonsOf(geometry: Geometry | null): Polygon[] {
  if (geometry?.type === "GeometryCollection") return geometry.geometries.flatMap(polygonsOf);
  if (geometry?.type === "MultiPolygon") return geometry.coordinates;
  return geometry?.type === "Polygon" ? [geometry.coordinates] : [];
}

const holds = (outer: Position[], inner: Position[]): boolean =>
  Math.abs(ringArea(outer)) >= Math.abs(ringArea(inner)) && contains(outer, [innerPoint(inner)])[0];

const surrounds = ([shell = [], ...holes]: Polygon, ring: Position[]): boolean =>
  holds(shell, ring) && !holes.some((hole) => holds(hole, ring)) && liesWithin(ring, shell);

/** The land in the enclave's own holes stays the host's, unless that has a hole there too. */
function without([shell, ...holes]: Polygon, [outline, ...gaps]: Polygon): Polygon[] {
  const wound = (ring: Position[], isShell: boolean): Position[] =>
    (ringArea(ring) > 0 === ringArea(shell) > 0) === isShell ? ring : [...ring].reverse();
  const islands = gaps.filter((gap) => ringArea(gap) !== 0 && !holes.some((hole) => holds(hole, gap)));
  return [
    [shell, ...holes.filter((hole) => !holds(outline, hole)), wound(outline, false)],
    ...islands.map((gap) => [wound(gap, true), ...holes.filter((hole) => holds(gap, hole))]),
  ];
}
