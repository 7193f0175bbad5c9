/** One worker, the same in Node and in browsers. */

import type { Reply, Request } from "./messages.js";
import { workerSource } from "./platform.js";

export interface Thread {
  post(request: Request, transfer: ArrayBuffer[]): void;
  /** Whether the thread keeps a Node process alive. */
  hold(isHeld: boolean): void;
  stop(): void;
}

/** Throws where no worker can start. `onCrash` is also called after `stop`, in Node. */
export type Spawn = (onReply: (reply: Reply) => void, onCrash: (cause: unknown) => void) => Thread;

export const spawnThread: Spawn = (onReply, onCrash) => {
  if (!workerSource) throw new Error("This platform has no threads.");
  // Unlike an import, this is left alone by bundlers.
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) {
    const worker = new threads.Worker(workerSource, { eval: true, execArgv: [] });
    worker.on("message", onReply).on("error", onCrash);
    worker.on("exit", (code) => onCrash(`it exited with code ${code}`));
    return {
      post: (request, transfer) => worker.postMessage(request, transfer),
      hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  }
  const worker = new Worker(sourceUrl(workerSource));
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    onCrash(event.message);
  };
  worker.onmessageerror = () => onCrash("its reply could not be read");
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    hold: () => undefined,
    stop: () => worker.terminate(),
  };
};

let url: string | undefined;

function sourceUrl(source: string): string {
  url ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return url;
}

export const coreCount = (): number =>
  globalThis.navigator?.hardwareConcurrency ??
  globalThis.process?.getBuiltinModule?.("node:os").availableParallelism() ??
  2;
