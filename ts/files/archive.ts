/** Files as they are handed in, and the zip and gzip wrappers around them. */

import { Gunzip, type UnzipFileInfo, unzipSync } from "fflate";
import { crc32 } from "../crc32.js";
import { CartogramError, messageOf, show } from "../error.js";
import { decoderFor } from "./code-pages.js";
import { fileError, tooLarge } from "./error.js";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** One file's bytes, or files that belong together, such as the parts of a Shapefile. */
export type Source = Uint8Array | ArrayBuffer | NamedFile[];

/** No map within the limits is larger, and a small archive can unpack to far more. */
const LARGEST_UNPACKED = 1e9;
/** In bytes. JavaScript's longest string is only a little longer. */
export const LONGEST_TEXT = 500e6;
const TEXT_NAME = /\.(csv|tsv|txt|tab|\w*json|xml|asc)$/i;
/** Deflate cannot shrink anything by more than this factor. */
const BEST_COMPRESSION = 1032;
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

/** Several files, which are unpacked only when they are asked for. */
export interface Folder {
  names: string[];
  /** The files' contents, in the order asked for. */
  read(...names: string[]): Uint8Array[];
}

/** One file's content, or else the files of an archive or of a list. */
export function openSource(source: Source): Uint8Array | Folder {
  if (Array.isArray(source) && source.length !== 1) return folderOf(source);
  const bytes = contentOf(Array.isArray(source) ? source[0].bytes : source);
  if (!isZip(bytes)) return bytes;
  return {
    names: zipNames(bytes),
    read(...names) {
      const files = unzip(bytes, names);
      return names.map((name) => files[name]);
    },
  };
}

export function folderOf(list: NamedFile[]): Folder {
  const files = new Map(list.map(({ name, bytes }) => [name, bytes]));
  return {
    names: [...files.keys()],
    read: (...names) => names.map((name) => contentOf(files.get(name) as Uint8Array)),
  };
}

/** For a name without the flag that says UTF-8. macOS and Linux write UTF-8 all the same, and Windows a DOS code page. */
function filenameDecoder(bytes: Uint8Array): string {
  const asUtf8 = new TextDecoder().decode(bytes);
  return (asUtf8.includes("\ufffd") && decoderFor("cp850")?.(bytes)) || asUtf8;
}

/** The names of an archive's files, largest first, without what macOS adds. */
export function zipNames(zip: Uint8Array): string[] {
  const entries: UnzipFileInfo[] = [];
  const filter = (entry: UnzipFileInfo): boolean => entries.push(entry) < 0;
  guarded("It is not a readable zip archive", () => unzipSync(zip, { filter, filenameDecoder }));
  return entries
    .filter(({ name }) => !/(^|\/)(__MACOSX\/|\._)|\/$/.test(name))
    .sort((a, b) => b.originalSize - a.originalSize)
    .map(({ name }) => name);
}

export function unzip(zip: Uint8Array, names: string[]): Record<string, Uint8Array> {
  const isWanted = ({ name }: UnzipFileInfo): boolean => names.includes(name);
  let total = 0;
  const checkSize = (entry: UnzipFileInfo): boolean => {
    if (!isWanted(entry)) return false;
    total += entry.originalSize;
    const limit = TEXT_NAME.test(entry.name) ? LONGEST_TEXT : LARGEST_UNPACKED;
    if (total > limit) throw tooLarge("It unpacks to", total, limit, "Take out what you need first");
    return false;
  };
  return guarded("It is not a readable zip archive", () => {
    // The first pass unpacks nothing, so that an archive that is too large is refused at once.
    unzipSync(zip, { filter: checkSize, filenameDecoder });
    return unzipSync(zip, { filter: isWanted, filenameDecoder });
  });
}

/** Unpacks every member of a gzip file and verifies its checksum, which fflate does not do. */
function gunzip(bytes: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  let checksum = 0;
  let memberLength = 0;
  const view = dataViewOf(bytes);
  // The file ends in the size of its last member, unless it is cut short.
  const stated = view.getUint32(bytes.length - 4, true);
  if (stated > LARGEST_UNPACKED && stated <= BEST_COMPRESSION * bytes.length) {
    const remedy = "Take out what you need first. If it cannot be so large, it is cut short";
    throw tooLarge("It says that it unpacks to", stated, LARGEST_UNPACKED, remedy);
  }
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
