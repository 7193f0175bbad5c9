/** What a warp is made of, and how it moves flat points and paths in the map's own coordinates. */

import type { Geometry } from "geojson";
import type { Layer } from "../geometry/layer.js";
import type { Paths } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import { type PlaneSpec, wrapLongitude } from "../projection/planes.js";
import { fitToPlane, systemOf, writeGeometries } from "../projection/space.js";
import type { ImageWarp } from "./image.js";
import { warpPaths, warpPoints } from "./mesh.js";

export interface Transform {
  takesLonLat: boolean;
  /** NaN for a point that has no place. */
  forward(points: Float64Array): Float64Array;
  inverse(points: Float64Array): Float64Array;
  /** Where points of the cartogram lie at t = 0. */
  rewind(points: Float64Array): Float64Array;
  /** Warps a layer `t` of the way from the map. */
  apply(layer: Layer, name: Namer, t: number): (Geometry | null)[];
  image: ImageWarp;
}

export function transformInPlace(mesh: Uint8Array, plane: PlaneSpec | undefined): Transform {
  const placed = { mesh, system: systemOf(plane) };
  const move = (direction: "forward" | "inverse") => (points: Float64Array) =>
    inWindow(warpPoints(points, placed, direction), plane);
  const forward = move("forward");
  const inverse = move("inverse");
  const isLonLat = plane !== undefined;
  return {
    takesLonLat: isLonLat,
    forward,
    inverse,
    rewind: inverse,
    apply(whole, name, t) {
      const layer = fitToPlane(whole, plane, name);
      return [...writeGeometries(layer, warpPaths(layer.paths, placed, t), plane)];
    },
    image: { takesLonLat: isLonLat, givesLonLat: isLonLat, forward, inverses: [inverse] },
  };
}

/** The map's own paths, `t` of the way from one frame's mesh to another's. */
export const betweenInPlace = (
  { paths }: Layer,
  plane: PlaneSpec | undefined,
  [from, mesh]: Uint8Array[],
  t: number,
): Paths => warpPaths(paths, { mesh, system: systemOf(plane) }, t, from);

/** In place. */
export function inWindow(points: Float64Array, plane: PlaneSpec | undefined): Float64Array {
  if (plane) for (let i = 0; i < points.length; i += 2) points[i] = wrapLongitude(points[i], plane.west);
  return points;
}
