/** Which rows of a table belong to which features. */

import { groupBy } from "../../group-by.js";
import type { CodeList } from "../../input/codes.js";
import { firstRowLike, type Match } from "../../input/match.js";
import type { Key, Warning } from "../../types.js";

/** For each feature, its rows. The features of one region have the same array. */
export type RowsOf = (number[] | undefined)[];

export interface Pairing {
  mapKey: string;
  tableKey: string;
  list?: CodeList;
  /** For each feature. Those that share their rows have the same key. */
  featureKeys: (Key | undefined)[];
  /** For each row of the table that takes part. */
  rowKeys: (Key | undefined)[];
  rowsOf: RowsOf;
  /** The features whose rows the user chose. */
  chosen: Set<number>;
  warnings: Warning[];
}

/** A match refers to a key by its first place among `rows`. This gives each feature all the rows with that key. */
export function rowsOfMatch(found: Match, rows: number[]): RowsOf {
  const places = groupBy(rows.keys(), (place) => firstRowLike(found.table, place));
  const groups = new Map([...places].map(([first, own]) => [first, own.map((place) => rows[place])]));
  return Array.from(found.rows, (first) => (first < 0 ? undefined : groups.get(first)));
}

/** The rows that found a feature, region by region. */
export function placedRows(rowsOf: RowsOf): number[] {
  const placed: number[] = [];
  for (const rows of new Set(rowsOf)) for (const row of rows ?? []) placed.push(row);
  return placed;
}

/** Whether most keys stand for several features, as a state's does on a map of counties. */
export function isCoarse(featureKeys: (Key | undefined)[]): boolean {
  const groups = [...groupBy(featureKeys, (key) => key).values()];
  return 2 * groups.filter((group) => group.length > 1).length > groups.length;
}
