/** Chooses among the sheets of a workbook, or the tables of an archive. */

import { CartogramError, invalidOption, show, showList } from "../../error.js";
import { looseKey } from "../../input/keys.js";
import { message, option } from "../../message.js";
import type { Warning } from "../../types.js";
import { notice } from "../../warnings.js";
import { fileError, type Listener } from "../error.js";
import { isNumber, type Table } from "./layout.js";

export interface Sheet {
  name: string;
  isHidden?: boolean;
  read(listener: Listener): Table;
}

export interface SheetOptions extends Listener {
  /** Names that will be asked for. They help to find the sheet, the delimiter and the header. */
  columns?: string[];
  /** A workbook's sheet, or a file of an archive. Default: the first visible one that has the `columns`. */
  sheet?: string;
}

export const visibleFirst = (sheets: Sheet[]): Sheet[] =>
  sheets.toSorted((a, b) => Number(a.isHidden ?? false) - Number(b.isHidden ?? false));

export function chooseSheet(sheets: Sheet[], options: SheetOptions): Table {
  const { columns = [], sheet: name, onWarning } = options;
  const choices = message`Set ${option("sheet")} to one of ${showList(sheets.map((sheet) => sheet.name))}.`;
  if (name !== undefined) {
    const named =
      sheets.find((sheet) => sheet.name === name) ?? sheets.find((sheet) => looseKey(sheet.name) === looseKey(name));
    if (!named) throw invalidOption(message`It has no sheet ${show(name)}. ${choices}`);
    return { ...named.read(options), sheet: named.name };
  }
  if (sheets.length === 1) return sheets[0].read(options);

  const candidates = visibleFirst(sheets);
  for (const [index, sheet] of candidates.entries()) {
    const warnings: Warning[] = [];
    const table = tableWith(columns, sheet, { onWarning: (warning) => warnings.push(warning) });
    if (!table) continue;
    // Sheets often hold the same table for other years, and then the first is only a guess.
    const isRival = (other: Sheet): boolean => !other.isHidden && tableWith(columns, other, {}) !== undefined;
    const rival = onWarning && columns.length > 0 ? candidates.slice(index + 1).find(isRival) : undefined;
    if (rival || sheet.isHidden) {
      const doubt = rival ? `but ${show(rival.name)} has such columns too` : "although it is hidden";
      warnings.push(notice("skipped-rows", message`The sheet ${show(sheet.name)} was read, ${doubt}. ${choices}`));
    }
    for (const warning of warnings) onWarning?.(warning);
    return { ...table, sheet: sheet.name };
  }
  throw fileError(message`No sheet has a table with ${showList(columns) || "numbers"}. ${choices}`);
}

/** The sheet's table, if it has the columns, or numbers where no column is asked for. */
function tableWith(columns: string[], sheet: Sheet, listener: Listener): Table | undefined {
  try {
    const table = sheet.read(listener);
    const isData = columns.length > 0 || table.rows.filter((cells) => cells.some(isNumber)).length > 1;
    const names = table.columns.map(looseKey);
    return isData && columns.every((column) => names.includes(looseKey(column))) ? table : undefined;
  } catch (error) {
    if (error instanceof CartogramError && error.code === "too-large") throw error;
    // Probably a cover sheet or notes. The error is thrown if the user names this sheet.
    return undefined;
  }
}
