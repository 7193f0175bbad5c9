/** Runs a job on this thread's instance of the core. */

import { OffshoreMass, Solver, Status } from "../generated/core.js";
import type { Paths } from "../geometry/paths.js";
import { runArrange } from "./arrange.js";
import { withCore } from "./instance.js";
import type { Job, Outcome, ProgressListener, Refusal, Solution, SolveJob, SolveOutcome } from "./job.js";
import { takeFrames } from "./lines.js";
import { runSimplify } from "./simplify.js";

const PHASES = ["mesh", "diffusion", "correction"] as const;
const OFFSHORE = { points: OffshoreMass.Land, count: OffshoreMass.LandUnlessClipped, density: OffshoreMass.Ignore };

export function runJob(job: Job, onProgress: ProgressListener): Outcome {
  if ("goal" in job) return runSolve(job, onProgress);
  return "leeway" in job ? runSimplify(job) : runArrange(job, onProgress);
}

function runSolve(job: SolveJob, onProgress: ProgressListener): SolveOutcome {
  const { paths, ringRegions, regionCount, system } = job;
  return withCore(() => {
    const solver = new Solver(
      paths.coordinates,
      paths.ends,
      paths.sourceIndices !== undefined,
      ringRegions,
      regionCount,
      system,
    );
    if (job.mostGrowth) solver.limitGrowth(job.mostGrowth);
    for (const start of job.starts ?? []) solver.startFrom(start);
    const result = collect(solver, solve(solver, job, onProgress), paths);
    solver.free();
    return { ...result, paths };
  });
}

function solve(solver: Solver, { goal }: SolveJob, onProgress: ProgressListener): Status {
  const listener = { onProgress: (phase: number, fraction: number) => onProgress(PHASES[phase], fraction) };
  if (goal.kind === "exact")
    return solver.solveExactly(goal.targets, goal.tolerances, goal.pooled, goal.preserveShape, listener);
  if (goal.kind === "blurred") return solver.solveBlurred(goal.targets, goal.blur, listener);
  const { coordinates, weights, distant, source } = goal.masses;
  return solver.solveMasses(coordinates, weights, distant, OFFSHORE[source], goal.areaPerMass, goal.blur, listener);
}

function collect(solver: Solver, status: Status, paths: Paths): Solution | Refusal {
  if (status === Status.Buried) return { status: "buried", pairs: solver.buried() };
  if (status !== Status.Solved) return { status: status === Status.NoMass ? "no-mass" : "no-room" };
  const distortions = solver.distortions();
  return {
    status: "solved",
    frames: takeFrames(solver.takeLines(), distortions.length, paths),
    meshes: Array.from(distortions, (_, frame) => solver.warpBytes(frame)),
    areas: solver.areas(),
    givenUp: solver.givenUp(),
    distortions,
    inverted: solver.inverted(),
    overlapping: solver.overlapping(),
    neighbours: solver.neighbours(),
    blur: solver.blur(),
    shortfall: solver.shortfall(),
    mass: { byRegion: solver.massByRegion(), movedOntoLand: solver.massMovedOntoLand(), leftOut: solver.massLeftOut() },
  };
}
