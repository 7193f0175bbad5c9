/** Draws a lon/lat map as it is laid out for a picture. Each panel is solved by itself, and then placed. */

import { loadCore } from "../engine/module.js";
import { invalidOption } from "../error.js";
import { boundsOf, NO_REGION } from "../geometry/paths.js";
import type { Settings } from "../input/options.js";
import { arrange, type SolvedPanel, trackedPoints } from "../layout/arrange.js";
import { divide, mergePanels } from "../layout/divide.js";
import { layOut } from "../layout/layout.js";
import { MAIN, putOnPage } from "../layout/page.js";
import { surveyLand } from "../projection/land.js";
import type { Draw } from "./drawing.js";
import { drawInPlace } from "./in-place.js";
import { valuedRegions, wishesOf } from "./page-wishes.js";
import { panelJobs } from "./panel-jobs.js";
import { scalesOf } from "./panel-masses.js";
import { combine, type PanelSolution, solvePanel } from "./panel-solutions.js";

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
    const ringRegions = cutLayer.ringRegions.map((ringRegion) =>
      regionOf[ringRegion >> 1] === NO_REGION ? NO_REGION : ringRegion,
    );
    const land = surveyLand({ paths: cutLayer.paths, ringRegions });
    const hasValue = valuedRegions(problem);
    const planned = layOut(land, cutLayer, wishesOf(base, problem, land.parts, hasValue, settings));
    if (planned.callers) await loadCore();
    const layer = divide(cutLayer, planned, name, true);
    const tracked = trackedPoints(land, planned);

    const jobs = panelJobs(planned, layer, problem, tracked);
    const startOf = (panel: number): number =>
      panel === MAIN ? 0 : 1 - ((1 - MAIN_PROGRESS) * (jobs.length - panel)) / (jobs.length - 1 || 1);
    const solutions: PanelSolution[] = [];
    for (const [panel, job] of jobs.entries()) {
      const from = startOf(panel);
      const to = startOf(panel + 1);
      solutions.push(
        await solvePanel(job, { engine, regions, name }, (phase, done) => report(phase, from + (to - from) * done)),
      );
    }

    const scales = scalesOf(solutions, problem);
    const page = arrange(
      planned,
      solutions.map((solution, panel) => scaled(solution, scales[panel], hasValue)),
      tracked,
    );
    solutions.forEach(({ frames }, panel) => {
      for (const { coordinates } of frames) putOnPage(coordinates, { ...page.panels[panel], scale: 1 });
    });
    const byFrame = <T>(pick: (frame: number) => T): T[] => solutions[MAIN].frames.map((_, frame) => pick(frame));
    const insets = byFrame((frame) =>
      solutions.slice(1).map(({ members, frames }) => ({
        keys: members.map((region) => regions[region].key),
        bbox: boundsOf(frames[frame].coordinates),
      })),
    );
    return {
      ...combine(solutions, scales, regions.length),
      frames: byFrame((frame) =>
        mergePanels(
          layer,
          solutions.map(({ frames }) => frames[frame]),
        ),
      ),
      meshes: byFrame((frame) => solutions.map(({ meshes }) => meshes[frame])),
      layer,
      onPage: { page, layer, insets },
    };
  };

/** Scales the frames in place. */
function scaled({ frames, members, ringRegions }: PanelSolution, scale: number, hasValue: boolean[]): SolvedPanel {
  if (scale !== 1)
    for (const { coordinates } of frames) for (let i = 0; i < coordinates.length; i++) coordinates[i] *= scale;
  return { frames, scale, ringRegions, hasValue: (rank) => hasValue[members[rank]] };
}
