/** Where the core and the worker come from: this very file, so that there is nothing to locate. */

import { WASM_BASE64, WORKER_SOURCE } from "./embedded.js";

export const workerSource: string | undefined = WORKER_SOURCE;

export async function compileCore(): Promise<WebAssembly.Module> {
  // DecompressionStream would do, but Firefox before 113 lacks it.
  const inflate =
    globalThis.process?.getBuiltinModule?.("node:zlib").inflateRawSync ?? (await import("./inflate.js")).inflateSync;
  return WebAssembly.compile(inflate(decode(WASM_BASE64)) as Uint8Array<ArrayBuffer>);
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
