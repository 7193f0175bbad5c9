/** Measures of a cartogram from its GeoJSON alone. They share no code with the library. */

import Flatbush from "flatbush";
import type { Feature, FeatureCollection, Geometry, Position } from "geojson";

export type AnyMap = FeatureCollection<Geometry | null, unknown>;
export type RingArea = (ring: Position[]) => number;

export function polygonsOf(geometry: Geometry | null): Position[][][] {
  if (geometry?.type === "GeometryCollection") return geometry.geometries.flatMap(polygonsOf);
  if (geometry?.type === "Polygon") return [geometry.coordinates];
  return geometry?.type === "MultiPolygon" ? geometry.coordinates : [];
}

export const ringsOf = (map: AnyMap): Position[][] =>
  map.features.flatMap(({ geometry }) => polygonsOf(geometry).flat());
export const vertexCount = (map: AnyMap): number => total(ringsOf(map).map((ring) => ring.length));
export const total = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1];
export const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** A ring's area by the trapezium rule, positive if counter-clockwise. Heights are from its first point, to limit rounding. */
export const inPlane: RingArea = (ring) =>
  total(
    ring.map(
      (from, i, all) =>
        ((from[0] - all[(i + 1) % all.length][0]) *
          (from[1] - all[0][1] + (all[(i + 1) % all.length][1] - all[0][1]))) /
        2,
    ),
  );

/** A ring's area in km², exact for edges that are straight in lon/lat. */
export const onSphere: RingArea = (ring) => {
  const radians = Math.PI / 180;
  const edges = ring.slice(1).map((to, i) => {
    const from = ring[i];
    const across = to[0] - from[0] - 360 * (Math.abs(to[0] - from[0]) > 180 ? Math.sign(to[0] - from[0]) : 0);
    const half = ((to[1] - from[1]) * radians) / 2;
    const meanSine = Math.sin(((to[1] + from[1]) * radians) / 2) * (half === 0 ? 1 : Math.sin(half) / half);
    return -across * radians * (meanSine - Math.sin(ring[0][1] * radians));
  });
  return total(edges) * 6371.0072 ** 2;
};

export const areaOf = ({ geometry }: Feature<Geometry | null, unknown>, ringArea = inPlane): number =>
  total(polygonsOf(geometry).flatMap((rings) => rings.map((ring, i) => Math.abs(ringArea(ring)) * (i > 0 ? -1 : 1))));

/** Each feature's relative area error, where the scale is the total area over the total value. */
export function areaErrors(map: AnyMap, values: number[], ringArea = inPlane): number[] {
  const areas = map.features.map((feature) => areaOf(feature, ringArea));
  const scale = total(areas) / total(values);
  return areas.map((area, i) => Math.abs(area / (scale * values[i]) - 1));
}

/** The distinct edges, with how many rings use each. */
export function edgesOf(map: AnyMap): { from: Position; to: Position; uses: number }[] {
  const edges = new Map<string, { from: Position; to: Position; uses: number }>();
  for (const ring of ringsOf(map)) {
    for (let i = 1; i < ring.length; i++) {
      const [from, to] = [ring[i - 1], ring[i]].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
      if (from[0] === to[0] && from[1] === to[1]) continue;
      const key = `${from[0]} ${from[1]} ${to[0]} ${to[1]}`;
      edges.set(key, { from, to, uses: (edges.get(key)?.uses ?? 0) + 1 });
    }
  }
  return [...edges.values()];
}

/** Pairs of edges that cross by more than rounding. In lon/lat, steps across the antimeridian are skipped. */
export function crossingCount(map: AnyMap, isLonLat = false): number {
  const edges = edgesOf(map).filter(({ from, to }) => !isLonLat || to[0] - from[0] <= 180);
  const boxes = edges.map(
    ({ from, to }) => [from[0], Math.min(from[1], to[1]), to[0], Math.max(from[1], to[1])] as const,
  );
  const index = new Flatbush(edges.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  const rounding = 1e-12 * Math.hypot(index.maxX - index.minX, index.maxY - index.minY);
  /** Whether the ends of `other` lie on opposite sides of the first edge's line. */
  const separates = ({ from, to }: (typeof edges)[number], other: (typeof edges)[number]): boolean => {
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const [a, b] = [other.from, other.to].map(
      ([x, y]) => (dx * (y - from[1]) - dy * (x - from[0])) / Math.hypot(dx, dy),
    );
    return a * b < 0 && Math.min(Math.abs(a), Math.abs(b)) > rounding;
  };
  return total(
    edges.map(
      (edge, i) =>
        index.search(...boxes[i], (j) => j > i && separates(edge, edges[j]) && separates(edges[j], edge)).length,
    ),
  );
}
