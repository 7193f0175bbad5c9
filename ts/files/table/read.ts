/** Reads a table from delimited text, a workbook, JSON or an archive of such files. */

import { invalidOption, show } from "../../error.js";
import type { DecimalMark } from "../../input/numbers.js";
import { message, option } from "../../message.js";
import { contentOf } from "../archive.js";
import { startsWith } from "../bytes.js";
import { fileError, guarded } from "../error.js";
import { parseLenientJson } from "../json.js";
import { isParquet, isSqlite, isZip } from "../signatures.js";
import { decodeText, type TextOptions } from "../text.js";
import { splitRows } from "./delimited.js";
import { type Cell, commonWidth, findTable, isNumber, rowWithNames, SAMPLE, type Table } from "./layout.js";
import { chooseSheet, type Sheet, type SheetOptions, visibleFirst } from "./sheets.js";

/** Commas also turn up in titles, notes and numbers, so they come after those that seldom do. */
const DELIMITERS = ["\t", ";", ",", "|"];
/** An earlier delimiter wins if it gives more than this share as many rows of equal width as the best one does. */
const HEAD_START = 0.6;

export interface TableOptions extends TextOptions, SheetOptions {
  delimiter?: string;
  decimal?: DecimalMark;
}

export async function readTable(file: Uint8Array | ArrayBuffer, options: TableOptions = {}): Promise<Table> {
  const { sheet, decimal, delimiter } = options;
  if (decimal !== undefined && decimal !== "." && decimal !== ",")
    throw invalidOption(message`${option("decimal")} is ${show(decimal)}, not "." or ",".`);
  if (delimiter !== undefined && delimiter.length !== 1)
    throw invalidOption(message`${option("delimiter")} is ${show(delimiter)}, not one character.`);
  const bytes = await contentOf(file);
  if (sheet !== undefined && !isZip(bytes))
    throw invalidOption(message`${option("sheet")} is for a workbook or an archive. Leave it out.`);
  const table = isZip(bytes) ? chooseSheet(await sheetsOf(bytes, options), options) : readText(bytes, options);
  return { ...table, decimal: decimal ?? table.decimal };
}

/** The sheets of a workbook, or the tables of an archive. Other files have none. */
export async function listSheets(file: Uint8Array | ArrayBuffer): Promise<string[]> {
  const bytes = await contentOf(file);
  return isZip(bytes) ? visibleFirst(await sheetsOf(bytes, {})).map(({ name }) => name) : [];
}

async function sheetsOf(zip: Uint8Array, options: TableOptions): Promise<Sheet[]> {
  const { unzip, zipNames } = await import("../compression.js");
  const names = zipNames(zip);
  if (names.includes("xl/workbook.xml")) {
    return (await import("./workbook/read.js")).readWorkbook(zip, names, options.columns ?? []);
  }
  const texts = names.filter((name) => /\.(csv|tsv|txt|tab)$/i.test(name));
  if (texts.length === 0)
    throw fileError("It is neither an .xlsx workbook nor an archive of CSV files. Save the table as one of those.");
  return texts.map((name) => ({
    name,
    read: ({ onWarning }) => readText(unzip(zip, [name])[name], { ...options, onWarning }),
  }));
}

function readText(bytes: Uint8Array, options: TableOptions): Table {
  if (startsWith(bytes, 0xd0, 0xcf, 0x11))
    throw fileError("It is an old .xls workbook, or has a password. Save it as .xlsx or CSV.");
  if (isSqlite(bytes) || isParquet(bytes))
    throw fileError(
      "It is a GeoPackage, SQLite or Parquet file. Convert the table with: ogr2ogr -f CSV table.csv FILE",
    );
  const whole = decodeText(bytes, options);
  if (/^\s*\[\s*[[{]/.test(whole)) return readJsonTable(whole, options);
  if (/^\s*<(!doctype|html|\?xml)/i.test(whole))
    throw fileError("It is HTML or XML. Download the table itself, as CSV or .xlsx.");
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(whole);
  // Old Windows programs end a file with Ctrl-Z.
  const text = whole.slice(declared?.[0].length ?? 0, whole.endsWith("\x1a") ? -1 : undefined);
  const columns = options.columns ?? [];
  const delimiter = options.delimiter ?? declared?.[1] ?? detectDelimiter(text, columns);
  return findTable(splitRows(text, delimiter).rows, columns, delimiter, text.startsWith('"'));
}

/** Prefers a delimiter that gives the columns asked for, then the fewest broken quotes, then the most rows of equal width. */
function detectDelimiter(text: string, columns: string[]): string {
  const trial = (delimiter: string): { delimiter: string; hasColumns: boolean; faults: number; alike: number } => {
    const { rows, faults } = splitRows(text, delimiter, SAMPLE);
    const [width, count] = commonWidth(rows.map((cells) => cells.length));
    const hasNumbers = rows.some((cells) => cells.length === width && cells.some(isNumber));
    return { delimiter, hasColumns: rowWithNames(rows, columns) >= 0, faults, alike: hasNumbers ? count : count / 2 };
  };
  // Eurostat's first cell has commas between its dimensions.
  if (/^[\w,]+\\\w+ ?\t/.test(text)) return "\t";
  let trials = DELIMITERS.map(trial).filter(({ alike, hasColumns }) => alike > 1 || hasColumns);
  // Every title has spaces in it, so a space is the delimiter only if the others fail.
  const spaced = trial(" ");
  const isNeeded = trials.length === 0 || (spaced.hasColumns && !trials.some(({ hasColumns }) => hasColumns));
  if (isNeeded && spaced.alike > 1 && spaced.faults === 0) return " ";
  // A column asked for as "2" may be meant by position, so finding a cell "2" says nothing about the delimiter.
  if (!columns.every((name) => /^\d{1,2}$/.test(name)) && trials.some(({ hasColumns }) => hasColumns)) {
    trials = trials.filter(({ hasColumns }) => hasColumns);
  }
  const fewest = Math.min(...trials.map(({ faults }) => faults));
  trials = trials.filter(({ faults }) => faults === fewest);
  const most = Math.max(...trials.map(({ alike }) => alike));
  return trials.find(({ alike }) => alike > HEAD_START * most)?.delimiter ?? ",";
}

/** An array of records, or of rows under a header as the Census API has it. */
function readJsonTable(text: string, { columns: wanted = [] }: TableOptions): Table {
  const items: unknown[] = guarded("It is not valid JSON", () => parseLenientJson(text) as unknown[]);
  const asCell = (value: unknown): Cell =>
    typeof value === "number" || typeof value === "string" ? value : value == null ? "" : JSON.stringify(value);
  if (items.every(Array.isArray))
    return {
      ...findTable(
        items.map((cells) => cells.map(asCell)),
        wanted,
      ),
      decimal: ".",
    };
  const records = items.map((item) => new Map(Object.entries(item ?? {})));
  const columns = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const rows = records.map((record) => columns.map((name) => asCell(record.get(name))));
  return { columns, rows, rowNumbers: rows.map((_, index) => index + 1) };
}
