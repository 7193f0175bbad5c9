/** Simplifies and rounds a drawing for the width at which it is seen, within what the tolerance has left. */

import type { Simplifier } from "../engine/job.js";
import { type Bounds, boundsOf, regionAreas, renumber, sum } from "../geometry/paths.js";
import { missesOf } from "../input/targets.js";
import { landBounds } from "../projection/choose.js";
import { EARTH_RADIUS, RADIANS } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import type { BaseMap } from "./base-map.js";
import type { Draw, Drawing } from "./drawing.js";
import type { Problem } from "./problem.js";

/** The share of the progress that the drawing itself takes. */
const DRAWING = 0.9;
/** The core keeps areas on the globe, and long edges enclose others in a caller's projection. Each try keeps them shorter. */
const FINER = [1, 8, 64, 512];

export interface Detail {
  width: number;
  tolerance: number;
  simplify: Simplifier;
}

export const withDetail =
  (draw: Draw, { width, tolerance, simplify }: Detail): Draw =>
  async (base, problem, engine, report) => {
    const drawing = await draw(base, problem, engine, (phase, done) => report(phase, DRAWING * done));
    report("write", DRAWING);
    const { measure } = base;
    const [first, ...later] = drawing.frames;
    const leeway = leewayOf(problem, drawing, tolerance);
    const job = {
      paths: first,
      laterFrames: later.map((frame) => frame.coordinates),
      roles: renumber(drawing.layer.roles, problem.regionOf),
      surface: !drawing.plane ? "plane" : measure.isMercator ? "mercator" : "globe",
      leeway,
      pixel: widthOf(drawing, base) / width,
    } as const;
    if (!drawing.plane || measure.ringArea === measure.planeArea)
      return { ...drawing, ...(await simplify(job, report)) };

    const count = problem.regions.length;
    const measured = (frames: Drawing["frames"], ringArea = measure.ringArea): Float64Array =>
      Float64Array.from(frames.flatMap((frame) => [...regionAreas(frame, job.roles, count, ringArea)]));
    const inPlane = measured(drawing.frames, measure.planeArea).map((area, i) => (leeway[i] * area) / drawing.areas[i]);
    for (const finer of FINER) {
      const paths = { ...first, coordinates: first.coordinates.slice() };
      const { frames } = await simplify({ ...job, paths, leeway: inPlane, pixel: job.pixel / finer }, report);
      const areas = measured(frames);
      if (areas.every((area, i) => Math.abs(area - drawing.areas[i]) <= leeway[i]))
        return { ...drawing, frames, areas };
    }
    return drawing;
  };

/** A region with no target, or one that has missed it, keeps its own area to the tolerance. */
function leewayOf({ goal, targets, regions }: Problem, { areas }: Drawing, tolerance: number): Float64Array {
  const leeway = areas.map((area) => tolerance * area);
  if (goal.kind !== "exact") return leeway;
  targets.forEach((target, frame) => {
    const start = frame * regions.length;
    const own = areas.subarray(start, start + regions.length);
    const poolRatio =
      sum(target.areas.filter((_, i) => target.pooled[i])) / sum(own.filter((_, i) => target.pooled[i]));
    missesOf(target, own).forEach((miss, i) => {
      const aim = target.pooled[i] ? own[i] * poolRatio : target.areas[i];
      if (Math.abs(miss) <= 1) leeway[start + i] = (1 - Math.abs(miss)) * target.tolerances[i] * aim;
    });
  });
  return leeway;
}

/** Of the widest frame, in km for lon/lat. */
function widthOf({ frames, layer, plane }: Drawing, { measure }: BaseMap): number {
  const across = ([west, south, east, north]: Bounds): number => {
    if (!plane) return east - west;
    return (east - west) * RADIANS * EARTH_RADIUS * (measure.isMercator ? 1 : cosDegrees((south + north) / 2));
  };
  return Math.max(
    ...frames.map((frame) => across(plane ? landBounds(frame, layer.roles) : boundsOf(frame.coordinates))),
  );
}
