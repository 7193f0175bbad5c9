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

/** The library's messages name its options, and here they are flags. What they quote from the user stays as it is. */
export const inFlagTerms = (message: string): string =>
  message.replace(/"(?:[^"\\]|\\.)*"|(?:[Tt]he )?option (\w+)/g, (quoted, name?: string) =>
    name ? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}` : quoted,
  );

/** The library knows a series' frames by their numbers. */
export const withFrameNames = (message: string, names: string[]): string =>
  message.replace(/\b([Ii]n) frame (\d+)/, (_, word: string, frame: string) => `${word} ${names[Number(frame)]}`);

const warned = new Set<string>();

export function warn(message: string): void {
  if (!warned.has(message)) say(`warning: ${inFlagTerms(message)}`);
  warned.add(message);
}
