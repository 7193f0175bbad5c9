/**
 * Cuts and joins lon/lat geometry on its way into the core and out of it. There are two seams: the meridian where the
 * map's range of longitudes ends, and the one along which the plane is cut. A planar map has no `PlaneSpec` and no seam.
 */

import type { Geometry } from "geojson";
import { geometriesWhere, type Layer, type PathTest, withGeometriesChanged } from "../geometry/layer.js";
import { type CoordinateSystem, measureRings, type Paths, type RingMeasure } from "../geometry/paths.js";
import { rebuilder } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { reshape } from "../geometry/walk.js";
import { cutAtSeam } from "./antimeridian.js";
import { PLANE_KINDS, type PlaneSpec } from "./planes.js";
import { isOnSeam, stitch } from "./stitch.js";

/** On a page, results stay in the plane. */
export const systemOf = (spec: PlaneSpec | undefined, isPage = false): CoordinateSystem =>
  Float64Array.from(spec ? [PLANE_KINDS.indexOf(spec.kind), spec.longitude, spec.latitude, Number(isPage)] : []);

/** Whether `cutAtSeam` would change a path. */
const leaving =
  (west: number): PathTest =>
  ({ bounds, widestEdge }) =>
    bounds[0] < west || bounds[2] > west + 360 || widestEdge > 180;

/** Brings a layer within the 360° of longitude that start at `west`. Returns the layer itself if it is within them. */
export function fitToRange(layer: Layer, west: number, name: Namer, rings = measureRings(layer.paths)): Layer {
  const changes = new Map<number, Geometry | null>();
  for (const index of geometriesWhere(layer, leaving(west), rings))
    changes.set(index, cutAtSeam(layer.geometries[index], west));
  return withGeometriesChanged(layer, changes, name);
}

/** Whether a path within the map's longitudes may have been cut at their seam, or must be cut at the plane's. */
export function meetsSeams({ kind, longitude, west }: PlaneSpec): PathTest {
  const leavesPlane = leaving(longitude - 180);
  return (ring) =>
    isOnSeam(ring.bounds[0], west) || isOnSeam(ring.bounds[2], west) || (kind !== "azimuthal" && leavesPlane(ring));
}

/** Makes a geometry whole where the map's longitudes end, and cuts it where the plane is cut. */
export function moveSeam(geometry: Geometry | null, { kind, longitude, west }: PlaneSpec): Geometry | null {
  const whole =
    longitude - 180 === west && kind !== "azimuthal"
      ? geometry
      : reshape(geometry, { polygons: (polygons) => stitch(polygons, west) });
  return kind === "azimuthal" ? whole : cutAtSeam(whole, longitude - 180);
}

/** Readies a layer for the core. */
export function fitToPlane(layer: Layer, spec: PlaneSpec | undefined, name: Namer, measured?: RingMeasure[]): Layer {
  if (!spec) return layer;
  const rings = measured ?? measureRings(layer.paths);
  const cutLayer = fitToRange(layer, spec.west, name, rings);
  if (spec.longitude - 180 === spec.west && spec.kind !== "azimuthal") return cutLayer;
  const changes = new Map<number, Geometry | null>();
  for (const index of geometriesWhere(cutLayer, meetsSeams(spec), cutLayer === layer ? rings : undefined)) {
    const cut = cutLayer.geometries[index];
    // Lines are not stitched, so they are cut anew as they came, where the plane has no land.
    const isLine = cut?.type.endsWith("LineString");
    changes.set(index, isLine ? cutAtSeam(layer.geometries[index], spec.longitude - 180) : moveSeam(cut, spec));
  }
  return withGeometriesChanged(cutLayer, changes, name);
}

/** Builds the geometries one by one, cut where the map's longitudes end. */
export function* writeGeometries(layer: Layer, paths: Paths, spec: PlaneSpec | undefined): Generator<Geometry | null> {
  const build = rebuilder(layer, paths);
  const toCut = spec && geometriesWhere({ ...layer, paths }, leaving(spec.west));
  for (let index = 0; index < layer.geometries.length; index++) {
    const geometry = build(layer.geometries[index]);
    yield spec && toCut?.has(index) ? cutAtSeam(geometry, spec.west) : geometry;
  }
}
