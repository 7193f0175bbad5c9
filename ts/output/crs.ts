import { type Layout, MAIN } from "../layout/panel.js";

/** A plane in km that is not tied to the Earth, as well-known text, which GDAL and QGIS read too. */
const PAGE_CRS = 'LOCAL_CS["Cartogram page",UNIT["kilometre",1000]]';

/**
 * GeoJSON is lon/lat unless it says otherwise. So a page made from lon/lat says that it is planar, in the legacy `crs`
 * member. A single feature or geometry only loses the `crs` that it had.
 */
export function withCrsOf<T extends { type: string }>({ isPage, panels }: Layout, object: T): T {
  if (!isPage || !panels[MAIN].plane) return object;
  const { crs: _lonLat, ...rest } = object as T & { crs?: unknown };
  const isWholeMap = object.type === "FeatureCollection" || object.type === "Topology";
  return (isWholeMap ? { ...rest, crs: { type: "name", properties: { name: PAGE_CRS } } } : rest) as T;
}
