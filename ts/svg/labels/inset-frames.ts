/** Sets each inset off with a frame and a caption. */

import { type Bounds, emptyBounds, extend, pathStart, sum } from "../../geometry/paths.js";
import { MUTED, rectangle } from "../markup.js";
import { type Outlines, ringSize } from "../outlines.js";
import type { Inset, Picture } from "../picture.js";
import { settingsOf } from "../text.js";
import { labelMarkup, labelOf } from "./label.js";
import { type Box, type Raster, SEA } from "./raster.js";

/** In pixels. An inset that can be seen at all gets a frame, or it would pass for an island off the coast. */
const SMALLEST_FRAMED = 0.5;
const SMALLEST_NAMED = 3;

export interface InsetFrames {
  markup: string;
  /** The features that a caption names, and that need no label. */
  named: Set<number>;
}

export function renderInsets(picture: Picture, outlines: Outlines, raster: Raster): InsetFrames {
  const padding = raster.width < 600 ? 2.5 : 5;
  const framed = picture.insets.flatMap((inset) => {
    const [left, top, right, bottom] = boundsOfInset(inset, outlines);
    const isShown = right > 0 && left < raster.width && bottom > 0 && top < raster.height;
    const size = Math.max(right - left, bottom - top);
    if (!isShown || !(size >= SMALLEST_FRAMED)) return [];
    const halfWidth = (right - left) / 2 + padding;
    const halfHeight = (bottom - top) / 2 + padding;
    return { inset, size, box: { x: (left + right) / 2, y: (top + bottom) / 2, halfWidth, halfHeight, angle: 0 } };
  });
  for (const { box } of framed) {
    for (const side of [-1, 1]) {
      raster.take({ ...box, x: box.x + side * box.halfWidth, halfWidth: 0.3 });
      raster.take({ ...box, y: box.y + side * box.halfHeight, halfHeight: 0.3 });
    }
  }
  const named = new Set<number>();
  const parts = framed.map(({ inset, size, box }) => {
    const { x, y, halfWidth, halfHeight } = box;
    const owner = picture.namesakes[outlines.owners[inset.paths[0]]];
    const isOwnName = picture.labels[owner]?.[0] === inset.names[0];
    const caption = size < SMALLEST_NAMED ? "" : placeCaption(raster, box, inset.names.filter(Boolean));
    // A remote part leaves the rest of its feature to be labelled.
    const areaOf = (paths: number[]): number => sum(paths.map((path) => ringSize(outlines, path)));
    const ownPaths = [...outlines.owners.keys()].filter((path) => outlines.owners[path] === owner);
    if (caption && isOwnName && areaOf(inset.paths) > areaOf(ownPaths) / 2) named.add(owner);
    const paint = ' rx="3" fill="none" stroke="#b4bac1" stroke-width="0.7"';
    return rectangle(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight, paint) + caption;
  });
  const style = `text-anchor="middle" fill="${MUTED}"`;
  return { markup: parts.length > 0 ? `<g class="insets" ${style}>${parts.join("\n")}</g>` : "", named };
}

function boundsOfInset({ paths }: Inset, outlines: Outlines): Bounds {
  const bounds = emptyBounds();
  for (const path of paths) {
    for (let i = pathStart(outlines, path); i < outlines.ends[path]; i++) {
      extend(bounds, outlines.coordinates[2 * i], outlines.coordinates[2 * i + 1]);
    }
  }
  return bounds;
}

/** Below the frame if there is room, else above it or beside it, and not much wider than the frame. */
function placeCaption(raster: Raster, frame: Box, texts: string[]): string {
  const fontSize = raster.width < 600 ? 10 : 11;
  const widest = Math.max(2 * frame.halfWidth + 2 * fontSize, raster.width / 9, 6 * fontSize);
  const settings = texts.flatMap((text) => settingsOf(text).slice(0, 2)).map((lines) => labelOf(lines, fontSize, 1));
  for (const label of [...settings.filter(({ halfWidth }) => 2 * halfWidth <= widest), ...settings.slice(-1)]) {
    const across = frame.halfWidth + label.halfWidth + 3;
    const down = frame.halfHeight + label.halfHeight + 3;
    const flush = frame.halfWidth - label.halfWidth;
    const offsets = [down, -down].flatMap((dy) => [0, flush, -flush].map((dx) => [dx, dy]));
    for (const [dx, dy] of [...offsets, [across, 0], [-across, 0], [0, frame.halfHeight - label.halfHeight - 3]]) {
      [label.x, label.y] = [frame.x + dx, frame.y + dy];
      if (!raster.every(label, 1.5, (group) => group === SEA)) continue;
      raster.take({ ...label, halfWidth: label.halfWidth + 3 });
      return labelMarkup(label, "");
    }
  }
  return "";
}
