/** Sets the JavaScript engine for a process that makes one map and ends. */

import { setFlagsFromString } from "node:v8";

/** By default, much of the command's CPU time goes to optimising code that is done before its optimised form is ready. */
const FLAGS = [
  // A function must run several times as long before it is optimised.
  "--interrupt-budget=200000",
  "--wasm-tiering-budget=30000000",
  // It is optimised less thoroughly, and so sooner.
  "--max-inlined-bytecode-size-cumulative=100",
  "--no-turbo-loop-peeling",
  // Until then it gets simple machine code at once, and does not wait for a batch of others.
  "--baseline-batch-compilation-threshold=0",
].join(" ");

/** That of Node 20, on which the flags were measured. Another version complains of any flag that it lacks. */
const TUNED_V8 = "11.3.";

export function tuneEngine(): void {
  if (process.versions.v8.startsWith(TUNED_V8)) setFlagsFromString(FLAGS);
}
