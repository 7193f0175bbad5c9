/** Reads GeoJSON, TopoJSON, Shapefiles and GeoPackages, telling them apart by their content. */

import { invalidOption, show, showList } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { asCollection } from "../../input/map.js";
import { message, option } from "../../message.js";
import { type Folder, folderOf, type NamedFile, openSource, type Source } from "../archive.js";
import { fileError } from "../error.js";
import { isSqlite } from "../signatures.js";
import { decodeText } from "../text.js";
import { listLayers, readGeoPackage } from "./geopackage.js";
import { listObjects, readJsonMap } from "./json.js";
import { readShapefile, SHAPEFILE_PART, type ShapefileOptions } from "./shapefile.js";
import { unreadError, unreadFormatIn, unreadFormatOf } from "./unread.js";

const SHAPES = /\.shp$/i;
/** An archive often has the same map in several formats. Its maps are then those in the first of these. */
const FORMATS_BY_RANK = [SHAPES, /\.(geo|topo)?json$/i, /\.gpkg$/i];
/** JSON that is a map has one of these members within its first `JSON_START` bytes. */
const MAP_MEMBER = /"(features|geometry|geometries|coordinates|objects|arcs)"\s*:\s*[[{]/;
const JSON_START = 2 ** 17;

export interface MapOptions extends ShapefileOptions {
  /** Which object of a topology, which layer of a GeoPackage, or which map of an archive. */
  object?: string;
}

/** A Shapefile's part is known only by its name, so it makes a folder even by itself. */
const openMap = (source: Source): Promise<Uint8Array | Folder> =>
  Array.isArray(source) && SHAPEFILE_PART.test(source[0]?.name) ? folderOf(source) : openSource(source);

const stemOf = (name: string): string => name.replace(/\.[^./]*$/, "");

function mapsIn({ names, read }: Folder): string[] {
  // Downloads describe themselves in .json files too.
  const isMapFile = (name: string): boolean =>
    !/\.json$/i.test(name) || names.length === 1 || MAP_MEMBER.test(decodeText(read(name)[0].subarray(0, JSON_START)));
  for (const format of FORMATS_BY_RANK) {
    const maps = names.filter((name) => format.test(name) && isMapFile(name));
    if (maps.length > 0) return maps.sort();
  }
  return [];
}

/** Whether a file is a map or a part of one, and not a table. */
export async function isMap({ name, bytes }: NamedFile): Promise<boolean> {
  if (SHAPEFILE_PART.test(name) || /\.(sbn|sbx|qix|qmd|shp\.xml)$/i.test(name)) return true;
  const content = await openSource(bytes);
  if ("names" in content) {
    const hasTable = content.names.some((own) => /\.(csv|tsv)$/i.test(own));
    return mapsIn(content).length > 0 || (!hasTable && unreadFormatIn(content.names) !== undefined);
  }
  // A Shapefile's notes in XML may name GML without being that.
  if (isSqlite(content) || (!/\.xml$/i.test(name) && unreadFormatOf(content))) return true;
  return /^\W*\{\s*"|^\s*\[\s*\{.*"(Feature|geometry)"/s.test(decodeText(content.subarray(0, 1000)));
}

/** The names that the option `object` may take. GeoJSON has none. */
export async function listMaps(source: Source): Promise<string[]> {
  const content = await openMap(source);
  if (!("names" in content)) return listInFile(content);
  const maps = mapsIn(content);
  const inner = maps.length === 1 && !SHAPES.test(maps[0]) ? await listInFile(content.read(maps[0])[0]) : [];
  return inner.length > 1 ? inner : maps.map(stemOf);
}

const listInFile = async (bytes: Uint8Array): Promise<string[]> =>
  isSqlite(bytes) ? listLayers(bytes) : listObjects(bytes);

export async function readMap(source: Source, options: MapOptions = {}): Promise<Collection> {
  const { object } = options;
  const content = await openMap(source);
  if (!("names" in content)) return readMapFile(content, object, options);
  const maps = mapsIn(content);
  if (maps.length === 0) {
    const unread = unreadFormatIn(content.names);
    throw unread ? unreadError(unread) : fileError("There is no .shp, GeoJSON, TopoJSON or GeoPackage file in it.");
  }
  const chosen = object === undefined ? maps : maps.filter((name) => isCalled(name, object));
  if (maps.length === 1 && !SHAPES.test(maps[0])) {
    const [bytes] = content.read(maps[0]);
    // A file often has the name of one of its layers, and then the layer is meant.
    const namesFile = object !== undefined && chosen.length === 1 && !(await listInFile(bytes)).includes(object);
    return readMapFile(bytes, namesFile ? undefined : object, options);
  }
  if (chosen.length !== 1) {
    const problem = object === undefined ? "several maps" : `no single map ${show(object)}`;
    throw invalidOption(message`It holds ${problem}. Set ${option("object")} to one of ${showList(maps.map(stemOf))}.`);
  }
  if (!SHAPES.test(chosen[0])) return readMapFile(content.read(chosen[0])[0], undefined, options);
  const names = content.names.filter(
    (name) => SHAPEFILE_PART.test(name) && stemOf(name).toLowerCase() === stemOf(chosen[0]).toLowerCase(),
  );
  const parts = content.read(...names).map((bytes, i) => [names[i].slice(-3).toLowerCase(), bytes]);
  return asCollection(readShapefile(Object.fromEntries(parts), options));
}

/** With or without its folder and its extension. macOS stores "é" as a letter and an accent, and people type it as one. */
function isCalled(path: string, object: string): boolean {
  const whole = `/${path.normalize().replaceAll("\\", "/")}`;
  return [whole, stemOf(whole)].some((own) => own.endsWith(`/${object.normalize().replaceAll("\\", "/")}`));
}

async function readMapFile(bytes: Uint8Array, object: string | undefined, options: MapOptions): Promise<Collection> {
  return isSqlite(bytes) ? readGeoPackage(bytes, object, options) : readJsonMap(bytes, object, options);
}
