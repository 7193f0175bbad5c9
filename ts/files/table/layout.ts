/** Finds the table among a sheet's rows: under a title, above notes, with a header or without. */

import { show } from "../../error.js";
import { looseKey } from "../../input/keys.js";
import { type DecimalMark, readNumber } from "../../input/numbers.js";
import { fileError } from "../error.js";

/** Text, unless the format tells numbers from text, as a workbook does. */
export type Cell = string | number;

export interface Table {
  columns: string[];
  /** Each as long as `columns`. */
  rows: Cell[][];
  /** Each row's number in the file, from 1. */
  rowNumbers: number[];
  /** The sheet or file that was read, where there was a choice. */
  sheet?: string;
  /** By column, the numbers of the rows whose cell only repeats a merged number. As a value, that counts once. */
  repeatedCells?: Map<number, Set<number>>;
  /** Of delimited text. */
  delimiter?: string;
  /** The decimal mark, if the caller or the format gives it. */
  decimal?: DecimalMark;
}

/** The header and the delimiter are judged by this many rows. */
export const SAMPLE = 200;

const isFilled = (cell: Cell | undefined): boolean => cell !== undefined && cell !== "";
const filled = (cells: Cell[]): number => cells.filter(isFilled).length;

/** NaN for a missing value, and `undefined` for other text. */
const numberIn = (cell: Cell = ""): number | undefined =>
  typeof cell === "number" ? cell : (readNumber(cell, ".") ?? readNumber(cell, ","));
export const isNumber = (cell: Cell): boolean => Number.isFinite(numberIn(cell));

/** The commonest width above 1, and how many rows have it. */
export function commonWidth(widths: number[]): [width: number, count: number] {
  const counts = new Map<number, number>();
  for (const width of widths) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
}

/** Eurostat packs its dimensions into the first cell: "unit,sex,geo\TIME_PERIOD". */
const isPacked = ([first, ...rest]: Cell[]): boolean => rest.length > 0 && /^[\w,]+\\\w+$/.test(String(first));

/** A header may take two rows, as years do under "Population". The upper one names what the lower leaves blank. */
function namesAt(rows: Cell[][], at: number): string[] {
  if (isPacked(rows[at])) return splitPackedCell(rows[at]).map((name) => name.split("\\")[0].trim());
  const above = at > 0 && filled(rows[at - 1]) > 1 ? rows[at - 1] : [];
  const own = rows[at].map((cell) =>
    String(cell)
      .trim()
      .replace(/\s*[\r\n]\s*/g, " "),
  );
  return own.map((name, i) => name || (own.includes(String(above[i])) ? "" : String(above[i] ?? "").trim()));
}

const splitPackedCell = ([first, ...rest]: Cell[]): string[] => [...String(first).split(","), ...rest.map(String)];

/** The first row that has all the names, or -1. */
export function rowWithNames(rows: Cell[][], wanted: string[]): number {
  const hasNames = rows.map((cells, at) => {
    const names = namesAt(rows, at).map(looseKey);
    const isOwn = isPacked(cells) || cells.some((cell) => wanted.map(looseKey).includes(looseKey(cell)));
    return isOwn && filled(names) > 1 && wanted.every((name) => names.includes(looseKey(name)));
  });
  // Of two such rows in succession, the first is a title that happens to have the names.
  return hasNames.findIndex((has, row) => has && !hasNames[row + 1]);
}

