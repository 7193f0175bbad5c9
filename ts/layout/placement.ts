/** Finds room for the insets beside the main body, as it has ended up. */

import type { Vector } from "../geometry/boxes.js";
import { areaOfBounds, longerSide, middleOf, padded, union } from "../geometry/boxes.js";
import { type Bounds, sum } from "../geometry/paths.js";
import { Occupancy, STRAIGHT } from "./occupancy.js";

/** Cells along the viewport's longer side. */
const CELLS = 96;
/** The grid reaches this share of the viewport's size further than the insets could need. */
const SPARE = 0.12;
/** The room around an inset, in cells, and the least width, which is for its name. */
const MARGIN = 2;
const LEAST_WIDTH = 8;
/** An inset smaller than this many cells is a speck, which gets no name. */
const SPECK = 0.3;
/** One that holds only islets of other regions is left out of the picture if it is smaller than this. */
const MINOR_SPECK = 1;
/** A place costs the share by which it enlarges the viewport, and this times 1 − cos of its angle from the true bearing. */
const WRONG_SIDE = 0.7;
/** It also costs this times its distance from the land, as a share of the viewport's size. */
const DISTANCE = 0.8;
/** How much more it costs to enlarge the viewport for a speck, or for land with no value. */
const UNWANTED = 100;

export interface Inset {
  /** Around all its frames, in its own plane. */
  bounds: Bounds;
  /** The unit vector from the main body to where it truly lies. */
  bearing: Vector;
  hasValue: boolean;
  isMinor?: boolean;
}

export interface Placed {
  viewport: Bounds;
  places: { offset: Vector; box: Bounds }[];
}

/** `takeMain` marks the main body. `extent` is around all of it, and `mainViewport` around what is to be seen. */
export function placeInsets(
  insets: Inset[],
  mainViewport: Bounds,
  extent: Bounds,
  takeMain: (grid: Occupancy) => void,
): Placed {
  const shown = insets.filter(({ hasValue }) => hasValue).map(({ bounds }) => bounds);
  const sides = shown.map(longerSide);
  const size = Math.max(longerSide(mainViewport), ...sides, Math.sqrt(sum(shown.map(areaOfBounds))));
  const grid = new Occupancy(
    padded(mainViewport, Math.max(...sides, 1.5 * Math.sqrt(sum(shown.map(areaOfBounds)))) + SPARE * size),
    size / CELLS,
  );
  takeMain(grid);
  const distances = grid.distances();
  const placed: Placed = { viewport: mainViewport, places: [] };
  let beyond = Math.max(extent[2], grid.bounds[2]) + grid.cell;

  const bySize = insets
    .map((_, index) => index)
    .sort(
      (a, b) =>
        Number(insets[b].hasValue) - Number(insets[a].hasValue) ||
        longerSide(insets[b].bounds) - longerSide(insets[a].bounds),
    );
  for (const index of bySize) {
    const { bounds, hasValue, isMinor } = insets[index];
    const isSpeck = longerSide(bounds) < SPECK * grid.cell;
    const [width, height] = [0, 1].map((axis) => {
      const own = Math.ceil((bounds[axis + 2] - bounds[axis]) / grid.cell);
      return isSpeck ? 3 : Math.max(own + 2 * MARGIN, axis === 0 ? LEAST_WIDTH : 0);
    });
    const wanted = {
      ...insets[index],
      width,
      height,
      growthCost: hasValue && !isSpeck ? 1 : UNWANTED,
      centre: middleOf(mainViewport),
    };
    const isLeftOut = isMinor && longerSide(bounds) < MINOR_SPECK * grid.cell;
    const cell = isLeftOut ? undefined : bestCell(grid, distances, placed.viewport, wanted);
    let left = beyond;
    let bottom = mainViewport[1];
    if (cell) {
      grid.takeCells(cell[0], cell[1], width, height);
      [left, bottom] = [grid.bounds[0] + cell[0] * grid.cell, grid.bounds[1] + cell[1] * grid.cell];
    } else beyond += width * grid.cell;
    const box: Bounds = [left, bottom, left + width * grid.cell, bottom + height * grid.cell];
    if (hasValue && !isLeftOut) placed.viewport = union(placed.viewport, box);
    const to = middleOf(box);
    const from = middleOf(bounds);
    placed.places[index] = { offset: [to[0] - from[0], to[1] - from[1]], box };
  }
  return placed;
}

interface Wanted extends Inset {
  width: number;
  height: number;
  /** The cost of doubling the viewport's area. */
  growthCost: number;
  centre: Vector;
}

/** The lower left cell of the cheapest place. Land with no value gets one only within the viewport. */
function bestCell(grid: Occupancy, distances: Int32Array, viewport: Bounds, wanted: Wanted): Vector | undefined {
  const { width, height, growthCost, bearing, hasValue } = wanted;
  const [left, bottom, right, top] = viewport.map((value, k) => (value - grid.bounds[k % 2]) / grid.cell);
  const [centreX, centreY] = wanted.centre.map((value, k) => (value - grid.bounds[k]) / grid.cell);
  const viewportArea = (right - left) * (top - bottom);
  const columns = byGrowth(grid.columns, width, left, right);
  let best: Vector | undefined;
  let least: number = Infinity;
  grid.tally();
  for (const { start: row, grown: grownHeight } of byGrowth(grid.rows, height, bottom, top)) {
    for (const { start: column, grown: grownWidth } of columns) {
      const growth = (grownWidth * grownHeight) / viewportArea - 1;
      if (growthCost * growth > least || (growth > 0 && !hasValue)) break;
      if (!grid.isFree(column, row, width, height)) continue;
      const x = column + width / 2 - centreX;
      const y = row + height / 2 - centreY;
      const cosine = (x * bearing[0] + y * bearing[1]) / (Math.sqrt(x * x + y * y) || 1);
      const distance = distances[(row + (height >> 1)) * grid.columns + column + (width >> 1)];
      const cost = growthCost * growth + WRONG_SIDE * (1 - cosine) + (DISTANCE * distance) / (STRAIGHT * CELLS);
      // Of equal places the lowest is taken, and then the leftmost.
      if (best && (cost - least || row - best[1] || column - best[0]) > 0) continue;
      best = [column, row];
      least = cost;
    }
  }
  return best;
}

/** The places for a length along an axis of `count` cells, by how far they stretch a viewport from `low` to `high`. */
const byGrowth = (count: number, length: number, low: number, high: number): { start: number; grown: number }[] =>
  Array.from({ length: count - length + 1 }, (_, start) => ({
    start,
    grown: Math.max(high, start + length) - Math.min(low, start),
  })).sort((a, b) => a.grown - b.grown);
