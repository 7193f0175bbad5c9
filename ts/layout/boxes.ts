import type { Bounds } from "../geometry/paths.js";
import type { Vector } from "./page.js";

export const union = (a: Bounds, b: Bounds): Bounds => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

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
