/** Sets the JavaScript engine for a process that makes one map and ends. */

import { setFlagsFromString } from "node:v8";

const WASM_BUDGET = "--wasm-tiering-budget=30000000";
const DEFAULT_WASM_BUDGET = "--wasm-tiering-budget=1800000";

/** By default, much of the command's CPU time goes to optimising code that is done before its optimised form is ready. */
const FLAGS = [
  // A function must run several times as long before it is optimised.
  "--interrupt-budget=200000",
  WASM_BUDGET,
  // It is optimised less thoroughly, and so sooner.
  "--max-inlined-bytecode-size-cumulative=100",
  "--no-turbo-loop-peeling",
  // Until then it gets simple machine code at once, and does not wait for a batch of others.
  "--baseline-batch-compilation-threshold=0",
].join(" ");

/** That of Node 20, on which the flags were measured. Another version complains of any flag that it lacks. */
const TUNED_V8 = "11.3.";

function setFlags(flags: string): void {
  if (process.versions.v8.startsWith(TUNED_V8)) setFlagsFromString(flags);
}

/** For a job that needs no worker. */
export const tuneEngine = (): void => setFlags(FLAGS);

/**
 * Node can use the compiled code of its built-in modules only while V8's flags are the defaults, and without that code
 * a worker takes 60 ms to boot and not 30. So the flags are set once the worker runs. The core takes its budget as it
 * is compiled, so that one flag is also set for that moment.
 */
export async function startTunedWorker(): Promise<void> {
  const { prepareCore, warmUp } = await import("../index.js");
  setFlags(WASM_BUDGET);
  await prepareCore();
  setFlags(DEFAULT_WASM_BUDGET);
  process.once("worker", (worker) => worker.once("online", tuneEngine));
  warmUp();
}
