/** A merged cell stands in all its rows and columns, but a workbook stores it only in the first. */

import { firstAtLeast } from "../../../geometry/rings.js";
import { type Cell, isNumber, type Table } from "../layout.js";

/** Indices from 0, with both ends. */
export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** Takes the table that was found in `sheet`. It comes first, since a title that filled its row would pass for a header. */
export function withMergedCells(table: Table, sheet: Cell[][], merged: Range[]): Table {
  const rows = [...table.rows];
  const repeatedCells = new Map<number, Set<number>>();
  for (const { top, left, bottom, right } of merged) {
    const first = firstAtLeast(table.rowNumbers, top + 1);
    if (table.rowNumbers[first] !== top + 1 || left >= table.columns.length) continue;
    // A note or a heading that runs across the table stays in its first column.
    const hasData = sheet[top].some((cell, column) => column !== left && isNumber(cell));
    const last = hasData ? Math.min(right, table.columns.length - 1) : left;
    for (let row = first; table.rowNumbers[row] <= bottom + 1; row++) {
      rows[row] = [...rows[row]].fill(sheet[top][left], left, last + 1);
      if (!isNumber(sheet[top][left])) continue;
      for (let column = row === first ? left + 1 : left; column <= last; column++) {
        repeatedCells.set(column, (repeatedCells.get(column) ?? new Set<number>()).add(table.rowNumbers[row]));
      }
    }
  }
  const columns = table.columns.map((_, column) => fullName(table, column, sheet, merged));
  return { ...table, columns, rows, ...(repeatedCells.size > 0 && { repeatedCells }) };
}

/** Columns of one name are told apart by the merged heading above each: "2020 women" and "2021 women". */
function fullName({ columns, rowNumbers }: Table, column: number, sheet: Cell[][], merged: Range[]): string {
  const name = columns[column];
  if (name === "" || columns.indexOf(name) === columns.lastIndexOf(name)) return name;
  const headerRow = sheet.slice(0, rowNumbers[0] - 1).findLastIndex((cells) => cells[column] !== "");
  const heading = merged.find(
    ({ left, right, bottom }) => bottom === headerRow - 1 && left <= column && column <= right,
  );
  return heading ? `${sheet[heading.top][heading.left]} ${name}`.trim() : name;
}
