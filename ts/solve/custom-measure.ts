/**
 * Makes areas exact by the map's measure. For a lon/lat result that is meant for a custom projection this takes
 * rounds, since the core cannot call the projection.
 */

import type { Engine, Goal, ProgressListener } from "../engine/job.js";
import { regionAreas, sum } from "../geometry/paths.js";
import type { Region } from "../input/regions.js";
import { missesOf } from "../input/targets.js";
import { type BaseMap, checkProjected } from "./base-map.js";
import { stepOf } from "./pace.js";
import type { PanelJob } from "./panel-jobs.js";
import type { Problem } from "./problem.js";
import { type Overlaps, type PanelSolution, solvePanel } from "./solve-panel.js";

/** A projection that is like one of the core's planes needs two rounds, and others need several. */
const MOST_ROUNDS = 25;
/** Rounds in a row that may fail to improve on the best. */
const PATIENCE = 3;
/** The share of the progress that the first round takes. */
const FIRST_ROUND = 0.6;
/** The share of the tolerance that the core may use by its own measure. The rest is for the projection's difference. */
const CORE_MARGIN = 0.7;

export async function solveToMeasure(
  first: PanelJob,
  { measure, name }: BaseMap,
  { regions, targets }: Problem,
  engine: Engine,
  onProgress: ProgressListener,
): Promise<PanelSolution | Overlaps> {
  const { ringArea, coreArea } = measure;
  if (ringArea === coreArea) return solvePanel(first, regions, coreArea, engine, onProgress);
  const { ringRegions, regionCount } = first;
  let job = {
    ...first,
    goal: firstGoal(first.goal, regionAreas(first.paths, ringRegions, regionCount, coreArea), regions),
  };
  let best: { solution: PanelSolution; miss: number; round: number } | undefined;
  const givenUp = new Uint8Array(regionCount * Math.max(targets.length, 1));
  const startOf = (round: number): number => (round === 0 ? 0 : 1 - (1 - FIRST_ROUND) / round);
  for (let round = 0; ; round++) {
    const solution = await solvePanel(
      job,
      regions,
      coreArea,
      engine,
      stepOf(onProgress, startOf(round), startOf(round + 1)),
    );
    if ("overlaps" in solution) return solution;
    const { goal } = job;
    const projected = new Float64Array(givenUp.length);
    let miss = 0;
    solution.frames.forEach((paths, frame) => {
      const areas = regionAreas(paths, ringRegions, regionCount, ringArea);
      checkProjected(areas, (region) => name(regions[region].features[0]), "the cartogram");
      projected.set(areas, frame * regionCount);
      if (goal.kind !== "exact") return;
      missesOf(targets[frame], areas).forEach((own, region) => {
        const index = frame * regionCount + region;
        givenUp[index] |= solution.givenUp[index];
        if (!givenUp[index]) miss = Math.max(miss, Math.abs(own));
      });
    });
    if (!best || miss < best.miss) best = { solution: { ...solution, areas: projected }, miss, round };

    // Adjust the targets by this round's projected areas. A round that made things worse overshot, so go less far.
    const stride = 1 / (1 + round - best.round);
    const adjusted = solution.areas.map((area, index) => {
      const wanted = targets[Math.floor(index / regionCount)]?.areas[index % regionCount];
      return givenUp[index] ? area : area * (1 + stride * (wanted / projected[index] - 1));
    });
    const isOver = round - best.round >= PATIENCE || round + 1 === MOST_ROUNDS;
    if (goal.kind !== "exact" || miss <= 1 || isOver || !adjusted.every((area) => area > 0 && area < Infinity)) {
      return { ...best.solution, paths: solution.paths };
    }
    job = { ...job, paths: solution.paths, goal: { ...goal, targets: adjusted }, starts: solution.meshes };
  }
}

/** Guesses that each region keeps the ratio that its two areas have on the map. */
function firstGoal(goal: Goal, coreAreas: Float64Array, regions: Region[]): Goal {
  if (goal.kind === "masses") {
    const scale = sum(coreAreas) / sum(regions.map(({ area }) => area));
    return { ...goal, areaPerMass: goal.areaPerMass && goal.areaPerMass * scale };
  }
  const targets = goal.targets.map(
    (target, i) => (target * coreAreas[i % regions.length]) / regions[i % regions.length].area,
  );
  if (goal.kind === "blurred") return { ...goal, targets };
  return { ...goal, targets, tolerances: goal.tolerances.map((tolerance) => CORE_MARGIN * tolerance) };
}
