/** Places geometry on the page, in a projection that keeps the cartogram's areas. */

import { geoEqualEarthRaw } from "d3-geo";
import type { Geometry } from "geojson";
import { invalidOption } from "../error.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { type Bounds, boundsOf, NO_REGION, type Paths } from "../geometry/paths.js";
import { rebuild } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { bend } from "../projection/bend.js";
import { choosePlane, landBounds, windowOf } from "../projection/choose.js";
import {
  clamp,
  MERCATOR_LIMIT,
  mapPoints,
  type PlaneSpec,
  type PointMap,
  planeOf,
  RADIANS,
} from "../projection/planes.js";
import { fitToPlane } from "../projection/space.js";
import type { Options } from "../types.js";

export interface ViewSettings {
  isLonLat: boolean;
  projection: NonNullable<Options["projection"]>;
  yAxis?: "up" | "down";
  /** The part of the page for the map, which may use less of the height. */
  frame: Bounds;
  /** In the map's coordinates. By default the map's own. */
  bounds?: Bounds;
}

export interface View {
  /** The map, in pixels. */
  geometries: (Geometry | null)[];
  bottom: number;
  place(geometries: (Geometry | null)[], name: Namer): (Geometry | null)[];
}

/** Maps drawn for a screen start near the origin, and are a few hundred to a few thousand wide. */
function looksLikePixels([left, top, right, bottom]: Bounds): boolean {
  const size = Math.max(right - left, bottom - top);
  return size > 100 && Math.max(right, bottom) < 5000 && Math.abs(left) < 0.3 * size && Math.abs(top) < 0.2 * size;
}

export function viewOf(map: Layer, name: Namer, settings: ViewSettings): View {
  const [left, top, right, bottom] = settings.frame;
  const outline = settings.bounds ? flatten([boxOf(settings.bounds)], name) : map;
  const project = projector(outline, settings);
  const projected = project(map, name);
  const bounds = boundsOf((outline === map ? projected : project(outline, name)).paths.coordinates);
  const isDown = settings.isLonLat ? typeof settings.projection === "function" : looksLikePixels(bounds);
  const flips = settings.yAxis ? settings.yAxis === "up" : !isDown;
  const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const scale = Math.min((right - left) / width, (bottom - top) / height);
  const toPage: PointMap = (x, y, out, index) => {
    out[index] = (left + right) / 2 + scale * (x - (bounds[0] + bounds[2]) / 2);
    out[index + 1] = top + scale * (flips ? bounds[3] - y : y - bounds[1]);
  };
  if (!Number.isFinite(scale)) throw invalidOption("The map has no extent, so it cannot be drawn.");
  const onPage = (layer: Layer): (Geometry | null)[] =>
    rebuild(layer, { ends: layer.paths.ends, coordinates: mapPoints(layer.paths.coordinates, toPage) });
  return {
    geometries: onPage(projected),
    bottom: top + scale * height,
    place: (geometries, nameOther) => onPage(project(flatten(geometries, nameOther), nameOther)),
  };
}

function boxOf([left, bottom, right, top]: Bounds): Geometry {
  const side = (y: number): number[][] => [0, 0.25, 0.5, 0.75, 1].map((t) => [left + t * (right - left), y]);
  return { type: "Polygon", coordinates: [[...side(bottom), ...side(top).reverse(), [left, bottom]]] };
}

function projector(
  { paths, roles }: Layer,
  { isLonLat, projection }: ViewSettings,
): (layer: Layer, name: Namer) => Layer {
  if (!isLonLat) return (layer) => layer;
  // Lines and points count as land here, since a map may have nothing else.
  const all = roles.map((role) => (role === NO_REGION ? 0 : role));
  const west = windowOf(boundsOf(paths.coordinates));
  const plane = choosePlane(paths, all, landBounds(paths, all), west, projection === "mercator");
  const withPaths = (layer: Layer, projected: Paths): Layer => ({ ...layer, paths: projected });
  if (typeof projection !== "function") {
    const project = displayProjection(plane);
    return (anyLayer, name) => {
      const layer = fitToPlane(anyLayer, plane, name);
      return withPaths(layer, bend([layer.paths], project, "to-plane")[0]);
    };
  }
  return (layer) => {
    const coordinates = mapPoints(layer.paths.coordinates, (x, y, out, index) => {
      out.set(projection([x, y]) ?? [Number.NaN, Number.NaN], index);
    });
    if (!coordinates.every(Number.isFinite))
      throw invalidOption("The option projection has no place for part of the map.");
    return withPaths(layer, { ...layer.paths, coordinates });
  };
}

function displayProjection(plane: PlaneSpec): PointMap {
  const { project } = planeOf(plane);
  if (plane.kind === "azimuthal") return project;
  if (plane.kind !== "cylindrical") return (x, y, out, index) => project(x, clamp(y, MERCATOR_LIMIT), out, index);
  // Its typings describe a factory, but it is the projection itself.
  const equalEarth = geoEqualEarthRaw as unknown as (lambda: number, phi: number) => [number, number];
  return (x, y, out, index) => out.set(equalEarth((x - plane.longitude) * RADIANS, y * RADIANS), index);
}
