/** Draws a cartogram in the map's own coordinates. */

import type { Goal, Reporter, SolveJob } from "../engine/job.js";
import { regionAreas, renumber, sum } from "../geometry/paths.js";
import { missesOf } from "../input/targets.js";
import { choosePlane } from "../projection/choose.js";
import { cosDegrees } from "../projection/portable.js";
import { fitToPlane, systemOf } from "../projection/space.js";
import { type BaseMap, checkProjected } from "./base-map.js";
import type { Draw } from "./drawing.js";
import type { Problem } from "./problem.js";
import { type Solved, type Solving, solve } from "./solve.js";

/** A projection like one of the solver's planes needs two, and others several. */
const MOST_ROUNDS = 25;
/** Rounds in a row that may fail to improve on the best. */
const PATIENCE = 3;
/** The share of the progress that the first round takes. */
const FIRST_ROUND = 0.6;
/** The share of the tolerance that the engine may use, by its own measure. */
const ENGINE_MARGIN = 0.7;

export const drawInPlace: Draw = async (base, problem, engine, report) => {
  const { west, measure, land, name, cutLayer } = base;
  const { regions, regionOf, targets } = problem;
  const growth = Math.max(1, ...targets.map(({ areas }) => sum(areas) / sum(base.areas)));
  const plane =
    west === undefined
      ? undefined
      : choosePlane(cutLayer.paths, cutLayer.ringRegions, land, west, measure.isMercator, growth);
  const layer = fitToPlane(
    plane?.kind === "azimuthal" || plane?.kind === "mercator" ? base.layer : cutLayer,
    plane,
    name,
  );
  const blurScale = plane && measure.isMercator ? 1 / cosDegrees(plane.latitude) : 1;
  const job: SolveJob = {
    paths: layer.paths,
    system: systemOf(plane),
    ringRegions: renumber(layer.ringRegions, regionOf),
    regionCount: regions.length,
    goal: problem.goal.kind === "exact" ? problem.goal : { ...problem.goal, blur: problem.goal.blur * blurScale },
  };
  const solving = { engine, regions, name, ringArea: measure.planeArea };
  const { paths, ...solved } =
    measure.ringArea === measure.planeArea
      ? await solve(job, solving, report)
      : await solveAsProjected(job, solving, base, problem, report);
  return {
    ...solved,
    meshes: solved.meshes.map((mesh) => [mesh]),
    layer: { ...layer, paths },
    plane,
    blur: solved.blur / blurScale,
  };
};

/** The engine cannot call a caller's projection. So each round aims by what that showed of the last. */
async function solveAsProjected(
  first: SolveJob,
  solving: Solving,
  { measure, name }: BaseMap,
  { regions, targets }: Problem,
  report: Reporter,
): Promise<Solved> {
  const { ringRegions, regionCount } = first;
  let job = {
    ...first,
    goal: inPlaneAreas(first.goal, regionAreas(first.paths, ringRegions, regionCount, measure.planeArea), solving),
  };
  let best: { solved: Solved; miss: number; round: number } | undefined;
  let floating = new Set<number>();
  const givenUp = new Uint8Array(regionCount * Math.max(targets.length, 1));
  for (let round = 0; ; round++) {
    const [from, to] = [round, round + 1].map((k) => (k === 0 ? 0 : 1 - (1 - FIRST_ROUND) / k));
    const solved = await solve(job, solving, (phase, done) => report(phase, from + (to - from) * done), floating);
    const areas = new Float64Array(givenUp.length);
    const { paths } = solved;
    let miss = 0;
    solved.frames.forEach((written, frame) => {
      const shown = regionAreas(written, ringRegions, regionCount, measure.ringArea);
      checkProjected(shown, (region) => name(regions[region].features[0]), "the cartogram");
      areas.set(shown, frame * regionCount);
      if (job.goal.kind !== "exact") return;
      missesOf(targets[frame], shown).forEach((own, region) => {
        const index = frame * regionCount + region;
        givenUp[index] |= solved.givenUp[index];
        if (!givenUp[index]) miss = Math.max(miss, Math.abs(own));
      });
    });
    if (!best || miss < best.miss) best = { solved: { ...solved, areas }, miss, round };

    // A step that made things worse overshot, so the next ones are shorter.
    const stride = 1 / (1 + round - best.round);
    const aims = solved.areas.map((area, index) => {
      const wanted = targets[Math.floor(index / regionCount)]?.areas[index % regionCount];
      return givenUp[index] ? area : area * (1 + stride * (wanted / areas[index] - 1));
    });
    const { goal } = job;
    const isOver = round - best.round >= PATIENCE || round + 1 === MOST_ROUNDS;
    if (goal.kind !== "exact" || miss <= 1 || isOver || !aims.every((aim) => aim > 0 && aim < Infinity)) {
      return { ...best.solved, paths };
    }
    job = { ...job, paths, goal: { ...goal, targets: aims }, starts: solved.meshes };
    floating = solved.floating;
  }
}

/** A first guess at the goal by the engine's measure, given the map's areas by it. */
function inPlaneAreas(goal: Goal, planeAreas: Float64Array, { regions }: Solving): Goal {
  if (goal.kind === "masses") {
    const scale = sum(planeAreas) / sum(regions.map(({ area }) => area));
    return { ...goal, areaPerMass: goal.areaPerMass && goal.areaPerMass * scale };
  }
  const targets = goal.targets.map(
    (target, i) => (target * planeAreas[i % regions.length]) / regions[i % regions.length].area,
  );
  if (goal.kind === "blurred") return { ...goal, targets };
  return { ...goal, targets, tolerances: goal.tolerances.map((tolerance) => ENGINE_MARGIN * tolerance) };
}
