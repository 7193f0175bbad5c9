/** How far the regions with a value of zero shrink: each by itself, or all of them as one pool. */

import { sum } from "../geometry/paths.js";
import { message, option } from "../message.js";
import type { Warning } from "../types.js";
import { type Named, percent, regionWarning } from "../warnings.js";
import type { Settings } from "./options.js";

/** A zero's ceiling, the most area that it may end with, is at most this share of its own area. */
export const ZERO_OF_ITSELF = 0.01;
/** The ceiling is also at most the smallest positive region's area, or this share of the map if that is larger. */
const ZERO_OF_MAP = 1e-5;
/** A zero's target is this share of its ceiling, which leaves room to miss it by `ZERO_TOLERANCE`. */
const ZERO_AIM = 0.7;
const ZERO_TOLERANCE = 0.3;
/** Each zero that shrinks by itself needs a mesh of its own, so if there are more than this they are pooled. */
const MOST_SINGLE_ZEROS = 256;
/**
 * A pool keeps the first share of its own area, or the second of the map's if that is less. With less, the zero strips
 * would be too thin to bend around the regions between them.
 */
const POOL_OF_ITSELF = 0.05;
const POOL_OF_MAP = 0.0285;
const POOL_TOLERANCE = 0.04;
const ZERO_SCALE_TOLERANCE = 0.01;

export interface ZeroTargets {
  isPooled: boolean;
  tolerance: number;
  /** The target of a zero with this area on the map. */
  areaOf(ownArea: number): number;
}

/**
 * @param own The zeros' areas on the map.
 * @param positive The target areas of the regions with a value above zero.
 * @param growth The frame's total area over the map's.
 */
export function zeroTargets(own: number[], positive: number[], growth: number, settings: Settings): ZeroTargets {
  const { zeroScale, blur } = settings;
  if (zeroScale) return { isPooled: true, tolerance: ZERO_SCALE_TOLERANCE, areaOf: (area) => zeroScale * area };
  if (own.length > MOST_SINGLE_ZEROS && !blur && positive.length > 0) {
    const scale = Math.min(POOL_OF_ITSELF * growth, (POOL_OF_MAP * sum(positive)) / (1 - POOL_OF_MAP) / sum(own));
    return { isPooled: true, tolerance: POOL_TOLERANCE, areaOf: (area) => scale * area };
  }
  const smallest = positive.reduce((least, area) => Math.min(least, area), Infinity);
  const ceiling = Math.max(smallest, ZERO_OF_MAP * sum(positive));
  const areaOf = (area: number): number => ZERO_AIM * Math.min(ZERO_OF_ITSELF * area * growth, ceiling);
  return { isPooled: false, tolerance: ZERO_TOLERANCE, areaOf };
}

/** `share` is the zeros' share of the cartogram's land. */
export function zeroWarnings(zeros: Named[], share: number, isPooled: boolean, { zeroScale }: Settings): Warning[] {
  const fate = `are shrunk${isPooled ? " together" : ""} to ${percent(share)} of the land and left out of maxError`;
  const advice = isPooled && !zeroScale ? message` (${option("zeroScale")} leaves them more room)` : "";
  return regionWarning("zero-values", message`These regions are zero, so they ${fate}${advice}`, zeros);
}
