/** The part of the main body's plane that a picture should show. */

import { areaOfBounds, intersection, isWithin, longerSide, padded, union } from "../geometry/boxes.js";
import {
  type Bounds,
  boundsOf,
  emptyBounds,
  isShell,
  type Paths,
  pathStart,
  planarArea,
  type RingRegions,
  sum,
} from "../geometry/paths.js";

/** A ring with less than this share of the land is a speck: some 4 pixels across in a picture 960 wide. */
const SPECK = 1.5e-4;
/** So is one up to this many times as large, if it is less than `MINOR_PART` of its region: Hawaii on a world map. */
const MINOR_SPECK = 20;
const MINOR_PART = 0.05;
/** Specks that reach out of the viewport by up to this share of its width or height are taken in. */
const NEAR = { region: 0.12, world: 0.03 };
/** Land with no value is shown whole if this much of its box is in the viewport anyway. */
const MOSTLY_SHOWN = 0.25;
/** It must then also reach out by no more than this share of the viewport's size. */
const SLIGHTLY_OUT = 0.1;

export function viewportOf(paths: Paths, ringRegions: RingRegions, hasValue: boolean[], isWorld: boolean): Bounds {
  const regionAreas = new Map<number, number>();
  const rings = Array.from(paths.ends).flatMap((end, path) => {
    const start = pathStart(paths, path);
    const region = ringRegions[path] >> 1;
    if (!isShell(ringRegions[path]) || start === end) return [];
    const area = Math.abs(planarArea(paths.coordinates, start, end));
    regionAreas.set(region, area + (regionAreas.get(region) ?? 0));
    return [{ bounds: boundsOf(paths.coordinates, start, end), region, isValued: hasValue[region], area }];
  });
  const valued = rings.some(({ isValued }) => isValued) ? rings.filter(({ isValued }) => isValued) : rings;
  const least = Math.min(SPECK, 0.5 / valued.length) * sum(valued.map(({ area }) => area));
  const around = (some: typeof rings, start = emptyBounds()): Bounds =>
    some.reduce((all, { bounds }) => union(all, bounds), start);
  const isMinor = ({ area, region }: (typeof rings)[0]): boolean => area < MINOR_PART * (regionAreas.get(region) ?? 0);
  let viewport = around(valued.filter((ring) => ring.area >= (isMinor(ring) ? MINOR_SPECK : 1) * least));
  if (viewport[0] > viewport[2]) viewport = around(valued);
  const [x, y] = [0, 1].map((axis) => NEAR[isWorld ? "world" : "region"] * (viewport[axis + 2] - viewport[axis]));
  const near: Bounds = [viewport[0] - x, viewport[1] - y, viewport[2] + x, viewport[3] + y];
  viewport = around(
    valued.filter(({ bounds }) => isWithin(bounds, near)),
    viewport,
  );
  // An island that is partly shown is shown whole.
  const soFar = viewport;
  viewport = around(
    valued.filter(({ bounds }) => intersection(bounds, soFar)),
    viewport,
  );
  const reach = padded(viewport, SLIGHTLY_OUT * longerSide(viewport));
  const isCut = ({ bounds }: { bounds: Bounds }): boolean => {
    const shown = intersection(bounds, viewport);
    return shown !== undefined && isWithin(bounds, reach) && areaOfBounds(shown) >= MOSTLY_SHOWN * areaOfBounds(bounds);
  };
  return around(
    rings.filter((ring) => !ring.isValued && isCut(ring)),
    viewport,
  );
}
