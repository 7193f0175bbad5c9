import type { Polygon } from "geojson";
import { type Bounds, emptyBounds } from "./paths.js";

export type Vector = [x: number, y: number];

export const union = (a: Bounds, b: Bounds): Bounds => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** Around all the boxes, and so empty if there are none. */
export function unionOf(boxes: Bounds[]): Bounds {
  const all = emptyBounds();
  for (let i = 0; i < boxes.length; i++) {
    const box = boxes[i];
    if (box[0] < all[0]) all[0] = box[0];
    if (box[1] < all[1]) all[1] = box[1];
    if (box[2] > all[2]) all[2] = box[2];
    if (box[3] > all[3]) all[3] = box[3];
  }
  return all;
}

export function intersection(a: Bounds, b: Bounds): Bounds | undefined {
  const both: Bounds = [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  return both[0] <= both[2] && both[1] <= both[3] ? both : undefined;
}

export const padded = (box: Bounds, margin: number): Bounds => [
  box[0] - margin,
  box[1] - margin,
  box[2] + margin,
  box[3] + margin,
];
export const shifted = (box: Bounds, [x, y]: Vector): Bounds => [box[0] + x, box[1] + y, box[2] + x, box[3] + y];
export const middleOf = (box: Bounds): Vector => [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
export const longerSide = (box: Bounds): number => Math.max(box[2] - box[0], box[3] - box[1]);
export const areaOfBounds = (box: Bounds): number => (box[2] - box[0]) * (box[3] - box[1]);
export const holds = (box: Bounds, x: number, y: number): boolean =>
  x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
export const isWithin = (inner: Bounds, outer: Bounds): boolean =>
  holds(outer, inner[0], inner[1]) && holds(outer, inner[2], inner[3]);

/** Its top and bottom have four edges each, so that none spans more than 180° of longitude. */
export function polygonOfBox([left, bottom, right, top]: Bounds): Polygon {
  const side = (y: number): number[][] => [0, 0.25, 0.5, 0.75, 1].map((t) => [left + t * (right - left), y]);
  return { type: "Polygon", coordinates: [[...side(bottom), ...side(top).reverse(), [left, bottom]]] };
}

/** The smallest lon/lat box around others. Its west is from -180° to 180°, and its east may pass 180°. */
export function unionOnGlobe(anywhere: Bounds[]): Bounds {
  const boxes = anywhere
    .filter(([west, , east]) => west <= east)
    .map((box) => (box[0] >= -180 && box[0] < 180 ? box : shifted(box, [-360 * Math.floor((box[0] + 180) / 360), 0])));
  const all = unionOf(boxes);
  // The box is what the widest empty sector of longitude leaves.
  let reached = all[2] - 360;
  let widestGap = 0;
  let found: Bounds = [-180, all[1], 180, all[3]];
  for (const [west, , east] of boxes.sort((a, b) => a[0] - b[0])) {
    if (west - reached > widestGap) {
      widestGap = west - reached;
      found = [west, all[1], reached === all[2] - 360 ? all[2] : reached + 360, all[3]];
    }
    reached = Math.max(reached, east);
  }
  return found;
}
