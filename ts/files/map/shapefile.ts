/**
 * Puts a Shapefile's parts together. The packages `shapefile` and `shpjs` keep deleted records and NUL padding, read
 * dates in local time and round long ids, so the two small formats are read here.
 */

import { show } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { notice } from "../../warnings.js";
import { type Decode, decoderFor } from "../code-pages.js";
import { guarded } from "../error.js";
import { decodeText, namedDecoder, type TextOptions } from "../text.js";
import { collectionOf } from "./collection.js";
import { languageOf, readRecords } from "./dbf.js";
import { readShapes } from "./shp.js";

export const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg)$/i;

export interface ShapefileOptions extends TextOptions {
  /** Used only where a Shapefile names no code page, whereas `encoding` overrules it. */
  defaultEncoding?: string;
}

/** `parts` are the files by their extensions. */
export function readShapefile(parts: Record<string, Uint8Array | undefined>, options: ShapefileOptions): Collection {
  const { shp, shx, dbf, prj } = parts;
  if (!dbf)
    options.onWarning?.(notice("skipped-rows", "The Shapefile lacks its .dbf, so its features have no properties."));
  const features = guarded("It is not a readable Shapefile", () => {
    const shapes = readShapes(shp as Uint8Array, shx);
    const records = dbf ? readRecords(dbf, codePageOf(dbf, parts.cpg, options), options) : shapes.map(() => ({}));
    if (records.length !== shapes.length)
      throw new Error(`it has ${shapes.length} shapes and ${records.length} records`);
    return records.flatMap((properties, i) =>
      properties ? [{ type: "Feature" as const, properties, geometry: shapes[i] }] : [],
    );
  });
  return collectionOf(features, prj && decodeText(prj).trim());
}

function codePageOf(dbf: Uint8Array, cpg: Uint8Array | undefined, options: ShapefileOptions): Decode | undefined {
  if (options.encoding !== undefined) return namedDecoder(options.encoding);
  const name = cpg && decodeText(cpg).trim();
  const declared = name ? decoderFor(name) : undefined;
  if (name && !declared)
    options.onWarning?.(notice("doubtful-text", `The .cpg names the code page ${show(name)}, which is unknown.`));
  return (
    declared ??
    languageOf(dbf) ??
    (options.defaultEncoding === undefined ? undefined : namedDecoder(options.defaultEncoding))
  );
}
