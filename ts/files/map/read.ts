/** Reads GeoJSON, TopoJSON and Shapefiles, telling them apart by their content. */

import { invalidOption, messageOf, show, showList } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { asCollection } from "../../input/map.js";
import { message, option } from "../../message.js";
import { contentOf, isZip, type NamedFile, type Source, startsWith, unzip, zipNames } from "../archive.js";
import { fileError } from "../error.js";
import { decodeText } from "../text.js";
import { readShapefile, SHAPEFILE_PART, type ShapefileOptions } from "./shapefile.js";

const MAP_NAME = /\.(geojson|topojson|json)$/i;

export interface MapOptions extends ShapefileOptions {
  /** Which object of a topology, or which map of an archive. */
  object?: string;
}

/** Several files, which are unpacked only when they are asked for. */
interface Folder {
  names: string[];
  read(name: string): Uint8Array;
}

/** One file's content, or else the files of an archive or of a list. */
function openSource(source: Source): Uint8Array | Folder {
  if (Array.isArray(source) && (source.length !== 1 || SHAPEFILE_PART.test(source[0].name))) {
    const files = new Map(source.map(({ name, bytes }) => [name, bytes]));
    return { names: [...files.keys()], read: (name) => contentOf(files.get(name) as Uint8Array) };
  }
  const bytes = contentOf(Array.isArray(source) ? source[0].bytes : source);
  return isZip(bytes) ? { names: zipNames(bytes), read: (name) => unzip(bytes, [name])[name] } : bytes;
}

const stemOf = (name: string): string => name.replace(/\.[^./]*$/, "");

/** An archive often has the same map in several formats, and then its Shapefiles are the maps. */
function mapsIn({ names }: Folder): string[] {
  const shapefiles = names.filter((name) => /\.shp$/i.test(name));
  return (
    shapefiles.length > 0 ? shapefiles : names.filter((name) => MAP_NAME.test(name) && !/meta/i.test(name))
  ).sort();
}

/** Whether a file is a map or a part of one, and not a table. */
export async function isMap({ name, bytes }: NamedFile): Promise<boolean> {
  if (SHAPEFILE_PART.test(name) || /\.(sbn|sbx|qix|qmd|shp\.xml)$/i.test(name)) return true;
  const content = openSource(bytes);
  if ("names" in content) return mapsIn(content).length > 0;
  return /^\W*\{\s*"|^\s*\[\s*\{.*"(Feature|geometry)"/s.test(decodeText(content.subarray(0, 1000)));
}

/** The names that the option `object` may take. GeoJSON has none. */
export async function listMaps(source: Source): Promise<string[]> {
  const content = openSource(source);
  if ("names" in content) return mapsIn(content).map(stemOf);
  const json = parseJson(content, {}) as { type?: unknown; objects?: object } | null;
  return json?.type === "Topology" ? Object.keys(json.objects ?? {}) : [];
}

export async function readMap(source: Source, options: MapOptions = {}): Promise<Collection> {
  const content = openSource(source);
  if (!("names" in content)) return readJsonMap(content, options);
  const maps = mapsIn(content);
  const { object } = options;
  if (maps.length === 0) throw fileError("There is no .shp, GeoJSON or TopoJSON file in it.");
  const isNamed = (name: string): boolean =>
    [name, stemOf(name)].some((own) => own === object || own.endsWith(`/${object}`));
  const chosen = object === undefined ? maps : maps.filter(isNamed);
  if (maps.length === 1 && MAP_NAME.test(maps[0])) {
    return readJsonMap(content.read(maps[0]), { ...options, object: chosen.length === 1 ? undefined : object });
  }
  if (chosen.length !== 1) {
    const problem = object === undefined ? "several maps" : `no single map ${show(object)}`;
    throw invalidOption(message`It holds ${problem}. Set ${option("object")} to one of ${showList(maps.map(stemOf))}.`);
  }
  if (MAP_NAME.test(chosen[0])) return readJsonMap(content.read(chosen[0]), { ...options, object: undefined });
  const isPart = (name: string): boolean =>
    SHAPEFILE_PART.test(name) && stemOf(name).toLowerCase() === stemOf(chosen[0]).toLowerCase();
  const parts = content.names.filter(isPart).map((name) => [name.slice(-3).toLowerCase(), content.read(name)]);
  return asCollection(readShapefile(Object.fromEntries(parts), options));
}

function readJsonMap(bytes: Uint8Array, options: MapOptions): Collection {
  let json = parseJson(bytes, options) as { type?: unknown } | null;
  if (typeof json === "object" && json && ("coordinates" in json || "geometries" in json)) {
    json = { type: "Feature", properties: {}, geometry: json } as object;
  }
  const features = json?.type === "Feature" ? [json] : json;
  return asCollection(Array.isArray(features) ? { type: "FeatureCollection", features } : json, options.object);
}

/** One JSON text, or one to a line as in GeoJSON sequences. */
function parseJson(bytes: Uint8Array, options: MapOptions): unknown {
  if (startsWith(bytes, 0, 0, 0x27, 0x0a))
    throw fileError("It is a bare .shp file. Give it together with its .dbf and .prj.");
  if (startsWith(bytes, 0x53, 0x51, 0x4c, 0x69))
    throw fileError("It is a GeoPackage. Save the layer as GeoJSON or a Shapefile.");
  const text = decodeText(bytes, { ...options, encoding: options.encoding ?? options.defaultEncoding });
  if (!/\S/.test(text)) throw fileError("It is empty.");
  try {
    return parseWithNaN(text);
  } catch (cause) {
    try {
      const lines = text.replaceAll("\x1e", "").split(/[\r\n]/);
      return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
    } catch {
      throw fileError(`It is not GeoJSON, TopoJSON or a Shapefile (${messageOf(cause)}).`, cause);
    }
  }
}

/** Python writes a missing number as NaN, which JSON does not have. */
function parseWithNaN(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.includes("NaN")) throw error;
    return JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN/g, (token) => (token === "NaN" ? "null" : token)));
  }
}
