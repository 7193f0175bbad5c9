/** Files as they are handed in, and the zip and gzip wrappers around them. */

import { show } from "../error.js";
import { fileError } from "./error.js";
import { isGzip, isZip } from "./signatures.js";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** One file's bytes, or files that belong together, such as the parts of a Shapefile. */
export type Source = Uint8Array | ArrayBuffer | NamedFile[];

function bytesOf(file: Uint8Array | ArrayBuffer): Uint8Array {
  if (ArrayBuffer.isView(file)) return file;
  if (typeof file?.byteLength === "number") return new Uint8Array(file);
  throw fileError(`The file is ${show(file)}. Pass its bytes, as a Uint8Array or an ArrayBuffer.`);
}

/** A file's bytes, gunzipped if need be. */
export async function contentOf(file: Uint8Array | ArrayBuffer): Promise<Uint8Array> {
  const bytes = bytesOf(file);
  return isGzip(bytes) ? (await import("./compression.js")).gunzip(bytes) : bytes;
}

/** Several files, which are unpacked only when they are asked for. */
export interface Folder {
  names: string[];
  /** The files' contents, in the order asked for. */
  read(...names: string[]): Uint8Array[];
}

/** One file's content, or else the files of an archive or of a list. */
export async function openSource(source: Source): Promise<Uint8Array | Folder> {
  if (Array.isArray(source) && source.length !== 1) return folderOf(source);
  const bytes = await contentOf(Array.isArray(source) ? source[0].bytes : source);
  if (!isZip(bytes)) return bytes;
  const { unzip, zipNames } = await import("./compression.js");
  return {
    names: zipNames(bytes),
    read(...names) {
      const files = unzip(bytes, names);
      return names.map((name) => files[name]);
    },
  };
}

export async function folderOf(list: NamedFile[]): Promise<Folder> {
  const files = new Map(list.map(({ name, bytes }) => [name, bytesOf(bytes)]));
  const compression = [...files.values()].some(isGzip) ? await import("./compression.js") : undefined;
  const read = (name: string): Uint8Array => {
    const bytes = files.get(name) as Uint8Array;
    return compression && isGzip(bytes) ? compression.gunzip(bytes) : bytes;
  };
  return { names: [...files.keys()], read: (...names) => names.map(read) };
}
