/** A picture's geometry as flat arrays, in pixels. */

import type { Layer } from "../geometry/layer.js";
import {
  type Bounds,
  boundsOf,
  emptyBounds,
  measureRings,
  type Paths,
  pathStart,
  planarArea,
  type RingMeasure,
  sum,
} from "../geometry/paths.js";
import { forEachPath, type PathKind } from "../geometry/walk.js";

export const SHELL = 0;
export const HOLE = 1;
export const LINE = 2;
export const POINT = 3;

export interface Outlines extends Paths {
  /** For each path: `SHELL`, `HOLE`, `LINE` or `POINT`. */
  kinds: Uint8Array;
  /** For each path, its feature. The extra layers take the numbers after the last feature. */
  owners: Uint32Array;
}

/** With each path's bounds and area, which labels need many times. */
export interface MeasuredOutlines extends Outlines {
  measures: RingMeasure[];
}

export const measured = (outlines: Outlines): MeasuredOutlines => ({ ...outlines, measures: measureRings(outlines) });

/** Polygons in the extra layers become lines, so that the map shows through. */
export function outlinesOf(map: Layer, extras: Layer[]): Outlines {
  const layers = [map, ...extras];
  const length = sum(layers.map(({ paths }) => paths.coordinates.length));
  const coordinates = extras.length > 0 ? new Float64Array(length) : map.paths.coordinates;
  const count = sum(layers.map(({ paths }) => paths.ends.length));
  const ends = new Uint32Array(count);
  const kinds = new Uint8Array(count);
  const owners = new Uint32Array(count);
  let points = 0;
  let path = 0;
  layers.forEach(({ geometries, paths }, layer) => {
    if (extras.length > 0) coordinates.set(paths.coordinates, 2 * points);
    const firstPath = path;
    let owner = map.geometries.length + layer - 1;
    const addPath = (_: unknown, kind: PathKind): void => {
      ends[path] = points + paths.ends[path - firstPath];
      kinds[path] = kind === "point" ? POINT : kind === "line" || layer > 0 ? LINE : kind === "hole" ? HOLE : SHELL;
      owners[path++] = owner;
    };
    geometries.forEach((geometry, feature) => {
      if (layer === 0) owner = feature;
      forEachPath(geometry, addPath);
    });
    points += paths.coordinates.length / 2;
  });
  return { coordinates, ends, kinds, owners };
}

/** For loops over all points: `Math.round` has a branch that a processor cannot predict. */
export const nearestWhole = (value: number): number => Math.floor(value + 0.5);

/** The area that a ring encloses, without its sign. */
export const ringSize = (outlines: Outlines, path: number): number =>
  Math.abs(planarArea(outlines.coordinates, pathStart(outlines, path), outlines.ends[path])) || 0;

export function featureAreas(outlines: Outlines | MeasuredOutlines, count: number): Float64Array {
  const { kinds, owners } = outlines;
  const measures = "measures" in outlines ? outlines.measures : undefined;
  const areas = new Float64Array(count);
  kinds.forEach((kind, path) => {
    if (kind > HOLE) return;
    const size = measures ? Math.abs(measures[path].area) || 0 : ringSize(outlines, path);
    areas[owners[path]] += kind === HOLE ? -size : size;
  });
  return areas;
}

/** The bounds of some paths. */
export function boundsOfPaths(outlines: Outlines | MeasuredOutlines, paths: Iterable<number>): Bounds {
  const measures = "measures" in outlines ? outlines.measures : undefined;
  const all = emptyBounds();
  for (const path of paths) {
    const bounds =
      measures?.[path].bounds ?? boundsOf(outlines.coordinates, pathStart(outlines, path), outlines.ends[path]);
    if (bounds[0] < all[0]) all[0] = bounds[0];
    if (bounds[1] < all[1]) all[1] = bounds[1];
    if (bounds[2] > all[2]) all[2] = bounds[2];
    if (bounds[3] > all[3]) all[3] = bounds[3];
  }
  return all;
}

/** The `areas` of the wanted features that reach into the viewport, and 0 for the others. */
export function seenAreas(
  outlines: Outlines,
  areas: Float64Array,
  [width, height]: [number, number],
  isWanted: (feature: number) => boolean,
): Float64Array {
  const seen = new Float64Array(areas.length);
  outlines.owners.forEach((feature, path) => {
    if (outlines.kinds[path] !== SHELL || seen[feature] > 0 || !isWanted(feature)) return;
    const [left, top, right, bottom] = boundsOfPaths(outlines, [path]);
    if (right > 0 && left < width && bottom > 0 && top < height) seen[feature] = areas[feature];
  });
  return seen;
}

/** A copy that is scaled and then shifted. */
export function moved(outlines: Outlines, scale: number, left: number, top: number): Outlines {
  const coordinates = new Float64Array(outlines.coordinates.length);
  for (let i = 0; i < coordinates.length; i += 2) {
    coordinates[i] = left + scale * outlines.coordinates[i];
    coordinates[i + 1] = top + scale * outlines.coordinates[i + 1];
  }
  return { ...outlines, coordinates };
}

/** For each point, the first one at the same place. Millions of points are too many for a `Map` of strings. */
export function firstVisits(coordinates: Float64Array): Uint32Array {
  const firsts = new Uint32Array(coordinates.length / 2);
  const slots = new Int32Array(2 ** (32 - Math.clz32(1.25 * firsts.length + 1)));
  const bits = new Int32Array(coordinates.buffer, coordinates.byteOffset, 2 * coordinates.length);
  // An engine optimises a function that is called often sooner than one long loop, and keeps it for the next map.
  for (let start = 0; start < firsts.length; start += BATCH) visitBatch(coordinates, bits, slots, firsts, start);
  return firsts;
}

const BATCH = 256;

/** `bits` are those of the coordinates, and `slots` is a hash table of the points so far, each plus one. */
function visitBatch(
  coordinates: Float64Array,
  bits: Int32Array,
  slots: Int32Array,
  firsts: Uint32Array,
  start: number,
): void {
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  const end = Math.min(firsts.length, start + BATCH);
  for (let i = start; i < end; i++) {
    const x = coordinates[2 * i];
    const y = coordinates[2 * i + 1];
    // A shared border usually comes a second time in reverse, so try the point before the last match first.
    const before = i > 0 ? firsts[i - 1] - 1 : -1;
    if (before >= 0 && coordinates[2 * before] === x && coordinates[2 * before + 1] === y) {
      firsts[i] = firsts[before];
      continue;
    }
    const word = 4 * i;
    const ofX = Math.imul(bits[word] ^ bits[word + 1], 0x9e3779b1);
    const hash = Math.imul(ofX ^ (ofX >>> 15) ^ bits[word + 2] ^ bits[word + 3], 0x85ebca6b);
    // A slot's unused high bits hold more of the hash, which rules out most collisions without reading coordinates.
    const tag = (hash << (32 - shift)) & 0x7fffffff;
    let first = i;
    let slot = hash >>> shift;
    for (let entry = slots[slot]; entry !== 0; entry = slots[slot]) {
      const other = (entry & mask) - 1;
      if ((entry & ~mask) === tag && coordinates[2 * other] === x && coordinates[2 * other + 1] === y) {
        first = other;
        break;
      }
      slot = (slot + 1) & mask;
    }
    if (first === i) slots[slot] = tag | (i + 1);
    firsts[i] = first;
  }
}

export const noOutlines = (): MeasuredOutlines => ({
  coordinates: new Float64Array(),
  ends: new Uint32Array(),
  kinds: new Uint8Array(),
  owners: new Uint32Array(),
  measures: [],
});
