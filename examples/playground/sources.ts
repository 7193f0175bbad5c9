/** Reads the files on hand, and offers their columns. */

import type { Warning } from "diffusion-cartogram";
import {
  isMap,
  listMaps,
  listSheets,
  type NamedFile,
  type NamedTable,
  numericColumns,
  readMap,
  readTable,
  type Table,
} from "diffusion-cartogram/files";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { propertyNames, propertyOf } from "../../ts/input/map.js";
import { isYear } from "../../ts/svg/units.js";
import { chosen, chosenFilters, element, offer, offerFilters, showControl } from "./controls.js";

/** The choice of values that gives every region the value 1. */
export const EQUAL = "(the same for each)";

export interface Files {
  map: NamedFile[];
  table?: Uint8Array;
  /** Tables that were dropped together with the first. */
  moreTables?: NamedFile[];
  /** The table was dropped on a sample, and its own map may follow. */
  awaitsMap?: boolean;
  /** Values for the controls, to be set once the files have been read and the controls have their choices. */
  settings?: Record<string, string>;
}

export interface Source {
  map: Collection;
  table?: Table;
  /** Their columns are offered as "FILE#column". */
  moreTables: NamedTable[];
  warnings: Warning[];
}

/** A table by itself is joined to the map on hand. A new map keeps only a table that was dropped before any map. */
export async function withDropped(before: Files, dropped: File[], isSample: boolean, object: string): Promise<Files> {
  const map: NamedFile[] = [];
  const tables: NamedFile[] = [];
  for (const file of dropped) {
    const named = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    (/\.(geo|topo)json$/i.test(file.name) || (await isMap(named)) ? map : tables).push(named);
  }
  // A Shapefile comes with notes, which are no table.
  const [table, ...moreTables] = tables.filter(
    ({ name }) => map.length === 0 || !/readme|version|\.(html?|xml|pdf)$/i.test(name),
  );
  if (map.length === 0)
    return {
      map: before.map,
      table: table.bytes,
      moreTables,
      awaitsMap: isSample || before.awaitsMap,
      settings: { object },
    };
  if (!table && before.awaitsMap) return { map, table: before.table, moreTables: before.moreTables };
  return { map, table: table?.bytes, moreTables };
}

export async function readSource(files: Files): Promise<Source> {
  const { map: mapFiles, table: tableFile, settings = {} } = files;
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning) => warnings.push(warning);
  const encoding = chosen("encoding");
  const objects = await listMaps(mapFiles);
  const sheets = tableFile ? await listSheets(tableFile) : [];
  offer("object", objects);
  offer("sheet", sheets, "the first with numbers");
  showControl("object", objects.length > 1);
  showControl("sheet", sheets.length > 1);
  if (settings.object) element("object").value = settings.object;
  const map = await readMap(mapFiles, {
    object: chosen("object"),
    [tableFile ? "defaultEncoding" : "encoding"]: encoding,
    onWarning,
  });
  const table =
    tableFile &&
    (await readTable(tableFile, { sheet: chosen("sheet"), decimal: chosen("decimal"), encoding, onWarning }));
  if (table?.sheet && !chosen("sheet"))
    element<HTMLSelectElement>("sheet").options[0].text = `the first with numbers: ${table.sheet}`;
  const moreTables: NamedTable[] = [];
  for (const { name, bytes } of files.moreTables ?? [])
    moreTables.push({ name, table: await readTable(bytes, { decimal: chosen("decimal"), encoding, onWarning }) });
  offerColumns(map, table, moreTables);
  for (const [id, value] of Object.entries(settings)) element(id).value = value;
  return { map, table, moreTables, warnings };
}

function offerColumns({ features }: Collection, table: Table | undefined, moreTables: NamedTable[]): void {
  const properties = propertyNames(features);
  const rows = features.map((feature) => properties.map((name) => String(propertyOf(feature, name) ?? "")));
  const data = table ?? { columns: properties, rows, rowNumbers: [] };
  const columns = table?.columns.filter(Boolean) ?? [];
  const mapKeys = [...new Set(["id", ...properties])];
  const ofOthers = (namesIn: (own: Table) => string[]): string[] =>
    moreTables.flatMap((other) =>
      namesIn(other.table)
        .filter(Boolean)
        .map((name) => `${other.name}#${name}`),
    );
  const moreColumns = ofOthers((own) => own.columns);
  const numeric = [...numericColumns(data), ...ofOthers(numericColumns)];
  const before = chosen("value");
  offer("value", [...numeric, EQUAL]);
  if (![...numeric, EQUAL].includes(before ?? ""))
    element("value").value = likelyValue(numericColumns(data)) ?? numeric[0] ?? EQUAL;
  offer("key", table ? [...columns, ...moreColumns] : mapKeys, table ? "the best match" : "each feature by itself");
  offer("mapKey", mapKeys, "the best match");
  offer("secondKey", columns, "no second column");
  offer("secondMapKey", mapKeys, "no second property");
  offer("time", columns, "no series");
  // As a property, a column has its file's name before it only if an earlier table has the same column.
  const asProperties = moreTables.flatMap((other, index) => {
    const taken = [...columns, ...moreTables.slice(0, index).flatMap((earlier) => earlier.table.columns)];
    return other.table.columns.filter(Boolean).map((name) => (taken.includes(name) ? `${other.name}#${name}` : name));
  });
  for (const id of ["color", "label"])
    offer(
      id,
      [...new Set([...columns, ...asProperties, ...properties])],
      id === "color" ? "neighbours differ" : "name",
    );
  offer("group", [...new Set([...columns, ...asProperties, ...properties])], "no groups");
  element("controls").classList.toggle("has-table", table !== undefined);
  if (!table) return;
  // A table of many years starts on its last.
  const year = columns.find((name) => /^(year|jahr|année|año|time_period)$/i.test(name));
  offerFilters(table, year && before === undefined ? { [year]: "" } : chosenFilters());
}

/** The column to show first: the population, or the last of several years, or else the first column that is no code or coordinate. */
function likelyValue(names: string[]): string | undefined {
  const isCode = (name: string): boolean => /id$|fips|code|^iso|^l(at|on)|year|rank/i.test(name);
  return (
    names.find((name) => /^(pop(ulation|_est)?|value)$/i.test(name)) ??
    names.findLast(isYear) ??
    names.find((name) => !isCode(name)) ??
    names[0]
  );
}
