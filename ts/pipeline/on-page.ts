/** Draws a lon/lat map as it is laid out for a picture. Each panel is solved by itself, and then placed. */

import type { Goal } from "../engine/job.js";
import { loadCore } from "../engine/module.js";
import { invalidOption } from "../error.js";
import { boundsOf, NO_REGION, type Paths, regionAreas, renumber, sum } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import { arrange, trackedPoints } from "../page/arrange.js";
import { divide, mergePanels, pathsOfPanel, systemOfPanel } from "../page/divide.js";
import { layOut } from "../page/layout.js";
import { Outlines } from "../page/outline.js";
import { MAIN, type Panel, putOnPage } from "../page/page.js";
import { sphericalArea } from "../projection/areas.js";
import { surveyLand } from "../projection/land.js";
import { cosDegrees } from "../projection/portable.js";
import type { Draw } from "./drawing.js";
import { drawInPlace } from "./in-place.js";
import { hasValue, wishesOf } from "./page-wishes.js";
import { combine, type PanelSolution, rolesWithPoints, solvePanel, withPoints } from "./panel-jobs.js";
import type { Problem } from "./problem.js";
import { noMass } from "./solve.js";

/** The share of the progress that the main body takes, where there are insets. */
const MAIN_PROGRESS = 0.9;

export const drawOnPage =
  (settings: Settings): Draw =>
  async (base, problem, engine, report) => {
    if (base.west === undefined) {
      if (Array.isArray(settings.insets))
        throw invalidOption("The option insets is for maps in lon/lat, and this one is planar. Drop it.");
      return drawInPlace(base, problem, engine, report);
    }
    const { cutLayer, name } = base;
    const { regions, regionOf } = problem;
    const sizedRoles = cutLayer.roles.map((role) => (regionOf[role >> 1] === NO_REGION ? NO_REGION : role));
    const land = surveyLand({ paths: cutLayer.paths, roles: sizedRoles });
    const planned = layOut(land, cutLayer, wishesOf(base, problem, land.parts, settings));
    const { panels, callers } = planned;
    if (callers) await loadCore();
    const layer = divide(cutLayer, planned, name, true);
    const allRoles = renumber(layer.roles, regionOf);
    const roles = panels.map((_, panel) => allRoles.filter((_role, path) => layer.panelOfPath[path] === panel));
    const shares = panels.map((_, panel) =>
      panel === MAIN
        ? new Float64Array(regions.length).fill(1)
        : regionAreas(pathsOfPanel(layer, panel), roles[panel], regions.length, sphericalArea).map(
            (area, i) => area / regions[i].area,
          ),
    );
    for (const inset of shares.slice(1)) for (let i = 0; i < inset.length; i++) shares[MAIN][i] -= inset[i];
    const tracked = trackedPoints(land, planned);
    const goals = goalsOfPanels(problem.goal, panels, callers && ((x, y) => callers.point(x, y)));
    const blurScales = panels.map(({ plane }) =>
      plane.kind === "mercator" ? 1 / Math.max(cosDegrees(plane.latitude), 0.1) : 1,
    );

    const solutions: PanelSolution[] = [];
    for (const [panel, goal] of goals.entries()) {
      const points = panel === MAIN ? tracked : new Float64Array();
      const job = {
        paths: (): Paths => withPoints(pathsOfPanel(layer, panel), points),
        roles: rolesWithPoints(roles[panel], points),
        system: systemOfPanel(planned, panel),
        regionCount: regions.length,
        goal: goal.kind === "exact" ? goal : { ...goal, blur: goal.blur * blurScales[panel] },
        shares: shares[panel],
      };
      const [from, to] = [panel, panel + 1].map((k) =>
        k === 0 ? 0 : k === goals.length ? 1 : MAIN_PROGRESS + ((1 - MAIN_PROGRESS) * (k - 1)) / (goals.length - 1),
      );
      const solution = await solvePanel(job, { engine, regions, name }, (phase, done) =>
        report(phase, from + (to - from) * done),
      );
      solutions.push({ ...solution, blur: solution.blur / blurScales[panel] });
    }

    const scales = scalesOf(solutions, problem);
    const solved = solutions.map(({ frames, members, roles: own }, panel) => {
      const scale = scales[panel];
      if (scale !== 1)
        for (const { coordinates } of frames) for (let i = 0; i < coordinates.length; i++) coordinates[i] *= scale;
      return {
        frames,
        scale,
        hasValue: (path: number) => (own[path] & 1 ? undefined : hasValue(problem, members[own[path] >> 1])),
      };
    });
    const page = arrange(planned, solved, tracked);
    solved.forEach(({ frames }, panel) => {
      for (const { coordinates } of frames) putOnPage(coordinates, { ...page.panels[panel], scale: 1 });
    });
    const byFrame = <T>(pick: (solution: PanelSolution, frame: number) => T): T[][] =>
      solutions[MAIN].frames.map((_, frame) => solutions.map((solution) => pick(solution, frame)));
    const insets = byFrame(({ members, frames }, frame) => ({ members, paths: frames[frame] })).map((all) =>
      all.slice(1).map(({ members, paths }) => ({
        keys: members.map((region) => regions[region].key),
        bbox: boundsOf(paths.coordinates),
      })),
    );
    return {
      ...combine(solutions, scales, regions.length),
      frames: byFrame(({ frames }, frame) => frames[frame]).map((byPanel) => mergePanels(layer, byPanel)),
      meshes: byFrame(({ meshes }, frame) => meshes[frame]),
      layer,
      onPage: { page, layer, insets },
    };
  };

/** A density's points go to the panels that they are in. Each panel keeps its own area until all are weighed. */
function goalsOfPanels(
  goal: Goal,
  panels: Panel[],
  projectMain?: (x: number, y: number) => number[] | undefined,
): Goal[] {
  if (goal.kind !== "masses") return panels.map(() => goal);
  const outlines = new Outlines(panels);
  const own = panels.map(() => ({ coordinates: [] as number[], weights: [] as number[], distant: 0 }));
  const { coordinates, weights, distant, source } = goal.masses;
  own[MAIN].distant = distant;
  weights.forEach((weight, i) => {
    const [x, y] = [coordinates[2 * i], coordinates[2 * i + 1]];
    const panel = outlines.panelAt(x, y);
    const point = panel === MAIN && projectMain ? projectMain(x, y) : [x, y];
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
function scalesOf(solutions: PanelSolution[], { goal, regions }: Problem): number[] {
  if (goal.kind !== "masses") return solutions.map(() => 1);
  const masses = solutions.map(({ mass }) => sum(mass.byRegion));
  if (sum(masses) === 0) throw noMass();
  const areaPerMass = goal.areaPerMass ?? sum(regions.map(({ area }) => area)) / sum(masses);
  return solutions.map(({ areas }, panel) =>
    masses[panel] > 0 ? Math.sqrt((areaPerMass * masses[panel]) / sum(areas)) : 1,
  );
}
