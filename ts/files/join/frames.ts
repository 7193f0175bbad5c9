/** Makes a joined table's rows into a value and some properties for each feature. */

import { CartogramError, show } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import type { Collection } from "../../geometry/rebuild.js";
import { TABLE_JOIN, type TableJoin } from "../../input/join.js";
import { asKey } from "../../input/keys.js";
import type { Key, Report } from "../../types.js";
import { fileError, type Listener } from "../error.js";
import { columnName, typedCells } from "../table/columns.js";
import type { Cell, Table } from "../table/layout.js";
import { doubtsAboutSums, repeatedKey } from "./repeats.js";

export interface JoinedFrame {
  /** Its column, or its time. */
  name: string;
  /** For each feature of the joined map. A cartogram of this array has the join and its warnings in its report. */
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

interface Joined extends TableJoin {
  table: Table;
  /** For each feature. */
  keys: (Key | undefined)[];
  valueColumns: number[];
  rowsOf: RowsOf;
}

/** Returns a function that makes one frame from a column, its cells read as `numbers`, and the frame's rows. */
export function frameMaker(
  joined: Joined,
  options: Listener & { sum?: boolean; equal?: boolean },
): (name: string, column: number, numbers: Cell[], rowsOf: RowsOf) => JoinedFrame {
  const { table, keys, valueColumns } = joined;
  const propertiesOf = propertyReader(joined, options.sum ?? false);
  return (name, column, cells, rowsOf) => {
    const numbers = cells as number[];
    const values = rowsOf.map((rows = [], feature) => {
      if (options.equal) return 1;
      const key = keys[feature] ?? feature;
      const faulty = rows.find((row) => typeof cells[row] === "string" || numbers[row] < 0);
      if (faulty !== undefined) {
        const place = `row ${table.rowNumbers[faulty]} has ${show(table.rows[faulty][column])}`;
        const problem = `In the column ${show(columnName(table, column))}, ${place}. Give a number, 0 or more, or leave it empty.`;
        throw new CartogramError("invalid-file", problem, { keys: [key] });
      }
      const other = rows.find((row) => !Object.is(numbers[row], numbers[rows[0]]));
      if (other !== undefined && !options.sum) throw repeatedKey(table, [rows[0], other], key, valueColumns);
      const known = rows.map((row) => numbers[row]).filter((number) => !Number.isNaN(number));
      return known.length === 0 ? null : options.sum ? sum(known) : known[0];
    });
    const groups = rowsOf.filter((rows) => rows !== undefined);
    const doubts = options.sum && !options.equal ? doubtsAboutSums(table, groups, numbers, valueColumns) : [];
    for (const doubt of doubts) options.onWarning?.(doubt);
    const join: TableJoin = { report: joined.report, warnings: [...joined.warnings, ...doubts] };
    Object.defineProperty(values, TABLE_JOIN, { value: join });
    return {
      name,
      values,
      addCells({ features, report }) {
        // If the cartogram dropped features, indices have shifted, so find each feature by its region's key.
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

/** Returns a function that makes a region's rows into properties: the cells on which they agree, and any sums. */
function propertyReader(
  { table, report, valueColumns, rowsOf }: Joined,
  isSummed: boolean,
): (rows: number[]) => object {
  let typed: Map<number, Cell | null>[] | undefined;
  return (rows) => {
    const matched = typed ? [] : rowsOf.flatMap((some) => some ?? []);
    typed ??= table.columns.map((_, column) => typedCells(table, column, matched));
    const entries = typed.flatMap((column, i) => {
      const name = table.columns[i];
      const cells = rows.map((row) => (name === report.tableKey ? table.rows[row][i] : column.get(row)));
      if (isSummed && valueColumns.includes(i)) return [[name, sum(cells.map((cell) => Number(cell)))]];
      return name && cells.every((cell) => cell === cells[0]) ? [[name, cells[0]]] : [];
    });
    return Object.fromEntries(entries);
  };
}
