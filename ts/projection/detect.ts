import { invalidOption, show } from "../error.js";
import type { Bounds } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import { message, option, setOption } from "../message.js";
import type { Warning } from "../types.js";
import { notice } from "../warnings.js";
import { crsIsLocal, crsIsLonLat, crsName } from "./crs.js";
import { fitsLonLat } from "./extent.js";

export const isLonLatMap = (bounds: Bounds, crs: unknown): boolean => fitsLonLat(bounds) && crsIsLonLat(crs) !== false;

/** Maps made for a screen start near the origin, are a few hundred to a few thousand wide, and have y down. */
export function looksLikePixels([left, top, right, bottom]: Bounds): boolean {
  const size = Math.max(right - left, bottom - top);
  return size > 100 && Math.max(right, bottom) < 5000 && Math.abs(left) < 0.3 * size && Math.abs(top) < 0.2 * size;
}

export function detectLonLat(
  bounds: Bounds,
  crs: unknown,
  settings: Settings,
): { isLonLat: boolean; warnings: Warning[] } {
  const fits = fitsLonLat(bounds);
  if (settings.coordinates === "lonlat" && !fits) {
    const problem = message`${option("coordinates")} says lon/lat, but the map spans ${show(bounds)}`;
    throw invalidOption(message`${problem}. Put longitude before latitude, or ${setOption("coordinates", "planar")}.`);
  }
  const declared = settings.coordinates === "auto" ? crsIsLonLat(crs) : settings.coordinates === "lonlat";
  const isLonLat = fits && declared !== false;
  if (!isLonLat && settings.projection !== "equal-area") {
    throw invalidOption(message`${option("projection")} is for maps in lon/lat, and this one is planar. Leave it out.`);
  }
  const warnings: Warning[] = [];
  if (declared && !fits) {
    const problem = `The map's crs says lon/lat, but it spans ${show(bounds)}, so it was taken as planar.`;
    warnings.push(notice("crs-ignored", problem));
  }
  // A projected map is seldom so small. More often its crs is wrong, or too new to be known.
  if (fits && !isLonLat && settings.coordinates === "auto" && !crsIsLocal(crs)) {
    const problem = `The map was taken as planar, by its crs ${show(crsName(crs))}, but its coordinates could be lon/lat`;
    warnings.push(notice("crs-ignored", message`${problem}. ${setOption("coordinates", "lonlat", "planar")}.`));
  }
  return { isLonLat, warnings };
}
