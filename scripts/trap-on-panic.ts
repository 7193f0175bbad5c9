/**
 * Makes Rust's panics trap at once. They would trap anyway, after formatting a message that nothing shows. Without
 * that, wasm-opt can drop the arguments of every bounds check, and the formatting code.
 */

import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

const PANICS = /panic|_fail(ed)?\b|capacity_overflow|handle_(alloc_)?error/;

// The declarations have this on a module, but it is on the package.
const functions = (binaryen as unknown as binaryen.Module).Function;

const path = process.argv[2];
const module = binaryen.readBinary(readFileSync(path));
let count = 0;
for (let index = 0; index < module.getNumFunctions(); index++) {
  const own = module.getFunctionByIndex(index);
  const { name } = binaryen.getFunctionInfo(own);
  if (!/^(core|alloc|std)\b/.test(name) || !PANICS.test(name)) continue;
  functions.setBody(own, module.unreachable());
  count++;
}
if (count === 0) throw new Error(`${path} has no names, so its panics cannot be found.`);
binaryen.setDebugInfo(true);
writeFileSync(path, module.emitBinary());
