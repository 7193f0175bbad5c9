import { CartogramError } from "../error.js";
import type { Message } from "../message.js";
import type { Warning } from "../types.js";

/** A file that cannot be read, or not without guessing. The message says what to do. */
export const fileError = (content: Message, cause?: unknown): CartogramError =>
  new CartogramError("invalid-file", content, { cause });

export function tooLarge(subject: string, bytes: number, limit: number, remedy: string): CartogramError {
  const inMegabytes = (count: number): string => `${Math.ceil(count / 1e6).toLocaleString("en")} MB`;
  return new CartogramError(
    "too-large",
    `${subject} ${inMegabytes(bytes)}, and the limit is ${inMegabytes(limit)}. ${remedy}.`,
  );
}

export interface Listener {
  /** Called for whatever was guessed, repaired or left out. */
  onWarning?: (warning: Warning) => void;
}
