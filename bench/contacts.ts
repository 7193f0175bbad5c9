/** Measures of which regions touch, on a map and as tiles or circles. They share no code with the library. */

import Flatbush from "flatbush";
import { type AnyMap, polygonsOf } from "./measures.js";

export type Pair = [number, number];
export interface Disc {
  x: number;
  y: number;
  r: number;
}

/** Circles touch if their gap is under this share of their mean radius. */
const TOUCHING = 0.1;
/** They overlap if one reaches into the other by more than this share of the smaller radius. */
const OVERLAPPING = 0.01;

/** The pairs of features that share an edge. */
export function neighboursOf({ features }: AnyMap): Pair[] {
  const owners = new Map<string, number>();
  const pairs = new Map<string, Pair>();
  features.forEach(({ geometry }, feature) => {
    for (const ring of polygonsOf(geometry).flat()) {
      for (let i = 1; i < ring.length; i++) {
        const [from, to] = [ring[i - 1], ring[i]].map(String).sort();
        if (from === to) continue;
        const other = owners.get(`${from} ${to}`) ?? feature;
        owners.set(`${from} ${to}`, feature);
        if (other !== feature) pairs.set(`${other} ${feature}`, [other, feature]);
      }
    }
  });
  return [...pairs.values()];
}

/** The pairs of discs whose boxes meet, each with the lower index first. */
function nearPairs(discs: Disc[]): Pair[] {
  const boxes = discs.map(({ x, y, r }) => [x - r, y - r, x + r, y + r] as const);
  const index = new Flatbush(discs.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  return boxes.flatMap((box, a) => index.search(...box, (b) => b > a).map((b): Pair => [a, b]));
}

const gapBetween = (a: Disc, b: Disc): number => Math.hypot(a.x - b.x, a.y - b.y) - a.r - b.r;

/** The share of the neighbours that have tiles side by side. `centres` has each feature's. */
export function keptByTiles(neighbours: Pair[], centres: number[][][], spacing: number): number {
  const tiles = centres.flatMap((own, feature) => own.map(([x, y]) => ({ x, y, r: 0.51 * spacing, feature })));
  const sideBySide = nearPairs(tiles).filter(([a, b]) => gapBetween(tiles[a], tiles[b]) < 0);
  const kept = new Set(sideBySide.map(([a, b]) => `${tiles[a].feature} ${tiles[b].feature}`));
  return neighbours.filter(([a, b]) => kept.has(`${a} ${b}`)).length / neighbours.length;
}

/** The share of the neighbours whose circles touch or overlap. */
export function keptByCircles(neighbours: Pair[], circles: Disc[]): number {
  const touches = ([a, b]: Pair): boolean =>
    gapBetween(circles[a], circles[b]) < (TOUCHING * (circles[a].r + circles[b].r)) / 2;
  return neighbours.filter(touches).length / neighbours.length;
}

export const overlapCount = (circles: Disc[]): number =>
  nearPairs(circles).filter(
    ([a, b]) => gapBetween(circles[a], circles[b]) < -OVERLAPPING * Math.min(circles[a].r, circles[b].r),
  ).length;
