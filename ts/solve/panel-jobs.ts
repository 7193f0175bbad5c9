/** States a job for each panel of a page. A region in several gives each its share by area. */

import type { SolveJob } from "../engine/job.js";
import { NO_REGION, type Paths, type RingRegions, regionAreas, renumber, sum } from "../geometry/paths.js";
import { type Divided, pathsOfPanel, systemOfPanel } from "../layout/divide.js";
import type { PlannedPanel } from "../layout/layout.js";
import { MAIN, type Panels } from "../layout/page.js";
import { mostGrowths } from "../layout/scatter.js";
import { sphericalArea } from "../projection/areas.js";
import { cosDegrees } from "../projection/portable.js";
import { goalsOfPanels } from "./panel-masses.js";
import type { Problem } from "./problem.js";

export interface PanelJob extends Omit<SolveJob, "paths"> {
  /** Makes them anew, since a worker takes their buffers. */
  paths(): Paths;
  /** Of each of the map's regions, the share of its area that is in the panel. */
  shares: Float64Array;
  /** The plane's length for one unit of the caller's `blur`. */
  blurScale: number;
}

/** The `tracked` points go through the main body's warp with its paths. */
export function panelJobs(
  planned: Panels<PlannedPanel>,
  layer: Divided,
  problem: Problem,
  tracked: Float64Array,
): PanelJob[] {
  const { panels } = planned;
  const { regions, targets } = problem;
  const allRingRegions = renumber(layer.ringRegions, problem.regionOf);
  const ringRegions = panels.map((_, panel) =>
    allRingRegions.filter((_ring, path) => layer.panelOfPath[path] === panel),
  );
  const shares = [new Float64Array(regions.length).fill(1)];
  for (let inset = 1; inset < panels.length; inset++) {
    const areas = regionAreas(pathsOfPanel(layer, inset), ringRegions[inset], regions.length, sphericalArea);
    shares.push(areas.map((area, region) => area / regions[region].area));
    for (let region = 0; region < regions.length; region++) shares[MAIN][region] -= shares[inset][region];
  }
  const sizes = shares.map((own) => {
    const onMap = sum(own.map((share, region) => share * regions[region].area));
    const totals = targets.map(({ areas }) => sum(own.map((share, region) => share * areas[region])));
    return { onMap, largest: totals.length > 0 ? Math.max(...totals) : onMap };
  });
  const goals = goalsOfPanels(problem.goal, planned);
  const growths = mostGrowths(panels, sizes);
  return panels.map(({ plane }, panel) => {
    const points = panel === MAIN ? tracked : new Float64Array();
    return {
      paths: () => withPoints(pathsOfPanel(layer, panel), points),
      ringRegions: ringRegionsWithPoints(ringRegions[panel], points),
      system: systemOfPanel(planned, panel),
      regionCount: regions.length,
      goal: goals[panel],
      mostGrowth: growths[panel],
      shares: shares[panel],
      blurScale: plane.kind === "mercator" ? 1 / Math.max(cosDegrees(plane.latitude), 0.1) : 1,
    };
  });
}

/** Adds points, as paths that bound no region. */
function withPoints({ coordinates, ends, sourceIndices }: Paths, points: Float64Array): Paths {
  if (points.length === 0) return { coordinates, ends, sourceIndices };
  const count = coordinates.length / 2;
  const added = points.length / 2;
  const longer = (values: Float64Array, extra: number): Float64Array => {
    const all = new Float64Array(values.length + extra);
    all.set(values);
    return all;
  };
  const all = {
    coordinates: longer(coordinates, points.length),
    ends: new Uint32Array(ends.length + added),
    sourceIndices: sourceIndices && longer(sourceIndices, added),
  };
  all.coordinates.set(points, coordinates.length);
  all.ends.set(ends);
  for (let point = 0; point < added; point++) all.ends[ends.length + point] = count + point + 1;
  return all;
}

function ringRegionsWithPoints(ringRegions: RingRegions, points: Float64Array): RingRegions {
  const all = new Int32Array(ringRegions.length + points.length / 2).fill(NO_REGION);
  all.set(ringRegions);
  return all;
}
