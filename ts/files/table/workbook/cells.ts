/** The cells of one worksheet. */

import { CartogramError } from "../../../error.js";
import { MOST_CELLS } from "../delimited.js";
import type { Cell } from "../layout.js";
import { type NumberFormat, shortDate } from "./formats.js";
import type { Range } from "./merged.js";
import { StringReader, unescaped } from "./strings.js";
import { walkXml } from "./xml.js";

/** What the sheets of a workbook share. */
export interface SharedParts {
  strings: string[];
  /** By the number of a cell's style. */
  formats: NumberFormat[];
}

export interface SheetCells {
  /** All of one length. */
  rows: Cell[][];
  merged: Range[];
  /** The addresses of formulas that have no stored result, as in a file that only a script has saved. */
  uncalculated: string[];
}

export function readCells(xml: string, shared: SharedParts): SheetCells {
  const rows: Cell[][] = [];
  const merged: Range[] = [];
  const uncalculated: string[] = [];
  const inline = new StringReader();
  let width = 0;
  let row = -1;
  let column = -1;
  let type: string | undefined;
  let style = 0;
  let stored = "";
  let isFormula = false;

  const endCell = (): void => {
    const cell = type === "inlineStr" ? inline.take() || stored : cellOf(stored, type, style, shared);
    if (isFormula && cell === "" && type !== "str") uncalculated.push(addressOf(row, column));
    if (cell === "") return;
    width = Math.max(width, column + 1);
    checkExtent(Math.max(rows.length, row + 1) * width, row, column);
    rows[row] ??= [];
    rows[row][column] = cell;
  };
  walkXml(xml, {
    open(element, attribute) {
      // A row or a cell without an address follows the one before it.
      if (element === "row") {
        row = Number(attribute("r") ?? row + 2) - 1;
        column = -1;
      } else if (element === "c") {
        const address = attribute("r");
        if (address) ({ row, column } = placeOf(address));
        else column++;
        type = attribute("t");
        style = Number(attribute("s") ?? 0);
        stored = "";
        isFormula = false;
      } else if (element === "f") isFormula = true;
      else if (element === "mergeCell") merged.push(rangeOf(attribute("ref") ?? ""));
      else inline.open(element, attribute);
    },
    close(element, text) {
      if (element === "v") stored = text.trim();
      else if (element === "c") endCell();
      else inline.close(element, text);
    },
  });
  const filled = Array.from(rows, (cells) => Array.from({ length: width }, (_, i) => cells?.[i] ?? ""));
  return { rows: filled, merged, uncalculated };
}

function cellOf(stored: string, type: string | undefined, style: number, { strings, formats }: SharedParts): Cell {
  if (stored === "") return "";
  if (type === "s") {
    const text = strings[Number(stored)];
    if (text === undefined) throw new Error(`a cell refers to the string ${stored}, which it lacks`);
    return text;
  }
  if (type === "b") return String(stored === "1" || stored === "true");
  if (type === "d") return shortDate(stored);
  const number = type === "str" || type === "e" ? Number.NaN : Number(stored);
  return Number.isFinite(number) ? (formats[style]?.(number) ?? number) : unescaped(stored);
}

/** The table fills the whole rectangle, so one stray cell in a far corner would exhaust the memory. */
function checkExtent(cellCount: number, row: number, column: number): void {
  if (cellCount <= MOST_CELLS) return;
  const problem = `A sheet has more than ${MOST_CELLS / 1e6} million cells up to ${addressOf(row, column)}, which is the limit`;
  throw new CartogramError("too-large", `${problem}. Delete what you do not need.`);
}

/** "B3" is row 2 and column 1. */
function placeOf(address: string): { row: number; column: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d*)$/.exec(address.toUpperCase()) ?? [];
  if (!letters) throw new Error(`"${address}" is no cell's address`);
  const column = [...letters].reduce((before, letter) => 26 * before + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}

const lettersOf = (column: number): string =>
  column < 0 ? "" : lettersOf(Math.floor(column / 26) - 1) + String.fromCharCode(65 + (column % 26));

const addressOf = (row: number, column: number): string => `${lettersOf(column)}${row + 1}`;

function rangeOf(reference: string): Range {
  const [first, last = first] = reference.split(":").map(placeOf);
  return { top: first.row, left: first.column, bottom: last.row, right: last.column };
}
