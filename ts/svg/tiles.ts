/** The shapes of tiles. */

import { pixels } from "./markup.js";
import type { Tiling } from "./picture.js";

/** Where a picture puts the outlines: scaled, and then shifted. */
export interface Placement {
  scale: number;
  left: number;
  top: number;
}

/** From a hexagon's centre to a corner, as a share of the spacing. */
const RADIUS = 1 / Math.sqrt(3);
/** The corners around the centre, for a spacing of 1. */
const CORNERS: Record<Tiling["shape"], [x: number, y: number][]> = {
  hexagons: [
    [-0.5, RADIUS / 2],
    [-0.5, -RADIUS / 2],
    [0, -RADIUS],
    [0.5, -RADIUS / 2],
    [0.5, RADIUS / 2],
    [0, RADIUS],
  ],
  squares: [
    [-0.5, 0.5],
    [-0.5, -0.5],
    [0.5, -0.5],
    [0.5, 0.5],
  ],
};
/** Lines between tiles that are smaller than this many pixels would only make the colours pale. */
const SMALLEST_LINED = 3;

/** Returns a function that writes the path data of a tile's first `sides` sides. */
export function tileWriter(
  shape: Tiling["shape"],
  spacing: number,
  sides = Infinity,
): (x: number, y: number) => string {
  const corners = CORNERS[shape].slice(0, sides + 1).map((corner) => corner.map((share) => share * spacing));
  const [[startX, startY]] = corners;
  const steps = corners.slice(1).map(([x, y], i) => `${pixels(x - corners[i][0])} ${pixels(y - corners[i][1])}`);
  const rest = `l${steps.join(" ")}`;
  return (x, y) => `M${pixels(x + startX)} ${pixels(y + startY)}${rest}`;
}

/** Faint lines between the tiles of a region, so that a reader can count them. */
export function renderTileLines({ shape, spacing, centres }: Tiling, { scale, left, top }: Placement): string {
  const size = scale * spacing;
  if (size < SMALLEST_LINED) return "";
  // Each tile draws half of its sides, and its neighbours draw the others.
  const write = tileWriter(shape, size, CORNERS[shape].length / 2);
  let data = "";
  for (const own of centres) {
    if (own.length <= 2) continue;
    for (let i = 0; i < own.length; i += 2) data += write(left + scale * own[i], top + scale * own[i + 1]);
  }
  const style = `fill="none" stroke="#fff" stroke-opacity="0.45" stroke-width="${pixels(Math.min(0.8, 0.25 + size / 40))}"`;
  return data && `<path class="tiles" ${style} pointer-events="none" d="${data}"/>`;
}
