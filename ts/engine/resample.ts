import { resample } from "../generated/core.js";
import type { Paths } from "../geometry/paths.js";
import { withCore } from "./instance.js";
import { takeFrames } from "./lines.js";

/** Adds the vertices that paths need to pass through `project` without new crossings. It runs on this thread. */
export function resampleFor(paths: Paths, project: (x: number, y: number) => ArrayLike<number> | undefined): Paths {
  let y = 0;
  const projector = {
    x(lambda: number, phi: number): number {
      const image = project(lambda, phi);
      y = image?.[1] ?? Number.NaN;
      return image?.[0] ?? Number.NaN;
    },
    y: () => y,
  };
  return withCore(
    () =>
      takeFrames(resample(paths.coordinates, paths.ends, paths.sourceIndices !== undefined, projector), 1, paths)[0],
  );
}
