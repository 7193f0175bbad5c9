/** Reads GeoJSON, TopoJSON and zipped Shapefiles, telling them apart by their content. */

import { messageOf } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { readMap } from "../input/map.js";
import { FileError } from "./error.js";
import { readShapefile } from "./shapefile.js";
import { decodeText, startsWith } from "./text.js";

const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b);

export const isGeodata = (bytes: Uint8Array): boolean =>
  isZip(bytes) || /^\W*\{\s*"/.test(decodeText(bytes).slice(0, 1000));

/** `object` names a topology's object or an archive's Shapefile. */
export async function readGeodata(bytes: Uint8Array, object?: string): Promise<Collection> {
  if (isZip(bytes)) return readShapefile(bytes, object);
  if (startsWith(bytes, 0, 0, 0x27, 0x0a))
    throw new FileError("It is a bare .shp file. Zip it together with its .dbf and .prj.");
  const json = parseJson(decodeText(bytes)) as { type?: unknown } | null;
  if (Array.isArray(json)) return readMap({ type: "FeatureCollection", features: json }, object);
  if (json?.type === "Feature") return readMap({ type: "FeatureCollection", features: [json] }, object);
  if (typeof json === "object" && json && ("coordinates" in json || "geometries" in json)) {
    return readMap(
      { type: "FeatureCollection", features: [{ type: "Feature", properties: {}, geometry: json }] },
      object,
    );
  }
  return readMap(json, object);
}

/** One JSON text, or one to a line as in GeoJSON sequences. */
function parseJson(text: string): unknown {
  if (text.trim() === "") throw new FileError("It is empty.");
  try {
    return JSON.parse(text);
  } catch (cause) {
    try {
      const lines = text.replaceAll("\x1e", "").split("\n");
      return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
    } catch {
      throw new FileError(`It is not GeoJSON, TopoJSON or a zipped Shapefile (${messageOf(cause)}).`);
    }
  }
}
