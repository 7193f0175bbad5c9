/** The planes in which a lon/lat map is solved, in km. The core defines them, in projection/planes.rs. */

import { densify } from "../geometry/densify.js";
import type { Paths } from "../geometry/paths.js";
import { atanh, RADIANS, sinDegrees } from "./portable.js";

export { RADIANS };

/** The radius of the sphere with the Earth's area. */
export const EARTH_RADIUS = 6371.0072;
export const KM_PER_DEGREE = EARTH_RADIUS * RADIANS;
/** Where web maps end, and Mercator's world is square: atan(sinh π). */
export const MERCATOR_LIMIT = 85.0511287798066;

/** In the order of the core and of stored warps. */
export const PLANE_KINDS = ["azimuthal", "cylindrical", "mercator", "mercator-world", "equal-earth"] as const;

/** All that a plane depends on, as plain data for workers and stored warps. */
export interface PlaneSpec {
  kind: (typeof PLANE_KINDS)[number];
  /** All but the azimuthal plane are cut along the meridian opposite this one. */
  longitude: number;
  latitude: number;
  /** Results have longitudes from this to 360 more. */
  west: number;
}

/** Writes the image of (x, y) to `out[index]` and `out[index + 1]`. */
export type PointMap = (x: number, y: number, out: Float64Array, index: number) => void;

/** Half the height of Lambert's cylindrical plane, with the standard parallels that make it twice as wide as high. */
export const CYLINDRICAL_HALF = EARTH_RADIUS * Math.sqrt(Math.PI / 2);

/**
 * From lon/lat into a plane, by the same formulae as the core's, for code that runs without the core. The way back is
 * in pure/inverse-planes.ts, since only the pure subpath needs it.
 */
export function intoPlane({ kind, longitude, latitude }: Omit<PlaneSpec, "west">): PointMap {
  if (kind === "azimuthal") return azimuthal(longitude, latitude);
  if (kind === "equal-earth") return equalEarth(longitude);
  if (kind === "cylindrical")
    return cylinder(longitude, 2 * CYLINDRICAL_HALF, (phi) => CYLINDRICAL_HALF * Math.sin(phi * RADIANS));
  return cylinder(longitude, MERCATOR_HALF, mercatorY);
}

export const withinLimit = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

function cylinder(centre: number, halfWidth: number, toY: (phi: number) => number): PointMap {
  return (lambda, phi, out, index) => {
    out[index] = ((lambda - centre) / 180) * halfWidth;
    out[index + 1] = toY(withinLimit(phi, 90));
  };
}

/** Šavrič, Patterson and Jenny 2018, equation 1. Only pictures use it, so it has no inverse. */
function equalEarth(centre: number): PointMap {
  const a1 = 1.340264;
  const a2 = -0.081106;
  const a3 = 0.000893;
  const a4 = 0.003796;
  const sin60 = Math.sqrt(3) / 2;
  return (lambda, phi, out, index) => {
    const theta = Math.asin(sin60 * Math.sin(phi * RADIANS));
    const squared = theta ** 2;
    const sixth = theta ** 6;
    const slope = a1 + 3 * a2 * squared + sixth * (7 * a3 + 9 * a4 * squared);
    out[index] = (EARTH_RADIUS * (lambda - centre) * RADIANS * Math.cos(theta)) / (sin60 * slope);
    out[index + 1] = EARTH_RADIUS * theta * (a1 + a2 * squared + sixth * (a3 + a4 * squared));
  };
}

export const MERCATOR_HALF = Math.PI * EARTH_RADIUS;
/** Past the limit, y goes on at this many km a degree, so that the poles are finite. The last factor is cosh π. */
export const POLAR_SLOPE = EARTH_RADIUS * RADIANS * 11.591953275521519;

