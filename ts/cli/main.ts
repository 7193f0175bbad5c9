#!/usr/bin/env node
import { version } from "../../package.json";
import { CartogramError } from "../error.js";
import { readPoints } from "../files/index.js";
import { readCommand } from "./arguments.js";
import { compute } from "./compute.js";
import { checkPicture } from "./drawing.js";
import { EXIT, Failure } from "./failure.js";
import { parseFlags } from "./flags.js";
import { HELP } from "./help.js";
import { readFiles } from "./inputs.js";
import { print, writeOutputs } from "./io.js";
import { outputsOf } from "./outputs.js";
import { foldedWarnings, summarise } from "./summary.js";
import { inFlagTerms, say, showProgress, warn } from "./terminal.js";

async function run(args: string[]): Promise<number> {
  const { flags, files } = parseFlags(args);
  if (flags.help || flags.version || args.length === 0) {
    await print(flags.version ? `${version}\n` : HELP);
    return args.length === 0 ? EXIT.usage : EXIT.done;
  }
  const command = readCommand(flags, files);
  checkPicture(command);
  const started = performance.now();
  const columns = { ...command.tables, x: flags.x, y: flags.y };
  const layers = [];
  for (const path of flags.layer ?? [])
    layers.push({
      path,
      layer: await readFiles(path, (files, context) => readPoints(files, { ...columns, ...context })),
    });
  const results = await compute(command, { ...command.options, onProgress: flags.quiet ? undefined : showProgress });
  await writeOutputs(outputsOf(command, results, layers));

  for (const message of foldedWarnings(results)) warn(message);
  if (!flags.quiet) say(`${summarise(results)}, ${Math.round(performance.now() - started)} ms`);
  return results.every(({ report }) => report?.converged ?? true) ? EXIT.done : EXIT.notConverged;
}

// Handled between the steps that write files, so that none is left half done.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    say("cartogram: interrupted");
    process.exit(EXIT.interrupted);
  });
}

run(process.argv.slice(2)).then(
  (code) => {
    process.exitCode = code;
  },
  (error) => {
    if (!(error instanceof Failure || error instanceof CartogramError)) throw error;
    say(`cartogram: ${inFlagTerms(error.message)}`);
    if (error instanceof Failure) process.exitCode = error.exitCode;
    else process.exitCode = error.code === "invalid-option" ? EXIT.usage : EXIT.input;
  },
);
