/** Joins a table to a map. */

import { show, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { joiner } from "../input/join.js";
import { readNumber } from "../input/numbers.js";
import type { Key, MapFeature } from "../types.js";
import { FileError } from "./error.js";
import { columnIndex, markOf, numberColumn, type Table } from "./table.js";

export interface JoinRequest {
  /** The table's key column. By default the one that matches most features. */
  key?: string;
  /** The map's key property. By default the library finds it. */
  mapKey?: string;
  values: string[];
  /** A column that says which frame a row belongs to. */
  time?: string;
}

export interface Frame {
  name: string;
  values: Map<Key, number | string>;
  /** For each feature, its row's cells. */
  cells: Record<string, unknown>[];
}

export function joinTable(
  map: Collection,
  table: Table,
  request: JoinRequest,
  warn: (message: string) => void,
): { frames: Frame[]; keys: (Key | undefined)[] } {
  const valueColumns = request.values.map((name) => columnIndex(table, name));
  const time = request.time === undefined ? undefined : columnIndex(table, request.time);
  const keyColumn =
    request.key === undefined
      ? guessKey(map.features, table, request.mapKey, valueColumns)
      : columnIndex(table, request.key);
  const tableKeys = keysIn(table, keyColumn);
  const { keys, rows } = joiner(map.features, request.mapKey)(tableKeys);
  const typed = table.columns.map((_, column) => typedColumn(table, column, column === keyColumn));
  const times =
    time === undefined ? [""] : keysIn(table, time).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));

  const frames = valueColumns.flatMap((column) => {
    const numbers = numberColumn(table, column, warn);
    const keyless = table.rowNumbers.filter((_, row) => !table.rows[row][keyColumn] && Number(numbers[row]) > 0);
    if (keyless.length > 0) warn(`These rows have a value but no key, and were left out: ${showList(keyless)}.`);
    return times.map((moment): Frame => {
      const byKey = new Map<string, number>();
      table.rows.forEach((cells, row) => {
        const key = cells[keyColumn];
        if (!key || (time !== undefined && cells[time] !== moment)) return;
        const earlier = byKey.get(key) ?? row;
        if (!Object.is(numbers[earlier], numbers[row])) {
          const problem = `Rows ${table.rowNumbers[earlier]} and ${table.rowNumbers[row]} have the key ${show(key)} and different values`;
          throw new FileError(`${problem}. Keep one, or name the column that tells them apart with --time.`);
        }
        byKey.set(key, earlier);
      });
      const cellsOf = (row?: number): Record<string, unknown> =>
        row === undefined
          ? {}
          : Object.fromEntries(table.columns.map((name, i) => [name, typed[i][row]]).filter(([name]) => name));
      return {
        name: moment || table.columns[column],
        values: new Map([...byKey].map(([key, row]) => [key, numbers[row]])),
        cells: Array.from(rows, (row) => cellsOf(byKey.get(tableKeys[row]))),
      };
    });
  });
  return { frames, keys };
}

const keysIn = (table: Table, column: number): string[] =>
  [...new Set(table.rows.map((cells) => cells[column]))].filter(Boolean);

function guessKey(features: MapFeature[], table: Table, mapKey: string | undefined, valueColumns: number[]): number {
  const scores = table.columns.map((_, column) => {
    try {
      return valueColumns.includes(column) ? 0 : joiner(features, mapKey)(keysIn(table, column)).report.matchedKeys;
    } catch {
      // A column that cannot be joined is not the key.
      return 0;
    }
  });
  const best = Math.max(...scores);
  if (best === 0)
    throw new FileError(
      `No column matches the map's ids or properties. Name one of ${showList(table.columns)} with --key.`,
    );
  return scores.indexOf(best);
}

/** Numbers where the whole column is unmistakably numeric. Keys and codes such as "01" stay text. */
function typedColumn(table: Table, column: number, isKey: boolean): unknown[] {
  const texts = table.rows.map((cells) => cells[column]);
  const { mark, doubtful } = markOf(table, column);
  const numbers = texts.map((text) => readNumber(text, mark));
  const isUnsure = doubtful !== undefined && (table.delimiter !== "," || doubtful.includes(","));
  if (isKey || isUnsure || numbers.includes(undefined) || texts.some((text) => /^0\d|^\d{16}/.test(text))) return texts;
  return numbers.map((number) => (Number.isFinite(number) ? number : null));
}

/** Adds the table's cells to the properties. A column replaces a property of its name. */
export function addCells(features: MapFeature[], { cells }: Frame): void {
  features.forEach((feature, index) => {
    feature.properties = { ...feature.properties, ...cells[index] };
  });
}
