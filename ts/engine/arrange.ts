/** Lays out tiles or packs circles on this thread's instance of the core. */

import { layOutTiles, packCircles } from "../generated/core.js";
import { withCore } from "./instance.js";
import type { Arranged, CircleJob, ProgressListener, TileJob } from "./job.js";

export function runArrange(job: TileJob | CircleJob, onProgress: ProgressListener): Arranged {
  const listener = { onProgress: (_: number, fraction: number) => onProgress("layout", fraction) };
  const numbers = withCore(() => {
    if ("radii" in job)
      return packCircles(
        job.starts,
        job.radii,
        job.clusters,
        job.clusterGap,
        job.neighbours,
        job.isContinued,
        listener,
      );
    const { isHexagonal, paths, ringPieces, pieces, hasGroups, neighbours, previous } = job;
    return layOutTiles(
      isHexagonal,
      paths.coordinates,
      paths.ends,
      ringPieces,
      pieces,
      hasGroups,
      neighbours,
      previous,
      listener,
    );
  });
  return { status: "arranged", numbers };
}
