/** Reads the files that the command names, and puts a file's name before any complaint about it. */

import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CartogramError } from "../error.js";
import type { Listener } from "../files/error.js";
import { sidecarsOf } from "../files/grid/sidecars.js";
import type { NamedFile } from "../files/index.js";
import { SHAPEFILE_PART } from "../files/map/shapefile.js";
import type { Wording } from "../message.js";
import { EXIT, Failure, fileFailure } from "./failure.js";
import { warn } from "./terminal.js";
import { commandWording, wordError, wordWarning } from "./wording.js";

/** The real paths of the files read, so that no output replaces one. */
export const inputPaths = new Set<string>();

/** The flag --object is for the map itself, and not for points or a layer. */
const WORDING_OF_OTHER_MAPS: Wording = {
  ...commandWording(),
  option: (mention) => (mention.option === "object" ? "the name in FILE#name" : commandWording().option(mention)),
};

/** Splits FILE#object, unless a file has that very name. */
export function splitObject(name: string): { path: string; object?: string } {
  const at = name.lastIndexOf("#");
  return at <= 0 || existsSync(name) ? { path: name } : { path: name.slice(0, at), object: name.slice(at + 1) };
}

export async function readFile<T>(
  path: string,
  parse: (bytes: Uint8Array, listener: Listener) => T | Promise<T>,
): Promise<T> {
  const bytes = await bytesOf(path);
  return namingFile(path, (listener) => parse(bytes, listener));
}

/** For a map, which may be FILE#object, a Shapefile with its other parts beside it, or a folder of those. */
export async function readFiles<T>(
  name: string,
  parse: (files: NamedFile[], context: Listener & { object?: string }) => Promise<T>,
  wording = WORDING_OF_OTHER_MAPS,
): Promise<T> {
  const { path, object } = splitObject(name);
  const files: NamedFile[] = [];
  for (const part of pathsOfMap(path)) files.push({ name: basename(part), bytes: await bytesOf(part) });
  return namingFile(path, (listener) => parse(files, { ...listener, object }), wording);
}

/** For a grid, which may have its crs and more in files beside it. An archive has those inside. */
export async function readGridFiles<T>(path: string, parse: (files: NamedFile[]) => Promise<T>): Promise<T> {
  const sidecars = /\.zip$/i.test(path) ? [] : sidecarsOf(path).filter((sidecar) => existsSync(sidecar));
  const files: NamedFile[] = [];
  for (const part of [path, ...sidecars]) files.push({ name: basename(part), bytes: await bytesOf(part) });
  return namingFile(path, () => parse(files));
}

function pathsOfMap(path: string): string[] {
  const stem = (name: string): string => name.slice(0, -4).toLowerCase();
  const partsIn = (folder: string): string[] => readdirSync(folder).filter((name) => SHAPEFILE_PART.test(name));
  try {
    if (path !== "-" && statSync(path).isDirectory()) return partsIn(path).map((name) => join(path, name));
    if (!SHAPEFILE_PART.test(path)) return [path];
    const siblings = partsIn(dirname(path)).filter((name) => stem(name) === stem(basename(path)));
    return siblings.map((name) => join(dirname(path), name));
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

async function bytesOf(path: string): Promise<Uint8Array> {
  try {
    if (path === "-") return await (await import("node:stream/consumers")).buffer(process.stdin);
    if (statSync(path).isFile()) inputPaths.add(realpathSync(path));
    return readFileSync(path);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/** Runs `parse`, and puts the file's name before its errors and warnings. */
async function namingFile<T>(
  path: string,
  parse: (listener: Listener) => T | Promise<T>,
  wording?: Wording,
): Promise<T> {
  const name = path === "-" ? "standard input" : path;
  try {
    return await parse({ onWarning: (warning) => warn(`${name}: ${wordWarning(warning)}`) });
  } catch (error) {
    throw error instanceof CartogramError ? new Failure(EXIT.input, `${name}: ${wordError(error, wording)}`) : error;
  }
}
