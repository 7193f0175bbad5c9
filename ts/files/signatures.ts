/** The bytes with which files of each format start. */

import { startsWith } from "./archive.js";

const startsWithText = (bytes: Uint8Array, text: string): boolean =>
  startsWith(bytes, ...Array.from(text, (letter) => letter.charCodeAt(0)));

export const isSqlite = (bytes: Uint8Array): boolean => startsWithText(bytes, "SQLite format 3");
export const isParquet = (bytes: Uint8Array): boolean => startsWithText(bytes, "PAR1\x15");
export const isFlatGeobuf = (bytes: Uint8Array): boolean => startsWithText(bytes, "fgb\x03");
export const isTiff = (bytes: Uint8Array): boolean => startsWithText(bytes, "II") || startsWithText(bytes, "MM");
