/** Solves each panel of a page as a map of its own, and adds up what was found. */

import type { Engine, Goal, Reporter } from "../engine/job.js";
import { CartogramError, invalidOption } from "../error.js";
import { planarArea, type RingRegions, sum } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import type { Region } from "../input/regions.js";
import { ZERO_OF_ITSELF } from "../input/zeros.js";
import type { PanelJob } from "./panel-jobs.js";
import { type Solved, solve, withRegions } from "./solve.js";

/** Less than this share of a region is what rounding leaves, when the other panels have all of it. */
const NO_SHARE = 1e-12;

export interface PanelSolution extends Solved {
  /** The map's region for each of the panel's. */
  members: number[];
  ringRegions: RingRegions;
}

export async function solvePanel(
  { paths, shares, goal, blurScale, ...rest }: PanelJob,
  { engine, regions, name }: { engine: Engine; regions: Region[]; name: Namer },
  report: Reporter,
): Promise<PanelSolution> {
  const members = regions.map((_, region) => region).filter((region) => shares[region] > NO_SHARE);
  if (members.length === 0)
    throw invalidOption("The option insets has an inset that lies wholly on another. Make them one.");
  const solving = { engine, regions: members.map((region) => regions[region]), name, ringArea: planarArea };
  const run = async (own: Goal): Promise<PanelSolution> => {
    const job = withRegions(
      { ...rest, paths: paths(), goal: own.kind === "exact" ? own : { ...own, blur: own.blur * blurScale } },
      members,
    );
    const solved = await solve(job, solving, report);
    return { ...solved, blur: solved.blur / blurScale, members, ringRegions: job.ringRegions };
  };
  if (goal.kind !== "masses")
    return run({ ...goal, targets: goal.targets.map((target, i) => target * shares[i % shares.length]) });
  try {
    return await run(goal);
  } catch (error) {
    if (!(error instanceof CartogramError && error.code === "invalid-density")) throw error;
    // Land with none of the density is drawn as a zero is.
    const empty = await run({
      kind: "blurred",
      targets: shares.map((share, i) => ZERO_OF_ITSELF * share * regions[i].area),
      blur: goal.blur,
    });
    const leftOut = sum(goal.masses.weights) + goal.masses.distant;
    return { ...empty, blur: 0, mass: { byRegion: new Float64Array(members.length), movedAshore: 0, leftOut } };
  }
}

/** The panels' findings as the whole map's. Each panel's lengths are multiplied by its scale. */
export function combine(
  solutions: PanelSolution[],
  scales: number[],
  regionCount: number,
): Omit<Solved, "paths" | "frames" | "meshes"> {
  const frameCount = solutions[0].frames.length;
  const areas = new Float64Array(frameCount * regionCount);
  const givenUp = new Uint8Array(frameCount * regionCount);
  const inverted = new Float64Array(regionCount);
  const byRegion = new Float64Array(regionCount);
  const distortions = new Float64Array(frameCount);
  const land = new Float64Array(frameCount);
  solutions.forEach(({ members, ...own }, panel) => {
    own.areas.forEach((inPlane, index) => {
      const frame = Math.floor(index / members.length);
      const area = inPlane * scales[panel] * scales[panel];
      areas[frame * regionCount + members[index % members.length]] += area;
      givenUp[frame * regionCount + members[index % members.length]] |= own.givenUp[index];
      distortions[frame] += area * own.distortions[frame];
      land[frame] += area;
    });
    members.forEach((region, rank) => {
      inverted[region] = Math.max(inverted[region], own.inverted[rank] ?? 0);
      byRegion[region] += own.mass.byRegion[rank] ?? 0;
    });
  });
  const all = (pick: (solution: Solved) => number): number[] => solutions.map(pick);
  return {
    areas,
    givenUp,
    inverted,
    distortions: distortions.map((total, frame) => total / land[frame]),
    floating: new Set(solutions.flatMap(({ floating, members }) => [...floating].map((rank) => members[rank]))),
    blur: Math.max(...all(({ blur }) => blur)),
    shortfall: Math.max(...all(({ shortfall }) => shortfall)),
    mass: {
      byRegion,
      movedAshore: sum(all(({ mass }) => mass.movedAshore)),
      leftOut: sum(all(({ mass }) => mass.leftOut)),
    },
  };
}
