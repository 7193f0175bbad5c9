/** Everything that goes to standard error. */

import type { Progress } from "../types.js";

const BAR = 24;
const CLEAR_LINE = "\r\x1b[K";

let isBarShown = false;

export function showProgress({ phase, fraction }: Progress): void {
  if (!process.stderr.isTTY) return;
  const bar = "█".repeat(Math.round(BAR * fraction)).padEnd(BAR, "░");
  process.stderr.write(phase === "done" ? CLEAR_LINE : `${CLEAR_LINE}${bar} ${Math.round(100 * fraction)}% ${phase}`);
  isBarShown = phase !== "done";
}

/** Messages quote users' files, so control characters are kept from the terminal. */
export function say(message: string): void {
  process.stderr.write(`${isBarShown ? CLEAR_LINE : ""}${message.replace(/\p{Cc}/gu, " ")}\n`);
  isBarShown = false;
}

/** The library's messages name its options, and here they are flags. */
export const inFlagTerms = (message: string): string =>
  message.replace(
    /(?:[Tt]he )?option (\w+)/g,
    (_, name: string) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
  );

export const warn = (message: string): void => say(`warning: ${inFlagTerms(message)}`);
