/**
 * Finds where the insets lie on the undistorted map. They have their true sizes there, and must
 * keep clear of the main body and of each other all the way to the cartogram.
 */

import type { Vector } from "../geometry/boxes.js";
import { intersection, longerSide, middleOf, padded, shifted } from "../geometry/boxes.js";
import type { Bounds } from "../geometry/paths.js";

/** The moments of the morph that are checked. */
const MOMENTS = 12;
/** As shares of the map's size: the room kept on the map, and the step by which an inset gives way. */
const MARGIN = 0.02;
const STEP = 0.025;
const MOST_STEPS = 160;
/** Sixteen directions, by the sines of their angles. */
const SINES = [0, 0.3826834323650898, Math.SQRT1_2, 0.9238795325112867];
const DIRECTIONS = [...SINES, 1, ...SINES.slice(1).reverse()].flatMap((y, k, sines): Vector[] => {
  const x = k <= 4 ? sines[4 - k] : -sines[k - 4];
  return [
    [x, y],
    [-x, -y],
  ];
});

export interface MovingInset {
  /** In its own plane. */
  onMap: Bounds;
  /** On the page. */
  onCartogram: Bounds;
}

/** `tracks` has points of the main body's borders on the map, and then in each frame. Returns the offsets on the map. */
export function mapOffsets(insets: MovingInset[], [start, ...ends]: Float64Array[], viewport: Bounds): Vector[] {
  const size = Math.max(longerSide(viewport), ...insets.map(({ onMap }) => longerSide(onMap)));
  const boxAt = (from: Bounds, to: Bounds, t: number): Bounds =>
    from.map((value, k) => value + t * (to[k] - value)) as Bounds;
  const placed: [Bounds, Bounds][] = [];
  let lastHit = 0;
  const hitsMain = (box: Bounds, end: Float64Array, t: number): boolean => {
    // The point that was in the way last is likely to be so again.
    for (let k = 0, i = lastHit; k < start.length; k += 2, i = i + 2 < start.length ? i + 2 : 0) {
      const x = start[i] + t * (end[i] - start[i]);
      if (x < box[0] || x > box[2]) continue;
      const y = start[i + 1] + t * (end[i + 1] - start[i + 1]);
      if (y < box[1] || y > box[3]) continue;
      lastHit = i;
      return true;
    }
    return false;
  };
  const isClear = (from: Bounds, to: Bounds): boolean => {
    for (let moment = 0; moment < MOMENTS; moment++) {
      const t = moment / MOMENTS;
      const box = boxAt(padded(from, MARGIN * size), to, t);
      if (placed.some((other) => intersection(box, boxAt(...other, t))) || ends.some((end) => hitsMain(box, end, t)))
        return false;
    }
    return true;
  };

  const offsets: Vector[] = [];
  const bySize = insets
    .map((_, index) => index)
    .sort((a, b) => longerSide(insets[b].onMap) - longerSide(insets[a].onMap));
  for (const index of bySize) {
    const { onMap, onCartogram } = insets[index];
    const [own, there, centre] = [onMap, onCartogram, viewport].map(middleOf);
    const outwards = (direction: Vector): number =>
      direction[0] * (there[0] - centre[0]) + direction[1] * (there[1] - centre[1]);
    const directions = [...DIRECTIONS].sort((a, b) => outwards(b) - outwards(a));
    const offsetAt = (steps: number, [x, y]: Vector): Vector => [
      there[0] - own[0] + steps * STEP * size * x,
      there[1] - own[1] + steps * STEP * size * y,
    ];
    let offset: Vector | undefined;
    for (let steps = 0; steps < MOST_STEPS && !offset; steps++) {
      const tried = directions.slice(0, steps === 0 ? 1 : undefined).map((direction) => offsetAt(steps, direction));
      offset = tried.find((candidate) => isClear(shifted(onMap, candidate), onCartogram));
    }
    offsets[index] = offset ?? offsetAt(MOST_STEPS, directions[0]);
    placed.push([shifted(onMap, offsets[index]), onCartogram]);
  }
  return offsets;
}