export function mercatorY(phi: number): number {
  const beyond = Math.abs(phi) - MERCATOR_LIMIT;
  if (beyond >= 0) return Math.sign(phi) * (MERCATOR_HALF + beyond * POLAR_SLOPE);
  return EARTH_RADIUS * atanh(sinDegrees(phi));
}

/** The haversine of 120°. Further from its centre, the azimuthal plane stretches off to infinity. */
export const TRUE_HAVERSINE = 0.75;

/**
 * Lambert's azimuthal equal-area projection (Snyder 1987, equations 24-2 to 24-4). Its far side is
 * opened out to fill the plane, so that no warp can push a point off the globe.
 */
function azimuthal(lambda0: number, phi0: number): PointMap {
  const sinPhi0 = Math.sin(phi0 * RADIANS);
  const cosPhi0 = Math.cos(phi0 * RADIANS);
  const rest = 1 - TRUE_HAVERSINE;
  return (lambda, phi, out, index) => {
    const sinPhi = Math.sin(phi * RADIANS);
    const cosPhi = Math.cos(phi * RADIANS);
    const along = cosPhi * Math.cos((lambda - lambda0) * RADIANS);
    const east = cosPhi * Math.sin((lambda - lambda0) * RADIANS);
    const north = cosPhi0 * sinPhi - sinPhi0 * along;
    const haversine = (1 - sinPhi0 * sinPhi - cosPhi0 * along) / 2;
    let k = 1 / Math.sqrt(1 - haversine);
    if (haversine > TRUE_HAVERSINE) {
      const sinSquared = Math.max(east * east + north * north, 1e-30);
      const opened = TRUE_HAVERSINE + (rest * (haversine - TRUE_HAVERSINE) * 4 * haversine) / sinSquared;
      k = 2 * Math.sqrt(opened / sinSquared);
    }
    out[index] = EARTH_RADIUS * k * east;
    out[index + 1] = EARTH_RADIUS * k * north;
  };
}

export function mapPoints(
  coordinates: Float64Array,
  map: PointMap,
  out: Float64Array = new Float64Array(coordinates.length),
): Float64Array {
  for (let i = 0; i < out.length; i += 2) map(coordinates[i], coordinates[i + 1], out, i);
  return out;
}

/** In degrees. The chord of such an edge is off its curve by a thousandth of its length or so. */
const LONGEST_EDGE = 0.5;

/**
 * Projects lon/lat paths, with long edges divided. Unlike the core, it does not guard against crossings.
 * `inPlace` overwrites the paths' coordinates: for a large map, a new array would set off a full garbage collection.
 */
export function projectPaths(paths: Paths, project: PointMap, inPlace = false): Paths {
  const dense = densify(paths, (dx, dy) => (Math.abs(dx) > 180 ? 1 : (Math.abs(dx) + Math.abs(dy)) / LONGEST_EDGE));
  return {
    ...dense,
    coordinates: mapPoints(dense.coordinates, project, inPlace || dense !== paths ? dense.coordinates : undefined),
  };
}

/** A difference of longitudes, the short way round. */
export const shortWay = (delta: number): number =>
  Math.abs(delta) > 180 ? delta - 360 * Math.round(delta / 360) : delta;

/** The multiple of 360° that brings a longitude within 180° of a plane's meridian. A planar map has no plane, and needs none. */
export const turnsTowards = (lambda: number, plane: PlaneSpec | undefined): number =>
  plane && Math.abs(plane.longitude - lambda) > 180 ? 360 * Math.round((plane.longitude - lambda) / 360) : 0;

/** Files overshoot 180° by rounding, up to about this. */
export const OVERSHOOT = 1e-6;

/** The same meridian, from `west` to 360 more. */
export function wrapLongitude(lambda: number, west: number): number {
  if (lambda >= west - OVERSHOOT && lambda <= west + 360 + OVERSHOOT)
    return Math.max(west, Math.min(west + 360, lambda));
  return lambda - 360 * Math.floor((lambda - west) / 360);
}
