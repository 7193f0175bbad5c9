import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { messageOf } from "../../error.js";
import { unzip } from "../archive.js";
import { fileError } from "../error.js";
import type { Cell } from "./layout.js";

/** The sheets of an .xlsx file, whose parts are `names`. */
export async function readWorkbook(zip: Uint8Array, names: string[]): Promise<{ name: string; rows: Cell[][] }[]> {
  // The library would inflate large parts in a worker, and without a limit, so it gets them inflated.
  const parts = unzip(
    zip,
    names.filter((name) => /\.(xml|rels)$/.test(name)),
  );
  try {
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((cells) => cells.map(asCell)) }));
  } catch (cause) {
    throw fileError(`It is not a readable workbook (${messageOf(cause)}). Save the sheet as CSV.`, cause);
  }
}

function asCell(value: unknown): Cell {
  if (value instanceof Date) return value.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
  return typeof value === "number" ? value : String(value ?? "");
}
