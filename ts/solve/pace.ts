/** A call's progress, its cancelling, and its turns for the event loop. */

import type { ProgressListener } from "../engine/job.js";
import type { Settings } from "../input/options.js";

/** With a worker, the event loop gets a turn once this thread has worked for this many milliseconds. */
const SLICE = 10;

export class Pace {
  private reached = 0;
  private busySince = performance.now();

  constructor(private readonly settings: Pick<Settings, "signal" | "onProgress" | "worker">) {}

  /** Tells the user. The fraction never falls, even where a step is done again. */
  readonly onProgress: ProgressListener = (phase, fraction) => {
    this.settings.signal?.throwIfAborted();
    this.reached = Math.max(this.reached, fraction);
    this.settings.onProgress?.({ phase, fraction: this.reached });
    // Progress from the core comes as an event, so the event loop has just had a turn.
    if (phase !== "write") this.busySince = performance.now();
  };

  /** Returns `undefined` while no turn is due, so that a hot loop need not wait. */
  pause(): Promise<void> | undefined {
    if (!this.settings.worker || performance.now() - this.busySince < SLICE) return undefined;
    return new Promise((resume) => setTimeout(resume)).then(() => {
      this.settings.signal?.throwIfAborted();
      this.busySince = performance.now();
    });
  }
}

/** A listener for a step that takes the progress from one fraction to another. */
export const stepOf =
  (onProgress: ProgressListener, from: number, to: number): ProgressListener =>
  (phase, fraction) =>
    onProgress(phase, from + (to - from) * fraction);
