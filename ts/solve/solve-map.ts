/** The one path from a map and its values to a solved map. */

import type { Engine, ProgressListener } from "../engine/job.js";
import { CartogramError } from "../error.js";
import type { Settings } from "../input/options.js";
import type { Input } from "../input/read.js";
import { trackedPoints } from "../layout/arrange.js";
import { divide } from "../layout/divide.js";
import { MAIN } from "../layout/panel.js";
import type { Plan } from "../layout/plan.js";
import { message, option } from "../message.js";
import { showRegions } from "../warnings.js";
import { type Assembled, assemble } from "./assemble.js";
import { type BaseMap, surveyMap, withEnclavesCut } from "./base-map.js";
import { solveToMeasure } from "./custom-measure.js";
import { describeMap } from "./describe.js";
import { type Pace, stepOf } from "./pace.js";
import { panelJobs } from "./panel-jobs.js";
import { type Problem, stateProblem } from "./problem.js";
import type { Overlaps, PanelSolution } from "./solve-panel.js";
import type { SolvedMap } from "./solved-map.js";

/** Each repair of enclaves may show others within them. */
const MOST_REPAIRS = 4;
/** The share of the progress that the main body takes, where there are insets. */
const MAIN_PROGRESS = 0.9;

/** What differs between the main export and the pure one, which must not import the core. */
export interface Solver {
  engine: Engine;
  plan(base: BaseMap, problem: Problem, settings: Settings): Plan | Promise<Plan>;
}

export async function solveMap(
  input: Input,
  settings: Settings,
  solver: Solver,
  pace: Pace,
  onProgress: ProgressListener,
): Promise<SolvedMap> {
  await pace.pause();
  let base = surveyMap(input, settings);
  for (let repairs = 0; ; repairs++) {
    await pace.pause();
    const problem = stateProblem(base, input.values, settings);
    const plan = await solver.plan(base, problem, settings);
    await pace.pause();
    const outcome = await solvePanels(base, problem, plan, solver.engine, onProgress);
    if (!("overlaps" in outcome)) return describeMap(base, problem, outcome, input.groups, settings);
    const pairs = outcome.overlaps.map((pair) => pair.map((region) => problem.regions[region].features));
    const repaired = repairs < MOST_REPAIRS && withEnclavesCut(base, pairs as [number[], number[]][], settings);
    if (!repaired) throw overlapError(outcome, base, problem);
    base = repaired;
  }
}

async function solvePanels(
  base: BaseMap,
  problem: Problem,
  plan: Plan,
  engine: Engine,
  onProgress: ProgressListener,
): Promise<Assembled | Overlaps> {
  const source = divide(base.cutLayer, plan, base.name, base.rings);
  const tracked = trackedPoints(plan);
  const jobs = panelJobs(plan, source, problem, tracked);
  const startOf = (panel: number): number =>
    panel === MAIN ? 0 : 1 - ((1 - MAIN_PROGRESS) * (jobs.length - panel)) / (jobs.length - 1 || 1);
  const solutions: PanelSolution[] = [];
  for (const [panel, job] of jobs.entries()) {
    const listener = stepOf(onProgress, startOf(panel), startOf(panel + 1));
    const outcome = await solveToMeasure(job, base, problem, engine, listener);
    if ("overlaps" in outcome) return outcome;
    solutions.push(outcome);
  }
  return assemble(plan, source, solutions, tracked, problem);
}

function overlapError({ overlaps }: Overlaps, { name }: BaseMap, { regions }: Problem): CartogramError {
  const [top, under] = overlaps[0].map((region) => name(regions[region].features[0]));
  const onTop = overlaps.map(([region]) => regions[region]);
  const others = onTop.length > 1 ? ` The same goes for ${showRegions(onTop.slice(1))}.` : "";
  const remedy = message`Remove one of them, cut a hole for it, or make both one region with ${option("key")}`;
  const text = message`${top} lies wholly on top of ${under}, so it cannot be sized.${others} ${remedy}.`;
  return new CartogramError("overlap", text, { keys: onTop.map(({ key }) => key) });
}
