/** Files as they are handed in, and the zip and gzip wrappers around them. */

import { Gunzip, unzipSync } from "fflate";
import { crc32 } from "../crc32.js";
import { CartogramError, messageOf, show } from "../error.js";
import { fileError, tooLarge } from "./error.js";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** One file's bytes, or files that belong together, such as the parts of a Shapefile. */
export type Source = Uint8Array | ArrayBuffer | NamedFile[];

/** No map within the limits is larger, and a small archive can unpack to far more. */
const LARGEST_UNPACKED = 1e9;
const GZIP_CHUNK = 2 ** 16;

export const startsWith = (bytes: Uint8Array, ...prefix: number[]): boolean =>
  prefix.every((byte, i) => bytes[i] === byte);

export const isZip = (bytes: Uint8Array): boolean =>
  startsWith(bytes, 0x50, 0x4b, 3, 4) || startsWith(bytes, 0x50, 0x4b, 5, 6);

export const dataViewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A file's bytes, gunzipped if need be. */
export function contentOf(file: Uint8Array | ArrayBuffer): Uint8Array {
  if (!ArrayBuffer.isView(file) && typeof file?.byteLength !== "number") {
    throw fileError(`The file is ${show(file)}. Pass its bytes, as a Uint8Array or an ArrayBuffer.`);
  }
  const bytes = ArrayBuffer.isView(file) ? file : new Uint8Array(file);
  return startsWith(bytes, 0x1f, 0x8b) ? guarded("It is gzipped but damaged", () => gunzip(bytes)) : bytes;
}

/** Runs a step that does not check the file, and turns whatever it throws into an error about the file. */
export function guarded<T>(problem: string, step: () => T): T {
  try {
    return step();
  } catch (cause) {
    throw cause instanceof CartogramError ? cause : fileError(`${problem} (${messageOf(cause)}).`, cause);
  }
}

/** The names of an archive's files, largest first, without what macOS adds. */
export function zipNames(zip: Uint8Array): string[] {
  const entries: { name: string; originalSize: number }[] = [];
  guarded("It is not a readable zip archive", () => unzipSync(zip, { filter: (entry) => entries.push(entry) < 0 }));
  return entries
    .filter(({ name }) => !/(^|\/)(__MACOSX\/|\._)|\/$/.test(name))
    .sort((a, b) => b.originalSize - a.originalSize)
    .map(({ name }) => name);
}

export function unzip(zip: Uint8Array, names: string[]): Record<string, Uint8Array> {
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    total += names.includes(name) ? originalSize : 0;
    if (total > LARGEST_UNPACKED)
      throw tooLarge("It unpacks to", total, LARGEST_UNPACKED, "Take out what you need first");
    return names.includes(name);
  };
  return guarded("It is not a readable zip archive", () => unzipSync(zip, { filter }));
}

/** Unpacks every member of a gzip file and verifies its checksum, which fflate does not do. */
function gunzip(bytes: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  let checksum = 0;
  let memberLength = 0;
  const view = dataViewOf(bytes);
  const endsAt = (end: number): boolean =>
    view.getUint32(end - 8, true) === checksum && view.getUint32(end - 4, true) === memberLength;
  const endMember = (end: number): void => {
    if (!endsAt(end)) throw new Error("its checksum is wrong, or it is cut short");
    checksum = 0;
    memberLength = 0;
  };
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    checksum = crc32(chunk, checksum);
    memberLength += chunk.length;
    length += chunk.length;
    if (length > LARGEST_UNPACKED)
      throw tooLarge("It unpacks to over", length, LARGEST_UNPACKED, "Take out what you need first");
  });
  stream.onmember = endMember;
  for (let at = 0; at < bytes.length; at += GZIP_CHUNK) stream.push(bytes.subarray(at, at + GZIP_CHUNK));
  endMember(bytes.length);
  const content = new Uint8Array(length);
  length = 0;
  for (const chunk of chunks) {
    content.set(chunk, length);
    length += chunk.length;
  }
  return content;
}
