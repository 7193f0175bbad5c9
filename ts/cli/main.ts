#!/usr/bin/env node
import { version } from "../../package.json";
import { readCommand } from "./arguments.js";
import { EXIT, Failure } from "./failure.js";
import { parseFlags } from "./flags.js";
import { HELP } from "./help.js";
import { print } from "./io.js";
import { say } from "./terminal.js";
import { startTunedWorker, tuneEngine } from "./tuning.js";
import { asFailure } from "./wording.js";

async function main(args: string[]): Promise<number> {
  const { flags, files } = parseFlags(args);
  if (flags.help || flags.version || args.length === 0) {
    await print(flags.version ? `${version}\n` : HELP);
    return args.length === 0 ? EXIT.usage : EXIT.done;
  }
  const command = readCommand(flags, files);
  // The worker boots while the readers load and read.
  if (flags.warp === undefined) await startTunedWorker();
  else tuneEngine();
  return (await import("./run.js")).run(command);
}

// With a handler, a signal cannot interrupt the synchronous writes, so no file is left half written.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    say("cartogram: interrupted");
    process.exit(EXIT.interrupted);
  });
}

/** Ends once all messages are out. Left to itself, Node would first take the worker and the heap apart. */
const exit = (code: number): unknown => process.stderr.write("", () => process.exit(code));

main(process.argv.slice(2)).then(exit, (error) => {
  const failure = asFailure(error);
  if (!(failure instanceof Failure)) throw error;
  say(`cartogram: ${failure.message}`);
  process.exitCode = failure.exitCode;
});
