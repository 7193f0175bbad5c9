/** GeoJSON and TopoJSON. */

import { messageOf } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { asCollection } from "../../input/map.js";
import { startsWith } from "../bytes.js";
import { fileError } from "../error.js";
import { parseLenientJson } from "../json.js";
import { decodeText } from "../text.js";
import type { ShapefileOptions } from "./shapefile.js";
import { ESRI_JSON, unreadError, unreadFormatOf } from "./unread.js";

export function readJsonMap(bytes: Uint8Array, object: string | undefined, options: ShapefileOptions): Collection {
  let json = parseJson(bytes, options) as { type?: unknown; features?: { attributes?: unknown }[] } | null;
  if (json?.type === undefined && json?.features?.[0]?.attributes) throw unreadError(ESRI_JSON);
  if (typeof json === "object" && json && ("coordinates" in json || "geometries" in json)) {
    json = { type: "Feature", properties: {}, geometry: json } as object;
  }
  const features = json?.type === "Feature" ? [json] : json;
  return asCollection(Array.isArray(features) ? { type: "FeatureCollection", features } : json, object);
}

/** The names of a topology's objects. GeoJSON has none. */
export function listObjects(bytes: Uint8Array): string[] {
  const json = parseJson(bytes, {}) as { type?: unknown; objects?: object } | null;
  return json?.type === "Topology" ? Object.keys(json.objects ?? {}) : [];
}

/** One JSON text, or one to a line as in GeoJSON sequences. */
function parseJson(bytes: Uint8Array, options: ShapefileOptions): unknown {
  if (startsWith(bytes, 0, 0, 0x27, 0x0a))
    throw fileError("It is a bare .shp file. Give it together with its .dbf and .prj.");
  const unread = unreadFormatOf(bytes);
  if (unread) throw unreadError(unread);
  const text = decodeText(bytes, { ...options, encoding: options.encoding ?? options.defaultEncoding });
  if (!/\S/.test(text)) throw fileError("It is empty.");
  try {
    return parseLenientJson(text);
  } catch (cause) {
    try {
      const lines = text.replaceAll("\x1e", "").split(/[\r\n]/);
      return lines.filter((line) => line.trim()).map(parseLenientJson);
    } catch {
      throw fileError(`It is not GeoJSON, TopoJSON, a Shapefile or a GeoPackage (${messageOf(cause)}).`, cause);
    }
  }
}
