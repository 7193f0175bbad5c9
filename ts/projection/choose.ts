/** Picks the plane for a lon/lat map, and the measure by which its areas count. */

import { unionOnGlobe } from "../geometry/boxes.js";
import {
  type Bounds,
  emptyBounds,
  extend,
  NO_REGION,
  type Paths,
  pathStart,
  type RingArea,
  type RingRegions,
} from "../geometry/paths.js";
import type { Options } from "../types.js";
import { mercatorArea, sphericalArea } from "./areas.js";
import { centreOf, surveyLand } from "./land.js";
import { type PlaneSpec, RADIANS, shortWay } from "./planes.js";
import { projectedArea } from "./streamed.js";

/** A map that reaches further than this from its centre, in degrees, is solved as a whole world. */
export const LARGEST_RADIUS = 65;
/** The same for Mercator, in longitude either way, and in latitude. */
const LARGEST_MERCATOR_SPAN = { longitude: 100, latitude: 84 };
const AT_POLE = 89.9;
const SLACK = 0.01;
const PROBE = 0.01;

/** The smallest box around the rings. Its east may pass 180°. */
export function landBounds(paths: Paths, ringRegions: RingRegions): Bounds {
  const spans: Bounds[] = [];
  ringRegions.forEach((ringRegion, path) => {
    const start = pathStart(paths, path);
    const end = paths.ends[path];
    if (ringRegion === NO_REGION || start === end) return;
    const span = emptyBounds();
    let lambda = paths.coordinates[2 * start];
    for (let i = 2 * start; i < 2 * end; i += 2) {
      lambda += shortWay(paths.coordinates[i] - lambda);
      extend(span, lambda, paths.coordinates[i + 1]);
    }
    const turns = 360 * Math.floor((span[0] + 180) / 360);
    spans.push([span[0] - turns, span[1], span[2] - turns, span[3]]);
  });
  return unionOnGlobe(spans);
}

/** Where the input's turn of longitude starts: results keep to the same one. */
export function windowOf([west, , east]: Bounds): number {
  if (west >= -180 - SLACK && east <= 180 + SLACK) return -180;
  if (west >= -SLACK) return 0;
  if (east <= SLACK) return -360;
  return east - west > 359 ? Math.round(west) : Math.round((west + east) / 2) - 180;
}

/** `growth` is the cartogram's area over the map's, where that is known to be larger. */
export function choosePlane(
  paths: Paths,
  ringRegions: RingRegions,
  land: Bounds,
  west: number,
  isMercator: boolean,
  growth = 1,
): PlaneSpec {
  // Whole degrees, so that wrapping a longitude by a turn loses little.
  const longitude = shortWay(Math.round((land[0] + land[2]) / 2));
  const latitude = Math.round((land[1] + land[3]) / 2);
  const highest = Math.max(-land[1], land[3]);
  const stretch = Math.sqrt(Math.max(growth, 1));
  const regional = { longitude, latitude, west };
  const world = { longitude: west + 180, latitude: 0, west };
  if (isMercator) {
    const fits =
      (stretch * (land[2] - land[0])) / 2 < LARGEST_MERCATOR_SPAN.longitude && highest < LARGEST_MERCATOR_SPAN.latitude;
    return fits ? { kind: "mercator", ...regional } : { kind: "mercator-world", ...world };
  }
  const isPolar = highest >= AT_POLE || land[2] - land[0] >= 300;
  // Near a pole a box says nothing of where the land is. Only a map of one hemisphere can fit.
  const survey = isPolar && land[1] * land[3] > 0 ? surveyLand({ paths, ringRegions }) : undefined;
  const centre = survey ? centreOf(survey, survey.parts) : regional;
  const fits =
    (survey || !isPolar) && stretch * radiusOf(paths, ringRegions, centre.longitude, centre.latitude) < LARGEST_RADIUS;
  return fits ? { kind: "azimuthal", ...centre, west } : { kind: "cylindrical", ...world };
}

function radiusOf(paths: Paths, ringRegions: RingRegions, lambda0: number, phi0: number): number {
  const sinPhi0 = Math.sin(phi0 * RADIANS);
  const cosPhi0 = Math.cos(phi0 * RADIANS);
  let least = 1;
  ringRegions.forEach((ringRegion, path) => {
    if (ringRegion === NO_REGION) return;
    const start = pathStart(paths, path);
    const end = paths.ends[path];
    // A few dozen points of a ring say how far it reaches.
    for (let i = start; i < end; i += Math.ceil((end - start) / 32)) {
      const lambda = (paths.coordinates[2 * i] - lambda0) * RADIANS;
      const phi = paths.coordinates[2 * i + 1] * RADIANS;
      least = Math.min(least, sinPhi0 * Math.sin(phi) + cosPhi0 * Math.cos(phi) * Math.cos(lambda));
    }
  });
  return Math.acos(Math.max(least, -1)) / RADIANS;
}

export interface Measure {
  /** The area that counts. */
  ringArea: RingArea;
  /** Whether the solver's plane is Mercator's rather than an equal-area one. */
  isMercator: boolean;
  /** The area in the solver's plane. */
  planeArea: RingArea;
  /** How much the ratio of the two varies over the map: 1 if not at all. */
  unevenness: number;
}

/**
 * A caller's projection has an outline that the cartogram could leave, and cannot be stored. So
 * the solver works in the plane whose areas are most like it, and aims by what the projection shows.
 */
export function chooseMeasure(projection: NonNullable<Options["projection"]>, land: Bounds): Measure {
  const builtIn = [sphericalArea, mercatorArea].map((area) => ({
    ringArea: area,
    planeArea: area,
    isMercator: area === mercatorArea,
    unevenness: 1,
  }));
  if (typeof projection === "string") return builtIn[Number(projection === "mercator")];
  const ringArea = projectedArea(projection);
  const probes = [0.1, 0.5, 0.9].flatMap((u) =>
    [0.1, 0.4, 0.9].map((v) => {
      const x = land[0] + u * (land[2] - land[0]);
      const y = land[1] + v * (land[3] - land[1]);
      return Float64Array.of(x, y, x + PROBE, y, x + PROBE, y + PROBE, x, y + PROBE, x, y);
    }),
  );
  const [equalArea, mercator] = builtIn.map((measure) => {
    const ratios = probes
      .map((probe) => Math.abs(ringArea(probe, 0, 5) / measure.planeArea(probe, 0, 5)))
      .filter(Number.isFinite);
    return { ...measure, ringArea, unevenness: Math.max(...ratios) / Math.min(...ratios) };
  });
  return mercator.unevenness < equalArea.unevenness ? mercator : equalArea;
}
