/** What the calling thread and its workers say to each other. */

import type { CartogramErrorCode } from "../error.js";
import type { Paths } from "../geometry/paths.js";
import type { Phase } from "../types.js";
import type { Job, Outcome } from "./job.js";

export interface Request {
  module: WebAssembly.Module;
  job: Job;
}

export type Reply =
  | { type: "ready" }
  | { type: "progress"; phase: Phase; fraction: number }
  | { type: "done"; outcome: Outcome }
  | { type: "failed"; code: CartogramErrorCode; message: string };

/** The buffers worth transferring. The ends are small, and stay in use on both sides. */
export function buffersOf(paths: Paths[], others: ArrayBufferView[] = []): ArrayBuffer[] {
  const views = [...paths.map(({ coordinates }) => coordinates), ...others];
  return [...new Set(views.map((view) => view.buffer as ArrayBuffer))];
}

export function buffersOfOutcome(outcome: Outcome): ArrayBuffer[] {
  if (outcome.status === "arranged") return buffersOf([], [outcome.numbers]);
  if (outcome.status === "simplified") return buffersOf(outcome.frames);
  return outcome.status === "solved"
    ? buffersOf([outcome.paths, ...outcome.frames], outcome.meshes)
    : buffersOf([outcome.paths]);
}
