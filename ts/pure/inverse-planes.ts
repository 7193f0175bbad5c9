/** The way back to lon/lat from the planes of projection/planes.ts. */

import {
  CYLINDRICAL_HALF,
  EARTH_RADIUS,
  MERCATOR_HALF,
  MERCATOR_LIMIT,
  type PlaneSpec,
  POLAR_SLOPE,
  type PointMap,
  RADIANS,
  TRUE_HAVERSINE,
  withinLimit,
} from "../projection/planes.js";

/** Equal Earth is only for pages, which stay in their plane. So it has no way back. */
export function outOfPlane({ kind, longitude, latitude }: Omit<PlaneSpec, "west">): PointMap | undefined {
  if (kind === "azimuthal") return outOfAzimuthal(longitude, latitude);
  if (kind === "equal-earth") return undefined;
  if (kind === "cylindrical") return outOfCylinder(longitude, 2 * CYLINDRICAL_HALF, cylindricalLatitude);
  return outOfCylinder(longitude, MERCATOR_HALF, mercatorLatitude);
}

/** The size of the whole world, for the planes in which the solver is to work within it. */
export const WORLD_SIZES: Partial<Record<PlaneSpec["kind"], [width: number, height: number]>> = {
  cylindrical: [4 * CYLINDRICAL_HALF, 2 * CYLINDRICAL_HALF],
  "mercator-world": [2 * MERCATOR_HALF, 2 * MERCATOR_HALF],
};

function outOfCylinder(centre: number, halfWidth: number, toLatitude: (y: number) => number): PointMap {
  return (x, y, out, index) => {
    out[index] = centre + (x / halfWidth) * 180;
    out[index + 1] = toLatitude(y);
  };
}

const cylindricalLatitude = (y: number): number => Math.asin(withinLimit(y / CYLINDRICAL_HALF, 1)) / RADIANS;

function mercatorLatitude(y: number): number {
  const beyond = Math.abs(y) - MERCATOR_HALF;
  if (beyond >= 0) return Math.sign(y) * Math.min(90, MERCATOR_LIMIT + beyond / POLAR_SLOPE);
  return Math.atan(Math.sinh(y / EARTH_RADIUS)) / RADIANS;
}

function outOfAzimuthal(lambda0: number, phi0: number): PointMap {
  const sinPhi0 = Math.sin(phi0 * RADIANS);
  const cosPhi0 = Math.cos(phi0 * RADIANS);
  const rest = 1 - TRUE_HAVERSINE;
  return (x, y, out, index) => {
    const opened = (x * x + y * y) / (4 * EARTH_RADIUS * EARTH_RADIUS);
    const isTrue = opened <= TRUE_HAVERSINE;
    const coHaversine = isTrue ? 1 - opened : (rest * rest) / (opened - TRUE_HAVERSINE + rest);
    const k = Math.sqrt(isTrue ? coHaversine : (coHaversine * (1 - coHaversine)) / opened) / EARTH_RADIUS;
    const east = k * x;
    const north = k * y;
    const cosC = 2 * coHaversine - 1;
    const along = cosC * cosPhi0 - north * sinPhi0;
    out[index] = lambda0 + Math.atan2(east, along) / RADIANS;
    out[index + 1] = Math.atan2(cosC * sinPhi0 + north * cosPhi0, Math.sqrt(east * east + along * along)) / RADIANS;
  };
}
