/** Draws the outlines of groups. */

import type { Circle } from "../../types.js";
import { isHex, isNearWhite } from "../colour/rgb.js";
import { casedLine, LINE_STYLE } from "../lines.js";
import { INK, pixels } from "../markup.js";
import { type MeasuredOutlines, measured, type Outlines } from "../outlines.js";
import type { Picture } from "../picture.js";
import { shapesOf } from "../shapes.js";
import type { Placement } from "../tiles.js";
import { groupBorders } from "./borders.js";
import { cellsOf } from "./cells.js";

const GROUND = "#f1f2f4";
const MANY_REGIONS = 400;
const COAST = "#8a939d";
/** In pixels. */
const WIDEST_GUTTER = 7;

export interface DrawnGroups {
  /** What goes under the regions, and what goes over them. */
  under: string;
  over: string;
  /** The features' shapes, such that a group's have no gaps between them. */
  ground: MeasuredOutlines;
}

/** All paths as one, to a tenth of a pixel. */
function pathData(outlines: Outlines): string {
  const coordinates = outlines.coordinates.map((value) => Math.round(10 * value) / 10);
  const [{ polygons, lines }] = shapesOf({ ...outlines, coordinates, owners: outlines.owners.map(() => 0) }, 1);
  return polygons + lines;
}

const plainLine = (data: string, width: number): string =>
  data && `<path stroke="${INK}" stroke-width="${pixels(width)}" d="${data}"/>`;

/** In pixels. It must not hide small regions. */
export const groupLineWidth = ({ fills }: Picture, isNarrow: boolean): number =>
  (fills.length < MANY_REGIONS ? 1.5 : 1) * (isNarrow ? 0.7 : 1);

/**
 * Groups of tiles are parted by a white gutter. It is cut from the tiles beside it, so it is narrow against their
 * `size`. Among fills that are nearly white it would not show, and has a thin line down its middle.
 */
function gutter(data: string, size: number, fills: string[]): string {
  const width = Math.min(WIDEST_GUTTER, 1.2 + size / 7);
  const line = [...new Set(fills)].some((fill) => isHex(fill) && isNearWhite(fill)) ? plainLine(data, width / 4) : "";
  return data && `<path stroke="#fff" stroke-width="${pixels(width)}" d="${data}"/>${line}`;
}

/** `outlines` are in the picture's pixels. */
export function renderGroups(
  picture: Picture,
  outlines: MeasuredOutlines,
  placement: Placement,
  width: number,
): DrawnGroups {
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
    const under = `<path stroke="${COAST}" stroke-width="${pixels(0.8 + 1.3 * width)}" d="${data}"/><path fill="${GROUND}" stroke="${GROUND}" stroke-width="0.8" d="${data}"/>`;
    return { under: wrapped(under), over: wrapped(plainLine(pathData(between), width)), ground: measured(ground) };
  }
  const { between, outer } = groupBorders(outlines, groups.ofFeature);
  if (tiling) {
    const over = wrapped(gutter(pathData(between), placement.scale * tiling.spacing, picture.fills));
    return { under: "", over, ground: outlines };
  }
  // A strong line would blot out a ragged coast and its islets.
  const lines = plainLine(pathData(outer), 0.6 * width) + casedLine(pathData(between), INK, width);
  return { under: "", over: wrapped(lines), ground: outlines };
}
