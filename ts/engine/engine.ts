import type { Engine, Job, Outcome, Reporter, Simplifier } from "./job.js";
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
export function wasmEngine({ worker, signal }: { worker: boolean; signal?: AbortSignal }): Engine & Simplifier {
  if (worker) sharedWorkers ??= new Workers(spawnThread, mostWorkers(), IDLE_MILLISECONDS);
  const workers = worker ? sharedWorkers : undefined;
  workers?.warmUp();
  // It compiles while the input is read. The job reports a failure.
  loadCore().catch(() => undefined);
  const run = async (job: Job, report: Reporter): Promise<Outcome> => {
    const module = await loadCore();
    return (await workers?.run({ module, job }, report, signal)) ?? runJob(job, report);
  };
  return run as Engine & Simplifier;
}

/** Starts a worker and compiles the core ahead of a first call, such as while its files load. */
export function warmUp(): void {
  wasmEngine({ worker: true });
}
