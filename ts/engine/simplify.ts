/** Simplifies and rounds finished frames on this thread's instance of the core. */

import { Simplifier } from "../generated/core.js";
import type { ProjectionFunction } from "../types.js";
import { withCore } from "./instance.js";
import type { Simplified, SimplifyJob } from "./job.js";
import { takeFrames } from "./lines.js";

const SURFACES = ["plane", "globe", "mercator"] as const;

/** With a `projection`, the areas and their leeway are those of the projected vertices. */
export function runSimplify(job: SimplifyJob, projection?: ProjectionFunction): Simplified {
  const { paths, laterFrames, ringRegions, surface, leeway, pixel } = job;
  const frames = [paths.coordinates, ...laterFrames];
  const known = paths.sourceIndices;
  return withCore(() => {
    const simplifier = new Simplifier();
    for (const frame of frames) simplifier.addFrame(frame);
    const projector = projection && projectorOf(projection);
    const lines = simplifier.simplify(paths.ends, ringRegions, leeway, SURFACES.indexOf(surface), pixel, projector);
    const sourceIndices = known && Float64Array.from(simplifier.takeDistinct(), (index) => known[index]);
    const areas = simplifier.takeAreas();
    simplifier.free();
    return { status: "simplified", frames: takeFrames(lines, frames.length, { ...paths, sourceIndices }), areas };
  });
}

/** A call from the core can return only one number, so it asks for x and then for y. */
function projectorOf(projection: ProjectionFunction): Parameters<Simplifier["simplify"]>[5] {
  let point: ArrayLike<number> = [];
  return {
    x(longitude, latitude) {
      point = projection([longitude, latitude]) ?? [Number.NaN, Number.NaN];
      return point[0];
    },
    y: () => point[1],
  };
}
