/** Runs one panel's job on an engine, and deals with what the engine refuses. */

import type { Engine, Goal, ProgressListener, Solution, SolveJob } from "../engine/job.js";
import { CartogramError, invalidOption } from "../error.js";
import { NO_REGION, type Paths, planarArea, type RingArea, regionAreas, renumber, sum } from "../geometry/paths.js";
import type { Region } from "../input/regions.js";
import { message, option } from "../message.js";
import type { PanelJob } from "./panel-jobs.js";

/** Each attempt finds the overlaps that the earlier ones hid. */
const MOST_ATTEMPTS = 25;

/** Its regions are numbered as the whole map's are. Those that are not in the panel have no area. */
export interface PanelSolution extends Omit<Solution, "status">, Pick<PanelJob, "ringRegions" | "members"> {
  /** The job's own, as the engine gave them back. */
  paths: Paths;
  /** The regions that have no value and overlap others. They are not sized, and move with the others. */
  carried: Set<number>;
}

/** Pairs of a region and the one that it lies wholly on top of. */
export interface Overlaps {
  overlaps: number[][];
}

/** `lonLatArea` measures a result in lon/lat as the engine does. */
export async function solvePanel(
  job: PanelJob,
  regions: Region[],
  lonLatArea: RingArea,
  engine: Engine,
  onProgress: ProgressListener,
): Promise<PanelSolution | Overlaps> {
  const carried = new Set<number>();
  let { paths, goal } = job;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const sized = job.members.filter((region) => !carried.has(region));
    const outcome = await engine(engineJob({ ...job, paths, goal }, sized), onProgress);
    paths = outcome.paths;
    if (outcome.status === "solved") {
      const solution = { ...forAllRegions(outcome, job, sized), paths, carried };
      measureCarried(solution, job.regionCount, job.isLonLat ? lonLatArea : planarArea);
      if (goal === job.goal || job.goal.kind !== "masses") return solution;
      const leftOut = sum(job.goal.masses.weights) + job.goal.masses.distant;
      return { ...solution, blur: 0, mass: { ...solution.mass, leftOut } };
    }
    if (outcome.status === "buried") {
      const overlaps = pairsOf(outcome.pairs.map((rank) => sized[rank]));
      const valueless = overlaps.flat().filter((region) => regions[region].values.every(Number.isNaN));
      if (valueless.length === 0) return { overlaps };
      for (const region of valueless) carried.add(region);
    } else if (outcome.status === "no-room") {
      throw invalidOption(message`${option("areaPerValue")} asks for more land than the globe holds. Lower it.`);
    } else if (job.goalIfEmpty) goal = job.goalIfEmpty;
    else throw noMass();
  }
  throw new CartogramError("overlap", "Too many regions lie on top of each other. Remove the overlaps.");
}

export function pairsOf(flat: Uint32Array): number[][] {
  const pairs: number[][] = [];
  for (let i = 0; i < flat.length; i += 2) pairs.push([flat[i], flat[i + 1]]);
  return pairs;
}

export function noMass(): CartogramError {
  const remedy = "Check that it has weight above 0, and the same coordinates as the map";
  return new CartogramError("invalid-density", `None of the density is on the map's land. ${remedy}.`);
}

/** The job for the `sized` regions alone, which the engine knows by their ranks in that list. */
function engineJob(job: PanelJob, sized: number[]): SolveJob {
  const { paths, system, regionCount, mostGrowth, starts, blurScale } = job;
  const ranks = new Int32Array(regionCount).fill(NO_REGION);
  for (let rank = 0; rank < sized.length; rank++) ranks[sized[rank]] = rank;
  const isSized = (_: number, index: number): boolean => ranks[index % regionCount] !== NO_REGION;
  let goal: Goal = job.goal;
  if (goal.kind !== "masses") goal = { ...goal, targets: goal.targets.filter(isSized) };
  if (goal.kind !== "exact") goal = { ...goal, blur: goal.blur * blurScale };
  else goal = { ...goal, tolerances: goal.tolerances.filter(isSized), pooled: goal.pooled.filter(isSized) };
  const ringRegions = renumber(job.ringRegions, ranks);
  return { paths, system, ringRegions, regionCount: sized.length, goal, mostGrowth, starts };
}

/** Undoes what `engineJob` did. */
function forAllRegions(solution: Solution, job: PanelJob, sized: number[]): Omit<PanelSolution, "paths" | "carried"> {
  const { regionCount, ringRegions, members } = job;
  const spread = <T extends Float64Array | Uint8Array>(byRank: T, all: T): T => {
    for (let i = 0; i < byRank.length; i++)
      all[Math.floor(i / sized.length) * regionCount + sized[i % sized.length]] = byRank[i];
    return all;
  };
  const length = regionCount * solution.frames.length;
  return {
    ...solution,
    ringRegions,
    members,
    areas: spread(solution.areas, new Float64Array(length)),
    givenUp: spread(solution.givenUp, new Uint8Array(length)),
    inverted: spread(solution.inverted, new Float64Array(regionCount)),
    overlapping: solution.overlapping.map((rank) => sized[rank]),
    blur: solution.blur / job.blurScale,
    mass: { ...solution.mass, byRegion: spread(solution.mass.byRegion, new Float64Array(regionCount)) },
  };
}

/** Fills in the areas of the carried regions, which the engine did not know as regions. */
function measureCarried(solution: PanelSolution, regionCount: number, ringArea: RingArea): void {
  if (solution.carried.size === 0) return;
  solution.frames.forEach((paths, frame) => {
    const areas = regionAreas(paths, solution.ringRegions, regionCount, ringArea);
    for (const region of solution.carried) {
      solution.areas[frame * regionCount + region] = areas[region];
      solution.givenUp[frame * regionCount + region] = 1;
    }
  });
}
