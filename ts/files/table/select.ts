/** Selects a table's rows by their cells: single values, lists and ranges. */

import { invalidOption, show, showList } from "../../error.js";
import { asKey, looseKey } from "../../input/keys.js";
import { type DecimalMark, readNumber } from "../../input/numbers.js";
import { message, option } from "../../message.js";
import type { Key } from "../../types.js";
import { notice } from "../../warnings.js";
import type { Listener } from "../error.js";
import { cellsOfColumn, columnIndex, markOf } from "./columns.js";
import { dateReader } from "./dates.js";
import type { Cell, Table } from "./layout.js";

/**
 * Keeps the rows that have one of these values in each of these columns. "F,M" is two values and "2000..2010" is a
 * range with both its ends, unless a cell has just that.
 */
export type RowFilter = Record<string, Key | Key[]>;

/** The command gives a list as one text with commas. This splits each item at its commas, unless it is known as it is. */
export const splitLists = (items: Key | Key[], isKnown: (item: Key) => boolean): Key[] =>
  [items].flat().flatMap((item) =>
    isKnown(item)
      ? [item]
      : String(item)
          .split(",")
          .map((part) => part.trim()),
  );

/** For each cell, whether it is in a range, or `undefined` if it is no number or date. Either end may be left out. */
function testRange(range: string, cells: Cell[], mark: DecimalMark): (boolean | undefined)[] {
  const ends = range.split("..").map((end) => end.trim());
  if (ends.length !== 2 || ends.every((end) => end === "")) return [];
  const numbers = cells.map((cell) => (typeof cell === "number" ? cell : readNumber(cell, mark)));
  const least = ends[0] === "" ? -Infinity : Number(ends[0]);
  const most = ends[1] === "" ? Infinity : Number(ends[1]);
  if (!Number.isNaN(least) && !Number.isNaN(most) && numbers.some(Number.isFinite))
    return numbers.map((number) => (number === undefined ? undefined : number >= least && number <= most));
  const texts = cells.map((cell) => String(cell).trim());
  const readDate = dateReader([...texts, ...ends]);
  const start = ends[0] === "" ? -Infinity : readDate(ends[0])?.[0];
  const end = ends[1] === "" ? Infinity : readDate(ends[1])?.[1];
  if (start === undefined || end === undefined) return [];
  return texts.map(readDate).map((period) => period && period[0] >= start && period[1] <= end);
}

interface Found {
  found: Set<Cell>;
  /** The values and ranges that no cell has. */
  absent: Key[];
  /** The cells that a range could not be tried on, such as "85+" among ages. */
  unread: Cell[];
}

/** The cells that are among some values, lists and ranges. */
export function findCells(cells: Cell[], values: Key | Key[], mark: DecimalMark = "."): Found {
  const present = [...new Set(cells)];
  const spellings = present.map(looseKey);
  const found = new Set<Cell>();
  const unread = new Set<Cell>();
  const absent: Key[] = [];
  for (const value of splitLists(values, (item) => spellings.includes(looseKey(item)))) {
    const spelling = looseKey(value);
    const verdicts = spellings.includes(spelling)
      ? spellings.map((other) => other === spelling)
      : testRange(String(value), present, mark);
    if (!verdicts.includes(true)) absent.push(value);
    verdicts.forEach((isWanted, i) => {
      if (isWanted) found.add(present[i]);
      else if (isWanted === undefined && present[i] !== "") unread.add(present[i]);
    });
  }
  return { found, absent, unread: [...unread].filter((cell) => !found.has(cell)) };
}

/**
 * The indices of the rows that the filter keeps.
 *
 * @param optionName The option that gave the filter. For "filter", the rows stand for features.
 */
export function selectRows(
  table: Table,
  where: RowFilter = {},
  { onWarning }: Listener = {},
  optionName: "where" | "filter" = "where",
): number[] {
  const noun = optionName === "where" ? "row" : "feature";
  let rows = table.rows.map((_, row) => row);
  for (const [name, values] of Object.entries(where)) {
    const column = columnIndex(table, name);
    const cells = cellsOfColumn(table, column);
    const present = [...new Set(rows.map((row) => cells[row]))];
    const hasRange = String(values).includes("..");
    const { found, absent, unread } = findCells(present, values, hasRange ? markOf(table, column).mark : ".");
    if (absent.length > 0) {
      const which = rows.length < table.rows.length ? `None of the ${noun}s that are left` : `No ${noun}`;
      const choices = showList(present.filter((cell) => asKey(cell) !== undefined));
      throw invalidOption(
        message`${which} has ${show(absent[0])} as its ${show(name)}. Set ${option(optionName)} to one of ${choices}.`,
      );
    }
    if (unread.length > 0) {
      const problem = `These values of ${show(name)} are no numbers or dates, so the range leaves them out: ${showList(unread)}`;
      const advice = message`To keep one, add it to ${option(optionName)} after a comma`;
      onWarning?.(notice("skipped-rows", message`${problem}. ${advice}.`));
    }
    rows = rows.filter((row) => found.has(cells[row]));
  }
  return rows;
}
