#!/usr/bin/env node
import { version } from "../../package.json";
import { CartogramError } from "../error.js";
import { readLayer } from "../files/points.js";
import { percent } from "../warnings.js";
import { parseFlags, readCommand } from "./arguments.js";
import { compute, type Result } from "./compute.js";
import { EXIT, Failure } from "./failure.js";
import { HELP } from "./help.js";
import { print, readInput, writeOutputs } from "./io.js";
import { outputsOf } from "./outputs.js";
import { inFlagTerms, say, showProgress, warn } from "./terminal.js";

async function run(args: string[]): Promise<number> {
  const { flags, files } = parseFlags(args);
  if (flags.help || flags.version || args.length === 0) {
    await print(flags.version ? `${version}\n` : HELP);
    return args.length === 0 ? EXIT.usage : EXIT.done;
  }
  const command = readCommand(flags, files);
  const started = performance.now();
  const columns = { ...command.tables, x: flags.x, y: flags.y };
  const layers = [];
  for (const path of flags.layer ?? [])
    layers.push({ path, layer: await readInput(path, (bytes) => readLayer(bytes, columns, warn)) });
  const results = await compute(command, { ...command.options, onProgress: flags.quiet ? undefined : showProgress });
  await writeOutputs(await outputsOf(command, results, layers));

  const warnings = results.flatMap(({ report }) => report?.warnings.map((warning) => warning.message) ?? []);
  for (const message of new Set(warnings)) warn(message);
  if (!flags.quiet) say(`${summarise(results)}, ${Math.round(performance.now() - started)} ms`);
  return results.every(({ report }) => report?.converged ?? true) ? EXIT.done : EXIT.notConverged;
}

function summarise(results: Result[]): string {
  const [{ map, report }] = results;
  if (!report) return `${map.features.length} features warped`;
  const largest = Math.max(...results.map((result) => result.report?.maxError ?? 0));
  const frames = results.length > 1 ? `${results.length} frames of ` : "";
  return `${frames}${report.regions.length} regions (${report.coordinates}), largest area error ${percent(largest)}`;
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
