/** Compiles the WebAssembly module, once. */

import { CartogramError, messageOf } from "../error.js";
import { instantiate } from "./instance.js";
import { compileCore } from "./platform.js";

/** A module whose one function type returns a `v128`. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];
const FALLBACK = 'or import "diffusion-cartogram/pure"';

let pending: Promise<WebAssembly.Module> | undefined;

/** Also readies this thread's instance. */
export function loadCore(): Promise<WebAssembly.Module> {
  pending ??= compile().catch((error) => {
    pending = undefined;
    throw error;
  });
  return pending;
}

async function compile(): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    const needed = "Node 20, Chrome 96, Firefox 92 or Safari 16.4";
    throw new CartogramError(
      "unsupported",
      `This platform lacks WebAssembly SIMD. Use ${needed} or later, ${FALLBACK}.`,
    );
  }
  try {
    const module = await compileCore();
    await instantiate(module);
    return module;
  } catch (cause) {
    const remedy = `If a Content Security Policy (CSP) forbids it, add 'wasm-unsafe-eval' to script-src, ${FALLBACK}`;
    throw new CartogramError("unsupported", `WebAssembly could not start here. ${remedy}. (${messageOf(cause)})`, {
      cause,
    });
  }
}
