/** Where an enclave lies on top of the region around it, its host, cuts the missing hole in the host. */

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

/** Notches take at most this share of a host's area. A larger overlap is more likely a province on top of its country. */
const LARGEST_NOTCH = 0.05;

/**
 * Takes pairs of regions that lie on each other, each region as the indices of its features. The larger is the host.
 * It gets a hole for each polygon of the smaller that it surrounds, and a notch for a small one along its border.
 * Returns `undefined` if nothing could be cut, as when one region is a copy of the other.
 */
export function cutEnclaves(original: (Geometry | null)[], pairs: [number[], number[]][]): Repair | undefined {
  const geometries = [...original];
  const enclaves = new Set<number>();
  const sizeOf = (region: number[]): number =>
    sum(region.flatMap((index) => polygonsOf(original[index])).map(([shell = []]) => Math.abs(ringArea(shell))));
  // Largest first, so that an enclave within an enclave gets no second hole in the outer host.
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

const ringHolds = (outer: Position[], inner: Position[]): boolean =>
  Math.abs(ringArea(outer)) >= Math.abs(ringArea(inner)) && contains(outer, [innerPoint(inner)])[0];

const surrounds = ([shell = [], ...holes]: Polygon, ring: Position[]): boolean =>
  ringHolds(shell, ring) && !holes.some((hole) => ringHolds(hole, ring)) && liesWithin(ring, shell);

/** The host's polygon with the enclave cut out. Land in the enclave's own holes stays the host's, as islands. */
function without([shell, ...holes]: Polygon, [outline, ...gaps]: Polygon): Polygon[] {
  const wound = (ring: Position[], isShell: boolean): Position[] =>
    (ringArea(ring) > 0 === ringArea(shell) > 0) === isShell ? ring : [...ring].reverse();
  const islands = gaps.filter((gap) => ringArea(gap) !== 0 && !holes.some((hole) => ringHolds(hole, gap)));
  return [
    [shell, ...holes.filter((hole) => !ringHolds(outline, hole)), wound(outline, false)],
    ...islands.map((gap) => [wound(gap, true), ...holes.filter((hole) => ringHolds(gap, hole))]),
  ];
}
