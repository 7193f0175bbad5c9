/** Simplifies and rounds finished frames on this thread's instance of the core. */

import { Simplifier } from "../generated/core.js";
import { valueAt } from "../geometry/paths.js";
import type { ProjectionFunction } from "../types.js";
import { withCore } from "./instance.js";
import type { Simplified, SimplifyJob } from "./job.js";

const SURFACES = ["plane", "globe", "mercator"] as const;

/** With a `projection`, the areas and their leeway are those of the projected vertices. */
export function runSimplify(job: SimplifyJob, projection?: ProjectionFunction): Simplified {
  const { paths, laterFrames, roles, surface, leeway, pixel } = job;
  const [frames, known] = [[paths.coordinates, ...laterFrames], paths.stations];
  return withCore(() => {
    const simplifier = new Simplifier();
    for (const frame of frames) simplifier.addFrame(frame);
    if (projection) simplifier.measureThrough(projectorOf(projection));
    simplifier.simplify(paths.ends, roles, leeway, SURFACES.indexOf(surface), pixel, known !== undefined);
    const ends = simplifier.takeEnds();
    const stations = known && simplifier.takeSourceIndices()?.map((index) => valueAt(known, index));
    const simplified: Simplified = {
      status: "simplified",
      frames: frames.map((_, frame) => ({ coordinates: simplifier.takeFrame(frame), ends, stations })),
      areas: simplifier.takeAreas(),
    };
    simplifier.free();
    return simplified;
  });
}

/** The core can take only one number from a call. */
function projectorOf(projection: ProjectionFunction): Parameters<Simplifier["measureThrough"]>[0] {
  let point: ArrayLike<number> = [];
  return {
    x(longitude, latitude) {
      point = projection([longitude, latitude]) ?? [Number.NaN, Number.NaN];
      return point[0];
    },
    y: () => point[1],
  };
}
