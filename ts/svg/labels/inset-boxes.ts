/** Draws a box and a caption for each inset. */

import { type Bounds, emptyBounds, extend, pathStart, sum } from "../../geometry/paths.js";
import { MUTED, rectangle } from "../markup.js";
import { type Outlines, ringSize } from "../outlines.js";
import type { Picture, PictureInset } from "../picture.js";
import { lineBreaksOf } from "../text.js";
import { type LabelGrid, SEA, type TurnedBox } from "./grid.js";
import { labelMarkup, labelOf } from "./label.js";

/** In pixels. An inset that can be seen at all gets a box, or it would look like an island off the coast. */
const SMALLEST_BOXED = 0.5;
const SMALLEST_NAMED = 3;

export interface InsetBoxes {
  markup: string;
  /** The features that a caption names, and that need no label. */
  named: Set<number>;
}

export function renderInsets(picture: Picture, outlines: Outlines, grid: LabelGrid): InsetBoxes {
  const padding = grid.width < 600 ? 2.5 : 5;
  const boxed = picture.insets.flatMap((inset) => {
    const [left, top, right, bottom] = boundsOfInset(inset, outlines);
    const isShown = right > 0 && left < grid.width && bottom > 0 && top < grid.height;
    const size = Math.max(right - left, bottom - top);
    if (!isShown || !(size >= SMALLEST_BOXED)) return [];
    const halfWidth = (right - left) / 2 + padding;
    const halfHeight = (bottom - top) / 2 + padding;
    return { inset, size, box: { x: (left + right) / 2, y: (top + bottom) / 2, halfWidth, halfHeight, angle: 0 } };
  });
  for (const { box } of boxed) {
    for (const side of [-1, 1]) {
      grid.take({ ...box, x: box.x + side * box.halfWidth, halfWidth: 0.3 });
      grid.take({ ...box, y: box.y + side * box.halfHeight, halfHeight: 0.3 });
    }
  }
  const named = new Set<number>();
  const parts = boxed.map(({ inset, size, box }) => {
    const { x, y, halfWidth, halfHeight } = box;
    const owner = picture.namesakes[outlines.owners[inset.paths[0]]];
    const isOwnName = picture.labels[owner]?.[0] === inset.names[0];
    const caption = size < SMALLEST_NAMED ? "" : placeCaption(grid, box, inset.names.filter(Boolean));
    // The caption replaces the feature's label only if most of the feature is in the inset.
    const areaOf = (paths: number[]): number => sum(paths.map((path) => ringSize(outlines, path)));
    const ownPaths = [...outlines.owners.keys()].filter((path) => outlines.owners[path] === owner);
    if (caption && isOwnName && areaOf(inset.paths) > areaOf(ownPaths) / 2) named.add(owner);
    const paint = ' rx="3" fill="none" stroke="#b4bac1" stroke-width="0.7"';
    return rectangle(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight, paint) + caption;
  });
  const style = `text-anchor="middle" fill="${MUTED}"`;
  return { markup: parts.length > 0 ? `<g class="insets" ${style}>${parts.join("\n")}</g>` : "", named };
}

function boundsOfInset({ paths }: PictureInset, outlines: Outlines): Bounds {
  const bounds = emptyBounds();
  for (const path of paths) {
    for (let i = pathStart(outlines, path); i < outlines.ends[path]; i++) {
      extend(bounds, outlines.coordinates[2 * i], outlines.coordinates[2 * i + 1]);
    }
  }
  return bounds;
}

/** Below the box if there is room, else above, beside or inside it, and not much wider than the box. */
function placeCaption(grid: LabelGrid, box: TurnedBox, texts: string[]): string {
  const fontSize = grid.width < 600 ? 10 : 11;
  const widest = Math.max(2 * box.halfWidth + 2 * fontSize, grid.width / 9, 6 * fontSize);
  const choices = texts.flatMap((text) => lineBreaksOf(text).slice(0, 2)).map((lines) => labelOf(lines, fontSize, 1));
  for (const label of [...choices.filter(({ halfWidth }) => 2 * halfWidth <= widest), ...choices.slice(-1)]) {
    const across = box.halfWidth + label.halfWidth + 3;
    const down = box.halfHeight + label.halfHeight + 3;
    const flush = box.halfWidth - label.halfWidth;
    const offsets = [down, -down].flatMap((dy) => [0, flush, -flush].map((dx) => [dx, dy]));
    for (const [dx, dy] of [...offsets, [across, 0], [-across, 0], [0, box.halfHeight - label.halfHeight - 3]]) {
      label.x = box.x + dx;
      label.y = box.y + dy;
      if (!grid.every(label, 1.5, (group) => group === SEA)) continue;
      grid.take({ ...label, halfWidth: label.halfWidth + 3 });
      return labelMarkup(label, "");
    }
  }
  return "";
}
