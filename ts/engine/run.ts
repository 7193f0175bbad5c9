/** Runs a job on this thread's instance of the core. */

import { OffshoreMass, Solver, Status, type Warped } from "../generated/core.js";
import { type Paths, valueAt } from "../geometry/paths.js";
import { planeOf } from "../projection/planes.js";
import { pathsFromPlane, pathsToPlane, pointsToPlane } from "../projection/space.js";
import { withCore } from "./instance.js";
import type { Job, Outcome, Refusal, Reporter, Solution } from "./job.js";

const PHASES = ["mesh", "diffusion", "correction"] as const;
const OFFSHORE = { points: OffshoreMass.Land, count: OffshoreMass.LandUnlessClipped, density: OffshoreMass.Ignore };

export function runJob(job: Job, report: Reporter): Outcome {
  const projected = job.isProjected ? job.paths : pathsToPlane(job.paths, job.plane);
  const result = withCore(() => {
    const solver = new Solver(projected.coordinates, projected.ends, job.roles, job.regionCount);
    const world = job.plane && planeOf(job.plane).world;
    if (world) solver.setWorld(...world);
    for (const start of job.starts ?? []) solver.startFrom(start);
    const status = solve(solver, job, report);
    report("write", 1);
    const collected = collect(solver, status, projected);
    solver.free();
    return collected;
  });
  if (result.status === "solved") result.frames = pathsFromPlane(result.frames, job.plane);
  return { ...result, projected };
}

function solve(solver: Solver, { goal, plane }: Job, report: Reporter): Status {
  const listener = { report: (phase: number, fraction: number) => report(PHASES[phase], fraction) };
  if (goal.kind === "exact")
    return solver.solveExactly(goal.targets, goal.tolerances, goal.pooled, goal.preserveShape, listener);
  if (goal.kind === "blurred") return solver.solveBlurred(goal.targets, goal.blur, listener);
  const { coordinates, weights, distant, source } = goal.masses;
  const points = pointsToPlane(coordinates, plane);
  return solver.solveMasses(points, weights, distant, OFFSHORE[source], goal.areaPerMass, goal.blur, listener);
}

function collect(solver: Solver, status: Status, paths: Paths): Solution | Refusal {
  if (status === Status.Buried) return { status: "buried", pairs: solver.buried() };
  if (status !== Status.Solved) return { status: status === Status.NoMass ? "no-mass" : "no-room" };
  const distortions = solver.distortions();
  return {
    status: "solved",
    frames: takeFrames(solver.warped(paths.stations !== undefined), distortions.length, paths),
    meshes: Array.from(distortions, (_, frame) => solver.warpBytes(frame)),
    areas: solver.areas(),
    givenUp: solver.givenUp(),
    distortions,
    inverted: solver.inverted(),
    blur: solver.blur(),
    shortfall: solver.shortfall(),
    mass: { byRegion: solver.massByRegion(), movedAshore: solver.massMovedAshore(), leftOut: solver.massLeftOut() },
  };
}

/** Copies the warped `input` out of the core, and frees it there. */
export function takeFrames(warped: Warped, count: number, { stations: known }: Paths): Paths[] {
  const ends = warped.takeEnds();
  const stations = known && warped.takeStations().map((index) => valueAt(known, index));
  const frames = Array.from({ length: count }, (_, frame) => ({
    coordinates: warped.takeFrame(frame),
    ends,
    stations,
  }));
  warped.free();
  return frames;
}
