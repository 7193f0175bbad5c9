import { CartogramError, messageOf } from "../error.js";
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

/** Runs a step that does not check the file, and turns whatever it throws into an error about the file. */
export function guarded<T>(problem: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw cause instanceof CartogramError ? cause : fileError(`${problem} (${messageOf(cause)}).`, cause);
  }
}
