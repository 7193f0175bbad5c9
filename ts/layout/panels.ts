/** Gives the main body and each inset a plane, and says which part of the globe is whose. */

import type { Position } from "geojson";
import type { Layer } from "../geometry/layer.js";
import { type Bounds, emptyBounds, extend, pathStart, sum } from "../geometry/paths.js";
import { centreOf, type Land, type Part, reachesFrom } from "../projection/land.js";
import { type PlaneSpec, shortWay } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import { centralMeridian } from "./meridian.js";
import type { Panel } from "./page.js";

/** Land that reaches further than this from its centre, in degrees, is drawn as a world. */
const LARGEST_RADIUS = 75;
/** Specks beyond it do not count, as long as they have less than this share of the land. */
const OUTLYING = 0.02;
/** The azimuthal plane's areas are true this far. */
const FURTHEST = 118;
/** An inset takes in the sea around it, by the first of these shares of its size that leaves other land out. */
const MARGINS = [0.25, 0.08, 0.02, 0.002];
/** In degrees. A speck has harbours and beaches too. */
const LEAST_SIZE = 1;

/** In finding the centre, features count this much by their number, and the rest by their area. */
const BY_NUMBER = 2 / 3;

/** By area alone, Siberia would tilt Europe. Values do not count, so that the map holds still while they change. */
export function visualCentre(land: Land, parts: Part[]): ReturnType<typeof centreOf> {
  const areas = new Map<number, number>();
  for (const { feature, area } of parts) areas.set(feature, area + (areas.get(feature) ?? 0));
  const total = sum(parts.map(({ area }) => area));
  return centreOf(
    land,
    parts,
    ({ feature, area }) => area * (BY_NUMBER / areas.size / (areas.get(feature) ?? area) + (1 - BY_NUMBER) / total),
  );
}

/** The centre of the `shown` parts, unless the land reaches too far from it. */
export function regionalCentre(land: Land, parts: Part[], shown: Part[]): ReturnType<typeof centreOf> | undefined {
  const centre = visualCentre(land, shown.length > 0 ? shown : parts);
  const reaches = reachesFrom(land, parts, centre);
  const areas = parts.map(({ area }) => area);
  const outlying = sum(areas.filter((_, i) => reaches[i] > LARGEST_RADIUS));
  return outlying <= OUTLYING * sum(areas) && reaches.every((reach) => reach < FURTHEST) ? centre : undefined;
}

export function planeFor(land: Land, layer: Layer, parts: Part[], shown: Part[], west: number): PlaneSpec {
  const centre = regionalCentre(land, parts, shown);
  return centre
    ? { kind: "azimuthal", ...centre, west }
    : { kind: "equal-earth", longitude: centralMeridian(layer, parts), latitude: 0, west };
}

export function insetPanel(land: Land, layer: Layer, parts: Part[], west: number): Panel {
  const plane = planeFor(land, layer, parts, parts, west);
  const own = new Set(parts);
  const others = land.parts.filter((part) => !own.has(part)).map((part) => boundsNear(part, plane.longitude));
  const [left, bottom, right, top] = boundsAround(parts, plane.longitude);
  const stretch = 1 / Math.max(cosDegrees(plane.latitude), 0.1);
  const size = Math.max((right - left) / stretch, top - bottom, LEAST_SIZE);
  for (const margin of MARGINS.map((share) => share * size)) {
    const x0 = left - margin * stretch;
    const y0 = bottom - margin;
    const x1 = right + margin * stretch;
    const y1 = top + margin;
    const meets = (other: Bounds): boolean =>
      other[1] <= y1 && other[3] >= y0 && [-360, 0, 360].some((turn) => other[0] + turn <= x1 && other[2] + turn >= x0);
    if (x1 - x0 < 180 && !others.some(meets))
      return {
        plane,
        outline: [
          [
            [x0, y0],
            [x1, y0],
            [x1, y1],
            [x0, y1],
            [x0, y0],
          ],
        ],
      };
  }
  return { plane, outline: parts.flatMap((part) => ringsOf(layer, part, plane.longitude)) };
}

/** The whole turns that bring a part within half a turn of a meridian. */
function turnsTowards({ bounds }: Part, longitude: number): number {
  const offset = (bounds[0] + bounds[2]) / 2 - longitude;
  return 360 * Math.round((shortWay(offset) - offset) / 360);
}

function boundsNear(part: Part, longitude: number): Bounds {
  const turns = turnsTowards(part, longitude);
  const [left, bottom, right, top] = part.bounds;
  return [left + turns, bottom, right + turns, top];
}

export function boundsAround(parts: Part[], longitude: number): Bounds {
  const all = emptyBounds();
  for (const bounds of parts.map((part) => boundsNear(part, longitude)))
    for (const k of [0, 2]) extend(all, bounds[k], bounds[k + 1]);
  return all;
}

function ringsOf({ paths, ringRegions }: Layer, part: Part, longitude: number): Position[][] {
  const rings = [] as Position[][];
  const turns = turnsTowards(part, longitude);
  for (let path = part.path; path === part.path || ringRegions[path] === 2 * part.feature + 1; path++) {
    const points = paths.coordinates.subarray(2 * pathStart(paths, path), 2 * paths.ends[path]);
    rings.push(Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i] + turns, points[2 * i + 1]]));
  }
  return rings;
}
