/** Puts the solved panels in their places, and adds up what was found in each. */

import type { Solution } from "../engine/job.js";
import { boundsOf, sum } from "../geometry/paths.js";
import { arrange } from "../layout/arrange.js";
import { type Divided, mergePanels } from "../layout/divide.js";
import { MAIN, place, UNMOVED } from "../layout/panel.js";
import type { Plan } from "../layout/plan.js";
import type { Problem } from "./problem.js";
import { noMass, type PanelSolution, pairsOf } from "./solve-panel.js";
import type { SolvedFrame, SolvedMap } from "./solved-map.js";

/** The whole map's solution, before it is held against the targets. */
export interface Assembled
  extends Pick<SolvedMap, "source" | "layout" | "neighbours">,
    Pick<Solution, "inverted" | "blur" | "shortfall" | "mass"> {
  frames: (Pick<SolvedFrame, "paths" | "meshes" | "insets" | "distortion"> & { areas: Float64Array })[];
  carried: Set<number>;
  /** Pairs of a region and one that covers a large share of it. */
  overlapping: number[][];
}

/** It moves the solutions' paths in place. */
export function assemble(
  plan: Plan,
  source: Divided,
  solutions: PanelSolution[],
  tracked: Float64Array,
  problem: Problem,
): Assembled {
  const count = problem.regions.length;
  const scales = scalesOf(solutions, problem, plan);
  const panels = solutions.map((solution, panel) => ({ ...solution, scale: scales[panel] }));
  for (const { frames, scale } of panels)
    for (const { coordinates } of frames) place(coordinates, { ...UNMOVED, scale });
  const layout = arrange(plan, panels, tracked, problem.hasValue);
  panels.forEach(({ frames }, panel) => {
    for (const { coordinates } of frames) place(coordinates, { ...layout.panels[panel], scale: 1 });
  });

  const each = <T>(pick: (panel: (typeof panels)[number]) => T): T[] => panels.map(pick);
  const frames = panels[MAIN].frames.map((_, frame) => {
    const areas = each(({ areas, scale }) =>
      areas.subarray(frame * count, (frame + 1) * count).map((area) => area * scale * scale),
    );
    const lands = areas.map(sum);
    return {
      paths: mergePanels(
        source,
        each(({ frames }) => frames[frame]),
      ),
      meshes: each(({ meshes }) => meshes[frame]),
      areas: areas.reduce(added),
      insets: panels
        .slice(1)
        .map(({ members, frames }) => ({ regions: members, bbox: boundsOf(frames[frame].coordinates) })),
      distortion: sum(panels.map(({ distortions }, panel) => distortions[frame] * lands[panel])) / sum(lands),
    };
  });
  return {
    // A worker was given the buffers of the source's own paths, if it is one panel.
    source: panels.length > 1 ? source : { ...source, paths: panels[MAIN].paths },
    layout,
    frames,
    neighbours: ([] as number[][]).concat(
      ...panels.map(({ neighbours }, panel) => {
        const ownPaths = [...source.panelOfPath.keys()].filter((path) => source.panelOfPath[path] === panel);
        return pairsOf(neighbours.map((rank) => ownPaths[rank]));
      }),
    ),
    carried: new Set(panels.flatMap(({ carried }) => [...carried])),
    overlapping: panels.flatMap(({ overlapping }) => pairsOf(overlapping)),
    inverted: each(({ inverted }) => inverted).reduce((a, b) => a.map((share, region) => Math.max(share, b[region]))),
    blur: Math.max(...each(({ blur }) => blur)),
    shortfall: Math.max(...each(({ shortfall }) => shortfall)),
    mass: {
      byRegion: each(({ mass }) => mass.byRegion).reduce(added),
      movedOntoLand: sum(each(({ mass }) => mass.movedOntoLand)),
      leftOut: sum(each(({ mass }) => mass.leftOut)),
    },
  };
}

const added = (a: Float64Array, b: Float64Array): Float64Array<ArrayBuffer> => a.map((value, i) => value + b[i]);

/** The factors that put the panels of a density's page on one scale. All other panels were solved at their scale. */
function scalesOf(solutions: PanelSolution[], { goal, regions }: Problem, { isPage }: Plan): number[] {
  if (goal.kind !== "masses" || !isPage) return solutions.map(() => 1);
  const masses = solutions.map(({ mass }) => sum(mass.byRegion));
  if (sum(masses) === 0) throw noMass();
  const areaPerMass = goal.areaPerMass ?? sum(regions.map(({ area }) => area)) / sum(masses);
  return solutions.map(({ areas }, panel) =>
    masses[panel] > 0 ? Math.sqrt((areaPerMass * masses[panel]) / sum(areas)) : 1,
  );
}
