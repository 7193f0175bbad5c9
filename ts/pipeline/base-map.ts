/** Reads the map's geometry, and settles in which plane and by which measure it is to be solved. */

import { CartogramError } from "../error.js";
import { flatten } from "../geometry/layer.js";
import { type Bounds, boundsOf, planarArea, regionAreas } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import { mendHoles } from "../input/holes.js";
import type { Settings } from "../input/options.js";
import { type FlatMap, noPolygons } from "../input/read.js";
import { cutAtSeam, leavesWindow } from "../projection/antimeridian.js";
import { chooseMeasure, landBounds, type Measure, windowOf } from "../projection/choose.js";
import { detectLonLat } from "../projection/detect.js";
import type { Warning } from "../types.js";
import { warning } from "../warnings.js";

/** Smaller than this share of its size, or of its distance from the origin, squared, a map has no area. */
const ROUNDING_AREA = 1e-24;

export interface Site extends FlatMap {
  /** For lon/lat: where the caller's longitudes start. */
  west?: number;
  land: Bounds;
  measure: Measure;
  /** Each feature's area, by the measure. */
  areas: Float64Array;
  warnings: Warning[];
}

const PLANAR: Measure = { ringArea: planarArea, planeArea: planarArea, isMercator: false, unevenness: 1 };

export function surveySite({ collection, name, layer }: FlatMap, settings: Settings): Site {
  const { features } = collection;
  const bounds = boundsOf(layer.paths.coordinates);
  const { isLonLat, warnings } = detectLonLat(bounds, (collection as { crs?: unknown }).crs, settings);
  const west = isLonLat ? windowOf(bounds) : undefined;

  // Only a polygon that does not jump the seam has a plain inside and a plain area.
  const jumps = west !== undefined && leavesWindow(layer.paths, west);
  const whole = jumps ? layer.geometries.map((geometry) => cutAtSeam(geometry, west)) : layer.geometries;
  const mended = whole.map(mendHoles);
  const repaired = features.flatMap((feature, index) => (mended[index] === whole[index] ? [] : [feature.id ?? index]));
  if (repaired.length > 0) {
    layer = flatten(
      mended.map((geometry, index) => (geometry === whole[index] ? layer.geometries[index] : geometry)),
      name,
    );
  }
  warnings.push(
    ...warning("repaired-geometry", "These features had a hole outside its shell, now a ring of its own", repaired),
  );

  const flat = jumps ? flatten(mended, name) : layer;
  const land = isLonLat ? landBounds(flat.paths, flat.roles) : bounds;
  const measure = isLonLat ? chooseMeasure(settings.projection, land) : PLANAR;
  const least = isLonLat ? 0 : ROUNDING_AREA * Math.max(...bounds.map(Math.abs)) ** 2;
  const areas = regionAreas(flat.paths, flat.roles, features.length, measure.ringArea).map((area) =>
    area <= least ? 0 : area,
  );
  checkProjected(areas, name, "the map");
  if (!areas.some((area) => area > 0)) throw noPolygons();
  return { collection, name, layer, west, land, measure, areas, warnings };
}

export function checkProjected(areas: Float64Array, name: Namer, where: string): void {
  const index = areas.findIndex((area) => !Number.isFinite(area));
  if (index < 0) return;
  const problem = `${name(index)} is torn or left out by the projection, where it lies on ${where}`;
  throw new CartogramError("projection", `${problem}. Project the map first and pass it as planar.`);
}
