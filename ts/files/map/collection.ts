import type { Collection } from "../../geometry/rebuild.js";
import { crsIsLonLat } from "../../projection/crs.js";

/** GeoJSON is lon/lat unless it says otherwise, so only another crs becomes its `crs` member. */
export const collectionOf = (features: Collection["features"], crs: string | undefined): Collection => ({
  type: "FeatureCollection",
  ...(crs && !crsIsLonLat(crs) && { crs: { type: "name", properties: { name: crs } } }),
  features,
});
