/** The whole way from a map and sets of values to cartograms, on any engine. */

import type { Engine } from "../engine/job.js";
import { type Collection, withGeometries } from "../geometry/rebuild.js";
import type { Settings } from "../input/options.js";
import { readInput } from "../input/read.js";
import { withoutCrs } from "../layout/crs.js";
import { writeGeometries } from "../projection/space.js";
import type { Phase, Report } from "../types.js";
import { type BaseMap, surveyMap, withEnclavesCut } from "./base-map.js";
import type { Draw, Drawing } from "./drawing.js";
import { type Problem, stateProblem } from "./problem.js";
import { reportFrame } from "./report.js";
import { Overlap } from "./solve.js";

/** The share of the progress at which the solve starts and ends. */
const SOLVE_START = 0.03;
const SOLVE_END = 0.95;
/** With a worker, the event loop gets a turn once this thread has worked for this many milliseconds. */
const SLICE = 10;
/** Each repair of enclaves may show others within them. */
const MOST_REPAIRS = 4;

export interface Frames {
  frames: (Collection & { report: Report })[];
  /** The features that the frames' geometries go into. */
  collection: Collection;
  drawing: Drawing;
}

/** Adds a member that `JSON.stringify` and the spread operator leave out. */
export const withHidden = <T, K extends string, V>(object: T, key: K, value: V): T & Record<K, V> =>
  Object.defineProperty(object, key, { value, configurable: true }) as T & Record<K, V>;

export async function makeFrames(
  map: unknown,
  valueSets: unknown[],
  settings: Settings,
  engine: Engine,
  draw: Draw,
): Promise<Frames> {
  let reached = 0;
  const report = (phase: Phase, fraction: number): void => {
    settings.signal?.throwIfAborted();
    reached = Math.max(reached, fraction);
    settings.onProgress?.({ phase, fraction: reached });
  };
  report("read", 0);
  let busySince = performance.now();
  const pause = (): Promise<void> | undefined => {
    if (!settings.worker || performance.now() - busySince < SLICE) return undefined;
    return new Promise((resume) => setTimeout(resume)).then(() => {
      settings.signal?.throwIfAborted();
      busySince = performance.now();
    });
  };
  // The values are read before the first pause, so the caller may change them once the call returns.
  const input = readInput(map, valueSets, settings);
  await pause();
  const drawMap = async (base: BaseMap, repairs: number): Promise<[BaseMap, Problem, Drawing]> => {
    await pause();
    const problem = stateProblem(base, input.values, settings);
    await pause();
    try {
      const drawing = await draw(base, problem, engine, (phase, fraction) => {
        report(phase, SOLVE_START + (SOLVE_END - SOLVE_START) * fraction);
        busySince = performance.now();
      });
      return [base, problem, drawing];
    } catch (error) {
      const repaired =
        error instanceof Overlap && repairs < MOST_REPAIRS && withEnclavesCut(base, error.pairs, settings);
      if (!repaired) throw error;
      return drawMap(repaired, repairs + 1);
    }
  };
  const [base, problem, drawing] = await drawMap(surveyMap(input, settings), 0);
  const collection = drawing.onPage ? withoutCrs(base.collection) : base.collection;
  const frames: Frames["frames"] = [];
  for (const [frame, paths] of drawing.frames.entries()) {
    report("write", SOLVE_END + ((1 - SOLVE_END) * frame) / valueSets.length);
    await pause();
    const summary = reportFrame(base, problem, drawing, frame, settings);
    const geometries = [];
    for (const geometry of writeGeometries(drawing.layer, paths, drawing.plane)) {
      geometries.push(geometry);
      const turn = pause();
      if (turn) await turn;
    }
    frames.push(withHidden(withGeometries(collection, geometries), "report", summary));
  }
  report("done", 1);
  return { frames, collection, drawing };
}
