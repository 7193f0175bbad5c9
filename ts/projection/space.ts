import type { Geometry } from "geojson";
import { flatten, type Layer } from "../geometry/layer.js";
import type { Paths } from "../geometry/paths.js";
import { rebuilder } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { cutAtSeam, leavesWindow } from "./antimeridian.js";
import { bend } from "./bend.js";
import { mapPoints, type PlaneSpec, planeOf, wrapLongitude } from "./planes.js";

// The way between the caller's coordinates and the solver's plane. A planar map has no `PlaneSpec`,
// and passes straight through. The steps come in this order.

/** Cuts a layer where the plane is cut. */
export function fitToPlane(layer: Layer, spec: PlaneSpec | undefined, name: Namer): Layer {
  if (!spec || !leavesWindow(layer.paths, spec.longitude - 180)) return layer;
  return flatten(
    layer.geometries.map((geometry) => cutAtSeam(geometry, spec.longitude - 180)),
    name,
  );
}

export const pathsToPlane = (paths: Paths, spec: PlaneSpec | undefined): Paths =>
  spec ? bend([paths], planeOf(spec).project, "to-plane")[0] : paths;

export const pathsFromPlane = (frames: Paths[], spec: PlaneSpec | undefined): Paths[] =>
  spec ? bend(frames, planeOf(spec).unproject, "to-lonlat") : frames;

/** Builds the geometries one by one, cut where the caller's longitudes end. */
export function* writeGeometries(layer: Layer, paths: Paths, spec: PlaneSpec | undefined): Generator<Geometry | null> {
  const build = rebuilder(layer, paths);
  const needsCut = spec && leavesWindow(paths, spec.west);
  for (const geometry of layer.geometries) yield needsCut ? cutAtSeam(build(geometry), spec.west) : build(geometry);
}

export function pointsToPlane(coordinates: Float64Array, spec: PlaneSpec | undefined): Float64Array {
  if (!spec) return coordinates;
  const { project } = planeOf(spec);
  return mapPoints(coordinates, (x, y, out, index) => project(wrapLongitude(x, spec.longitude - 180), y, out, index));
}

export function pointsFromPlane(coordinates: Float64Array, spec: PlaneSpec | undefined): Float64Array {
  if (!spec) return coordinates;
  const points = mapPoints(coordinates, planeOf(spec).unproject);
  for (let i = 0; i < points.length; i += 2) points[i] = wrapLongitude(points[i], spec.west);
  return points;
}
