/** Which longitudes a lon/lat map has. */

import { unionOnGlobe } from "../geometry/boxes.js";
import {
  type Bounds,
  emptyBounds,
  extend,
  NO_REGION,
  type Paths,
  pathStart,
  type RingRegions,
} from "../geometry/paths.js";
import { shortWay } from "./planes.js";

/** Quantised files pass the poles and the antimeridian by up to this many degrees. */
const SLACK = 0.01;

export const fitsLonLat = ([west, south, east, north]: Bounds): boolean =>
  south >= -90 - SLACK && north <= 90 + SLACK && west >= -360 - SLACK && east <= 360 + SLACK && east - west <= 400;

/** The smallest box around the regions' rings, or without `ringRegions` around all paths. Its east may pass 180°. */
export function landBounds(paths: Paths, ringRegions?: RingRegions): Bounds {
  const boxes: Bounds[] = [];
  paths.ends.forEach((end, path) => {
    const start = pathStart(paths, path);
    if (ringRegions?.[path] === NO_REGION || start === end) return;
    const box = emptyBounds();
    let lambda = paths.coordinates[2 * start];
    for (let i = 2 * start; i < 2 * end; i += 2) {
      lambda += shortWay(paths.coordinates[i] - lambda);
      extend(box, lambda, paths.coordinates[i + 1]);
    }
    boxes.push(box);
  });
  return unionOnGlobe(boxes);
}

/** Where the map's 360° of longitude start: mostly at -180, and for some maps at 0. Results keep to the same range. */
export function westOf([west, , east]: Bounds): number {
  if (west >= -180 - SLACK && east <= 180 + SLACK) return -180;
  if (west >= -SLACK) return 0;
  if (east <= SLACK) return -360;
  return east - west > 359 ? Math.round(west) : Math.round((west + east) / 2) - 180;
}
