/** Formats of maps that are not read. They are recognised, so that the user learns how to convert them. */

import type { CartogramError } from "../../error.js";
import { fileError } from "../error.js";
import { isFlatGeobuf, isParquet } from "../signatures.js";
import { decodeText } from "../text.js";

export interface UnreadFormat {
  name: string;
  /** What the names of such files end in. The first is the usual one. */
  extensions: string[];
  /** `start` is the first bytes as text. */
  matches?(bytes: Uint8Array, start: string): boolean;
}

/** The start of an XML file, with its namespaces, fits in this many bytes. */
const START = 4096;

const FORMATS: UnreadFormat[] = [
  { name: "KML", extensions: ["kml", "kmz"], matches: (_, start) => /^\s*<.*\bkml[\s>]|^\s*<kml/s.test(start) },
  { name: "GML", extensions: ["gml"], matches: (_, start) => /^\s*<.*opengis\.net\/gml/s.test(start) },
  { name: "GeoParquet", extensions: ["parquet", "geoparquet"], matches: isParquet },
  { name: "FlatGeobuf", extensions: ["fgb"], matches: isFlatGeobuf },
  { name: "an Esri file geodatabase", extensions: ["gdb", "gdbtable"] },
  { name: "a MapInfo table", extensions: ["mif"] },
];

export const ESRI_JSON: UnreadFormat = { name: "Esri JSON", extensions: ["json"] };

export function unreadFormatOf(bytes: Uint8Array): UnreadFormat | undefined {
  const start = decodeText(bytes.subarray(0, START));
  return FORMATS.find(({ matches }) => matches?.(bytes, start));
}

/** Among the names of an archive's files. */
export const unreadFormatIn = (names: string[]): UnreadFormat | undefined =>
  FORMATS.find(({ extensions }) =>
    names.some((name) => extensions.some((end) => name.toLowerCase().endsWith(`.${end}`))),
  );

export const unreadError = ({ name, extensions }: UnreadFormat): CartogramError =>
  fileError(
    `It is ${name}, which is not read. Convert it with QGIS, or with GDAL: ogr2ogr -f GPKG map.gpkg FILE.${extensions[0]}`,
  );
