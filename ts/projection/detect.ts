import { invalidOption, show } from "../error.js";
import type { Bounds } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import type { Warning } from "../types.js";
import { notice } from "../warnings.js";
import { crsIsLonLat, crsName } from "./crs.js";

/** Quantised files pass the poles and the antimeridian by up to this many degrees. */
const SLACK = 0.01;

export const fitsLonLat = ([west, south, east, north]: Bounds): boolean =>
  south >= -90 - SLACK && north <= 90 + SLACK && west >= -360 - SLACK && east <= 360 + SLACK && east - west <= 400;

export const isLonLatMap = (bounds: Bounds, crs: unknown): boolean => fitsLonLat(bounds) && crsIsLonLat(crs) !== false;

export function detectLonLat(
  bounds: Bounds,
  crs: unknown,
  settings: Settings,
): { isLonLat: boolean; warnings: Warning[] } {
  const fits = fitsLonLat(bounds);
  if (settings.coordinates === "lonlat" && !fits) {
    const problem = `The option coordinates is "lonlat", but the map spans ${show(bounds)}`;
    throw invalidOption(`${problem}. Put longitude before latitude, or set it to "planar".`);
  }
  const declared = settings.coordinates === "auto" ? crsIsLonLat(crs) : settings.coordinates === "lonlat";
  const isLonLat = fits && declared !== false;
  if (!isLonLat && settings.projection !== "equal-area") {
    throw invalidOption("The option projection is for maps in lon/lat, and this one is planar. Drop it.");
  }
  const doubts: string[] = [];
  if (declared && !fits)
    doubts.push(`The map's crs says lon/lat, but it spans ${show(bounds)}, so it was taken as planar.`);
  // So small a plane is seldom meant: more often the crs is wrong, or too new to be known.
  if (fits && !isLonLat && settings.coordinates === "auto") {
    const problem = `The map was taken as planar, by its crs ${show(crsName(crs))}, but its coordinates could be lon/lat`;
    doubts.push(`${problem}. Set the option coordinates to "lonlat" or "planar".`);
  }
  return { isLonLat, warnings: doubts.map((doubt) => notice("crs-ignored", doubt)) };
}
