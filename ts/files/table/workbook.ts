import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { CartogramError, messageOf } from "../../error.js";
import { unzip } from "../archive.js";
import { fileError } from "../error.js";
import { decodeText } from "../text.js";
import { MOST_CELLS } from "./delimited.js";
import type { Cell } from "./layout.js";

/** The sheets of an .xlsx file, whose parts are `names`. */
export async function readWorkbook(zip: Uint8Array, names: string[]): Promise<{ name: string; rows: Cell[][] }[]> {
  // The library would inflate large parts in a worker, and without a limit, so it gets them inflated.
  const parts = unzip(
    zip,
    names.filter((name) => /\.(xml|rels)$/.test(name)),
  );
  for (const part of Object.values(parts)) checkExtent(decodeText(part));
  try {
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((cells) => cells.map(asCell)) }));
  } catch (cause) {
    throw fileError(`It is not a readable workbook (${messageOf(cause)}). Save the sheet as CSV.`, cause);
  }
}

/** The library fills the whole rectangle, so one stray cell in a far corner would exhaust the memory. */
function checkExtent(xml: string): void {
  let width = 0;
  let height = 0;
  for (const [, letters, row] of xml.matchAll(/[<:]c r="([A-Z]+)(\d+)"[^<>]*(?<!\/)>(?!<\/)/g)) {
    width = Math.max(
      width,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
    height = Math.max(height, Number(row));
    if (width * height <= MOST_CELLS) continue;
    const problem = `A sheet has more than ${MOST_CELLS / 1e6} million cells up to ${letters}${row}, which is the limit`;
    throw new CartogramError("too-large", `${problem}. Delete what you do not need.`);
  }
}

function asCell(value: unknown): Cell {
  if (value instanceof Date) return value.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
  return typeof value === "number" ? value : String(value ?? "");
}
