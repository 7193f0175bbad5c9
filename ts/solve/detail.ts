/** Simplifies and rounds a drawing for the width at which it is seen, within what the tolerance has left. */

import type { Simplifier } from "../engine/job.js";
import { loadCore } from "../engine/module.js";
import { runSimplify } from "../engine/simplify.js";
import { type Bounds, boundsOf, renumber, sum } from "../geometry/paths.js";
import { missesOf } from "../input/targets.js";
import { MAIN } from "../layout/page.js";
import { landBounds } from "../projection/choose.js";
import { EARTH_RADIUS, RADIANS } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import type { Options } from "../types.js";
import type { BaseMap } from "./base-map.js";
import type { Draw, Drawing } from "./drawing.js";
import type { Problem } from "./problem.js";

/** The share of the progress that the drawing itself takes. */
const DRAWING = 0.9;

export interface Detail {
  width: number;
  tolerance: number;
  projection: Options["projection"];
  simplify: Simplifier;
}

export const withDetail =
  (draw: Draw, { width, tolerance, projection, simplify }: Detail): Draw =>
  async (base, problem, engine, report) => {
    const drawing = await draw(base, problem, engine, (phase, done) => report(phase, DRAWING * done));
    report("write", DRAWING);
    const { measure } = base;
    const [first, ...later] = drawing.frames;
    const job = {
      paths: first,
      laterFrames: later.map((frame) => frame.coordinates),
      ringRegions: renumber(drawing.layer.ringRegions, problem.regionOf),
      surface: !drawing.plane ? "plane" : measure.isMercator ? "mercator" : "globe",
      leeway: leewayOf(problem, drawing, tolerance),
      pixel: widthOf(drawing, base) / width,
    } as const;
    // A caller's function cannot go to a worker.
    const { frames, areas } =
      drawing.plane && typeof projection === "function"
        ? await loadCore().then(() => runSimplify(job, projection))
        : await simplify(job, report);
    return { ...drawing, frames, areas, onPage: drawing.onPage && withRoom(drawing.onPage, job.pixel / 2) };
  };

/** The insets' boxes, with room for as much as their borders may have moved. */
function withRoom(onPage: NonNullable<Drawing["onPage"]>, room: number): Drawing["onPage"] {
  const padded = ([left, bottom, right, top]: Bounds): Bounds => [left - room, bottom - room, right + room, top + room];
  return {
    ...onPage,
    insets: onPage.insets.map((all) => all.map((inset) => ({ ...inset, bbox: padded(inset.bbox) }))),
  };
}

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
function widthOf({ frames, layer, plane, onPage }: Drawing, { measure }: BaseMap): number {
  if (onPage) return onPage.page.panels[MAIN].box[2] - onPage.page.panels[MAIN].box[0];
  const across = ([west, south, east, north]: Bounds): number => {
    if (!plane) return east - west;
    return (east - west) * RADIANS * EARTH_RADIUS * (measure.isMercator ? 1 : cosDegrees((south + north) / 2));
  };
  return Math.max(
    ...frames.map((frame) => across(plane ? landBounds(frame, layer.ringRegions) : boundsOf(frame.coordinates))),
  );
}
