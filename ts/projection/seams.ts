/**
 * Cuts and joins lon/lat geometry on its way into the core and out of it. There are two seams: the meridian where the
 * map's range of longitudes ends, and the one along which the plane is cut. A planar map has no `PlaneSpec` and no seam.
 */

import type { Geometry } from "geojson";
import { geometriesWhere, type Layer, type PathTest, reshapeLayer, withGeometriesChanged } from "../geometry/layer.js";
import type { CoordinateSystem, Paths } from "../geometry/paths.js";
import { rebuilder } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { reshape } from "../geometry/walk.js";
import { cutAtSeam, leavesRange } from "./antimeridian.js";
import { PLANE_KINDS, type PlaneSpec } from "./planes.js";
import { isOnSeam, stitch } from "./stitch.js";

/** On a page, results stay in the plane. */
export const systemOf = (spec: PlaneSpec | undefined, isPage = false): CoordinateSystem =>
  Float64Array.from(spec ? [PLANE_KINDS.indexOf(spec.kind), spec.longitude, spec.latitude, Number(isPage)] : []);

const leaving =
  (west: number): PathTest =>
  (coordinates, start, end) =>
    leavesRange(coordinates, start, end, west);

/** Brings a layer within the 360° of longitude that start at `west`. */
export const fitToRange = (layer: Layer, west: number, name: Namer): Layer =>
  reshapeLayer(layer, leaving(west), (geometry) => cutAtSeam(geometry, west), name);

/** Whether a path may have been cut at the seam of the map's longitudes, or must be cut at the plane's. */
export const meetsSeams =
  ({ kind, longitude, west }: PlaneSpec): PathTest =>
  (coordinates, start, end) => {
    for (let i = start; i < end; i++) if (isOnSeam(coordinates[2 * i], west)) return true;
    return kind !== "azimuthal" && leavesRange(coordinates, start, end, longitude - 180);
  };

/** Makes a geometry whole where the map's longitudes end, and cuts it where the plane is cut. */
export function moveSeam(geometry: Geometry | null, { kind, longitude, west }: PlaneSpec): Geometry | null {
  const whole =
    longitude - 180 === west && kind !== "azimuthal"
      ? geometry
      : reshape(geometry, { polygons: (polygons) => stitch(polygons, west) });
  return kind === "azimuthal" ? whole : cutAtSeam(whole, longitude - 180);
}

/** Readies a layer for the core. */
export function fitToPlane(layer: Layer, spec: PlaneSpec | undefined, name: Namer): Layer {
  if (!spec) return layer;
  const cutLayer = fitToRange(layer, spec.west, name);
  if (spec.longitude - 180 === spec.west && spec.kind !== "azimuthal") return cutLayer;
  const moved = geometriesWhere(cutLayer, meetsSeams(spec));
  if (moved.size === 0) return cutLayer;
  const move = (cut: Geometry | null, index: number): Geometry | null => {
    if (!moved.has(index)) return cut;
    // Lines are not stitched, so they are cut anew as they came, where the plane has no land.
    return cut?.type.endsWith("LineString")
      ? cutAtSeam(layer.geometries[index], spec.longitude - 180)
      : moveSeam(cut, spec);
  };
  return withGeometriesChanged(cutLayer, cutLayer.geometries.map(move), name);
}

/** Builds the geometries one by one, cut where the map's longitudes end. */
export function* writeGeometries(layer: Layer, paths: Paths, spec: PlaneSpec | undefined): Generator<Geometry | null> {
  const build = rebuilder(layer, paths);
  const toCut = spec && geometriesWhere({ ...layer, paths }, leaving(spec.west));
  for (const [index, geometry] of layer.geometries.entries()) {
    yield spec && toCut?.has(index) ? cutAtSeam(build(geometry), spec.west) : build(geometry);
  }
}
