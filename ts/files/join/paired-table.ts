/** One table of a join, with the options that are meant for it and its rows paired with the features. */

import { CartogramError, invalidOption, show } from "../../error.js";
import { type Message, message, option, partsOf, withFacts } from "../../message.js";
import { displayNames } from "../../names.js";
import type { MapFeature, Warning } from "../../types.js";
import { columnName, multiplied, numberColumn } from "../table/columns.js";
import type { Cell } from "../table/layout.js";
import { type RowFilter, selectRows } from "../table/select.js";
import { findRowNames, type RowNames } from "./compare-names.js";
import { rowsCalled, withGivenPairs } from "./given-pairs.js";
import {
  findPlaces,
  type JoinOptions,
  keysOfTables,
  mapKeysOfTables,
  type NamedTable,
  type Place,
  placeOf,
  placesOf,
} from "./options.js";
import { pairRows } from "./pair-rows.js";
import type { Pairing } from "./pairing.js";
import { checkFactor } from "./properties.js";

export interface PairedTable extends NamedTable {
  /** The rows that the option `where` keeps. */
  rows: number[];
  valueColumns: number[];
  time?: number;
  /** The columns of values and those that were multiplied, as numbers. */
  numbers: Map<number, Cell[]>;
  pairing: Pairing;
  isMapKeyGiven: boolean;
  rowNames: RowNames;
  /** What the map calls its features, whatever they were joined on. */
  featureNames: (string | undefined)[];
  /** Runs a step of this table's join. Among several tables, its errors and warnings say which one they are about. */
  run<T>(step: (warn: (warning: Warning) => void) => T): T;
}

function runner(prefix: string, onWarning: (warning: Warning) => void): PairedTable["run"] {
  if (prefix === "") return (step) => step(onWarning);
  const prefixed = (worded: Warning | CartogramError): Message => message`${prefix}${partsOf(worded)}`;
  return (step) => {
    try {
      return step((warning) => onWarning({ ...warning, ...withFacts(prefixed(warning), warning) }));
    } catch (error) {
      if (!(error instanceof CartogramError)) throw error;
      throw new CartogramError(error.code, prefixed(error), { keys: error.keys, option: error.option });
    }
  };
}

/** @param values The columns of values. */
export function pairTables(
  features: MapFeature[],
  tables: NamedTable[],
  values: Place[],
  options: JoinOptions,
  onWarning: (warning: Warning) => void,
): PairedTable[] {
  const { match = {}, sum } = options;
  const times = options.time === undefined ? [] : placesOf(tables, options.time, "time");
  const conditions = Object.entries(options.where ?? {}).flatMap(([name, wanted]) =>
    placesOf(tables, name, "where").map((place) => ({ ...place, wanted })),
  );
  const factors = Object.entries(options.multiply ?? {}).map(([name, factor]) => {
    checkFactor(name, factor);
    return { ...placeOf(tables, name, "multiply"), factor };
  });
  const amounts = (options.amounts ?? []).flatMap((name) => findPlaces(tables, name));
  const keys = keysOfTables(tables, options.key);
  const mapKeys = mapKeysOfTables(tables, options.mapKey);
  const featureNames = displayNames(features);
  const unused = new Set(Object.keys(match));

  const paired = tables.map((source): PairedTable => {
    const { name, table } = source;
    const own = <T extends Place>(places: T[]): T[] => places.filter((place) => place.source === source);
    const run = runner(tables.length > 1 ? `${name}: ` : "", onWarning);
    return run((warn) => {
      const where: RowFilter = Object.fromEntries(
        own(conditions).map(({ column, wanted }) => [columnName(table, column), wanted]),
      );
      const rows = selectRows(table, where, { onWarning: warn });
      const valueColumns = own(values).map(({ column }) => column);
      const time = own(times).at(0)?.column;
      const otherColumns = [...valueColumns, ...own([...factors, ...amounts]).map(({ column }) => column), time ?? -1];
      const request = { table, rows, otherColumns, key: keys.get(source), mapKey: mapKeys.get(source), match, sum };
      const found = pairRows(features, request);
      found.warnings.forEach(warn);
      const rowNames = findRowNames(found, featureNames, request);
      for (const from of unused) if (rowsCalled(found, rowNames.names, from).length > 0) unused.delete(from);
      const read = (column: number): Cell[] => numberColumn(table, column, { onWarning: warn });
      const numbers = new Map(own(factors).map(({ column, factor }) => [column, multiplied(read(column), factor)]));
      for (const column of valueColumns) if (!numbers.has(column)) numbers.set(column, read(column));
      const pairing = withGivenPairs(found, features, rowNames.names, match);
      const isMapKeyGiven = mapKeys.has(source);
      return { name, table, rows, valueColumns, time, numbers, pairing, isMapKeyGiven, rowNames, featureNames, run };
    });
  });
  for (const from of unused) {
    const columns = paired.map(({ pairing }) => show(pairing.tableKey)).join(" or ");
    throw invalidOption(
      message`${option("match")} has ${show(from)}, which no row has as its ${columns}. The table's key comes first, and then the map's.`,
      [from],
    );
  }
  return paired;
}
