/** Areas of lon/lat rings whose edges are straight in lon/lat, as RFC 7946 has them. */

import type { RingArea } from "../geometry/paths.js";
import { EARTH_RADIUS, MERCATOR_LIMIT, mercatorY, RADIANS, shortWay, withinLimit } from "./planes.js";
import { sinDegrees } from "./portable.js";

/** Gauss's three-point rule is exact to rounding over this many degrees of latitude. */
const GAUSS_STEP = 0.5;
/** How far its outer nodes are from the middle of a step: √0.15. */
const GAUSS_NODE = 0.3872983346207417;

/** The area in km² in a cylindrical projection, given its mean y between two latitudes. Counter-clockwise is positive. */
function cylindricalArea(meanY: (from: number, to: number) => number): RingArea {
  return (coordinates, start, end) => {
    if (start === end) return 0;
    const base = meanY(coordinates[2 * start + 1], coordinates[2 * start + 1]);
    let area = 0;
    let turned = 0;
    for (let i = 2 * start + 2; i < 2 * end; i += 2) {
      const across = shortWay(coordinates[i] - coordinates[i - 2]);
      area -= across * (meanY(coordinates[i - 1], coordinates[i + 1]) - base);
      turned += across;
    }
    if (Math.abs(turned) < 180) return area * RADIANS * EARTH_RADIUS;
    // The ring goes round a pole, and holds the smaller side.
    const north = area + turned * (meanY(90, 90) - base);
    const south = area + turned * (meanY(-90, -90) - base);
    return (Math.abs(north) < Math.abs(south) ? north : south) * RADIANS * EARTH_RADIUS;
  };
}

export const sphericalArea = cylindricalArea((from, to) => {
  const half = ((to - from) * RADIANS) / 2;
  const sinc = Math.abs(half) < 1e-3 ? 1 - (half * half) / 6 : sinDegrees((to - from) / 2) / half;
  return EARTH_RADIUS * sinDegrees((from + to) / 2) * sinc;
});

/** Land past the limit has no area, as it has none in a web map. */
export const mercatorArea = cylindricalArea((from, to) => {
  const steps = Math.ceil(Math.abs(to - from) / GAUSS_STEP) || 1;
  const at = (step: number): number => mercatorY(withinLimit(from + ((to - from) * step) / steps, MERCATOR_LIMIT));
  let total = 0;
  for (let middle = 0.5; middle < steps; middle++)
    total += 8 * at(middle) + 5 * (at(middle - GAUSS_NODE) + at(middle + GAUSS_NODE));
  return total / (18 * steps);
});
