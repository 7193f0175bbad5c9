/** Reads delimited text as spreadsheets and people save it. */

import { dsvFormat } from "d3-dsv";
import { show, showList } from "../error.js";
import { looseKey } from "../input/join.js";
import { type DecimalMark, readNumber, weighMarks } from "../input/numbers.js";
import { FileError } from "./error.js";
import { decodeText, startsWith } from "./text.js";

const DELIMITERS = ["\t", ";", ",", "|"];
/** The header and the delimiter are judged by this many rows. */
const SAMPLE = 200;

export interface TableFormat {
  encoding?: string;
  delimiter?: string;
  decimal?: DecimalMark;
}

export interface Table {
  columns: string[];
  /** Trimmed, and as long as `columns`. */
  rows: string[][];
  /** Each row's number in the file, from 1. */
  rowNumbers: number[];
  delimiter: string;
  decimal?: DecimalMark;
}

/** Also undoes ="01", by which spreadsheets are made to keep leading zeros. */
const clean = (cell: string): string =>
  cell
    .replace(/[\u200b\ufeff]/g, "")
    .trim()
    .replace(/^=?"([^"]*)"$/, "$1");
const filled = (cells: string[]): number => cells.filter(Boolean).length;

/** `expected` are columns that the caller will ask for, which help to tell the header from a title. */
export function readTable(bytes: Uint8Array, format: TableFormat = {}, expected: string[] = []): Table {
  if (startsWith(bytes, 0x50, 0x4b, 3, 4) || startsWith(bytes, 0xd0, 0xcf)) {
    throw new FileError("It is a workbook or an archive. Save the sheet as CSV.");
  }
  const whole = decodeText(bytes, format.encoding);
  const declared = /^"?sep=(.)"?\n/i.exec(whole);
  const text = declared ? whole.slice(declared[0].length - 1) : whole;
  const delimiter = format.delimiter ?? declared?.[1] ?? detectDelimiter(text);
  const lines = parse(text, delimiter)
    .map((cells, index) => ({ cells, number: index + 1 }))
    .filter(({ cells }) => filled(cells) > 0);
  const at = findHeader(
    lines.slice(0, SAMPLE).map(({ cells }) => cells),
    expected,
  );
  if (at < 0 || at === lines.length - 1) throw new FileError("It has no rows under a header.");
  const columns = lines[at].cells;
  const body = lines.slice(at + 1).filter(({ cells }) => cells.some((cell, i) => cell !== (columns[i] ?? "")));
  const overlong = body.find(({ cells }) => filled(cells.slice(columns.length)) > 0);
  if (overlong) {
    const problem = `Row ${overlong.number} has ${overlong.cells.length} cells under ${columns.length} columns`;
    throw new FileError(`${problem}. Put quotes around any cell that holds ${show(delimiter)}.`);
  }
  const rows = body.map(({ cells }) => columns.map((_, i) => cells[i] ?? ""));
  return { columns, rows, rowNumbers: body.map(({ number }) => number), delimiter, decimal: format.decimal };
}

function parse(text: string, delimiter: string): string[][] {
  // A space before an opening quote would make the quote part of the cell.
  const tidy = text.replaceAll(`${delimiter} "`, (match, at: number) =>
    opensCell(text, at) ? `${delimiter}"` : match,
  );
  return dsvFormat(delimiter).parseRows(tidy, (cells) => cells.map(clean));
}

const opensCell = (text: string, at: number): boolean =>
  text.slice(text.lastIndexOf("\n", at) + 1, at).split('"').length % 2 === 1;

/** The commonest length above 1, and how many rows have it. */
function commonWidth(widths: number[]): [width: number, count: number] {
  const counts = new Map<number, number>();
  for (const width of widths) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
}

/** The one that splits the most rows alike. A decimal comma splits all but the header. */
function detectDelimiter(text: string): string {
  const sample = text.split("\n", SAMPLE).join("\n");
  const counts = DELIMITERS.map((delimiter) => commonWidth(parse(sample, delimiter).map((cells) => cells.length))[1]);
  const most = Math.max(...counts);
  // Commas also turn up in titles and notes, so they must win clearly.
  return DELIMITERS.find((_, i) => counts[i] > Math.max(1, 0.6 * most)) ?? ",";
}

function findHeader(rows: string[][], expected: string[]): number {
  const wanted = expected.map(looseKey);
  const hasNames = rows.map((cells) => filled(cells) > 1 && wanted.every((name) => cells.map(looseKey).includes(name)));
  // A title may happen to have them too.
  const named = hasNames.findIndex((has, row) => has && !hasNames[row + 1]);
  if (wanted.length > 0 && named >= 0) return named;
  const [width] = commonWidth(rows.map(filled));
  return rows.findIndex(
    (cells) => filled(cells) >= Math.max(Math.min(width, 2), width - 1) && !cells[0].startsWith("# "),
  );
}

export function findColumn({ columns }: Table, name: string): number | undefined {
  const all = (spell: (text: string) => string): number[] =>
    columns.flatMap((column, i) => (spell(column) === spell(name) ? [i] : []));
  const found = all(String).length > 0 ? all(String) : all(looseKey);
  if (found.length > 1) throw new FileError(`Several columns are called ${show(name)}. Rename all but one.`);
  return found.at(0);
}

export function columnIndex(table: Table, name: string): number {
  const index = findColumn(table, name);
  if (index === undefined)
    throw new FileError(`There is no column ${show(name)}. The columns are ${showList(table.columns)}.`);
  return index;
}

/**
 * The decimal mark of a column, from the column itself or else from the rest of the table.
 * `doubtful` is a cell that neither settles.
 */
export function markOf(table: Table, column: number): { mark: DecimalMark; doubtful?: string } {
  const own = weighMarks(table.rows.map((row) => row[column]));
  const settled = table.decimal ?? own.mark;
  if (settled || !own.doubtful) return { mark: settled ?? "." };
  const others = new Set(
    table.columns.map((_, other) => weighMarks(table.rows.map((row) => row[other])).mark).filter(Boolean),
  );
  const [mark] = others;
  return mark && others.size === 1 ? { mark } : { mark: ".", doubtful: own.doubtful };
}

/** NaN where missing, and the text itself where it is no number. */
export function numberColumn(table: Table, column: number, warn: (message: string) => void): (number | string)[] {
  const { mark, doubtful } = markOf(table, column);
  if (doubtful) {
    const row = table.rowNumbers[table.rows.findIndex((cells) => cells[column] === doubtful)];
    const readings = `${readNumber(doubtful, ".")} or ${readNumber(doubtful, ",")}`;
    const problem = `In the column ${show(table.columns[column])}, row ${row} has ${show(doubtful)}, which may be ${readings}`;
    // Where commas part the cells, programs write decimal points.
    if (table.delimiter !== "," || doubtful.includes(",")) {
      throw new FileError(`${problem}. Say which mark is the decimal one, with --decimal point or --decimal comma.`);
    }
    warn(`${problem}. It was read with a decimal point; if that is wrong, pass --decimal comma.`);
  }
  return table.rows.map((row) => readNumber(row[column], mark) ?? row[column]);
}
