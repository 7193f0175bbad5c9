/** States a job for each panel. A region that lies in several panels has its target shared among them by area. */

import type { Goal, SolveJob } from "../engine/job.js";
import { invalidOption } from "../error.js";
import { NO_REGION, type Paths, planarArea, type RingRegions, regionAreas, renumber, sum } from "../geometry/paths.js";
import { ZERO_OF_ITSELF } from "../input/zeros.js";
import { type Divided, pathsOfPanel, systemOfPanel } from "../layout/divide.js";
import { MAIN } from "../layout/panel.js";
import { PanelFinder } from "../layout/panel-finder.js";
import type { Plan } from "../layout/plan.js";
import { mostGrowths } from "../layout/sparse-land.js";
import { message, option } from "../message.js";
import { sphericalArea } from "../projection/areas.js";
import { cosDegrees } from "../projection/portable.js";
import type { Problem } from "./problem.js";

/** A smaller share of a region is only what rounding leaves, when the other panels have all of it. */
const NO_SHARE = 1e-12;

/** Its regions are numbered as the whole map's are. */
export interface PanelJob extends SolveJob {
  /** The regions that have land in the panel. */
  members: number[];
  /** Whether the result is in lon/lat. */
  isLonLat: boolean;
  /** The plane's length for one unit of the option `blur`. */
  blurScale: number;
  /** For a density on several panels: the goal if this one has none of the mass. Its land then shrinks as a zero does. */
  goalIfEmpty?: Goal;
}

/** The `tracked` points are solved with the main body, after its own paths. */
export function panelJobs(plan: Plan, layer: Divided, problem: Problem, tracked: Float64Array): PanelJob[] {
  const { panels, isPage } = plan;
  const { regions, targets, goal } = problem;
  const allRingRegions = renumber(layer.ringRegions, problem.regionOf);
  const paths = panels.map((_, panel) => pathsOfPanel(layer, panel));
  const ringRegions = panels.map((_, panel) =>
    allRingRegions.filter((_ring, path) => layer.panelOfPath[path] === panel),
  );
  const shares = [new Float64Array(regions.length).fill(1)];
  for (let inset = 1; inset < panels.length; inset++) {
    const areas = regionAreas(
      paths[inset],
      ringRegions[inset],
      regions.length,
      panels[inset].plane ? sphericalArea : planarArea,
    );
    shares.push(areas.map((area, region) => area / regions[region].area));
    for (let region = 0; region < regions.length; region++) shares[MAIN][region] -= shares[inset][region];
  }
  const landOf = (own: Float64Array): Float64Array => own.map((share, region) => share * regions[region].area);
  const sizeOf = (own: Float64Array): { onMap: number; largest: number } => {
    const onMap = sum(landOf(own));
    const totals = targets.map(({ areas }) => sum(own.map((share, region) => share * areas[region])));
    return { onMap, largest: totals.length > 0 ? Math.max(...totals) : onMap };
  };
  const growths = isPage ? mostGrowths(panels, shares.map(sizeOf)) : [];
  const goals: Goal[] =
    goal.kind === "masses"
      ? shareMasses(goal, plan)
      : shares.map((own) => ({ ...goal, targets: goal.targets.map((target, i) => target * own[i % own.length]) }));

  return panels.map(({ plane }, panel) => {
    const members = [...regions.keys()].filter((region) => shares[panel][region] > NO_SHARE);
    if (members.length === 0)
      throw invalidOption(message`${option("insets")} has an inset that lies wholly on another. Make them one.`);
    const job: PanelJob = {
      ...withPoints(paths[panel], ringRegions[panel], panel === MAIN ? tracked : new Float64Array()),
      system: systemOfPanel(plan, panel),
      regionCount: regions.length,
      goal: goals[panel],
      mostGrowth: growths[panel],
      members,
      isLonLat: !isPage && plane !== undefined,
      blurScale: plane?.kind === "mercator" ? 1 / Math.max(cosDegrees(plane.latitude), 0.1) : 1,
    };
    if (goal.kind !== "masses" || panels.length === 1) return job;
    const shrunk = landOf(shares[panel]).map((area) => ZERO_OF_ITSELF * area);
    return { ...job, goalIfEmpty: { kind: "blurred", targets: shrunk, blur: goal.blur } };
  });
}

/** On a page each panel gets the points that are in it, and keeps its area until the masses of all are known. */
function shareMasses(goal: Goal & { kind: "masses" }, { panels, custom, isPage }: Plan): Goal[] {
  if (!isPage) return [goal];
  const finder = new PanelFinder(panels);
  const { coordinates, weights, distant, source } = goal.masses;
  const shares = panels.map(() => ({ coordinates: [] as number[], weights: [] as number[], distant: 0 }));
  shares[MAIN].distant = distant;
  weights.forEach((weight, i) => {
    const x = coordinates[2 * i];
    const y = coordinates[2 * i + 1];
    const panel = finder.panelAt(x, y);
    const point = panel === MAIN && custom ? custom.point(x, y) : [x, y];
    if (point) {
      shares[panel].coordinates.push(point[0], point[1]);
      shares[panel].weights.push(weight);
    } else shares[panel].distant += weight;
  });
  return shares.map((own) => ({
    kind: "masses",
    masses: {
      ...own,
      coordinates: Float64Array.from(own.coordinates),
      weights: Float64Array.from(own.weights),
      source,
    },
    blur: goal.blur,
  }));
}

/** Appends points, as paths that bound no region. */
function withPoints(
  paths: Paths,
  ringRegions: RingRegions,
  points: Float64Array,
): Pick<SolveJob, "paths" | "ringRegions"> {
  if (points.length === 0) return { paths, ringRegions };
  const { coordinates, ends, sourceIndices } = paths;
  const added = points.length / 2;
  const joined = (first: Float64Array, second: Float64Array): Float64Array => {
    const all = new Float64Array(first.length + second.length);
    all.set(first);
    all.set(second, first.length);
    return all;
  };
  const length = ends.length + added;
  return {
    paths: {
      coordinates: joined(coordinates, points),
      ends: new Uint32Array(length).map((_, path) => ends[path] ?? coordinates.length / 2 + path - ends.length + 1),
      sourceIndices: sourceIndices && joined(sourceIndices, new Float64Array(added)),
    },
    ringRegions: new Int32Array(length).map((_, path) => ringRegions[path] ?? NO_REGION),
  };
}
