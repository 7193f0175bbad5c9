/** Nothing is reprojected, so a grid, points or a layer must be in the map's coordinates. */

import type { Geometry } from "geojson";
import { type CartogramError, show } from "../../error.js";
import { type Bounds, emptyBounds, extend } from "../../geometry/paths.js";
import type { Collection } from "../../geometry/rebuild.js";
import { forEachPath } from "../../geometry/walk.js";
import type { Raster } from "../../input/density.js";
import { crsCode, crsIsLonLat, crsName } from "../../projection/crs.js";
import { isLonLatMap } from "../../projection/detect.js";
import { fitsLonLat } from "../../projection/extent.js";
import type { Options } from "../../types.js";
import { fileError } from "../error.js";
import { areOneProjection } from "./projections.js";

/** On a map of more units than this, all of lon/lat is a speck at the origin, where no real data gathers. */
const WIDE_MAP = 10_000;

export interface CrsOptions extends Pick<Options, "coordinates"> {
  /** The map that the file is meant for. A file in other coordinates is then refused. */
  map?: Collection;
}

/** Where something lies, and the name of its crs if it gives one. */
interface Extent {
  bounds: Bounds;
  crs?: string;
}

export async function checkLayerCrs(layer: Collection, options: CrsOptions): Promise<void> {
  if (options.map) await compare(extentOf(layer), extentOf(options.map), options, "ogr2ogr -t_srs");
}

export async function checkGridCrs(raster: Raster, crs: string | undefined, options: CrsOptions): Promise<void> {
  if (!options.map) return;
  const [west, south, east, north] = Array.from(raster.bbox);
  const bounds: Bounds = [west, south, east, north];
  // A grid's edge may stand a cell past a pole.
  const cell = (north - south) / raster.height;
  if (south + cell >= -90 && north - cell <= 90) {
    bounds[1] = Math.max(south, -90);
    bounds[3] = Math.min(north, 90);
  }
  await compare({ bounds, crs }, extentOf(options.map), options, "gdalwarp -r sum -t_srs");
}

/** Bad geometry is passed over here, since the solve has better words for it. */
function extentOf(collection: Collection): Extent {
  const bounds = emptyBounds();
  const add = (geometry: Geometry | null): void =>
    forEachPath(geometry, (path) => {
      for (const [x, y] of path) extend(bounds, x, y);
    });
  try {
    for (const { geometry } of collection.features) add(geometry);
  } catch {
    return { bounds: emptyBounds() };
  }
  const { crs } = collection as { crs?: unknown };
  return { bounds, crs: crsIsLonLat(crs) === undefined ? undefined : crsName(crs) };
}

async function compare(own: Extent, map: Extent, { coordinates = "auto" }: CrsOptions, tool: string): Promise<void> {
  if (![...own.bounds, ...map.bounds].every(Number.isFinite)) return;
  // The option is for a map whose crs is wrong or missing, so only the numbers can be compared then.
  const isOverruled = coordinates !== "auto" && (coordinates === "lonlat") !== isLonLat(map);
  const isOther = isOverruled
    ? coordinates === "lonlat" && !fitsLonLat(own.bounds)
    : await hasOtherCoordinates(own, map);
  if (isOther) throw mismatch(own, isOverruled ? { bounds: map.bounds } : map, tool);
}

const isLonLat = ({ bounds, crs }: Extent): boolean => isLonLatMap(bounds, crs);
/** A crs that says lon/lat of coordinates that cannot be is simply wrong, and says nothing. */
const projectedCrsOf = ({ crs }: Extent): string | undefined => (crsIsLonLat(crs) === false ? crs : undefined);

async function hasOtherCoordinates(own: Extent, map: Extent): Promise<boolean> {
  // The datums of lon/lat differ by some hundred metres at most.
  if (isLonLat(map)) return !isLonLat(own);
  const size = Math.max(map.bounds[2] - map.bounds[0], map.bounds[3] - map.bounds[1]);
  const gapAlong = (axis: number): number =>
    Math.max(own.bounds[axis] - map.bounds[axis + 2], map.bounds[axis] - own.bounds[axis + 2]);
  const gap = Math.max(gapAlong(0), gapAlong(1));
  if (isLonLat(own)) {
    if (own.crs) return true;
    // Small numbers may also be meant for a small planar map, or for a corner of one in pixels.
    return !fitsLonLat(map.bounds) && size > 360 ? size > WIDE_MAP || gap > 0 : gap > size;
  }
  const ownPlane = projectedCrsOf(own);
  const mapPlane = projectedCrsOf(map);
  if (!ownPlane || !mapPlane) return gap > size;
  if (ownPlane === mapPlane) return false;
  const isSame = await areOneProjection(ownPlane, mapPlane);
  return isSame === undefined ? gap > size : !isSame;
}

function mismatch(own: Extent, map: Extent, tool: string): CartogramError {
  const problem = `It is in ${describe(own)}, and the map is in ${describe(map)}`;
  const code = isLonLat(map) ? "EPSG:4326" : shortName(projectedCrsOf(map) ?? "");
  const target = /^(EPSG|ESRI):\d+$/.test(code) ? code : "MAP.prj";
  return fileError(`${problem}. Nothing is reprojected, so give both the same crs first, as with: ${tool} ${target}`);
}

function describe(extent: Extent): string {
  if (isLonLat(extent)) return extent.crs ? `lon/lat (${shortName(extent.crs)})` : "lon/lat";
  const plane = projectedCrsOf(extent);
  const span = show(extent.bounds.map((number) => Number(number.toPrecision(4))));
  return plane ? shortName(plane) : `planar coordinates that span ${span}`;
}

/** The name in well-known text, or else the code. */
function shortName(crs: string): string {
  const name = /^\s*\w+\s*[[(]\s*"([^"]*)"/.exec(crs)?.[1];
  const code = crsCode(crs);
  return name === undefined && code ? `${/ESRI/i.test(crs) ? "ESRI" : "EPSG"}:${code}` : show(name ?? crs);
}
