/** One measurement. It runs in a new process, so that the first call is cold and the peak memory is this trial's alone. */

import { readFileSync, writeFileSync } from "node:fs";
import type { Options, Phase } from "diffusion-cartogram";
import { CONTESTANTS } from "./contestants.js";
import { median } from "./measures.js";

export interface Trial {
  contestant: string;
  mapFile: string;
  outputFile?: string;
  options?: Pick<Options, "blur" | "preserveShape" | "layout">;
  /** Another build of the core to run instead. */
  wasmFile?: string;
}

export interface Timing {
  first: number;
  warm: number;
  /** The process's peak after the first call, in bytes. */
  peak: number;
  phases: Partial<Record<Phase, number>>;
}

/** Warm calls go on for this many milliseconds, and at least one is made. */
const WARM_MS = 2000;
const MOST_CALLS = 40;

const trial: Trial = JSON.parse(process.argv[2]);
if (trial.wasmFile) {
  const compile = WebAssembly.compile;
  const bytes = readFileSync(trial.wasmFile);
  WebAssembly.compile = () => compile(bytes);
}
const call = await CONTESTANTS[trial.contestant](JSON.parse(readFileSync(trial.mapFile, "utf8")));

let started = performance.now();
const result = await call(trial.options);
const first = performance.now() - started;
const peak = process.resourceUsage().maxRSS * 1024;
if (trial.outputFile) writeFileSync(trial.outputFile, JSON.stringify(result));

const calls: { time: number; phases: Timing["phases"] }[] = [];
for (const deadline = performance.now() + WARM_MS; calls.length < MOST_CALLS && performance.now() < deadline; ) {
  const phases: Timing["phases"] = {};
  started = performance.now();
  let current: Phase = "read";
  let since: number = started;
  const onProgress = ({ phase }: { phase: Phase }): void => {
    phases[current] = (phases[current] ?? 0) + performance.now() - since;
    current = phase;
    since = performance.now();
  };
  await call({ ...trial.options, worker: false, onProgress });
  calls.push({ time: performance.now() - started, phases });
}
const warm = median(calls.map(({ time }) => time));
const timing: Timing = { first, warm, peak, phases: calls.find(({ time }) => time === warm)?.phases ?? {} };
console.log(`\n${JSON.stringify(timing)}`);
