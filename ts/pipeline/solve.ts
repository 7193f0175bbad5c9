/** Runs an engine until the areas are right in the coordinates as they will be written. */

import type { Engine, Job, Refusal, Reporter, Solution } from "../engine/job.js";
import { CartogramError, invalidOption, showList } from "../error.js";
import { NO_REGION, type Paths, regionAreas } from "../geometry/paths.js";
import { missesOf } from "../input/targets.js";
import { type Plan, renumber } from "./plan.js";
import { checkProjected, type Site } from "./site.js";

/** One more is the rule. A projection unlike both of the solver's planes needs several. */
const MAX_ROUNDS = 25;
/** Rounds in a row that may fail to improve on the best. */
const PATIENCE = 3;
/** The share of the progress that the first round takes. */
const FIRST_ROUND = 0.85;

export interface Solved {
  solution: Solution;
  /** The map in the solver's plane. */
  projected: Paths;
  /** Each frame's region areas, by the measure. */
  areas: Float64Array[];
  /** The regions that the solver sized, in its order. */
  sized: number[];
}

export async function solvePlan(site: Site, plan: Plan, engine: Engine, report: Reporter): Promise<Solved> {
  const { regions, targets, plane } = plan;
  const nameRegion = (region: number): string => site.name(regions[region].features[0]);
  let sized = regions.map((_, index) => index);
  let job: Job = {
    paths: plan.layer.paths,
    isProjected: false,
    plane,
    roles: plan.roles,
    regionCount: regions.length,
    goal: plan.goal,
  };
  let best: (Solved & { miss: number; round: number }) | undefined;
  const givenUp = new Set<number>();

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [from, to] = [round, round + 1].map((k) => (k === 0 ? 0 : 1 - (1 - FIRST_ROUND) / k));
    const outcome = await engine(job, (phase, fraction) => report(phase, from + (to - from) * fraction));
    job = { ...job, paths: outcome.projected, isProjected: true };
    if (outcome.status !== "solved") {
      const floating = regionsToFloat(outcome, plan, sized, nameRegion);
      job = withoutRegions(job, floating);
      sized = sized.filter((_, index) => !floating.has(index));
      continue;
    }
    const areas = outcome.frames.map((frame) => regionAreas(frame, plan.roles, regions.length, site.measure.ringArea));
    for (const frame of areas) checkProjected(frame, nameRegion, "the cartogram");
    outcome.givenUp.forEach((flag, index) => {
      if (flag) givenUp.add(index);
    });
    let miss = 0;
    targets.forEach((target, frame) => {
      const misses = missesOf(target, areas[frame]);
      sized.forEach((region, rank) => {
        if (!givenUp.has(frame * sized.length + rank)) miss = Math.max(miss, Math.abs(misses[region]));
      });
    });
    if (!best || miss < best.miss) best = { solution: outcome, projected: job.paths, areas, sized, miss, round };
    const { goal } = job;
    if (miss <= 1 || !plane || goal.kind !== "exact" || round - best.round >= PATIENCE) break;

    // A step that made things worse overshot, so the next ones are shorter.
    const stride = 1 / (1 + round - best.round);
    const aims = outcome.areas.map((area, index) => {
      const [frame, region] = [Math.floor(index / sized.length), sized[index % sized.length]];
      return givenUp.has(index) ? area : area * (targets[frame].areas[region] / areas[frame][region]) ** stride;
    });
    if (!aims.every((aim) => aim > 0 && aim < Infinity)) break;
    job = { ...job, goal: { ...goal, targets: aims }, starts: outcome.meshes };
  }
  if (!best) throw new CartogramError("overlap", "Too many regions lie on top of each other. Remove the overlaps.");
  return { ...best, projected: job.paths };
}

/** A region with no value may overlap others, and then floats. Every other refusal is thrown. */
function regionsToFloat(
  refusal: Refusal,
  { regions }: Plan,
  sized: number[],
  name: (region: number) => string,
): Set<number> {
  if (refusal.status !== "buried") {
    if (refusal.status === "no-room")
      throw invalidOption("The option areaPerValue asks for more land than the globe holds. Lower it.");
    const remedy = "Check that it has weight above 0, and the same coordinates as the map";
    throw new CartogramError("invalid-density", `None of the density is on the map's land. ${remedy}.`);
  }
  const pairs = Array.from({ length: refusal.pairs.length / 2 }, (_, k) => [
    refusal.pairs[2 * k],
    refusal.pairs[2 * k + 1],
  ]);
  const floating = new Set(pairs.flat().filter((index) => regions[sized[index]].values.every(Number.isNaN)));
  if (floating.size > 0) return floating;
  const [top, under] = pairs[0].map((index) => name(sized[index]));
  const others =
    pairs.length > 1 ? ` So do ${showList(pairs.slice(1).map(([index]) => regions[sized[index]].key))}.` : "";
  const remedy = "Remove one of them, cut a hole for it, or give both the same key";
  throw new CartogramError(
    "overlap",
    `${top} lies wholly on top of ${under}, so it cannot be sized.${others} ${remedy}.`,
  );
}

function withoutRegions(job: Job, dropped: Set<number>): Job {
  let regionCount = 0;
  const successors = new Int32Array(job.regionCount).map((_, region) =>
    dropped.has(region) ? NO_REGION : regionCount++,
  );
  const isKept = (_: number, index: number): boolean => !dropped.has(index % job.regionCount);
  const { goal } = job;
  const narrowed =
    goal.kind === "exact"
      ? {
          ...goal,
          targets: goal.targets.filter(isKept),
          tolerances: goal.tolerances.filter(isKept),
          pooled: goal.pooled.filter(isKept),
        }
      : goal;
  return { ...job, roles: renumber(job.roles, successors), regionCount, goal: narrowed };
}
