/** Areas of lon/lat rings whose edges are straight in lon/lat, as RFC 7946 has them. */

import { planarArea, type RingArea } from "../geometry/paths.js";
import type { ProjectionFunction } from "../types.js";
import { clamp, EARTH_RADIUS, MERCATOR_LIMIT, mercatorY, RADIANS, shortWay } from "./planes.js";

/** Simpson's rule is exact to rounding over this many degrees of latitude. */
const SIMPSON_STEP = 1;

/** The area in a cylindrical projection, in km². */
function cylindricalArea(toY: (phi: number) => number): RingArea {
  return (coordinates, start, end) => {
    const base = toY(coordinates[2 * start + 1]);
    let [area, turned, before] = [0, 0, base];
    for (let i = 2 * start + 2; i < 2 * end; i += 2) {
      const [across, up] = [shortWay(coordinates[i] - coordinates[i - 2]), coordinates[i + 1] - coordinates[i - 1]];
      const steps = Math.ceil(Math.abs(up) / SIMPSON_STEP) || 1;
      for (let step = 1; step <= steps; step++) {
        const middle = toY(coordinates[i - 1] + (up * (step - 0.5)) / steps);
        const after = toY(coordinates[i - 1] + (up * step) / steps);
        area -= (across / steps) * ((before - base + 4 * (middle - base) + (after - base)) / 6);
        before = after;
      }
      turned += across;
    }
    if (Math.abs(turned) > 180) {
      // The ring goes round a pole, and holds the smaller side.
      area = Math.min(...[90, -90].map((pole) => Math.abs(area + turned * (toY(pole) - base))));
    }
    return end > start ? area * RADIANS * EARTH_RADIUS : 0;
  };
}

export const sphericalArea = cylindricalArea((phi) => EARTH_RADIUS * Math.sin(phi * RADIANS));

/** Land past the limit has no area, as it has none in a web map. */
export const mercatorArea = cylindricalArea((phi) => mercatorY(clamp(phi, MERCATOR_LIMIT)));

/** Edges longer than this, in degrees, are checked for a tear. */
const CHECKED_EDGE = 1e-6;

/** The area of the projected points. NaN where the projection has no place for the ring, or tears it. */
export function projectedArea(projection: ProjectionFunction): RingArea {
  const project = (lambda: number, phi: number): ArrayLike<number> => projection([lambda, phi]) ?? [Number.NaN, Number.NaN];
  return (coordinates, start, end) => {
    const ring = new Float64Array(2 * (end - start));
    let [longest, longestAt] = [0, 0];
    for (let i = 0; i < ring.length; i += 2) {
      const point = project(coordinates[2 * start + i], coordinates[2 * start + i + 1]);
      [ring[i], ring[i + 1]] = [point[0], point[1]];
      const length = Math.abs(ring[i] - ring[i - 2]) + Math.abs(ring[i + 1] - ring[i - 1]);
      if (length > longest) [longest, longestAt] = [length, i];
    }
    // Across a tear, an edge's middle lands next to one of its ends.
    const [lambda0, phi0, lambda1, phi1] = coordinates.subarray(2 * start + longestAt - 2, 2 * start + longestAt + 2);
    if (longest > 0 && Math.abs(lambda1 - lambda0) + Math.abs(phi1 - phi0) > CHECKED_EDGE) {
      const middle = project(lambda0 + shortWay(lambda1 - lambda0) / 2, (phi0 + phi1) / 2);
      const part = (Math.abs(middle[0] - ring[longestAt]) + Math.abs(middle[1] - ring[longestAt + 1])) / longest;
      if (part < 0.1 || part > 0.9) return Number.NaN;
    }
    return planarArea(ring, 0, end - start);
  };
}
