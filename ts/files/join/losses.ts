/** Accounts for the rows that found no feature. */

import { show, showList } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import { groupBy } from "../../group-by.js";
import { type Loss, suggester, unmatchedWarning } from "../../input/join.js";
import { type Message, message, setOption } from "../../message.js";
import type { Key, Warning } from "../../types.js";
import { notice, percent } from "../../warnings.js";
import type { Cell, Table } from "../table/layout.js";
import { type Pairing, placedRows } from "./pairing.js";
import { type Amounts, findTotals, TOTAL, totalOf } from "./totals.js";

/** Finding a near miss compares a key with every feature, so it is done only for this many of the largest losses. */
const MOST_NEAR_MISSES = 100;

export interface UnmatchedRow extends Loss {
  /** Its number in the file. */
  row: number;
  nearMiss?: Key;
  /** It adds up other rows, as "World" does, so its `share` is 0. */
  isTotal: boolean;
}

/** The rows of one frame, and a number for each row of the table. */
export interface FrameRows {
  rows: number[];
  numbers: Cell[];
}

export interface Losses {
  /** How many different keys found a feature. */
  matchedKeys: number;
  unmatchedRows: UnmatchedRow[];
  /** For each frame, the share of its total that found no feature. */
  shares: number[];
  warnings: Warning[];
}

interface Account {
  table: Table;
  pairing: Pairing;
  /** The rows that would be missed, if they found no feature. */
  rows: number[];
  /** None, for a table that only brings columns. */
  frames: FrameRows[];
  names: (string | undefined)[];
  sum?: boolean;
}

const positive = (cell: Cell): number => (typeof cell === "number" && cell > 0 && cell < Infinity ? cell : 0);

/** What each key holds in a frame. A row with no key stands by itself, under its index. */
function amountsIn({ rows, numbers }: FrameRows, { pairing, sum: isSummed }: Account): Amounts {
  const groups = groupBy(rows, (row) => pairing.rowKeys[row]?.toString() ?? row);
  const amountOf = (own: number[]): number => {
    if (own.length === 1) return positive(numbers[own[0]]);
    const amounts = own.map((row) => positive(numbers[row]));
    return !isSummed && amounts.every((amount) => amount === amounts[0]) ? amounts[0] : sum(amounts);
  };
  const byKey: Amounts = new Map();
  groups.forEach((own, key) => {
    byKey.set(key, amountOf(own));
  });
  return byKey;
}

/** The rows with something to lose that found no feature, by their keys. A row with no key is under its index. */
function lostRows({ table, pairing, frames, rows }: Account, placed: number[]): Map<string | number, number[]> {
  const isPlaced = new Uint8Array(table.rows.length);
  for (const row of placed) isPlaced[row] = 1;
  const columns = [...new Set(frames.map(({ numbers }) => numbers))];
  const isTotal = (cell: Cell): boolean => TOTAL.test(String(cell));
  const isLost = (row: number): boolean => {
    const key = pairing.rowKeys[row];
    if (key === undefined)
      return columns.some((numbers) => positive(numbers[row]) > 0) && !table.rows[row].some(isTotal);
    return !isTotal(key) && (columns.length === 0 || columns.some((numbers) => Number.isFinite(numbers[row])));
  };
  return groupBy(
    rows.filter((row) => !isPlaced[row] && isLost(row)),
    (row) => pairing.rowKeys[row]?.toString() ?? row,
  );
}

export function findLosses(account: Account): Losses {
  const { table, pairing, frames, names } = account;
  const { rowKeys, rowsOf, featureKeys } = pairing;
  const placed = placedRows(rowsOf);
  const placedKeys = [...new Set(placed.map((row) => String(rowKeys[row])))];
  const lost = lostRows(account, placed);
  const amounts = frames.map((frame) => amountsIn(frame, account));
  const totals = findTotals(amounts, placedKeys, [...lost.keys()]);
  const missed = [...lost.keys()].filter((key) => !totals.has(key));
  const wholes = amounts.map((own) => totalOf(own, placedKeys) + totalOf(own, missed));
  const sharesOf = (keys: (string | number)[]): number[] =>
    amounts.map((own, frame) => totalOf(own, keys) / wholes[frame] || 0);
  const costOf = (keys: (string | number)[]): string =>
    `${frames.length > 1 ? "up to " : ""}${percent(Math.max(...sharesOf(keys)))} of the total`;

  const keyed: UnmatchedRow[] = [];
  const keyless: { row: number; share: number }[] = [];
  for (const [label, [row]] of lost) {
    const key = rowKeys[row];
    const loss = { row: table.rowNumbers[row], share: Math.max(0, ...sharesOf([label])) };
    if (key !== undefined) keyed.push({ key, ...loss, name: names[row], isTotal: totals.has(label) });
    else if (!totals.has(label)) keyless.push(loss);
  }
  const places = keyed.filter(({ isTotal }) => !isTotal);
  const largest = [...places].sort(largerFirst).slice(0, MOST_NEAR_MISSES);
  const suggest = suggester(
    featureKeys.filter((_, feature) => !rowsOf[feature]),
    pairing.list,
  );
  for (const loss of largest) loss.nearMiss = suggest(loss.key);

  const problem =
    frames.length === 0
      ? "These rows match no feature"
      : `These values match no feature, and are ${costOf(missed.filter((key) => typeof key === "string"))}`;
  const warnings = [
    ...unmatchedWarning(
      problem,
      places,
      (key) => largest.find((loss) => loss.key === key)?.nearMiss,
      adviseMatch(largest),
    ),
    ...unmatchedWarning(
      "These rows look like totals or parts of others, and were left out",
      keyed.filter(({ isTotal }) => isTotal),
      () => undefined,
    ),
  ];
  if (keyless.length > 0) {
    const rows = showList(keyless.sort(largerFirst).map(({ row }) => row));
    const cost = costOf(missed.filter((key) => typeof key === "number"));
    warnings.push(
      notice("skipped-rows", `These rows have a value but no key, and were left out: ${rows}. They are ${cost}.`),
    );
  }
  const unmatchedRows = keyed.map((loss) => (loss.isTotal ? { ...loss, share: 0 } : loss));
  return { matchedKeys: placedKeys.length, unmatchedRows, shares: sharesOf(missed), warnings };
}

const largerFirst = (a: { share: number }, b: { share: number }): number => b.share - a.share;

function adviseMatch(largest: UnmatchedRow[]): Message {
  const { key, nearMiss } = largest.find((loss) => loss.nearMiss !== undefined) ?? {};
  if (key === undefined || nearMiss === undefined)
    return message` To give one to a feature, ${setOption("match", { KEY: "FEATURE" })}.`;
  return message` If ${show(key)} is ${show(nearMiss)}, ${setOption("match", { [key]: nearMiss })}.`;
}
