/** Rows that share a key. */

import { CartogramError, show, showList } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import { type Message, message, option, setOption } from "../../message.js";
import type { OptionMention } from "../../types/message.js";
import type { Key, Warning } from "../../types.js";
import { notice } from "../../warnings.js";
import { columnName } from "../table/columns.js";
import { type Cell, isNumber, type Table } from "../table/layout.js";
import { TOTAL } from "./totals.js";

/** A year, or a date that starts or ends with one. */
const MOMENT = /^(1[5-9]|2[01])\d\d($|\D)|\D(1[5-9]|2[01])\d\d$/;

/** The column that best tells some rows apart: into the most kinds, by year if it can, or by the fewest categories. */
function tellingColumn(table: Table, rows: number[], valueColumns: number[]): number | undefined {
  const kinds = (column: number, among = table.rows.slice(0, 10_000)): number =>
    new Set(among.map((cells) => cells[column])).size;
  const group = rows.map((row) => table.rows[row]);
  const isTime = (column: number): boolean => group.every((cells) => MOMENT.test(String(cells[column])));
  const isCategory = (column: number): boolean =>
    !isNumber(group[0][column]) || 2 * kinds(column) <= table.rows.length || isTime(column);
  return [...table.columns.keys()]
    .filter((column) => !valueColumns.includes(column) && kinds(column, group) > 1 && isCategory(column))
    .sort((a, b) => kinds(b, group) - kinds(a, group) || Number(isTime(b)) - Number(isTime(a)) || kinds(a) - kinds(b))
    .at(0);
}

/** The rows of one region, of which two cannot both be its value. */
export interface Repeat {
  key: Key;
  rows: number[];
  pair: [number, number];
  /** The rows have different keys, and the option `match` brought them together. */
  isMerged: boolean;
  /** Several features have the key, and may be different places. */
  hasNamesakes: boolean;
}

/** The error for such rows. It advises only what suits the column in which they differ. */
export function repeatedKey(table: Table, repeat: Repeat, valueColumns: number[]): Error {
  const { key, rows, pair, isMerged, hasNamesakes } = repeat;
  const [first, second] = pair.map((row) => table.rowNumbers[row]);
  const problem = `Rows ${first} and ${second} ${isMerged ? `both go to ${show(key)}` : `have the key ${show(key)} and different values`}`;
  const refusal = (advice: Message, helpful: string): Error =>
    new CartogramError("invalid-file", message`${problem}. ${advice}.`, { keys: [key], option: helpful });
  const addUp = setOption("sum", true);
  if (isMerged) return refusal(message`To add them up, ${addUp}`, "sum");
  const column = tellingColumn(table, rows, valueColumns);
  const namesakes = `Several features have that key too, and no column says which row is whose`;
  if (column === undefined && hasNamesakes)
    return refusal(message`${namesakes}. If they are one place, ${addUp}. If not, the table needs a code`, "sum");
  if (column === undefined) return refusal(message`Keep one, or ${addUp} to add them up`, "sum");

  const name = columnName(table, column);
  const kinds = [...new Set(rows.map((row) => table.rows[row][column]))];
  const difference = `The column ${show(name)} tells them apart, with ${show(kinds[0])} and ${show(kinds[1])}`;
  const choose = (cell: Cell): OptionMention => setOption("where", { [name]: cell });
  const series = message`To make a series, ${setOption("time", name)}`;
  if (kinds.every((cell) => MOMENT.test(String(cell)))) {
    const latest = kinds.every(isNumber) ? Math.max(...kinds.map(Number)) : (kinds.at(-1) as Cell);
    const remedy = message`To choose a time, ${choose(latest)}. If the values count events, such as births, ${addUp} to add them up. ${series}`;
    return refusal(message`${difference}. ${remedy}`, "where");
  }
  const total = kinds.find((cell) => TOTAL.test(String(cell)));
  if (total !== undefined) return refusal(message`${difference}. To take their total, ${choose(total)}`, "where");
  if (hasNamesakes) {
    const remedy = message`If they are different places, ${choose(kinds[0])} and keep its features with ${option("filter")}, or join on a code. If they are one place, ${addUp}`;
    return refusal(
      message`${difference}, but no property of the map does, and several features have that key. ${remedy}`,
      "where",
    );
  }
  return refusal(
    message`${difference}. To choose rows, ${choose(kinds[0])}. To add them up, ${addUp}. ${series}`,
    "where",
  );
}

/** Rows that repeat a value may repeat a fact, such as a county's voters beside each candidate, or be several things. */
export function warnOfRepeats(repeats: { key: Key; value: number }[]): Warning[] {
  const keys = repeats.sort((a, b) => b.value - a.value).map(({ key }) => key);
  if (keys.length === 0) return [];
  const problem = `These keys have several rows with the same value, which was counted once: ${showList(keys)}`;
  return [notice("doubtful-number", message`${problem}. If each row counts, ${setOption("sum", true)}.`, keys)];
}

/** What may be wrong with adding up each of these groups of rows. */
export function doubtsAboutSums(
  table: Table,
  groups: number[][],
  numbers: number[],
  valueColumns: number[],
): Warning[] {
  const doubts: Message[] = [];
  const several = groups.filter((rows) => rows.length > 1);
  const totalIn = (rows: number[]): number | undefined => {
    const column = tellingColumn(table, rows, valueColumns) ?? -1;
    const half = sum(rows.map((row) => numbers[row] || 0)) / 2;
    const isHalf = (row: number): boolean => rows.length > 2 && half > 0 && Math.abs(numbers[row] / half - 1) < 1e-3;
    return rows.find((row) => TOTAL.test(String(table.rows[row][column])) || isHalf(row));
  };
  const totals = several.slice(0, 10).map(totalIn);
  if (totals.length > 0 && !totals.includes(undefined)) {
    const problem = `Row ${table.rowNumbers[totals[0] as number]} looks like the total of others with its key`;
    doubts.push(message`${problem}, which were then counted twice. Choose rows with ${option("where")}.`);
  }
  const isGap = (row: number): boolean => Number.isNaN(numbers[row]);
  const partial = several.filter((rows) => rows.some(isGap) && !rows.every(isGap));
  if (partial.length > 0) {
    const row = table.rowNumbers[partial[0].find(isGap) as number];
    doubts.push(
      `In ${partial.length} of the sums a row has no value, and counts for nothing. The first is row ${row}.`,
    );
  }
  return doubts.map((doubt) => notice("doubtful-number", doubt));
}
