/** A workbook stores dates, times, percentages and padded codes as plain numbers. Their format says what they are. */

import type { Cell } from "../layout.js";
import { walkXml } from "./xml.js";

export type NumberFormat = (number: number) => Cell;

const DAY = 86_400_000;
/** The formats that a workbook names by number alone (ECMA-376, 18.8.30), as far as they change what a number means. */
const BUILT_IN: [first: number, last: number, code: string][] = [
  [9, 10, "0%"],
  [14, 17, "ymd"],
  [18, 21, "h"],
  [22, 22, "ymd"],
  [27, 31, "ymd"],
  [32, 33, "h"],
  [34, 36, "ymd"],
  [45, 45, "h"],
  [46, 46, "[h]"],
  [47, 47, "h"],
  [50, 58, "ymd"],
];

/** The format of each cell style. Some workbooks from the Mac count their days from 1904. */
export function readFormats(stylesXml: string, countsFrom1904: boolean): NumberFormat[] {
  const codes = new Map<number, string>();
  const formats: NumberFormat[] = [];
  let list = "";
  walkXml(stylesXml, {
    open(element, attribute) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(element)) list = element;
      const id = Number(attribute("numFmtId"));
      if (list === "numFmts" && element === "numFmt") codes.set(id, attribute("formatCode") ?? "");
      if (list !== "cellXfs" || element !== "xf") return;
      const code = codes.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
      formats.push(formatOfCode(code ?? "", countsFrom1904));
    },
  });
  return formats;
}

/** No digit is lost: a format's rounding, and its scaling to thousands, are not applied. */
function formatOfCode(code: string, countsFrom1904: boolean): NumberFormat {
  // Quoted words, escaped characters, padding, colours and currencies are only decoration.
  const [symbols] = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "").split(";");
  if (symbols.includes("%")) return (share) => Number((100 * share).toPrecision(15));
  if (/^00+$/.test(code)) return (number) => padded(number, code.length);
  // A place for a digit makes it a number, whatever letters follow. In a time, ".00" is parts of a second.
  if (/[#?]|(^|[^.0])0/.test(symbols)) return Number;
  if (/\[[hms]/i.test(symbols)) return durationOf;
  if (/^y+$/i.test(symbols)) return (days) => asYear(dateOf(days, countsFrom1904));
  if (/[yd]|mmm/i.test(symbols)) return (days) => dateOf(days, countsFrom1904);
  if (/[hs]/i.test(symbols)) return (days) => (days < 1 ? durationOf(days) : dateOf(days, countsFrom1904));
  return Number;
}

/** A code such as 01001 is often the number 1001 in the format 00000. */
function padded(number: number, width: number): Cell {
  const digits = String(number);
  return /^\d+$/.test(digits) && digits.length < width ? digits.padStart(width, "0") : number;
}

const asYear = (date: Cell): Cell => (typeof date === "string" ? Number.parseInt(date, 10) : date);

/** As "2020-03-01" or "2020-03-01T07:00:00". A number that is no date stays as it is. */
function dateOf(days: number, countsFrom1904: boolean): Cell {
  // Spreadsheets count a 29 February 1900, which never was.
  const start = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days > 0 && days < 60 ? 31 : 30);
  const date = new Date(start + Math.round(days * DAY));
  return date.getUTCFullYear() <= 9999 ? shortDate(date.toISOString()) : days;
}

export const shortDate = (iso: string): string => iso.replace(/(T00:00:00)?(\.0+)?Z?$/, "");

/** As "07:30:00", or "31:00:00" for more than a day. */
function durationOf(days: number): Cell {
  if (!(days >= 0)) return days;
  const seconds = Math.round((days * DAY) / 1000);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}
