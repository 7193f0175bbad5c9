/** Shares a density out among a page's panels, and puts them on one scale afterwards. */

import type { Goal } from "../engine/job.js";
import { sum } from "../geometry/paths.js";
import { Outlines } from "../layout/outline.js";
import { MAIN, type Panels } from "../layout/page.js";
import type { Problem } from "./problem.js";
import { noMass, type Solved } from "./solve.js";

/** A density's points go to the panels that they are in. Each panel keeps its own area until all are weighed. */
export function goalsOfPanels(goal: Goal, { panels, callers }: Panels): Goal[] {
  if (goal.kind !== "masses") return panels.map(() => goal);
  const outlines = new Outlines(panels);
  const own = panels.map(() => ({ coordinates: [] as number[], weights: [] as number[], distant: 0 }));
  const { coordinates, weights, distant, source } = goal.masses;
  own[MAIN].distant = distant;
  weights.forEach((weight, i) => {
    const x = coordinates[2 * i];
    const y = coordinates[2 * i + 1];
    const panel = outlines.panelAt(x, y);
    const point = panel === MAIN && callers ? callers.point(x, y) : [x, y];
    if (point) {
      own[panel].coordinates.push(point[0], point[1]);
      own[panel].weights.push(weight);
    } else own[panel].distant += weight;
  });
  return own.map((masses) => ({
    kind: "masses",
    masses: {
      ...masses,
      coordinates: Float64Array.from(masses.coordinates),
      weights: Float64Array.from(masses.weights),
      source,
    },
    blur: goal.blur,
  }));
}

/** What puts a density's panels on one scale. Other panels have it already. */
export function scalesOf(solutions: Solved[], { goal, regions }: Problem): number[] {
  if (goal.kind !== "masses") return solutions.map(() => 1);
  const masses = solutions.map(({ mass }) => sum(mass.byRegion));
  if (sum(masses) === 0) throw noMass();
  const areaPerMass = goal.areaPerMass ?? sum(regions.map(({ area }) => area)) / sum(masses);
  return solutions.map(({ areas }, panel) =>
    masses[panel] > 0 ? Math.sqrt((areaPerMass * masses[panel]) / sum(areas)) : 1,
  );
}
