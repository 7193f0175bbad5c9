/** Converts geometry to pixels, in a projection that keeps the cartogram's areas. */

import type { Geometry, Position } from "geojson";
import { invalidOption } from "../error.js";
import { polygonOfBox } from "../geometry/boxes.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { type Bounds, boundsOf } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import { looksLikePixels } from "../projection/detect.js";
import { type Projector, projector } from "../projection/display.js";
import type { Options } from "../types.js";

/** The longer side of the viewport, in pixels: what a picture of the default width has between its margins. */
const VIEWPORT_SIZE = 928;

export interface ViewSettings {
  isLonLat: boolean;
  projection: NonNullable<Options["projection"]>;
  yAxis?: "up" | "down";
  /** What to show, in the maps' coordinates. By default all of them. */
  bounds?: Bounds;
}

export interface View {
  /** The paths are in pixels from the viewport's corner. Only a custom projection changes the geometries too. */
  maps: Layer[];
  viewport: [width: number, height: number];
  isLonLat: boolean;
  place(geometries: (Geometry | null)[], name: Namer): Layer;
  placePoints(coordinates: Float64Array): Float64Array;
}

/** One view of several maps, such as the frames of a series. It overwrites their paths. */
export function viewOf(maps: Layer[], name: Namer, settings: ViewSettings): View {
  const outline = settings.bounds && flatten([polygonOfBox(settings.bounds)], name);
  const project: Projector = settings.isLonLat
    ? projector(outline ?? maps[0], name, settings.projection)
    : (layer) => layer;
  const projected = maps.map((map) => project(map, name));
  const shown = outline ? [project(outline, name)] : projected;
  const bounds = boundsOf(Float64Array.from(shown.flatMap(({ paths }) => boundsOf(paths.coordinates))));
  const isDown = settings.isLonLat ? typeof settings.projection === "function" : looksLikePixels(bounds);
  const flips = settings.yAxis ? settings.yAxis === "up" : !isDown;
  const [left, bottom, right, top] = bounds;
  const scale = VIEWPORT_SIZE / Math.max(right - left, top - bottom);
  if (!(scale > 0 && scale < Infinity)) throw invalidOption("The map has no extent, so it cannot be drawn.");
  const toPixels = (coordinates: Float64Array): Float64Array =>
    shiftAndScale(coordinates, left, flips ? top : bottom, scale, flips ? -scale : scale);
  const inPixels = (layer: Layer): Layer => {
    toPixels(layer.paths.coordinates);
    return layer;
  };
  const place: View["place"] = (geometries, nameOther) => inPixels(project(flatten(geometries, nameOther), nameOther));
  return {
    maps: projected.map(inPixels),
    viewport: [scale * (right - left), scale * (top - bottom)],
    isLonLat: settings.isLonLat,
    place,
    placePoints: (coordinates) =>
      settings.isLonLat
        ? place([{ type: "MultiPoint", coordinates: positionsOf(coordinates) }], name).paths.coordinates
        : toPixels(coordinates.slice()),
  };
}

/** In place, since allocating a large array starts a garbage collection, which is slow with a large map in memory. */
function shiftAndScale(coordinates: Float64Array, x: number, y: number, scaleX: number, scaleY: number): Float64Array {
  for (let i = 0; i < coordinates.length; i += 2) {
    coordinates[i] = scaleX * (coordinates[i] - x);
    coordinates[i + 1] = scaleY * (coordinates[i + 1] - y);
  }
  return coordinates;
}

export const positionsOf = (coordinates: Float64Array): Position[] =>
  Array.from({ length: coordinates.length / 2 }, (_, i) => [coordinates[2 * i], coordinates[2 * i + 1]]);
