/** Unpacks zip and gzip. It is loaded on demand, since fflate takes 10 ms to load, and many files are not packed. */

import { Gunzip, type UnzipFileInfo, unzipSync } from "fflate";
import { crc32 } from "../crc32.js";
import { dataViewOf, LONGEST_TEXT } from "./bytes.js";
import { decoderFor } from "./code-pages.js";
import { guarded, tooLarge } from "./error.js";

/** No map within the limits is larger, and a small archive can unpack to far more. */
const LARGEST_UNPACKED = 1e9;
const TEXT_NAME = /\.(csv|tsv|txt|tab|\w*json|xml|asc)$/i;
/** Deflate cannot shrink anything by more than this factor. */
const BEST_COMPRESSION = 1032;
const GZIP_CHUNK = 2 ** 16;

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

export const gunzip = (bytes: Uint8Array): Uint8Array =>
  guarded("It is gzipped but damaged", () => unpackMembers(bytes));

/** Unpacks every member of a gzip file and verifies its checksum, which fflate does not do. */
function unpackMembers(bytes: Uint8Array): Uint8Array {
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
