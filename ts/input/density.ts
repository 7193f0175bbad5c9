/** Densities that do not follow the map's regions: weighted points and rasters. */

import type { Feature, FeatureCollection, GeoJsonProperties, Geometry, MultiPoint, Point } from "geojson";
import { CartogramError, show, showList } from "../error.js";
import { flatten } from "../geometry/layer.js";
import type { Bounds } from "../geometry/paths.js";
import { checkLimit } from "../limits.js";
import type { MapFeature, Value } from "../types.js";
import { checkFeatures, featureError, featureNamer, propertyNames, propertyOf } from "./map.js";
import { readQuantities } from "./quantities.js";

export interface Raster {
  /** Row after row, the northern one first. */
  data: ArrayLike<number | null>;
  width: number;
  height: number;
  /** The outer edges: west, south, east, north. */
  bbox: ArrayLike<number>;
  /** Cells with this value, and NaN cells, are empty. */
  nodata?: number;
  /** Whether a cell holds an amount, the default, or an amount per area (per km² for lon/lat). */
  unit?: "count" | "density";
}

// A registered symbol, so that the ESM and the CommonJS build know each other's densities.
const BRAND: unique symbol = Symbol.for("diffusion-cartogram.density");

export interface PointDensity {
  readonly [BRAND]: true;
  readonly kind: "points";
  readonly coordinates: Float64Array;
  readonly weights: Float64Array;
}

export interface RasterDensity {
  readonly [BRAND]: true;
  readonly kind: "count" | "density";
  readonly cells: Float32Array | Float64Array;
  readonly width: number;
  readonly height: number;
  readonly bbox: Bounds;
}

/** Made by `pointDensity` or `rasterDensity`. Its members are not public. */
export type Density = PointDensity | RasterDensity;

export const isDensity = (values: unknown): values is Density =>
  typeof values === "object" && values !== null && BRAND in values;

const invalidDensity = (message: string): CartogramError => new CartogramError("invalid-density", message);

/** Points with a weight each, 1 by default. The points of a MultiPoint share their feature's weight. */
export function pointDensity<P = GeoJsonProperties>(
  points:
    | FeatureCollection<Geometry | null, P>
    | Feature<Geometry | null, P>[]
    | Feature<Geometry, P>
    | MultiPoint
    | Point,
  weight?: string | ((feature: MapFeature<P>, index: number) => Value),
): Density {
  const features = featuresOf(points);
  const { paths } = flatten(
    features.map((feature) => feature.geometry),
    featureNamer(features),
  );
  const raw = features.map((feature, index) => {
    if (typeof weight === "function") return weight(feature as MapFeature<P>, index);
    return weight === undefined ? 1 : propertyOf(feature, weight);
  });
  const weights = new Float64Array(paths.coordinates.length / 2);
  let next = 0;
  readQuantities(raw, features).forEach((quantity, index) => {
    const { geometry } = features[index];
    if (geometry?.type !== "Point" && geometry?.type !== "MultiPoint") {
      const problem = `has ${show(geometry)} as its geometry. A point density takes only points.`;
      throw featureError("invalid-density", features, index, problem);
    }
    if (Number.isNaN(quantity)) {
      const known = typeof weight === "string" ? ` The properties are ${showList(propertyNames(features))}.` : "";
      const problem = `has the weight ${show(raw[index])}. Give it a number, or 0 to leave it out.${known}`;
      throw featureError("invalid-density", features, index, problem);
    }
    const count = Math.min(geometry.coordinates.length, geometry.type === "Point" ? 1 : Infinity);
    weights.fill(weight === undefined ? 1 : quantity / count, next, next + count);
    next += count;
  });
  return { [BRAND]: true, kind: "points", coordinates: paths.coordinates, weights };
}

function featuresOf(points: unknown): MapFeature[] {
  const input = points as FeatureCollection | Feature | Geometry | null;
  let features = points;
  if (input?.type === "FeatureCollection") features = input.features;
  else if (input?.type === "Feature") features = [input];
  else if (input?.type) features = [{ type: "Feature", properties: null, geometry: input }];
  if (!Array.isArray(features)) throw invalidDensity(`The points are ${show(points)}. Pass GeoJSON points.`);
  checkFeatures(features);
  return features;
}

/** A grid of counts or densities, in the map's coordinates. */
export function rasterDensity(raster: Raster): Density {
  const { data, width, height, bbox, nodata, unit = "count", ...unknown } = raster ?? ({} as Raster);
  if (Object.keys(unknown).length > 0) {
    throw invalidDensity(
      `A raster has no ${showList(Object.keys(unknown))}. It has data, width, height, bbox, nodata and unit.`,
    );
  }
  const bounds = checkGrid({ data, width, height, bbox }, 1, invalidDensity);
  if (unit !== "count" && unit !== "density")
    throw invalidDensity(`The unit is ${show(unit)}, not "count" or "density".`);
  const cells = new (data instanceof Float32Array ? Float32Array : Float64Array)(data.length);
  const empty = data instanceof Float32Array && nodata != null ? Math.fround(nodata) : nodata;
  for (let i = 0; i < cells.length; i++) {
    const value = data[i];
    if (value == null || value === empty || Number.isNaN(value)) continue;
    if (typeof value !== "number" || value < 0 || value === Infinity) {
      const problem = `The cell in row ${Math.floor(i / width)}, column ${i % width} is ${show(value)}`;
      throw invalidDensity(
        `${problem}. Cells are finite numbers, 0 or more. If this marks an empty cell, set nodata to it.`,
      );
    }
    cells[i] = value;
  }
  return { [BRAND]: true, kind: unit, cells, width, height, bbox: bounds };
}

/** Checks the shape of a raster or an image, and returns its bounds. */
export function checkGrid(
  { data, width, height, bbox }: Pick<Raster, "data" | "width" | "height" | "bbox">,
  channels: number,
  refuse: (message: string) => CartogramError,
): Bounds {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw refuse(`The width and height are ${show([width, height])}. They must be whole numbers above 0.`);
  }
  checkLimit("cells", width * height);
  if (data?.length !== width * height * channels) {
    throw refuse(
      `The data has length ${data?.length}, and ${width} by ${height} cells need ${width * height * channels}.`,
    );
  }
  const bounds = Array.from(bbox ?? []) as Bounds;
  if (bounds.length !== 4 || !bounds.every(Number.isFinite) || bounds[0] >= bounds[2] || bounds[1] >= bounds[3]) {
    const remedy = "It must be [west, south, east, north], ascending; across the antimeridian, let east pass 180";
    throw refuse(`The bbox is ${show(bbox)}. ${remedy}.`);
  }
  return bounds;
}
