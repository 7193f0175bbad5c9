#!/usr/bin/env node
import { version } from "../../package.json";
import { CartogramError } from "../error.js";
import { readCommand } from "./arguments.js";
import { EXIT, Failure } from "./failure.js";
import { parseFlags } from "./flags.js";
import { HELP } from "./help.js";
import { print } from "./io.js";
import { inFlagTerms, say } from "./terminal.js";

async function main(args: string[]): Promise<number> {
  const { flags, files } = parseFlags(args);
  if (flags.help || flags.version || args.length === 0) {
    await print(flags.version ? `${version}\n` : HELP);
    return args.length === 0 ? EXIT.usage : EXIT.done;
  }
  const command = readCommand(flags, files);
  // The worker boots and the core compiles while the readers load and read.
  if (flags.warp === undefined) (await import("../index.js")).warmUp();
  return (await import("./run.js")).run(command);
}

// Handled between the steps that write files, so that none is left half done.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    say("cartogram: interrupted");
    process.exit(EXIT.interrupted);
  });
}

main(process.argv.slice(2)).then(
  (code) => {
    process.exitCode = code;
  },
  (error) => {
    if (!(error instanceof Failure || error instanceof CartogramError)) throw error;
    const isExcludable = error instanceof CartogramError && error.code === "overlap";
    say(`cartogram: ${inFlagTerms(error.message)}${isExcludable ? " --exclude leaves a feature out." : ""}`);
    if (error instanceof Failure) process.exitCode = error.exitCode;
    else process.exitCode = error.code === "invalid-option" ? EXIT.usage : EXIT.input;
  },
);
