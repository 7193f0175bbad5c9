import type { Arranger, Engine, Job, Outcome, ProgressListener, Simplifier } from "./job.js";
import { loadCore } from "./module.js";
import { runJob } from "./run.js";
import { coreCount, spawnThread } from "./thread.js";
import { Workers } from "./workers.js";

/** Two at least, so that a long solve does not hold up a short one. */
const mostWorkers = (): number => Math.max(2, Math.min(4, coreCount() - 1));
/** Long enough to outlast a pause at a slider. */
const IDLE_MILLISECONDS = 3000;

let sharedWorkers: Workers | undefined;

/** The WebAssembly core, in a worker where that is wanted and possible. */
export function wasmEngine({
  worker,
  signal,
}: {
  worker: boolean;
  signal?: AbortSignal;
}): Engine & Simplifier & Arranger {
  if (worker) sharedWorkers ??= new Workers(spawnThread, mostWorkers(), IDLE_MILLISECONDS);
  const workers = worker ? sharedWorkers : undefined;
  workers?.warmUp();
  // The core compiles while the input is read. If that fails, the job will throw the error.
  loadCore().catch(() => undefined);
  const run = async (job: Job, onProgress: ProgressListener): Promise<Outcome> => {
    const module = await loadCore();
    return (await workers?.run({ module, job }, onProgress, signal)) ?? runJob(job, onProgress);
  };
  return run as Engine & Simplifier & Arranger;
}

/** Starts a worker and compiles the core ahead of a first call, such as while its files load. */
export function warmUp(): void {
  wasmEngine({ worker: true });
}
