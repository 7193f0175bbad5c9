import type { Position } from "geojson";
import { loadCore } from "../engine/module.js";
import { CartogramError, show } from "../error.js";
import { flatten, isPosition } from "../geometry/layer.js";
import { type Bounds, boundsOf } from "../geometry/paths.js";
import { fitsLonLat } from "../projection/detect.js";
import { type PlaneSpec, wrapLongitude } from "../projection/planes.js";
import { fitToPlane, systemOf, writeGeometries } from "../projection/space.js";
import type { GeoStream } from "../types.js";
import { decodeWarp, encodeWarp } from "./bytes.js";
import { type GeoImage, type WarpedImage, warpImage } from "./image.js";
import { type AnyLayer, type GeometryMap, mapLayer, rejoin } from "./layers.js";
import { checkMesh, checkTime, warpPaths, warpPoints } from "./mesh.js";
import { warpStream } from "./stream.js";

/** The continuous, one-to-one map from the original coordinates to the cartogram's. */
export interface Warp {
  forward(point: Readonly<Position>): [number, number];
  inverse(point: Readonly<Position>): [number, number];
  /** Warps any other layer, `t` of the way from the map (0) to the cartogram (1, the default). */
  apply<T extends AnyLayer>(layer: T, t?: number): T;
  /** d3-geo's transform interface. */
  stream(sink: GeoStream): GeoStream;
  image(image: GeoImage): WarpedImage;
  /** The warp in a compact form that `loadWarp` reads, in this and every later release. */
  toBytes(): Uint8Array<ArrayBuffer>;
}

export async function loadWarp(bytes: ArrayBuffer | ArrayBufferView): Promise<Warp> {
  const { mesh, plane } = decodeWarp(bytes);
  await loadCore();
  checkMesh(mesh);
  return createWarp(mesh, plane);
}

/** The methods are closures, since d3 and `Array.map` call them unbound. */
export function createWarp(mesh: Uint8Array, plane: PlaneSpec | undefined): Warp {
  const checkRange = (bounds: Bounds): void => {
    if (!plane || fitsLonLat([0, bounds[1], 0, bounds[3]])) return;
    const problem = `The warp is in lon/lat, and was given coordinates that span ${show(bounds)}`;
    throw new CartogramError("invalid-geometry", `${problem}. Use the map's coordinates, longitude first.`);
  };
  const placed = { mesh, system: systemOf(plane) };
  const move = (direction: "forward" | "inverse") => (points: Float64Array) => {
    const moved = warpPoints(points, placed, direction);
    if (plane) for (let i = 0; i < moved.length; i += 2) moved[i] = wrapLongitude(moved[i], plane.west);
    return moved;
  };
  const [forward, inverse] = [move("forward"), move("inverse")];

  const movePoint = (point: Position, moveAll: typeof forward): [number, number] => {
    if (!isPosition(point))
      throw new CartogramError("invalid-geometry", `The point is ${show(point)}. It must be [x, y] in finite numbers.`);
    checkRange([point[0], point[1], point[0], point[1]]);
    const moved = moveAll(Float64Array.of(point[0], point[1]));
    return [moved[0], moved[1]];
  };
  const moveGeometries =
    (t: number): GeometryMap =>
    (geometries, name) => {
      const flat = flatten(geometries, name);
      if (plane) checkRange(boundsOf(flat.paths.coordinates));
      const layer = fitToPlane(flat, plane, name);
      return [...writeGeometries(layer, warpPaths(layer.paths, placed, t), plane)];
    };
  const moveLine = (coordinates: Position[]): Position[] =>
    rejoin(moveGeometries(1)([{ type: "LineString", coordinates }], () => "A streamed line")[0]);

  return {
    forward: (point) => movePoint(point as Position, forward),
    inverse: (point) => movePoint(point as Position, inverse),
    apply<T extends AnyLayer>(layer: T, t = 1): T {
      checkTime(t, 1);
      return mapLayer(layer, moveGeometries(t)) as T;
    },
    stream: (sink) => warpStream(sink, (point) => movePoint(point, forward), moveLine),
    image: (image) => warpImage(image, { forward, inverse, isLonLat: plane !== undefined }),
    toBytes: () => encodeWarp({ mesh, plane }),
  };
}
