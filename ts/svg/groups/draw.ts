/** Draws the outlines of groups. */

import type { Circle } from "../../types.js";
import { casedLine, LINE_STYLE } from "../lines.js";
import { INK, pixels } from "../markup.js";
import type { Outlines } from "../outlines.js";
import type { Picture } from "../picture.js";
import { shapesOf } from "../shapes.js";
import type { Placement } from "../tiles.js";
import { groupBorders } from "./borders.js";
import { cellsOf } from "./cells.js";

const GROUND = "#f1f2f4";
const COAST = "#8a939d";

export interface DrawnGroups {
  /** What goes under the regions, and what goes over them. */
  under: string;
  over: string;
  /** The features' shapes, such that a group's have no gaps between them. */
  ground: Outlines;
}

/** All paths as one, to a tenth of a pixel. */
function pathData(outlines: Outlines): string {
  const coordinates = outlines.coordinates.map((value) => Math.round(10 * value) / 10);
  const [{ polygons, lines }] = shapesOf({ ...outlines, coordinates, owners: outlines.owners.map(() => 0) }, 1);
  return polygons + lines;
}

const thinLine = (data: string, width: number): string =>
  data && `<path stroke="${INK}" stroke-width="${pixels(width)}" d="${data}"/>`;

/** `outlines` are in the picture's pixels. */
export function renderGroups(picture: Picture, outlines: Outlines, placement: Placement, width: number): DrawnGroups {
  const { groups, circles, tiling } = picture;
  if (!groups) return { under: "", over: "", ground: outlines };
  const wrapped = (lines: string): string => lines && `<g class="groups" ${LINE_STYLE}>${lines}</g>`;
  if (circles) {
    const { scale, left, top } = placement;
    const placed = circles.map(
      (own): Circle | null => own && { x: left + scale * own.x, y: top + scale * own.y, r: scale * own.r },
    );
    const { ground, between } = cellsOf(placed, groups.ofFeature);
    // The fill hides all of the first path's stroke but what is outside the ground.
    const data = pathData(ground);
    const under = `<path stroke="${COAST}" stroke-width="${pixels(0.8 + width)}" d="${data}"/><path fill="${GROUND}" stroke="${GROUND}" stroke-width="0.8" d="${data}"/>`;
    return { under: wrapped(under), over: wrapped(thinLine(pathData(between), 0.9 * width)), ground };
  }
  const { between, outer } = groupBorders(outlines, groups.ofFeature);
  // A strong line would blot out a ragged coast and its islets. Tiles have neither.
  const lines = tiling
    ? casedLine(pathData(between) + pathData(outer), INK, 1.15 * width)
    : thinLine(pathData(outer), 0.45 * width) + casedLine(pathData(between), INK, 0.85 * width);
  return { under: "", over: wrapped(lines), ground: outlines };
}
