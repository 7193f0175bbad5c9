/** This thread's instance of the WebAssembly core. */

import { CartogramError, messageOf } from "../error.js";
import { attach, imports } from "../generated/core.js";

/** WebAssembly memory never shrinks, so an instance that has grown past this is replaced. */
const LARGEST_KEPT_MEMORY = 256 * 2 ** 20;

let compiled: WebAssembly.Module | undefined;
let memory: WebAssembly.Memory | undefined;
let generation = 0;
let depth = 0;
let isSpoilt = false;

function adopt(instance: WebAssembly.Instance): WebAssembly.Memory {
  generation++;
  return attach(instance).memory;
}

export async function instantiate(module: WebAssembly.Module): Promise<void> {
  if (memory) return;
  let instance: WebAssembly.Instance;
  try {
    // V8 holds an awaited instance until its task ends, which would be after the whole first call.
    instance = new WebAssembly.Instance(module, imports());
  } catch {
    // Older browsers do not allow that on the page's thread.
    instance = await WebAssembly.instantiate(module, imports());
  }
  compiled = module;
  memory ??= adopt(instance);
}

/** Changes whenever the instance does. Objects of an earlier one must be forgotten, not freed. */
export const instanceGeneration = (): number => generation;

export const memoryBytes = (): number => memory?.buffer.byteLength ?? 0;

/**
 * An old instance's memory is freed only by a full garbage collection, which would come after the result is built.
 * Allocating large buffers sets one off now. They take no memory themselves, since they are never touched. V8 starts
 * afresh only once they pass half of its heap's limit. Less would finish a collection that has marked the instance.
 */
function inviteCollection(): void {
  try {
    new ArrayBuffer(2 ** 30);
    new ArrayBuffer(2 ** 30);
  } catch {
    // Where there is no room for them, the engine has just collected.
  }
}

/** Runs calls into the core. An exception may leave the instance in a broken state, so it is then replaced. */
export function withCore<T>(calls: () => T): T {
  depth++;
  try {
    return calls();
  } catch (cause) {
    isSpoilt = true;
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    const problem = `The WebAssembly core stopped (${messageOf(cause)})`;
    throw new CartogramError("internal", `${problem}. It ran out of memory, or this is a bug: try a simpler map.`, {
      cause,
    });
  } finally {
    // A progress callback may call in again, and the solve under it still needs this instance.
    if (--depth === 0 && compiled && (isSpoilt || memoryBytes() > LARGEST_KEPT_MEMORY)) {
      const spent = memoryBytes();
      memory = adopt(new WebAssembly.Instance(compiled, imports()));
      if (spent > LARGEST_KEPT_MEMORY) inviteCollection();
      isSpoilt = false;
    }
  }
}
