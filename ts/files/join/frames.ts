/** Splits a table's rows into frames, and gives each feature its value in them. */

import { CartogramError, show, showList } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import type { Collection } from "../../geometry/rebuild.js";
import { groupBy } from "../../group-by.js";
import { asKey } from "../../input/keys.js";
import { isWords } from "../../names.js";
import type { Key, Report } from "../../types.js";
import { notice } from "../../warnings.js";
import { fileError } from "../error.js";
import { columnName } from "../table/columns.js";
import type { PairedTable } from "./paired-table.js";
import { isCoarse, placedRows, type RowsOf } from "./pairing.js";
import { doubtsAboutSums, repeatedKey, warnOfRepeats } from "./repeats.js";

export interface JoinedFrame {
  /** Its column, or its time. */
  name: string;
  /** For each feature of the joined map. A cartogram of this array has the join and its warnings in its report. */
  values: (number | null)[];
  /** Adds each row's cells to its features in a cartogram of these values. A column replaces a property of its name. */
  addCells(result: Collection & { report?: Report }): void;
}

export const momentOf = ({ table, time }: PairedTable, row: number): string =>
  String(asKey(table.rows[row][time ?? -1]) ?? "").trim();

/** The features' rows at each time, in order. */
export function splitByTime(source: PairedTable, rowsOf: RowsOf): Map<string, RowsOf> {
  const { table, time = -1 } = source;
  const frames = new Map<string, RowsOf>();
  const owners = groupBy(rowsOf.keys(), (feature) => rowsOf[feature]);
  const moments = table.rows.map((_, row) => momentOf(source, row));
  const byMoment = groupBy(new Uint32Array(placedRows(rowsOf)).sort(), (row) => moments[row]);
  for (const moment of byMoment.keys()) frames.set(moment, new Array(rowsOf.length).fill(undefined));
  for (const [rows, features] of owners) {
    for (const row of rows) {
      const frame = frames.get(moments[row]) as RowsOf;
      // The features of a region share one list of rows.
      if (frame[features[0]]?.push(row)) continue;
      const own = [row];
      for (const feature of features) frame[feature] = own;
    }
  }
  frames.delete("");
  source.run((warn) => {
    const name = show(columnName(table, time));
    if (frames.size === 0) throw fileError(`The column ${name} is empty.`);
    const undated = byMoment.get("")?.map((row) => table.rowNumbers[row]);
    if (undated) warn(notice("skipped-rows", `These rows have no ${name}, and were left out: ${showList(undated)}.`));
  });
  // Years and ISO dates have an order. Month names and 31/12/2020 keep the file's.
  const isSortable = [...frames.keys()].every(
    (moment) => /^\D*\d+$|^\d{4}\D/.test(moment) && !/^\p{L}{3,}[ -]\d{4}$/u.test(moment),
  );
  return new Map([...frames].sort(([a], [b]) => (isSortable ? a.localeCompare(b, "en", { numeric: true }) : 0)));
}

/** Each feature's value in a column, from its rows in one frame. `keys` are the features' keys. */
export function readValues(
  source: PairedTable,
  column: number,
  rowsOf: RowsOf,
  keys: (Key | undefined)[],
  isSummed = false,
): (number | null)[] {
  const { table, valueColumns, pairing } = source;
  const numbers = source.numbers.get(column) as number[];
  const owners = groupBy(rowsOf.keys(), (feature) => rowsOf[feature]);
  const values = new Array<number | null>(rowsOf.length).fill(null);
  const repeats: { key: Key; value: number }[] = [];
  return source.run((warn) => {
    for (const [rows, features] of owners) {
      const [first] = rows;
      const key = keys[features[0]] ?? features[0];
      const faulty = rows.find((row) => typeof numbers[row] === "string" || numbers[row] < 0);
      if (faulty !== undefined) {
        const place = `row ${table.rowNumbers[faulty]} has ${show(table.rows[faulty][column])}`;
        const problem = `In the column ${show(columnName(table, column))}, ${place}. Give a number, 0 or more, or leave it empty.`;
        throw new CartogramError("invalid-file", problem, { keys: [key] });
      }
      const merged = rows.find((row) => String(pairing.rowKeys[row]) !== String(pairing.rowKeys[first]));
      const other = merged ?? rows.find((row) => !Object.is(numbers[row], numbers[first]));
      if (other !== undefined && !isSummed) {
        const hasNamesakes = features.length > 1 && isWords(key) && !isCoarse(keys);
        const isMerged = merged !== undefined;
        throw repeatedKey(table, { key, rows, pair: [first, other], isMerged, hasNamesakes }, valueColumns);
      }
      const known = rows.map((row) => numbers[row]).filter((number) => !Number.isNaN(number));
      if (known.length === 0) continue;
      if (!isSummed && known.length > 1 && known[0] > 0) repeats.push({ key, value: known[0] });
      for (const feature of features) values[feature] = isSummed ? sum(known) : known[0];
    }
    const doubts = isSummed
      ? doubtsAboutSums(table, [...owners.keys()], numbers, valueColumns)
      : warnOfRepeats(repeats);
    doubts.forEach(warn);
    return values;
  });
}
