/** The part of the main body's plane that a picture should show. */

import { areaOfBounds, intersection, isWithin, longerSide, padded, union, unionOf } from "../geometry/boxes.js";
import { type Bounds, isShell, measureRings, type Paths, type RingRegions, sum } from "../geometry/paths.js";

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

interface Shell {
  bounds: Bounds;
  region: number;
  area: number;
}

export function viewportOf(paths: Paths, ringRegions: RingRegions, hasValue: boolean[], isWorld: boolean): Bounds {
  const regionAreas = new Float64Array(hasValue.length);
  const shells: Shell[] = [];
  measureRings(paths).forEach(({ bounds, area }, path) => {
    if (!isShell(ringRegions[path]) || bounds[0] > bounds[2]) return;
    const region = ringRegions[path] >> 1;
    regionAreas[region] += Math.abs(area);
    shells.push({ bounds, region, area: Math.abs(area) });
  });
  const withValue = shells.filter(({ region }) => hasValue[region]);
  const valued = withValue.length > 0 ? withValue : shells;
  const least = Math.min(SPECK, 0.5 / valued.length) * sum(valued.map(({ area }) => area));
  const isSpeck = ({ area, region }: Shell): boolean =>
    area < (area < MINOR_PART * regionAreas[region] ? MINOR_SPECK : 1) * least;
  const around = (some: Shell[]): Bounds => unionOf(some.map(({ bounds }) => bounds));
  let viewport = around(valued.filter((shell) => !isSpeck(shell)));
  if (viewport[0] > viewport[2]) viewport = around(valued);

  const takeIn = (some: Shell[], test: (bounds: Bounds) => unknown): void => {
    viewport = union(viewport, around(some.filter(({ bounds }) => test(bounds))));
  };
  const outside = valued.filter(({ bounds }) => !isWithin(bounds, viewport));
  const [x, y] = [0, 1].map((axis) => NEAR[isWorld ? "world" : "region"] * (viewport[axis + 2] - viewport[axis]));
  const near: Bounds = [viewport[0] - x, viewport[1] - y, viewport[2] + x, viewport[3] + y];
  takeIn(outside, (bounds) => isWithin(bounds, near));
  // An island that is partly shown is shown whole.
  takeIn(outside, (bounds) => intersection(bounds, viewport));
  const reach = padded(viewport, SLIGHTLY_OUT * longerSide(viewport));
  const valueless = shells.filter(({ region }) => !hasValue[region]);
  takeIn(valueless, (bounds) => {
    const shown = intersection(bounds, viewport);
    return shown && isWithin(bounds, reach) && areaOfBounds(shown) >= MOSTLY_SHOWN * areaOfBounds(bounds);
  });
  return viewport;
}
