/** The layers of a GeoPackage (OGC 12-128), which is a SQLite database. sql.js is SQLite compiled to WebAssembly. */

import type { Geometry } from "geojson";
import type { Database } from "sql.js";
import { CartogramError, invalidOption, messageOf, show, showList } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { checkLimit } from "../../limits.js";
import { message, option } from "../../message.js";
import { notice } from "../../warnings.js";
import { startsWith } from "../bytes.js";
import { fileError, guarded, type Listener } from "../error.js";
import { collectionOf } from "./collection.js";
import { readWkb } from "./wkb.js";

/** The two bytes of the header that say how changes are written: 1 in the file, and 2 in a log beside it. */
const WRITE_MODE = 18;
/** The numbers in the box before a geometry, by the three bits that say what kind of box it is. */
const ENVELOPE_LENGTHS = [0, 4, 6, 6, 8];
const IS_EMPTY = 0x10;

type SqlValue = bigint | number | string | Uint8Array | null;

interface Layer {
  name: string;
  geometryColumn: string;
  crs?: string;
}

export const listLayers = (bytes: Uint8Array): Promise<string[]> =>
  withDatabase(bytes, (database) => layersOf(database).map(({ name }) => name));

export function readGeoPackage(bytes: Uint8Array, object: string | undefined, listener: Listener): Promise<Collection> {
  if (bytes[WRITE_MODE] === 2) {
    const problem = "A program may have it open, with its last edits in a -wal file beside it, which is not read";
    listener.onWarning?.(notice("skipped-rows", `${problem}. If so, close that program first.`));
  }
  return withDatabase(bytes, (database) => {
    const layers = layersOf(database);
    if (layers.length === 0) throw fileError("It is a GeoPackage without a layer of features.");
    const chosen = layers.filter(({ name }) => object === undefined || name.toLowerCase() === object.toLowerCase());
    if (chosen.length === 1) return collectionOf(featuresOf(database, chosen[0]), chosen[0].crs);
    const problem = object === undefined ? "several layers" : `no single layer ${show(object)}`;
    const names = showList(layers.map(({ name }) => name));
    throw invalidOption(message`It holds ${problem}. Set ${option("object")} to one of ${names}.`);
  });
}

async function withDatabase<T>(bytes: Uint8Array, read: (database: Database) => T): Promise<T> {
  const { default: initSqlJs } = await import("sql.js/dist/sql-wasm-inline.js");
  const sqlite = await initSqlJs().catch((cause) => {
    const problem = `A GeoPackage is read with WebAssembly, which did not start here (${messageOf(cause)}).`;
    throw new CartogramError("unsupported", problem, { cause });
  });
  return guarded("It is not a readable GeoPackage", () => {
    // SQLite would look for the log, so it gets a copy that says that there is none.
    const database = new sqlite.Database(new Uint8Array(bytes).fill(1, WRITE_MODE, WRITE_MODE + 2));
    try {
      return read(database);
    } finally {
      database.close();
    }
  });
}

/** Integers come as BigInt, so that none is rounded. */
function select(database: Database, query: string, ...parameters: string[]): SqlValue[][] {
  const exec = database.exec.bind(database) as (...args: unknown[]) => { values: SqlValue[][] }[];
  return exec(query, parameters, { useBigInt: true })[0]?.values ?? [];
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A view is a query, which may call functions that only GIS programs have, or never end. */
function stored(database: Database, table: string): string {
  const views = select(database, "SELECT 1 FROM sqlite_master WHERE type = 'view' AND name = ? COLLATE NOCASE", table);
  if (views.length > 0) throw fileError(`Its layer ${show(table)} is a view. Save it as a layer of its own.`);
  return quoted(table);
}

function layersOf(database: Database): Layer[] {
  if (select(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_contents'").length === 0)
    throw fileError("It is a SQLite database, but no GeoPackage. Convert it with: ogr2ogr -f GPKG map.gpkg FILE");
  if (select(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").length === 0) return [];
  const query = `SELECT table_name, column_name, organization, organization_coordsys_id, definition
    FROM ${stored(database, "gpkg_geometry_columns")} LEFT JOIN ${stored(database, "gpkg_spatial_ref_sys")} USING (srs_id)
    ORDER BY table_name`;
  return select(database, query).map((row) => {
    const [name, geometryColumn, authority, code, definition] = row.map((value) => String(value ?? ""));
    if (/^(EPSG|ESRI)$/i.test(authority))
      return { name, geometryColumn, crs: `urn:ogc:def:crs:${authority.toUpperCase()}::${code}` };
    // GDAL defines a missing crs as LOCAL_CS["Undefined SRS"].
    return { name, geometryColumn, crs: /^(\w+\[")?undefined/i.test(definition) ? undefined : definition };
  });
}

function featuresOf(database: Database, { name, geometryColumn }: Layer): Collection["features"] {
  const table = stored(database, name);
  checkLimit("features", Number(select(database, `SELECT count(*) FROM ${table}`)[0][0]));
  const fields = select(database, "SELECT name, upper(type) FROM pragma_table_info(?)", name)
    .map(([field, type]) => ({ name: String(field), type: String(type) }))
    .filter((field) => field.name.toLowerCase() !== geometryColumn.toLowerCase() && !field.type.startsWith("BLOB"));
  const columns = [geometryColumn, ...fields.map((field) => field.name)].map((column) => `${table}.${quoted(column)}`);
  const rows = select(database, `SELECT ${columns.join(", ")} FROM ${table} NOT INDEXED`);
  const values = fields.map(({ type }, i) =>
    propertyValues(
      rows.map((row) => row[i + 1]),
      type,
    ),
  );
  return rows.map(([blob], row) => ({
    type: "Feature",
    properties: Object.fromEntries(fields.map((field, i) => [field.name, values[i][row]])),
    geometry: blob === null ? null : geometryOf(blob),
  }));
}

function propertyValues(values: SqlValue[], type: string): unknown[] {
  // Ids too long for a double would be rounded into each other.
  const hasLong = values.some((value) => typeof value === "bigint" && !Number.isSafeInteger(Number(value)));
  const fromInteger = type === "BOOLEAN" ? Boolean : hasLong ? String : Number;
  return values.map((value) => {
    if (typeof value === "bigint") return fromInteger(value);
    return typeof value === "string" || Number.isFinite(value) ? value : null;
  });
}

/** Well-known binary, after a header of eight bytes and a box. */
function geometryOf(blob: SqlValue): Geometry | null {
  if (!ArrayBuffer.isView(blob) || !startsWith(blob, 0x47, 0x50)) throw new Error("a geometry lacks its header");
  const flags = blob[3];
  return flags & IS_EMPTY ? null : readWkb(blob.subarray(8 + 8 * ENVELOPE_LENGTHS[(flags >> 1) & 7]));
}
