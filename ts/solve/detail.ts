/** Simplifies and rounds a solved map for the width at which it is seen, within what the tolerance has left. */

import type { ProgressListener, Simplifier, SimplifyJob } from "../engine/job.js";
import { loadCore } from "../engine/module.js";
import { runSimplify } from "../engine/simplify.js";
import { padded } from "../geometry/boxes.js";
import { boundsOf, type Paths, renumber } from "../geometry/paths.js";
import { lonLatPlane, MAIN } from "../layout/panel.js";
import { landBounds } from "../projection/extent.js";
import { KM_PER_DEGREE } from "../projection/planes.js";
import { cosDegrees } from "../projection/portable.js";
import type { Options } from "../types.js";
import type { SolvedMap } from "./solved-map.js";

export async function simplifyMap(
  solved: SolvedMap,
  width: number,
  projection: Options["projection"],
  simplify: Simplifier,
  onProgress: ProgressListener,
): Promise<SolvedMap> {
  onProgress("write", 0);
  const plane = lonLatPlane(solved.layout);
  const [first, ...later] = solved.frames;
  const surface = !plane ? "plane" : plane.kind.startsWith("mercator") ? "mercator" : "globe";
  const job: SimplifyJob = {
    paths: first.paths,
    laterFrames: later.map(({ paths }) => paths.coordinates),
    ringRegions: renumber(solved.source.ringRegions, solved.regionOfFeature),
    surface,
    leeway: Float64Array.from(solved.frames.flatMap(({ regions }) => regions.map(({ leeway }) => leeway))),
    pixel: widthOf(solved, surface) / width,
  };
  // A custom projection is a function, which cannot go to a worker.
  const simplified =
    plane && typeof projection === "function"
      ? await loadCore().then(() => runSimplify(job, projection))
      : await simplify(job, onProgress);
  const frames = solved.frames.map((frame, index) => ({
    ...frame,
    paths: simplified.frames[index],
    regions: frame.regions.map((region, i, all) => ({ ...region, area: simplified.areas[index * all.length + i] })),
    // Borders may have moved by half a pixel.
    insets: frame.insets.map((inset) => ({ ...inset, bbox: padded(inset.bbox, job.pixel / 2) })),
  }));
  return { ...solved, frames };
}

/** Of the viewport, or else of the widest frame. It is in km for lon/lat. */
function widthOf({ frames, source, layout }: SolvedMap, surface: SimplifyJob["surface"]): number {
  const across = (paths: Paths): number => {
    if (layout.isPage) return layout.panels[MAIN].box[2] - layout.panels[MAIN].box[0];
    const [left, bottom, right, top] =
      surface === "plane" ? boundsOf(paths.coordinates) : landBounds(paths, source.ringRegions);
    if (surface === "plane") return right - left;
    return (right - left) * KM_PER_DEGREE * (surface === "mercator" ? 1 : cosDegrees((bottom + top) / 2));
  };
  return Math.max(...frames.map(({ paths }) => across(paths)));
}
