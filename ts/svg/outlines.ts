/** A picture's geometry as flat arrays, in pixels. */

import type { Layer } from "../geometry/layer.js";
import { type Bounds, emptyBounds, extend, type Paths, pathStart, planarArea, sum } from "../geometry/paths.js";
import { forEachPath } from "../geometry/walk.js";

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

/** Polygons in the extra layers become lines, so that the map shows through. */
export function outlinesOf(map: Layer, extras: Layer[]): Outlines {
  const layers = [map, ...extras];
  const length = sum(layers.map(({ paths }) => paths.coordinates.length));
  const coordinates = extras.length > 0 ? new Float64Array(length) : map.paths.coordinates;
  const ends: number[] = [];
  const kinds: number[] = [];
  const owners: number[] = [];
  let points = 0;
  layers.forEach(({ geometries, paths }, layer) => {
    if (extras.length > 0) coordinates.set(paths.coordinates, 2 * points);
    for (const end of paths.ends) ends.push(points + end);
    points += paths.coordinates.length / 2;
    geometries.forEach((geometry, feature) => {
      forEachPath(geometry, (_, kind) => {
        kinds.push(kind === "point" ? POINT : kind === "line" || layer > 0 ? LINE : kind === "hole" ? HOLE : SHELL);
        owners.push(layer > 0 ? map.geometries.length + layer - 1 : feature);
      });
    });
  });
  return { coordinates, ends: Uint32Array.from(ends), kinds: Uint8Array.from(kinds), owners: Uint32Array.from(owners) };
}

/** For loops over all points: `Math.round` has a branch that a processor cannot predict. */
export const nearestWhole = (value: number): number => Math.floor(value + 0.5);

/** The area that a ring encloses, without its sign. */
export const ringSize = (outlines: Outlines, path: number): number =>
  Math.abs(planarArea(outlines.coordinates, pathStart(outlines, path), outlines.ends[path])) || 0;

export function featureAreas(outlines: Outlines, count: number): Float64Array {
  const areas = new Float64Array(count);
  outlines.kinds.forEach((kind, path) => {
    if (kind <= HOLE) areas[outlines.owners[path]] += (kind === HOLE ? -1 : 1) * ringSize(outlines, path);
  });
  return areas;
}

/** The bounds of some paths. */
export function boundsOfPaths(outlines: Outlines, paths: number[]): Bounds {
  const { coordinates, ends } = outlines;
  const bounds = emptyBounds();
  for (const path of paths) {
    for (let i = 2 * pathStart(outlines, path); i < 2 * ends[path]; i += 2) {
      extend(bounds, coordinates[i], coordinates[i + 1]);
    }
  }
  return bounds;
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
  const slots = new Int32Array(2 ** (32 - Math.clz32(1.25 * firsts.length + 1))).fill(-1);
  const bits = new Int32Array(coordinates.buffer, coordinates.byteOffset, 2 * coordinates.length);
  // An engine optimises a function that is called often sooner than one long loop, and keeps it for the next map.
  for (let start = 0; start < firsts.length; start += BATCH) visitBatch(coordinates, bits, slots, firsts, start);
  return firsts;
}

const BATCH = 256;

/** `bits` are those of the coordinates, and `slots` is a hash table of the points so far. */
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
    let hash = 0;
    for (let word = 4 * i; word < 4 * i + 4; word++) hash = Math.imul(hash ^ (hash >>> 15) ^ bits[word], 0x9e3779b1);
    // A slot's unused high bits hold more of the hash, which rules out most collisions without reading coordinates.
    const tag = (hash << (32 - shift)) & 0x7fffffff;
    for (let slot = hash >>> shift; ; slot = (slot + 1) & mask) {
      if (slots[slot] < 0) slots[slot] = tag | i;
      if ((slots[slot] & ~mask) !== tag) continue;
      const first = slots[slot] & mask;
      if (first !== i && (coordinates[2 * first] !== x || coordinates[2 * first + 1] !== y)) continue;
      firsts[i] = first;
      break;
    }
  }
}
