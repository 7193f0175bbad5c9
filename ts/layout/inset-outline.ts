/** Says which part of the map belongs to an inset, for the layers and points that go through its warp. */

import type { Position } from "geojson";
import { intersection, polygonOfBox, shifted, unionOf } from "../geometry/boxes.js";
import { type Bounds, pointsOfPath } from "../geometry/paths.js";
import { type Land, type Part, ringsOfPart } from "../projection/land.js";
import { type PlaneSpec, turnsTowards } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";

/** An inset takes in the sea around it, by the first of these shares of its size that leaves other land out. */
const MARGINS = [0.25, 0.08, 0.02, 0.002];
/** In degrees. Even a speck needs some sea around it, for its harbours and beaches. */
const LEAST_SIZE = 1;

/** A box around the parts, or their own rings where other land would be in the box. */
export function insetOutline(land: Land, parts: Part[], plane: PlaneSpec | undefined): Position[][] {
  const own = new Set(parts);
  const others = land.parts.filter((part) => !own.has(part)).map((part) => turnedBounds(part, plane));
  const [left, bottom, right, top] = boundsAround(parts, plane);
  const stretch = 1 / Math.max(cosDegrees(plane?.latitude ?? 0), 0.1);
  const size = Math.max((right - left) / stretch, top - bottom, LEAST_SIZE * land.unitsPerDegree);
  for (const margin of MARGINS.map((share) => share * size)) {
    const box: Bounds = [left - margin * stretch, bottom - margin, right + margin * stretch, top + margin];
    const copies = plane ? [-360, 0, 360].map((turn) => shifted(box, [turn, 0])) : [box];
    if (plane && box[2] - box[0] >= 180) continue;
    if (!others.some((other) => copies.some((copy) => intersection(copy, other)))) return polygonOfBox(box).coordinates;
  }
  return parts.flatMap((part) => ringsOf(land, part, turnsOf(part, plane)));
}

/** In lon/lat, each part is taken within 180° of the plane's meridian. */
export const boundsAround = (parts: Part[], plane: PlaneSpec | undefined): Bounds =>
  unionOf(parts.map((part) => turnedBounds(part, plane)));

function turnedBounds(part: Part, plane: PlaneSpec | undefined): Bounds {
  const turns = turnsOf(part, plane);
  return turns === 0 ? part.bounds : shifted(part.bounds, [turns, 0]);
}

const turnsOf = ({ bounds }: Part, plane: PlaneSpec | undefined): number =>
  turnsTowards((bounds[0] + bounds[2]) / 2, plane);

function ringsOf(land: Land, part: Part, turns: number): Position[][] {
  return ringsOfPart(land, part).map((path) => {
    const points = pointsOfPath(land.paths, path);
    return Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i] + turns, points[2 * i + 1]]);
  });
}
