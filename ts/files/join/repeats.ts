/** Rows that share a key. */

import { CartogramError, show } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import { type Message, message, option, setOption } from "../../message.js";
import type { Key, Warning } from "../../types.js";
import { notice } from "../../warnings.js";
import { columnName } from "../table/columns.js";
import { isNumber, type Table } from "../table/layout.js";

/** What a row that adds up others is called. */
export const TOTAL =
  /^\W*((grand |sub)?totals?|totale|totaal|sum|summe|(ins)?gesamt|zusammen|ensemble|razem|итого|всего|all|both sexes)(\W+(ages|races|general|général))?\W*$/i;

/** The column that best tells some rows apart. It prefers few different values, as a year or a category has. */
function tellingColumn(table: Table, rows: number[], valueColumns: number[]): number | undefined {
  const kinds = (column: number, among = table.rows.slice(0, 10_000)): number =>
    new Set(among.map((cells) => cells[column])).size;
  const group = rows.map((row) => table.rows[row]);
  const isCategory = (column: number): boolean => !isNumber(group[0][column]) || 2 * kinds(column) <= table.rows.length;
  return [...table.columns.keys()]
    .filter((column) => !valueColumns.includes(column) && kinds(column, group) > 1 && isCategory(column))
    .sort((a, b) => kinds(a) - kinds(b))
    .at(0);
}

export function repeatedKey(table: Table, pair: number[], key: Key, valueColumns: number[]): Error {
  const [first, second] = pair.map((row) => table.rowNumbers[row]);
  const problem = `Rows ${first} and ${second} have the key ${show(key)} and different values`;
  const column = tellingColumn(table, pair, valueColumns);
  const refusal = (advice: Message, helpful: string): Error =>
    new CartogramError("invalid-file", message`${problem}. ${advice}.`, { keys: [key], option: helpful });
  const addUp = setOption("sum", true);
  if (column === undefined) return refusal(message`Keep one, or ${addUp} to add them up`, "sum");
  const name = columnName(table, column);
  const [one, other] = pair.map((row) => table.rows[row][column]);
  const difference = `The column ${show(name)} tells them apart, with ${show(one)} and ${show(other)}`;
  const remedy = message`To choose rows, ${setOption("where", { [name]: one })}. To add them up, ${addUp}. To make a series, ${setOption("time", name)}`;
  return refusal(message`${difference}. ${remedy}`, "where");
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
