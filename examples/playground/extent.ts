/** How large a map is, and a graticule over it. */

import { flatten } from "../../ts/geometry/layer.js";
import { type Bounds, boundsOf } from "../../ts/geometry/paths.js";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { isLonLatMap } from "../../ts/projection/detect.js";
import { landBounds } from "../../ts/projection/extent.js";

const KM_PER_DEGREE = 111;
const GRATICULE_LINES = 24;

export interface Extent {
  isLonLat: boolean;
  bounds: Bounds;
  /** Its longer side, in km for lon/lat. */
  width: number;
}

export function extentOf(map: Collection & { crs?: unknown }, coordinates?: string): Extent {
  const geometries = map.features.map(({ geometry }) => geometry ?? null);
  const { paths, ringRegions } = flatten(geometries, (index) => `Feature ${index}`);
  const whole = boundsOf(paths.coordinates);
  const isLonLat = coordinates ? coordinates === "lonlat" : isLonLatMap(whole, map.crs);
  const land = isLonLat ? landBounds(paths, ringRegions) : whole;
  const bounds = land[2] - land[0] < 200 ? land : whole;
  return {
    isLonLat,
    bounds,
    width: Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]) * (isLonLat ? KM_PER_DEGREE : 1),
  };
}

export function graticule([left, bottom, right, top]: Bounds): Collection {
  const wanted = Math.max(right - left, top - bottom) / GRATICULE_LINES;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= wanted) ?? 10);
  const ticks = (from: number, to: number): number[] =>
    Array.from(
      { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
      (_, i) => (Math.ceil(from / step) + i) * step,
    );
  const xs = ticks(left, right);
  const ys = ticks(bottom, top);
  const coordinates = [
    ...xs.map((x) => [bottom, ...ys, top].map((y) => [x, y])),
    ...ys.map((y) => [left, ...xs, right].map((x) => [x, y])),
  ];
  return {
    type: "FeatureCollection",
    features: [{ type: "Feature", properties: {}, geometry: { type: "MultiLineString", coordinates } }],
  };
}
