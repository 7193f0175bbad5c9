/** Sets the JavaScript engine for a process that makes one map and ends. */

import { setFlagsFromString } from "node:v8";

/**
 * By default, much of the command's CPU time goes to optimising code that is done before its optimised form is ready.
 * With these budgets, a function must run several times as long before it is optimised.
 */
const FLAGS = "--interrupt-budget=300000 --wasm-tiering-budget=30000000";

/** That of Node 20, on which the flags were measured. Another version complains of any flag that it lacks. */
const TUNED_V8 = "11.3.";

export function tuneEngine(): void {
  if (process.versions.v8.startsWith(TUNED_V8)) setFlagsFromString(FLAGS);
}
