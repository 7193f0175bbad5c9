import type { Command } from "./arguments.js";
import { compute, otherReaders, readWholeMap } from "./compute.js";
import { checkPicture, isPicture, rehearse } from "./drawing.js";
import { EXIT } from "./failure.js";
import { readFiles } from "./inputs.js";
import { writeOutputs } from "./io.js";
import { outputsOf } from "./outputs.js";
import { summarise, warnOfResults } from "./summary.js";
import { say, showProgress } from "./terminal.js";

/** Reads, solves and writes. Returns the exit code. */
export async function run(command: Command): Promise<number> {
  const { flags } = command;
  checkPicture(command);
  const started = performance.now();
  const map = await readWholeMap(command);
  const request = { ...command.tables, x: flags.x, y: flags.y, map, coordinates: command.options.coordinates };
  const layers = [];
  for (const path of flags.layer ?? []) {
    const { readPoints } = await otherReaders();
    layers.push({
      path,
      layer: await readFiles(path, (files, context) => readPoints(files, { ...request, ...context })),
    });
  }
  let needsRehearsal = isPicture(command);
  const results = await compute(command, map, {
    ...command.options,
    onProgress(progress) {
      if (!flags.quiet) showProgress(progress);
      // From this phase on, this thread has only the worker to wait for.
      if (progress.phase !== "mesh" || !needsRehearsal) return;
      needsRehearsal = false;
      rehearse();
    },
  });
  await writeOutputs(await outputsOf(command, results, layers));

  warnOfResults(results);
  if (!flags.quiet) say(`${summarise(results)}, ${Math.round(performance.now() - started)} ms`);
  return results.every(({ report }) => report?.converged ?? true) ? EXIT.done : EXIT.notConverged;
}