/** The first row that has about as many filled cells as most rows do. */
function firstFullRow(rows: Cell[][]): number {
  const [width] = commonWidth(rows.map(filled));
  const isFull = (cells: Cell[]): boolean => filled(cells) >= Math.max(Math.min(width, 2), width - 1);
  return rows.findIndex((cells) => isFull(cells) && !/^#\s/.test(String(cells[0])));
}

/**
 * Whether a row is data and not a header: it has numbers wherever the rows below do, and they are neither years nor
 * `leastRun` or more consecutive numbers, such as months.
 */
function isData(cells: Cell[], below: Cell[][], leastRun: number): boolean {
  const numeric = cells
    .filter((_, i) => 2 * below.filter((row) => isNumber(row[i])).length > below.length)
    .map(numberIn)
    .filter((number) => !Number.isNaN(number));
  const isYear = (number = 0): boolean => Number.isInteger(number) && number >= 1700 && number <= 2200;
  const isRun = numeric.length >= leastRun && numeric.every((number, i) => number === (numeric[0] as number) + i);
  return !numeric.includes(undefined) && !isRun && !numeric.every(isYear);
}

/** The row at which the table starts, and whether that is a header. */
function findStart(rows: Cell[][], wanted: string[]): [at: number, hasHeader: boolean] {
  const first = firstFullRow(rows);
  const named = rowWithNames(rows, wanted);
  if (first < 0) throw fileError("It has no rows.");
  const isDataAt = (at: number, leastRun = 3): boolean => isData(rows[at], rows.slice(first + 1), leastRun);
  const isPosition = (name: string): boolean => /^[1-9]\d*$/.test(name) && Number(name) <= rows[first].length;
  if (wanted.length > 0 && wanted.every(isPosition)) {
    const hasValues = rows[first].some((cell) => isFilled(cell) && numberIn(cell) !== undefined);
    return [first, !isDataAt(first, 2) && (named === first || !hasValues)];
  }
  // A year that is asked for may be a cell of a long table, and not a column's name.
  const isCell = named > first && wanted.every(isNumber) && isDataAt(named);
  return named >= 0 && !isCell ? [named, true] : [first, !isDataAt(first)];
}

/** `wanted` are columns that the caller will ask for, which help to tell the header from a title. */
export function findTable(sheet: Cell[][], wanted: string[], delimiter?: string, isHeaderQuoted = false): Table {
  const rowNumbers = sheet.flatMap((cells, index) => (cells.some(isFilled) ? [index + 1] : []));
  const lines = rowNumbers.map((number) => sheet[number - 1]);
  const [at, hasHeader] = findStart(lines.slice(0, SAMPLE), wanted);
  const start = at + Number(hasHeader);
  let columns = hasHeader ? namesAt(lines, at) : lines[at].map((_, i) => String(i + 1));
  // Files that were concatenated repeat the header.
  const isBody = (_: unknown, i: number): boolean =>
    i >= start && (!hasHeader || lines[i].some((cell, k) => cell !== (lines[at][k] ?? "")));
  const table: Table = { columns, rows: lines.filter(isBody), rowNumbers: rowNumbers.filter(isBody), delimiter };
  if (table.rows.length === 0) throw fileError(`It has no rows under its header, which is row ${rowNumbers[at]}.`);
  if (isPacked(lines[at])) {
    // A flag follows the number, as in "1560639 e", or the colon that stands for none.
    table.rows = table.rows.map((cells) =>
      splitPackedCell(cells).map((cell) => cell.replace(/^([\d.-]+|:) +[a-z@|]+$/i, "$1")),
    );
    table.decimal = ".";
  } else if (hasRowNames(table, isHeaderQuoted)) columns = ["row.names", ...columns];
  return withEvenRows({ ...table, columns });
}

/**
 * R's write.table gives the column of row names no heading, so each row has one cell more than the header. Unquoted
 * decimal commas do that too, so in a comma-separated file the header must also be quoted, as R does.
 */
function hasRowNames({ columns, rows, delimiter }: Table, isHeaderQuoted: boolean): boolean {
  if (!rows.every((cells) => cells.length === columns.length + 1) || !rows.some((cells) => isFilled(cells.at(-1))))
    return false;
  return delimiter !== "," || isHeaderQuoted;
}

/** Makes every row as long as the header. A longer row with numbers in it is an error, unless it is a footnote. */
function withEvenRows(table: Table): Table {
  const { columns, rows, rowNumbers, delimiter } = table;
  const lastWithNumbers = rows.findLastIndex((cells) => cells.length <= columns.length && cells.some(isNumber));
  rows.forEach((cells, row) => {
    if (cells.length === columns.length) return;
    const isNote =
      row > lastWithNumbers && lastWithNumbers >= 0 && /^(\W|notes?\b|sources?\b)|( .+){4}/i.test(String(cells[0]));
    if (filled(cells.slice(columns.length)) > 0 && !isNote && cells.some(isNumber)) {
      const problem = `Row ${rowNumbers[row]} has ${cells.length} cells under ${columns.length} columns`;
      throw fileError(`${problem}. Put quotes around any cell that holds ${show(delimiter)}.`);
    }
    rows[row] = columns.map((_, i) => (isNote && i > 0 ? "" : (cells[i] ?? "")));
  });
  return table;
}
