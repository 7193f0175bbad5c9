/** The worker's entry point. The build bundles it into a string. */

import { CartogramError, messageOf } from "../error.js";
import { instantiate } from "./instance.js";
import { buffersOfOutcome, type Reply, type Request } from "./messages.js";
import { runJob } from "./run.js";

interface Port {
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
  onmessage: (event: { data: Request }) => void;
}

const port = (globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ??
  globalThis) as unknown as Port;

port.onmessage = async ({ data: { module, job } }): Promise<void> => {
  try {
    await instantiate(module);
    const outcome = runJob(job, (phase, fraction) => port.postMessage({ type: "progress", phase, fraction }));
    port.postMessage({ type: "done", outcome }, buffersOfOutcome(outcome));
  } catch (error) {
    const code = error instanceof CartogramError ? error.code : "internal";
    port.postMessage({ type: "failed", code, message: messageOf(error) });
  }
};
port.postMessage({ type: "ready" });
