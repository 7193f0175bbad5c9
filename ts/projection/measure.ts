/** The measure by which a map's areas count. */

import { type Bounds, planarArea, type RingArea } from "../geometry/paths.js";
import type { Options } from "../types.js";
import { mercatorArea, sphericalArea } from "./areas.js";
import { projectedArea } from "./streamed.js";

/** The side, in degrees, of the squares by which a custom projection's scale is measured. */
const PROBE = 0.01;

export interface Measure {
  /** The area that the user will see. */
  ringArea: RingArea;
  /** The area that the core makes exact. It differs from `ringArea` only for a custom projection. */
  coreArea: RingArea;
  /** Whether the core works in Mercator's plane, and not in an equal-area one. */
  isMercator: boolean;
  /** How much the ratio of the two areas varies over the map: 1 if not at all. */
  unevenness: number;
}

export const PLANAR: Measure = { ringArea: planarArea, coreArea: planarArea, isMercator: false, unevenness: 1 };
const EQUAL_AREA: Measure = { ringArea: sphericalArea, coreArea: sphericalArea, isMercator: false, unevenness: 1 };
const MERCATOR: Measure = { ringArea: mercatorArea, coreArea: mercatorArea, isMercator: true, unevenness: 1 };

/**
 * A result in lon/lat cannot be solved in a custom projection, which may have no inverse and cannot be stored. So it
 * is solved in the built-in plane whose areas are most like the projection's.
 */
export function chooseMeasure(projection: NonNullable<Options["projection"]>, findLand: () => Bounds): Measure {
  if (typeof projection === "string") return projection === "mercator" ? MERCATOR : EQUAL_AREA;
  const ringArea = projectedArea(projection);
  const land = findLand();
  const probes = [0.1, 0.5, 0.9].flatMap((u) =>
    [0.1, 0.4, 0.9].map((v) => {
      const x = land[0] + u * (land[2] - land[0]);
      const y = land[1] + v * (land[3] - land[1]);
      return Float64Array.of(x, y, x + PROBE, y, x + PROBE, y + PROBE, x, y + PROBE, x, y);
    }),
  );
  const [equalArea, mercator] = [EQUAL_AREA, MERCATOR].map((measure) => {
    const ratios = probes
      .map((probe) => Math.abs(ringArea(probe, 0, 5) / measure.coreArea(probe, 0, 5)))
      .filter(Number.isFinite);
    return { ...measure, ringArea, unevenness: Math.max(...ratios) / Math.min(...ratios) };
  });
  return mercator.unevenness < equalArea.unevenness ? mercator : equalArea;
}
