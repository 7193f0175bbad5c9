/** Writes TopoJSON without rounding anything, which would undo exact areas. */

import { quantize } from "topojson-client";
import { topology } from "topojson-server";
import type { Collection } from "../geometry/rebuild.js";
import { forEachPath } from "../geometry/walk.js";

/** Whole numbers beyond this do not fit the 32 bits that readers of TopoJSON may have. */
const LARGEST_STEP = 2 ** 31;
const MOST_DECIMALS = 12;

export function writeTopology(objects: Record<string, Collection>, crs: unknown): string {
  const shared = topology(objects as Parameters<typeof topology>[0]);
  const plain = JSON.stringify({ ...shared, crs });
  const decimals = decimalsOf(Object.values(objects));
  const [left = 0, bottom = 0, right = 0, top = 0] = shared.bbox ?? [];
  if (decimals === undefined || Math.max(right - left, top - bottom) * 10 ** decimals >= LARGEST_STEP) return plain;
  // The coordinates already lie on a grid, as with `detail`, so they can be written as steps along it.
  const step = Number(`1e-${decimals}`);
  const stepped = JSON.stringify({
    ...quantize(shared as Parameters<typeof quantize>[0], { scale: [step, step], translate: [left, bottom] }),
    crs,
  });
  return stepped.length < plain.length ? stepped : plain;
}

/** The most decimals that any coordinate has, if all are short. */
function decimalsOf(collections: Collection[]): number | undefined {
  let decimals = 0;
  for (const { geometry } of collections.flatMap(({ features }) => features)) {
    forEachPath(geometry, (path) => {
      for (const value of decimals > MOST_DECIMALS ? [] : path.flat()) {
        while (decimals <= MOST_DECIMALS && Math.round(value * 10 ** decimals) / 10 ** decimals !== value) decimals++;
      }
    });
  }
  return decimals > MOST_DECIMALS ? undefined : decimals;
}
