/** What is drawn for a solved series at given slider positions. */

import { type Report, renderSvg, type Series } from "diffusion-cartogram";
import type { Geometry } from "geojson";
import { flatten } from "../../ts/geometry/layer.js";
import { type Bounds, boundsOf } from "../../ts/geometry/paths.js";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { landBounds } from "../../ts/projection/choose.js";

const GRATICULE_LINES = 24;

export interface Scene {
  map: Collection;
  series: Series<Geometry | null>;
  unit: string;
  /** The map's own, and one that holds the map and every frame. */
  bounds: [Bounds, Bounds];
}

export function extentOf(maps: Collection[], isLonLat: boolean): Bounds {
  const { paths, roles } = flatten(
    maps.flatMap((map) => map.features.map((feature) => feature.geometry)),
    String,
  );
  const bounds = boundsOf(paths.coordinates);
  const land = isLonLat ? landBounds(paths, roles) : bounds;
  return land[2] - land[0] < 200 ? land : bounds;
}

function graticule([left, bottom, right, top]: Bounds): Collection {
  const wanted = Math.max(right - left, top - bottom) / GRATICULE_LINES;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= wanted) ?? 10);
  const ticks = (from: number, to: number): number[] =>
    Array.from(
      { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
      (_, i) => (Math.ceil(from / step) + i) * step,
    );
  const [xs, ys] = [ticks(left, right), ticks(bottom, top)];
  const coordinates = [
    ...xs.map((x) => [bottom, ...ys, top].map((y) => [x, y])),
    ...ys.map((y) => [left, ...xs, right].map((x) => [x, y])),
  ];
  return {
    type: "FeatureCollection",
    features: [{ type: "Feature", properties: {}, geometry: { type: "MultiLineString", coordinates } }],
  };
}

export interface Drawing {
  map: Collection;
  svg: string;
  /** Of the nearest frame. */
  report: Report;
}

export function drawScene(
  { map, series, unit, bounds }: Scene,
  time: number,
  morph: number,
  hasGraticule: boolean,
): Drawing {
  const { warp, report } = series.frames[Math.round(time)];
  // A graticule and a morph belong to one frame's warp.
  const drawn = morph < 1 ? warp.apply(map, morph) : series.at(hasGraticule ? Math.round(time) : time);
  const layers = hasGraticule ? [warp.apply(graticule(bounds[0]), morph)] : [];
  return { map: drawn, report, svg: renderSvg(drawn, { report, unit, layers, bbox: bounds[1], legend: morph === 1 }) };
}
