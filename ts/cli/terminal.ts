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

/** Messages quote users' files, so control characters are replaced before they reach the terminal. */
export function say(message: string): void {
  process.stderr.write(`${isBarShown ? CLEAR_LINE : ""}${message.replace(/\p{Cc}/gu, " ")}\n`);
  isBarShown = false;
}

const warned = new Set<string>();

/** Says each warning once. Two warnings with the same `gist` count as one. */
export function warn(message: string, gist = message): void {
  if (!warned.has(gist)) say(`warning: ${message}`);
  warned.add(gist);
}
