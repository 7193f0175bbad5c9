/** Joins a table to a map. */

import { invalidOption, showList } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { joinBy, unmatchedWarning } from "../../input/join.js";
import { asCollection } from "../../input/map.js";
import { firstRowLike } from "../../input/match.js";
import { message, option } from "../../message.js";
import type { JoinReport } from "../../types/join.js";
import type { Key, Warning } from "../../types.js";
import { notice } from "../../warnings.js";
import type { Listener } from "../error.js";
import { columnIndex, columnName, numberColumn, type RowFilter, selectRows } from "../table/columns.js";
import type { Table } from "../table/layout.js";
import { chooseKeys, type KeyOptions } from "./choose-keys.js";
import { findFeatures } from "./exclude.js";
import { frameMaker, type JoinedFrame, splitByTime } from "./frames.js";
import { TOTAL } from "./repeats.js";

/** Finding a near miss compares a key with every feature, so it is done only for this many rows. */
const MOST_NEAR_MISSES = 100;

export interface JoinOptions extends KeyOptions, Listener {
  /** The column of values, or several for a series. */
  value?: string | string[];
  /** In place of `value`: every region has the value 1, and the table only brings its columns. */
  equal?: boolean;
  /** A column that makes a series, with a frame for each of its values. */
  time?: string;
  where?: RowFilter;
  /** Adds up the rows that share a key. */
  sum?: boolean;
  /** Ids, names or codes of features to leave out. */
  exclude?: Key | Key[];
}

export interface JoinedTable {
  /** Without the excluded features. */
  map: Collection;
  /** Pass this to `cartogram` as the option `key`, so that features that share a row are one region. */
  key: (feature: unknown, index: number) => Key | undefined;
  frames: JoinedFrame[];
  report: JoinReport;
  /** Rows with a value that found no feature, by their number in the file. Totals and notes are not among them. */
  unmatchedRows: { key: Key; row: number; nearMiss?: Key }[];
  /** The indices in `map` of the features that found no row. */
  unmatchedFeatures: number[];
}

export function joinTable(input: Collection, table: Table, options: JoinOptions): JoinedTable {
  const whole = asCollection(input);
  const valueColumns = [options?.value ?? []].flat().map((name) => columnIndex(table, name));
  const time = options?.time === undefined ? undefined : columnIndex(table, options.time);
  if (options?.equal && valueColumns.length > 0)
    throw invalidOption(message`Set ${option("value")} or ${option("equal")}, not both.`);
  if (valueColumns.length === 0 && !options?.equal)
    throw invalidOption(message`Set ${option("value")} to one of ${showList(table.columns)}.`);
  if (time !== undefined && valueColumns.length > 1)
    throw invalidOption(message`With ${option("time")}, give ${option("value")} only one column.`);
  const selected = selectRows(table, options.where);
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  const choice = chooseKeys(whole.features, table, selected, [...valueColumns, time ?? -1], options);
  const found = choice.best;
  choice.warnings.forEach(onWarning);
  const join = joinBy(found, options.mapKey === undefined && found.map.name !== "id", "mapKey");
  const numbers = valueColumns.map((column) => numberColumn(table, column, { onWarning }));

  // The match refers to a key by the position of its first row in `selected`. This gives all the rows of each key.
  const groups = new Map<number, number[]>();
  selected.forEach((row, place) => {
    const first = firstRowLike(found.table, place);
    if (!groups.get(first)?.push(row)) groups.set(first, [row]);
  });
  const excluded = findFeatures(whole.features, options.exclude ?? [], [found.map]);
  const kept = [...whole.features.keys()].filter((index) => !excluded.has(index));
  const keys = kept.map((index) => join.keys[index]);
  const rowsOf = kept.map((index) => (join.rows[index] < 0 ? undefined : groups.get(join.rows[index])));

  const hasValue = (row: number): boolean => options.equal || numbers.some((column) => Number.isFinite(column[row]));
  const isLost = (row: number): boolean => hasValue(row) && !table.rows[row].some((cell) => TOTAL.test(String(cell)));
  const unmatchedRows = join.unmatched
    .map((place) => ({ key: found.table.keys[place] as Key, rows: groups.get(place) as number[] }))
    .filter(({ key, rows }) => rows.some(hasValue) && !TOTAL.test(String(key)))
    .map(({ key, rows }, i) => ({
      key,
      row: table.rowNumbers[rows[0]],
      nearMiss: i < MOST_NEAR_MISSES ? join.nearMiss(key) : undefined,
    }));
  const keyless = (groups.get(-1) ?? []).filter(
    (row) => isLost(row) && numbers.some((column) => Number(column[row]) > 0),
  );
  const lostKeys = unmatchedRows.map(({ key }) => key);
  for (const warning of [...join.warnings, ...unmatchedWarning(lostKeys, join.nearMiss)]) onWarning(warning);
  if (keyless.length > 0) {
    const rows = showList(keyless.map((row) => table.rowNumbers[row]));
    onWarning(notice("skipped-rows", `These rows have a value but no key, and were left out: ${rows}.`));
  }

  const unmatchedFeatures = [...rowsOf.keys()].filter((index) => !rowsOf[index]);
  const report = {
    ...join.report,
    keys: join.report.matchedKeys + unmatchedRows.length,
    features: kept.length,
    matchedFeatures: kept.length - unmatchedFeatures.length,
  };
  const makeFrame = frameMaker({ table, keys, valueColumns, rowsOf, report, warnings }, options);
  const frames =
    time !== undefined
      ? splitByTime(table, time, rowsOf).map(([moment, rows]) => makeFrame(moment, valueColumns[0], numbers[0], rows))
      : options.equal
        ? [makeFrame("", -1, [], rowsOf)]
        : valueColumns.map((column, i) => makeFrame(columnName(table, column), column, numbers[i], rowsOf));
  return {
    map: { ...whole, features: kept.map((index) => whole.features[index]) },
    key: (_, index) => keys[index],
    frames,
    report,
    unmatchedRows,
    unmatchedFeatures,
  };
}
