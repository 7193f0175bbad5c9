/** Makes a joined table's rows into a value and some properties for each feature. */

import { show } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import type { Collection } from "../../geometry/rebuild.js";
import { asKey } from "../../input/keys.js";
import type { Key, Report } from "../../types.js";
import { fileError, type Listener } from "../error.js";
import { columnName, typedCells } from "../table/columns.js";
import type { Cell, Table } from "../table/layout.js";
import { doubtsAboutSums, repeatedKey } from "./repeats.js";

export interface JoinedFrame {
  /** Its column, or its time. */
  name: string;
  /** For each feature of the joined map. */
  values: (number | null)[];
  /** Adds each row's cells to its features in a cartogram of these values. A column replaces a property of its name. */
  addCells(result: Collection & { report?: Report }): void;
}

/** For each feature, its rows. */
export type RowsOf = (number[] | undefined)[];

export function splitByTime(table: Table, time: number, rowsOf: RowsOf): [moment: string, rowsOf: RowsOf][] {
  const frames = new Map<string, RowsOf>();
  const momentOf = (row: number): string => String(asKey(table.rows[row][time]) ?? "").trim();
  for (const row of rowsOf.flatMap((rows) => rows ?? []).sort((a, b) => a - b)) {
    if (!frames.has(momentOf(row))) frames.set(momentOf(row), new Array(rowsOf.length).fill(undefined));
  }
  rowsOf.forEach((rows = [], feature) => {
    for (const row of rows) {
      const frame = frames.get(momentOf(row)) as RowsOf;
      if (!frame[feature]?.push(row)) frame[feature] = [row];
    }
  });
  frames.delete("");
  if (frames.size === 0) throw fileError(`The column ${show(columnName(table, time))} is empty.`);
  // Years and ISO dates have an order. Month names and 31/12/2020 keep the file's.
  const isSortable = [...frames.keys()].every(
    (moment) => /^\D*\d+$|^\d{4}\D/.test(moment) && !/^\p{L}{3,}[ -]\d{4}$/u.test(moment),
  );
  return [...frames].sort(([a], [b]) => (isSortable ? a.localeCompare(b, "en", { numeric: true }) : 0));
}

interface Joined {
  table: Table;
  /** For each feature. */
  keys: (Key | undefined)[];
  keyName: string | null;
  valueColumns: number[];
  rowsOf: RowsOf;
}

/** Returns a function that makes the frame of a column, whose cells are `numbers`, from some of the joined rows. */
export function frameMaker(
  joined: Joined,
  options: Listener & { sum?: boolean },
): (name: string, column: number, numbers: Cell[], rowsOf: RowsOf) => JoinedFrame {
  const { table, keys, valueColumns } = joined;
  const propertiesOf = propertyReader(joined, options.sum ?? false);
  return (name, column, cells, rowsOf) => {
    const numbers = cells as number[];
    const values = rowsOf.map((rows = [], feature) => {
      const faulty = rows.find((row) => typeof cells[row] === "string" || numbers[row] < 0);
      if (faulty !== undefined) {
        const place = `row ${table.rowNumbers[faulty]} has ${show(table.rows[faulty][column])}`;
        throw fileError(
          `In the column ${show(columnName(table, column))}, ${place}. Give a number, 0 or more, or leave it empty.`,
        );
      }
      const other = rows.find((row) => !Object.is(numbers[row], numbers[rows[0]]));
      if (other !== undefined && !options.sum) throw repeatedKey(table, [rows[0], other], keys[feature], valueColumns);
      const known = rows.map((row) => numbers[row]).filter((number) => !Number.isNaN(number));
      return known.length === 0 ? null : options.sum ? sum(known) : known[0];
    });
    if (options.sum) {
      const groups = rowsOf.filter((rows) => rows !== undefined);
      for (const doubt of doubtsAboutSums(table, groups, numbers, valueColumns)) options.onWarning?.(doubt);
    }
    return {
      name,
      values,
      addCells({ features, report }) {
        // Where features were dropped, the rest are known by their regions' keys.
        const places = new Map(keys.map((key, index) => [key, index]));
        features.forEach((feature, index) => {
          const isWhole = features.length === keys.length;
          const place = isWhole ? index : places.get(report?.regions[report.regionOfFeature[index]]?.key ?? Number.NaN);
          const rows = rowsOf[place ?? -1];
          if (!rows) return;
          const value = table.columns[column] && { [table.columns[column]]: values[place as number] };
          feature.properties = { ...feature.properties, ...propertiesOf(rows), ...value };
        });
      },
    };
  };
}

/** Rows that are one region give it the cells on which they agree. Added up, they give it the sums of their values. */
function propertyReader(
  { table, keyName, valueColumns, rowsOf }: Joined,
  isSummed: boolean,
): (rows: number[]) => object {
  let typed: Map<number, Cell | null>[] | undefined;
  return (rows) => {
    const matched = typed ? [] : rowsOf.flatMap((some) => some ?? []);
    typed ??= table.columns.map((_, column) => typedCells(table, column, matched));
    const entries = typed.flatMap((column, i) => {
      const name = table.columns[i];
      const cells = rows.map((row) => (name === keyName ? table.rows[row][i] : column.get(row)));
      if (isSummed && valueColumns.includes(i)) return [[name, sum(cells.map((cell) => Number(cell)))]];
      return name && cells.every((cell) => cell === cells[0]) ? [[name, cells[0]]] : [];
    });
    return Object.fromEntries(entries);
  };
}
