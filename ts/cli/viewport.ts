/** Finds what --bbox shows: where a box in the input's coordinates lies on the cartogram. */

import type { Position } from "geojson";
import { CartogramError, show } from "../error.js";
import { type Bounds, emptyBounds, extend } from "../geometry/paths.js";
import { contains } from "../geometry/rings.js";
import { forEachPath } from "../geometry/walk.js";
import type { Result } from "./compute.js";
import { usage } from "./failure.js";

/** Of a detailed map, about this many vertices are traced back to the input, and one of each ring at least. */
const MOST_TRACED = 50_000;
/** The box's own edge is followed in this many steps a side. */
const STEPS = 16;
/** The margin around the land, as a share of its longer side. */
const MARGIN = 0.01;

export function readBox(text: string): Bounds {
  const sides = text.split(",").map((side) => (side.trim() === "" ? Number.NaN : Number(side)));
  const [west, south, east, north] = sides;
  if (sides.length === 4 && sides.every(Number.isFinite) && west !== east && south < north) return sides as Bounds;
  throw usage(`--bbox is ${show(text)}. Give west, south, east and north, such as -25,34,45,72.`);
}

/**
 * The bounds of the land that came from inside the box, in all frames. The box's sea is left out: the warp stretches it
 * without limit, and on a page it may belong to another panel.
 */
export function viewportOfBox(box: Bounds, results: Result[]): Bounds {
  const [west, south, east, north] = box;
  // A box whose west is beyond its east crosses the antimeridian.
  const holds = ([x, y]: Position): boolean =>
    y >= south && y <= north && (west < east ? x >= west && x <= east : x >= west || x <= east);
  const bounds = emptyBounds();
  for (const { map, warp } of results) {
    const shells: Position[][] = [];
    for (const { geometry } of map.features)
      forEachPath(geometry, (path, kind) => kind !== "hole" && shells.push(path));
    const stride = Math.ceil(shells.reduce((count, { length }) => count + length, 0) / MOST_TRACED);
    const edge = edgeOf(box).flatMap((point) => tryMoving(warp.forward, point));
    for (const shell of shells) {
      const traced = shell.filter((point, i) => i % stride === 0 && tryMoving(warp.inverse, point).some(holds));
      const isOnLand = contains(shell, edge);
      for (const [x, y] of [...traced, ...edge.filter((_, i) => isOnLand[i])]) extend(bounds, x, y);
    }
  }
  const [left, bottom, right, top] = bounds;
  if (!(left < right && bottom < top)) {
    throw usage(`--bbox is ${box.join(",")}, where the map has no land. Give it in the map's own coordinates.`);
  }
  const margin = MARGIN * Math.max(right - left, top - bottom);
  // A margin could reach past a pole in lon/lat.
  return results[0].report?.layout === "page" ? [left - margin, bottom - margin, right + margin, top + margin] : bounds;
}

function edgeOf([west, south, east, north]: Bounds): Position[] {
  const width = west < east ? east - west : east - west + 360;
  return Array.from({ length: STEPS + 1 }, (_, step) => {
    const x = west + (width * step) / STEPS;
    const y = south + ((north - south) * step) / STEPS;
    return [
      [x, south],
      [x, north],
      [west, y],
      [east, y],
    ];
  }).flat();
}

/** The moved point, or nothing if the warp has no place for it. */
function tryMoving(move: (point: Position) => Position, point: Position): Position[] {
  try {
    return [move(point)];
  } catch (error) {
    if (error instanceof CartogramError) return [];
    throw error;
  }
}
