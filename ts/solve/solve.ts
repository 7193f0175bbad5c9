/** Runs a job on an engine, and deals with what it refuses. */

import type { Engine, Goal, Refusal, Reporter, Solution, SolveJob } from "../engine/job.js";
import { CartogramError, invalidOption } from "../error.js";
import { NO_REGION, type Paths, type RingArea, regionAreas, renumber } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import type { Region } from "../input/regions.js";
import { showRegions } from "../warnings.js";

/** Each attempt finds the overlaps that the last ones hid. */
const MOST_ATTEMPTS = 25;

/** What it takes to run jobs on some regions. */
export interface Solving {
  engine: Engine;
  /** In the job's order. */
  regions: Region[];
  /** Names a feature. */
  name: Namer;
  /** Measures the result as the engine does. */
  ringArea: RingArea;
}

/** A solution with an entry for every region of the job, sized or not. */
export interface Solved extends Omit<Solution, "status"> {
  /** The job's own. */
  paths: Paths;
  /** The regions that have no value and overlap others. They move as the others make them. */
  floating: Set<number>;
}

/** Regions lie on each other. Each pair has the features of both. */
export class Overlap extends CartogramError {
  constructor(
    message: string,
    readonly pairs: [number[], number[]][],
  ) {
    super("overlap", message);
  }
}

export async function solve(
  job: SolveJob,
  solving: Solving,
  report: Reporter,
  afloat = new Set<number>(),
): Promise<Solved> {
  const floating = new Set(afloat);
  let { paths } = job;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const sized = solving.regions.map((_, region) => region).filter((region) => !floating.has(region));
    const outcome = await solving.engine({ ...(floating.size > 0 ? withRegions(job, sized) : job), paths }, report);
    paths = outcome.paths;
    if (outcome.status === "solved") {
      return { ...outcome, ...(floating.size > 0 && forAllRegions(outcome, job, sized, solving.ringArea)), floating };
    }
    for (const region of regionsToFloat(outcome, sized, solving)) floating.add(region);
  }
  throw new CartogramError("overlap", "Too many regions lie on top of each other. Remove the overlaps.");
}

/** A region with no value may overlap others, and then floats. Every other refusal is thrown. */
function regionsToFloat(refusal: Refusal, sized: number[], { regions, name }: Solving): number[] {
  if (refusal.status !== "buried") {
    if (refusal.status === "no-room")
      throw invalidOption("The option areaPerValue asks for more land than the globe holds. Lower it.");
    throw noMass();
  }
  const pairs = Array.from({ length: refusal.pairs.length / 2 }, (_, k) =>
    [0, 1].map((side) => sized[refusal.pairs[2 * k + side]]),
  );
  const floating = pairs.flat().filter((region) => regions[region].values.every(Number.isNaN));
  if (floating.length > 0) return floating;
  const [top, under] = pairs[0].map((region) => name(regions[region].features[0]));
  const others = pairs.length > 1 ? ` So do ${showRegions(pairs.slice(1).map(([region]) => regions[region]))}.` : "";
  const remedy = "Remove one of them, cut a hole for it, or give both the same key";
  const message = `${top} lies wholly on top of ${under}, so it cannot be sized.${others} ${remedy}.`;
  throw new Overlap(
    message,
    pairs.map(([one, other]) => [regions[one].features, regions[other].features]),
  );
}

export function noMass(): CartogramError {
  const remedy = "Check that it has weight above 0, and the same coordinates as the map";
  return new CartogramError("invalid-density", `None of the density is on the map's land. ${remedy}.`);
}

/** The job for some of its regions, given in ascending order. */
export function withRegions(job: SolveJob, kept: number[]): SolveJob {
  const successors = new Int32Array(job.regionCount).fill(NO_REGION);
  for (const [rank, region] of kept.entries()) successors[region] = rank;
  const isKept = (_: number, index: number): boolean => successors[index % job.regionCount] !== NO_REGION;
  let goal: Goal = job.goal;
  if (goal.kind !== "masses") goal = { ...goal, targets: goal.targets.filter(isKept) };
  if (goal.kind === "exact")
    goal = { ...goal, tolerances: goal.tolerances.filter(isKept), pooled: goal.pooled.filter(isKept) };
  return { ...job, ringRegions: renumber(job.ringRegions, successors), regionCount: kept.length, goal };
}

function forAllRegions(
  solution: Solution,
  { ringRegions, regionCount }: SolveJob,
  sized: number[],
  ringArea: RingArea,
): Pick<Solution, "areas" | "givenUp" | "inverted"> {
  const areas = new Float64Array(regionCount * solution.frames.length);
  const givenUp = new Uint8Array(areas.length).fill(1);
  const inverted = new Float64Array(regionCount);
  solution.frames.forEach((paths, frame) => {
    areas.set(regionAreas(paths, ringRegions, regionCount, ringArea), frame * regionCount);
    sized.forEach((region, rank) => {
      givenUp[frame * regionCount + region] = solution.givenUp[frame * sized.length + rank];
      inverted[region] = solution.inverted[rank];
    });
  });
  return { areas, givenUp, inverted };
}
