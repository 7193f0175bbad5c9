/** The bytes with which files of each format start. */

import { startsWith } from "./bytes.js";

const startsWithText = (bytes: Uint8Array, text: string): boolean =>
  startsWith(bytes, ...Array.from(text, (letter) => letter.charCodeAt(0)));

export const isSqlite = (bytes: Uint8Array): boolean => startsWithText(bytes, "SQLite format 3");
export const isParquet = (bytes: Uint8Array): boolean => startsWithText(bytes, "PAR1\x15");
export const isFlatGeobuf = (bytes: Uint8Array): boolean => startsWithText(bytes, "fgb\x03");
export const isTiff = (bytes: Uint8Array): boolean => startsWithText(bytes, "II") || startsWithText(bytes, "MM");

export const isZip = (bytes: Uint8Array): boolean =>
  startsWith(bytes, 0x50, 0x4b, 3, 4) || startsWith(bytes, 0x50, 0x4b, 5, 6);

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b);
