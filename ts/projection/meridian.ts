/** Chooses the meridian along which a world map is cut. */

import { pointsOfPath } from "../geometry/paths.js";
import type { Land, Part } from "./land.js";
import { shortWay } from "./planes.js";

/** Meridians are tried this many to a degree, which finds the way through the Bering Strait. */
const PER_DEGREE = 4;
const COUNT = 360 * PER_DEGREE;
/** The degrees of land that may be cut for each degree nearer to 180°, where readers expect the cut. */
const CONVENTION = 0.05;
/** A map that leaves this many degrees of longitude empty is centred on its land. */
const WIDE_GAP = 50;

/** The meridian opposite the one that cuts the least land. */
export function centralMeridian({ paths }: Land, parts: Part[]): number {
  const land = new Float64Array(COUNT);
  const crossed = new Float64Array(COUNT + 2);
  // Land that goes round a pole is cut by every meridian, so it does not count.
  for (const { path, bounds } of parts.filter((part) => part.bounds[2] - part.bounds[0] < 359)) {
    const first = Math.ceil(bounds[0] * PER_DEGREE);
    if (first >= bounds[2] * PER_DEGREE) continue;
    addCrossings(crossed, first, pointsOfPath(paths, path));
    for (let k = 0; first + k < bounds[2] * PER_DEGREE; k++) {
      land[(first + k + 2 * COUNT) % COUNT] += Math.abs(crossed[k]);
      crossed[k] = 0;
    }
  }
  let cut = 0;
  let leastCost = Infinity;
  let gap = 0;
  let widest = 0;
  let widestMiddle = 0;
  // Twice round, for a gap across 0°.
  for (let meridian = 0; meridian < 2 * COUNT; meridian++) {
    const cost = land[meridian % COUNT] + (CONVENTION * Math.abs(meridian - COUNT / 2)) / PER_DEGREE;
    if (cost < leastCost) {
      cut = meridian;
      leastCost = cost;
    }
    gap = land[meridian % COUNT] > 0 ? 0 : gap + 1;
    if (gap > widest) {
      widest = gap;
      widestMiddle = meridian - (gap >> 1);
    }
  }
  const hasWideGap = widest > WIDE_GAP * PER_DEGREE && widest < COUNT;
  return shortWay((hasWideGap ? widestMiddle : cut) / PER_DEGREE - 180);
}

/** Adds up, for the meridians from `first` on, the latitudes at which a ring goes east, less those at which it goes west. */
function addCrossings(crossed: Float64Array, first: number, ring: Float64Array): void {
  for (let i = 2, from = ring[0] * PER_DEGREE; i < ring.length; i += 2) {
    const to = ring[i] * PER_DEGREE;
    const east = Math.max(from, to);
    for (let meridian = Math.ceil(Math.min(from, to)); meridian < east; meridian++) {
      const phi = ring[i - 1] + ((meridian - from) / (to - from)) * (ring[i + 1] - ring[i - 1]);
      crossed[meridian - first] += to > from ? phi : -phi;
    }
    from = to;
  }
}
