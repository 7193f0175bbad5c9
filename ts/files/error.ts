import { CartogramError } from "../error.js";
import type { Warning } from "../types.js";

/** A file that cannot be read, or not without guessing. The message says what to do. */
export const fileError = (message: string, cause?: unknown): CartogramError =>
  new CartogramError("invalid-file", message, { cause });

export function tooLarge(subject: string, bytes: number, limit: number, remedy: string): CartogramError {
  const [size, most] = [bytes, limit].map((count) => `${Math.ceil(count / 1e6).toLocaleString("en")} MB`);
  return new CartogramError("too-large", `${subject} ${size}, and the limit is ${most}. ${remedy}.`);
}

export interface Listener {
  /** Hears of whatever was guessed, mended or left out. */
  onWarning?: (warning: Warning) => void;
}
