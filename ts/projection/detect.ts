import { invalidOption, show } from "../error.js";
import type { Bounds } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import type { Warning } from "../types.js";
import { notice } from "../warnings.js";

/** Quantised files pass the poles and the antimeridian by up to this many degrees. */
const SLACK = 0.01;
/** Geographic systems that EPSG numbers outside 4000 to 4999, such as NAD83(2011) and GDA2020. */
const OTHER_GEOGRAPHIC = [3819, 3824, 3889, 3906, 5340, 6318, 6365, 6668, 6706, 7844, 8252, 9057];

export const fitsLonLat = ([west, south, east, north]: Bounds): boolean =>
  south >= -90 - SLACK && north <= 90 + SLACK && west >= -360 - SLACK && east <= 360 + SLACK && east - west <= 400;

/** What a legacy `crs` member says: true for lon/lat, false for a plane. */
function crsIsLonLat(crs: unknown): boolean | undefined {
  const properties = (crs as { properties?: { name?: unknown; code?: unknown } } | null)?.properties;
  const name = typeof crs === "string" ? crs : String(properties?.name ?? `EPSG:${properties?.code}`);
  if (/CRS:?(84|83|27)|^WGS ?84$|proj=longlat|^\s*GEOG(CS|CRS)/i.test(name)) return true;
  const code = Number(/(?:EPSG|ESRI)\b.*?(\d+)$/i.exec(name)?.[1]);
  if (Number.isNaN(code)) return /proj=|^\s*PROJ(CS|CRS)/i.test(name) ? false : undefined;
  return (code >= 4000 && code < 5000) || OTHER_GEOGRAPHIC.includes(code);
}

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
  const doubt = `The map's crs says lon/lat, but it spans ${show(bounds)}, so it was taken as planar.`;
  return { isLonLat, warnings: declared && !fits ? [notice("crs-ignored", doubt)] : [] };
}
