/** Draws a box and a caption for each inset. */

import { sum } from "../../geometry/paths.js";
import { MUTED, rectangle } from "../markup.js";
import { boundsOfPaths, type MeasuredOutlines, ringSize } from "../outlines.js";
import type { Picture } from "../picture.js";
import { lineBreaksOf } from "../text.js";
import { labelMarkup, labelOf } from "./label.js";
import type { LabelSpace, TurnedBox } from "./space.js";

/** In pixels. An inset that can be seen at all gets a box, or it would look like an island off the coast. */
const SMALLEST_BOXED = 0.5;
const SMALLEST_NAMED = 3;

export interface InsetBoxes {
  markup: string;
  /** The features and the groups that a caption names, and that need no label. */
  features: Set<number>;
  groups: Set<number>;
}

export function renderInsets(picture: Picture, outlines: MeasuredOutlines, space: LabelSpace): InsetBoxes {
  const padding = space.width < 600 ? 2.5 : 5;
  const boxed = picture.insets.flatMap((inset) => {
    const [left, top, right, bottom] = boundsOfPaths(outlines, inset.paths);
    const isShown = right > 0 && left < space.width && bottom > 0 && top < space.band[3];
    const size = Math.max(right - left, bottom - top);
    if (!isShown || !(size >= SMALLEST_BOXED)) return [];
    const halfWidth = (right - left) / 2 + padding;
    const halfHeight = (bottom - top) / 2 + padding;
    return { inset, size, box: { x: (left + right) / 2, y: (top + bottom) / 2, halfWidth, halfHeight, angle: 0 } };
  });
  for (const { box } of boxed) {
    for (const side of [-1, 1]) {
      space.take({ ...box, x: box.x + side * box.halfWidth, halfWidth: 0.3 });
      space.take({ ...box, y: box.y + side * box.halfHeight, halfHeight: 0.3 });
    }
  }
  const features = new Set<number>();
  const groups = new Set<number>();
  const parts = boxed.map(({ inset, size, box }) => {
    const { x, y, halfWidth, halfHeight } = box;
    const owner = picture.namesakes[outlines.owners[inset.paths[0]]];
    const isOwnName = picture.labels[owner]?.[0] === inset.names[0];
    const areaOf = (paths: number[]): number => sum(paths.map((path) => ringSize(outlines, path)));
    const ownPaths = (): number[] => [...outlines.owners.keys()].filter((path) => outlines.owners[path] === owner);
    // The caption replaces the feature's label, and takes its value, only if most of the feature is in the inset.
    const isLabel = isOwnName && areaOf(inset.paths) > areaOf(ownPaths()) / 2;
    const value = isLabel ? picture.labelValues?.[owner] : undefined;
    const caption = size < SMALLEST_NAMED ? "" : placeCaption(space, box, inset.names.filter(Boolean), value);
    if (caption && isLabel) features.add(owner);
    if (caption && inset.group !== undefined) groups.add(inset.group);
    const paint = ' rx="3" fill="none" stroke="#b4bac1" stroke-width="0.7"';
    return rectangle(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight, paint) + caption;
  });
  const style = `text-anchor="middle" fill="${MUTED}"`;
  return { markup: parts.length > 0 ? `<g class="insets" ${style}>${parts.join("\n")}</g>` : "", features, groups };
}

/** Below the box if there is room, else above, beside or inside it, and not much wider than the box. */
function placeCaption(space: LabelSpace, box: TurnedBox, texts: string[], value?: string): string {
  const fontSize = space.width < 600 ? 10 : 11;
  const widest = Math.max(2 * box.halfWidth + 2 * fontSize, space.width / 9, 6 * fontSize);
  const choices = texts
    .flatMap((text) => lineBreaksOf(text).slice(0, 2))
    .map((lines) => labelOf({ lines, value }, fontSize, 1));
  for (const label of [...choices.filter(({ halfWidth }) => 2 * halfWidth <= widest), ...choices.slice(-1)]) {
    const across = box.halfWidth + label.halfWidth + 3;
    const down = box.halfHeight + label.halfHeight + 3;
    const flush = box.halfWidth - label.halfWidth;
    const offsets = [down, -down].flatMap((dy) => [0, flush, -flush].map((dx) => [dx, dy]));
    for (const [dx, dy] of [...offsets, [across, 0], [-across, 0], [0, box.halfHeight - label.halfHeight - 3]]) {
      label.x = box.x + dx;
      label.y = box.y + dy;
      if (!space.isOpenSea(label)) continue;
      space.take({ ...label, halfWidth: label.halfWidth + 3 });
      return labelMarkup(label, "");
    }
  }
  return "";
}
