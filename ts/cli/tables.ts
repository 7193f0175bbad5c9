/** Reads the tables of --data, joins them to the map, and says what came of it. */

import { CartogramError, show } from "../error.js";
import {
  type JoinedTables,
  joinTables,
  type NamedTable,
  readTable,
  type Table,
  type TableOptions,
} from "../files/index.js";
import { partsOfKey, splitName } from "../files/join/options.js";
import { isZip } from "../files/signatures.js";
import { findColumn } from "../files/table/columns.js";
import type { Collection } from "../geometry/rebuild.js";
import type { JoinReport, Warning } from "../types.js";
import { percent } from "../warnings.js";
import type { Command } from "./arguments.js";
import { EXIT, Failure } from "./failure.js";
import { readFile, splitObject } from "./inputs.js";
import { say, warn } from "./terminal.js";
import { wordError, wordWarning } from "./wording.js";

const CODE_LIST_NAMES = { "iso-3166": "ISO 3166 codes", "us-fips": "US codes", "country-names": "countries' names" };

export async function joinData(map: Collection, command: Command): Promise<JoinedTables> {
  const { flags, join } = command;
  const names = [...new Set(flags.data)];
  const tables: NamedTable[] = [];
  for (const name of names) tables.push({ name, table: await readData(name, names, command) });
  const warnings: Warning[] = [];
  let joined: JoinedTables;
  try {
    joined = joinTables(map, tables, { ...join, onWarning: (warning) => warnings.push(warning) });
  } catch (error) {
    if (!(error instanceof CartogramError)) throw error;
    // Among several tables, the join itself says which one it means.
    const file = names.length > 1 ? "" : `${names[0] === "-" ? "standard input" : names[0]}: `;
    throw new Failure(EXIT.input, `${file}${wordError(error)}`);
  }
  // Said before the solve, since they explain its errors about missing values.
  for (const { name, report } of flags.quiet ? [] : joined.tables)
    say(describeJoin(report, names.length > 1 ? name : undefined, joined.frames.length > 1));
  for (const warning of warnings) warn(wordWarning(warning));
  return joined;
}

function describeJoin(join: JoinReport, file: string | undefined, isSeries: boolean): string {
  const column = `the column ${show(join.tableKey)}${file ? ` of ${file}` : ""}`;
  const through = join.codeList ? ` through ${CODE_LIST_NAMES[join.codeList]}` : "";
  const counts = `${join.matchedKeys} of ${join.keys} keys, ${join.matchedFeatures} of ${join.features} features`;
  const lost = join.unmatchedShare
    ? `; ${isSeries ? "up to " : ""}${percent(join.unmatchedShare)} of the total found no feature`
    : "";
  return `joined ${column} to the map's ${show(join.mapKey)}${through}: ${counts}${lost}`;
}

/** Reads FILE or FILE#sheet. */
async function readData(name: string, allNames: string[], { flags, tables, join }: Command): Promise<Table> {
  const { path, object } = splitObject(name);
  const files = allNames.map((other) => ({ name: other }));
  const own = (columns: (string | string[] | undefined)[]): string[] =>
    columns.flat().flatMap((column) => {
      if (column === undefined) return [];
      const { meant, rest } = splitName(files, column);
      return meant.some((file) => file.name === name) ? [rest] : [];
    });
  const values = own([join.value]);
  const others = own([join.key, join.time, Object.keys(join.where ?? {})]);
  // With no values to go by, the columns for the picture help to find the sheet and the header.
  const shown = values.length === 0 || allNames.length > 1 ? own([join.properties, join.amounts]) : [];
  return readFile(path, async (bytes, { onWarning }) => {
    const sheet = object ?? (allNames.length === 1 || isZip(bytes) ? flags.sheet : undefined);
    const required = allNames.length === 1 ? values : [];
    const { table, warnings } = await readWithColumns(bytes, { ...tables, sheet }, required, [
      ...values,
      ...others,
      ...shown,
    ]);
    if (table.sheet !== undefined && !flags.quiet) say(`read the sheet ${show(table.sheet)} of ${path}`);
    for (const warning of warnings) onWarning?.(warning);
    return table;
  });
}

interface Reading {
  table: Table;
  warnings: Warning[];
}

/**
 * Reads a table so that it has as many of the `wanted` columns as it can. One that it lacks, because it is misspelt or
 * is another table's, must not hide the header that has the others.
 *
 * @param required Those of them without which a workbook's sheet is of no use.
 */
async function readWithColumns(
  bytes: Uint8Array,
  options: TableOptions,
  required: string[],
  wanted: string[],
): Promise<Reading> {
  const read = async (columns: string[]): Promise<Reading> => {
    const warnings: Warning[] = [];
    return {
      table: await readTable(bytes, { ...options, columns, onWarning: (warning) => warnings.push(warning) }),
      warnings,
    };
  };
  const has = ({ table }: Reading, name: string): boolean => findColumn(table, name) !== undefined;
  const tryToRead = async (columns: string[]): Promise<Reading | undefined> => {
    const reading = await read(columns).catch((error) => {
      if (!(error instanceof CartogramError)) throw error;
    });
    return reading && columns.every((name) => has(reading, name)) ? reading : undefined;
  };
  let best = await tryToRead(wanted);
  if (best) return best;
  const found: string[] = [];
  for (const name of new Set(wanted.flatMap((key) => [key, ...partsOfKey(key, () => false)]))) {
    const reading: Reading | undefined = best && has(best, name) ? best : await tryToRead([...found, name]);
    if (!reading && required.includes(name)) return read(required);
    if (!reading) continue;
    best = reading;
    found.push(name);
  }
  return best ?? read([]);
}
