/** Replaces platform.ts for Cloudflare Workers, which have no threads and compile WebAssembly only on import. */

// The build puts this file beside the bundle.
import core from "./core.wasm";

export const workerSource: string | undefined = undefined;

export const compileCore = async (): Promise<WebAssembly.Module> => core;
