import type { Geometry, Position } from "geojson";
import { loadCore } from "../engine/module.js";
import { CartogramError, show } from "../error.js";
import { flatten, isPosition } from "../geometry/layer.js";
import { type Bounds, boundsOf } from "../geometry/paths.js";
import type { Collection } from "../geometry/rebuild.js";
import { forEachPath } from "../geometry/walk.js";
import { fitsLonLat } from "../projection/extent.js";
import type { GeoStream, ProjectionFunction } from "../types.js";
import { decodeWarp, encodeWarp, type StoredWarp } from "./bytes.js";
import { type GeoImage, type WarpedImage, warpImage } from "./image.js";
import { type AnyLayer, mapLayer } from "./layers.js";
import { checkMesh, checkTime } from "./mesh.js";
import { warpStream } from "./stream.js";
import { type GeometryMap, rejoin } from "./topology.js";
import { transformOf } from "./transform.js";

/** The continuous, one-to-one map from the original coordinates to the cartogram's. On a page it is so in each panel. */
export interface Warp {
  forward(point: Readonly<Position>): [number, number];
  inverse(point: Readonly<Position>): [number, number];
  /** Warps any other layer, `t` of the way from the map (0) to the cartogram (1, the default). */
  apply<T extends AnyLayer>(layer: T, t?: number): T;
  /** d3-geo's transform interface. */
  stream(sink: GeoStream): GeoStream;
  image(image: GeoImage): WarpedImage;
  /** @internal Where points of the cartogram, as x, y, x, y…, lie at t = 0. The HTML player morphs by it. */
  rewind(points: Float64Array): Float64Array;
  /** @internal For tiles and circles, whose outlines cannot be rewound: the map's features at t = 0. */
  plainMap?(): Collection;
  /** The warp in a compact form that `loadWarp` reads, in this and every later release. */
  toBytes(): Uint8Array<ArrayBuffer>;
}

export interface LoadOptions {
  /** For a page that was laid out in a d3 projection, which bytes cannot hold: the same projection. */
  projection?: ProjectionFunction;
}

export async function loadWarp(bytes: ArrayBuffer | ArrayBufferView, options?: LoadOptions): Promise<Warp> {
  const stored = decodeWarp(bytes, typeof options?.projection === "function" ? options.projection : undefined);
  await loadCore();
  stored.meshes.forEach(checkMesh);
  return createWarp(stored);
}

/** The methods are closures, since d3 and `Array.map` call them unbound. */
export function createWarp(stored: StoredWarp): Warp {
  const { isPage } = stored.layout;
  const transform = transformOf(stored);
  const checkRange = (bounds: Bounds): void => {
    if (fitsLonLat([0, bounds[1], 0, bounds[3]])) return;
    const problem = `The warp is in lon/lat, and was given coordinates that span ${show(bounds)}`;
    throw new CartogramError("invalid-geometry", `${problem}. Use the map's coordinates, longitude first.`);
  };
  const tryPoint = (point: Readonly<Position>, direction: "forward" | "inverse"): [number, number] => {
    if (!isPosition(point as Position))
      throw new CartogramError("invalid-geometry", `The point is ${show(point)}. It must be [x, y] in finite numbers.`);
    if (direction === "forward" ? transform.takesLonLat : transform.givesLonLat)
      checkRange([point[0], point[1], point[0], point[1]]);
    const moved = transform[direction](Float64Array.of(point[0], point[1]));
    return [moved[0], moved[1]];
  };
  const movePoint = (point: Readonly<Position>, direction: "forward" | "inverse"): [number, number] => {
    const moved = tryPoint(point, direction);
    if (!Number.isNaN(moved[0] + moved[1])) return moved;
    throw new CartogramError("projection", `The projection has no place for the point ${show(point)}.`);
  };
  const moveGeometries =
    (t: number): GeometryMap =>
    (geometries, name) => {
      const layer = flatten(geometries, name);
      if (transform.takesLonLat) checkRange(boundsOf(layer.paths.coordinates));
      return transform.apply(layer, name, t);
    };
  const moveLine = (line: Position[], isRing: boolean): Position[][] => {
    const geometry: Geometry =
      isPage && isRing ? { type: "Polygon", coordinates: [line] } : { type: "LineString", coordinates: line };
    const [moved] = moveGeometries(1)([geometry], () => "A streamed line");
    if (!isPage) return [rejoin(moved)];
    const pieces: Position[][] = [];
    forEachPath(moved, (path) => pieces.push(path));
    return pieces;
  };

  return {
    forward: (point) => movePoint(point, "forward"),
    inverse: (point) => movePoint(point, "inverse"),
    apply<T extends AnyLayer>(layer: T, t = 1): T {
      checkTime(t, 1);
      return mapLayer(layer, moveGeometries(t), stored.layout) as T;
    },
    stream: (sink) => warpStream(sink, (point) => tryPoint(point, "forward"), moveLine),
    image: (image) => warpImage(image, transform),
    rewind: transform.rewind,
    toBytes: () => encodeWarp(stored),
  };
}
