/** What is done to lon/lat geometry before the core, and after it. A planar map has no `PlaneSpec`. */

import type { Geometry } from "geojson";
import { geometriesWhere, type Layer, type PathTest, reshapeLayer } from "../geometry/layer.js";
import type { CoordinateSystem, Paths } from "../geometry/paths.js";
import { rebuilder } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { cutAtSeam, leavesWindow } from "./antimeridian.js";
import { PLANE_KINDS, type PlaneSpec } from "./planes.js";

/** On a page, results stay in the plane. */
export const systemOf = (spec: PlaneSpec | undefined, isPage = false): CoordinateSystem =>
  Float64Array.from(spec ? [PLANE_KINDS.indexOf(spec.kind), spec.longitude, spec.latitude, Number(isPage)] : []);

const leaving =
  (west: number): PathTest =>
  (coordinates, start, end) =>
    leavesWindow(coordinates, start, end, west);

/** Brings a layer within the turn of longitude that starts at `west`. */
export const fitToWindow = (layer: Layer, west: number, name: Namer): Layer =>
  reshapeLayer(layer, leaving(west), (geometry) => cutAtSeam(geometry, west), name);

/** Cuts a layer where the plane is cut. */
export function fitToPlane(layer: Layer, spec: PlaneSpec | undefined, name: Namer): Layer {
  return spec ? fitToWindow(layer, spec.longitude - 180, name) : layer;
}

/** Builds the geometries one by one, cut where the caller's longitudes end. */
export function* writeGeometries(layer: Layer, paths: Paths, spec: PlaneSpec | undefined): Generator<Geometry | null> {
  const build = rebuilder(layer, paths);
  const toCut = spec && geometriesWhere({ ...layer, paths }, leaving(spec.west));
  for (const [index, geometry] of layer.geometries.entries()) {
    yield spec && toCut?.has(index) ? cutAtSeam(build(geometry), spec.west) : build(geometry);
  }
}
