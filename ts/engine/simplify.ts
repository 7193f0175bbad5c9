/** Simplifies and rounds finished frames on this thread's instance of the core. */

import { Simplifier } from "../generated/core.js";
import { valueAt } from "../geometry/paths.js";
import { withCore } from "./instance.js";
import type { Simplified, SimplifyJob } from "./job.js";

const SURFACES = ["plane", "globe", "mercator"] as const;

export function runSimplify({ paths, laterFrames, roles, surface, leeway, pixel }: SimplifyJob): Simplified {
  const [frames, known] = [[paths.coordinates, ...laterFrames], paths.stations];
  return withCore(() => {
    const simplifier = new Simplifier();
    for (const frame of frames) simplifier.addFrame(frame);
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
