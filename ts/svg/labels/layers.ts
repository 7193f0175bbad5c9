/** Names the points and lines of the layers. */

import { pathStart } from "../../geometry/paths.js";
import { isDark } from "../colour/rgb.js";
import { INK } from "../markup.js";
import { boundsOfPaths, type Outlines, POINT } from "../outlines.js";
import type { PictureLayer } from "../picture.js";
import { labelNear } from "./fit.js";
import { labelMarkup, labelOf, takeRoom, WHITE_HALO } from "./label.js";
import type { LabelSpace } from "./space.js";

/** In pixels: the room that a dot needs around its centre, and the longest leader. */
const DOT = 3.5;
const REACH = 25;

/** The names come in the layer's order, and one that finds no room is left out. */
export function labelLayers(layers: PictureLayer[], outlines: Outlines, space: LabelSpace): string[] {
  const named = layers
    .flatMap(({ names, colour }) =>
      names.map(({ text, path }) => ({ text, colour, path, ...anchorOf(outlines, path) })),
    )
    .filter(({ x, y }) => x >= 0 && x <= space.width && y >= space.band[1] && y <= space.band[3]);
  for (const { x, y, path } of named) {
    if (outlines.kinds[path] === POINT) space.take({ x, y, halfWidth: 0.7 * DOT, halfHeight: 0.7 * DOT, angle: 0 });
  }
  return named.flatMap(({ text, colour, path, x, y }) => {
    const unplaced = labelOf({ lines: [text] }, space.width < 600 ? 10 : 12, 1);
    const isOnIt = outlines.kinds[path] !== POINT && space.isFree({ ...unplaced, x, y });
    const label = isOnIt ? { ...unplaced, x, y } : labelNear(space, { x, y }, unplaced, DOT + 1, REACH);
    if (!label) return [];
    takeRoom(space, label);
    return labelMarkup(label, ` data-path="${path}"`, ` fill="${isDark(colour) ? colour : INK}"${WHITE_HALO}`);
  });
}

/** A point itself, the middle vertex of a line, or the middle of a ring. */
function anchorOf(outlines: Outlines, path: number): { x: number; y: number } {
  const { coordinates, ends } = outlines;
  const first = pathStart(outlines, path);
  const last = ends[path] - 1;
  if (coordinates[2 * first] === coordinates[2 * last] && coordinates[2 * first + 1] === coordinates[2 * last + 1]) {
    const [left, top, right, bottom] = boundsOfPaths(outlines, [path]);
    return { x: (left + right) / 2, y: (top + bottom) / 2 };
  }
  const middleOn = (axis: number): number =>
    (coordinates[2 * ((first + last) >> 1) + axis] + coordinates[2 * ((first + last + 1) >> 1) + axis]) / 2;
  return { x: middleOn(0), y: middleOn(1) };
}
