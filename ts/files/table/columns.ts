/** Finds a table's columns, and reads their numbers. */

import { show, showList } from "../../error.js";
import { looseKey, nearMisses } from "../../input/keys.js";
import { type DecimalMark, type Evidence, readNumber, weighMarks } from "../../input/numbers.js";
import { message, setOption } from "../../message.js";
import { notice } from "../../warnings.js";
import { fileError, type Listener } from "../error.js";
import { type Cell, isNumber, type Table } from "./layout.js";

export const cellsOfColumn = ({ rows }: Table, column: number): Cell[] => rows.map((cells) => cells[column]);

export const columnName = ({ columns }: Table, column: number): string => columns[column] || String(column + 1);

export function findColumn(table: Table, name: string): number | undefined {
  const all = (spell: (text: string) => string): number[] =>
    table.columns.flatMap((_, i) => (spell(columnName(table, i)) === spell(name) ? [i] : []));
  const found = all(String).length > 0 ? all(String) : all(looseKey);
  if (found.length > 1) throw fileError(`Several columns are called ${show(name)}. Rename all but one.`);
  return found.at(0);
}

export function columnIndex(table: Table, name: string): number {
  const index = findColumn(table, name);
  if (index !== undefined) return index;
  const names = table.columns.filter(Boolean);
  // The World Bank's DataBank calls a year "2016 [YR2016]".
  const near = names.find((other) => looseKey(other).includes(looseKey(name))) ?? nearMisses(names)(name);
  const hint = near === undefined ? "" : ` (is it ${show(near)}?)`;
  const last = names.length > 10 ? `, up to ${show(names.at(-1))}` : "";
  throw fileError(`There is no column ${show(name)}${hint}. The columns are ${showList(names)}${last}.`);
}

/** The columns that hold more numbers than text. */
export function numericColumns(table: Table): string[] {
  return table.columns.filter((name, column) => {
    const cells = cellsOfColumn(table, column).filter((cell) => !Number.isNaN(readNumber(String(cell), ".")));
    return name !== "" && 2 * cells.filter(isNumber).length > cells.length;
  });
}

const evidence = new WeakMap<Table, Evidence[]>();

function evidenceOf(table: Table, column: number): Evidence {
  const known = evidence.get(table) ?? [];
  evidence.set(table, known);
  known[column] ??= weighMarks(cellsOfColumn(table, column).filter((cell) => typeof cell === "string"));
  return known[column];
}

/**
 * The decimal mark of a column, from the column itself or else from the rest of the table.
 * If neither shows it, `doubtful` is a cell whose value depends on it.
 */
export function markOf(table: Table, column: number): { mark: DecimalMark; doubtful?: string } {
  if (table.decimal) return { mark: table.decimal };
  const own = evidenceOf(table, column);
  if (own.mark || !own.doubtful) return { mark: own.mark ?? "." };
  const others = new Set(table.columns.map((_, other) => evidenceOf(table, other).mark).filter(Boolean));
  const [mark] = others;
  return mark && others.size === 1 ? { mark } : { mark: ".", doubtful: own.doubtful };
}

/** Whether to refuse a doubtful number. In a comma-separated file, a point is nearly always the decimal mark. */
const needsAsking = (table: Table, doubtful: string): boolean => table.delimiter !== "," || doubtful.includes(",");

const cellAsNumber = (cell: Cell, mark: DecimalMark): Cell =>
  typeof cell === "number" ? cell : (readNumber(cell, mark) ?? cell);

/** NaN where missing, and the text itself where it is no number. */
export function numberColumn(table: Table, column: number, { onWarning }: Listener = {}): Cell[] {
  const { mark, doubtful } = markOf(table, column);
  const cells = cellsOfColumn(table, column);
  if (doubtful) {
    const readings = `${readNumber(doubtful, ".")} or ${readNumber(doubtful, ",")}`;
    const problem = `In the column ${show(columnName(table, column))}, row ${table.rowNumbers[cells.indexOf(doubtful)]} has ${show(doubtful)}, which may be ${readings}`;
    if (needsAsking(table, doubtful))
      throw fileError(message`${problem}. To say which mark is the decimal one, ${setOption("decimal", ".", ",")}.`);
    onWarning?.(
      notice(
        "doubtful-number",
        message`${problem}. It was read with a decimal point; if that is wrong, ${setOption("decimal", ",")}.`,
      ),
    );
  }
  const repeated = table.repeatedCells?.get(column);
  return cells.map((cell, row) => (repeated?.has(table.rowNumbers[row]) ? Number.NaN : cellAsNumber(cell, mark)));
}

/** Rounded to the digits that a number can hold, so that 0.07 times 100 is 7. Text stays as it is. */
export const multiplied = (cells: Cell[], factor: number): Cell[] =>
  cells.map((cell) => (typeof cell === "number" ? Number((cell * factor).toPrecision(15)) : cell));

/** A column's cells in some rows: numbers if all are unmistakably that. Codes such as "01" stay text. */
export function typedCells(table: Table, column: number, rows: number[]): Map<number, Cell | null> {
  const cells = rows.map((row) => table.rows[row][column]);
  const { mark, doubtful } = markOf(table, column);
  const numbers = cells.map((cell) => cellAsNumber(cell, mark));
  const isText =
    (doubtful !== undefined && needsAsking(table, doubtful)) ||
    numbers.some((number) => typeof number === "string") ||
    cells.some((cell) => typeof cell === "string" && /^0\d|^\d{16}/.test(cell));
  return new Map(rows.map((row, i) => [row, isText ? cells[i] : Number.isFinite(numbers[i]) ? numbers[i] : null]));
}
