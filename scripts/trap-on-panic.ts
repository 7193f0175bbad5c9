/**
 * Makes Rust's panics trap at once. They would trap anyway, after formatting a message that nothing shows. Without
 * that, wasm-opt can drop the arguments of every bounds check, and the formatting code. The panics' places in the
 * source are then never read, so they are erased too.
 */

import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

const PANICS = /panic|_fail(ed)?\b|capacity_overflow|handle_(alloc_)?error/;

// The declarations have this on a module, but it is on the package.
const functions = (binaryen as unknown as binaryen.Module).Function;

/** The declarations lack this method of a module. */
interface WithSegments {
  getDataSegmentInfo(segment: binaryen.DataSegmentRef): { data: ArrayBuffer; offset: number };
}

/**
 * Zeroes every `core::panic::Location` in a segment that is loaded at `base`. Each is four words: the address and the
 * length of a file's name, a line and a column.
 */
function eraseLocations(segment: Buffer, base: number): void {
  const names: [start: number, end: number][] = [];
  for (let at = -base & 3; at + 16 <= segment.length; at += 4) {
    const start = segment.readUInt32LE(at) - base;
    const end = start + segment.readUInt32LE(at + 4);
    if (start < 0 || end > segment.length || !/^[\w./+-]+\.rs$/.test(segment.toString("latin1", start, end))) continue;
    segment.fill(0, at, at + 16);
    names.push([start, end]);
  }
  if (names.length === 0) throw new Error("No panic's location was found in the module's constants.");
  for (const [start, end] of names) segment.fill(0, start, end);
}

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
const bytes = Buffer.from(module.emitBinary());
const { data, offset } = (module as unknown as WithSegments).getDataSegmentInfo(module.getDataSegment(".rodata"));
const start = bytes.indexOf(Buffer.from(data));
eraseLocations(bytes.subarray(start, start + data.byteLength), offset);
writeFileSync(path, bytes);
