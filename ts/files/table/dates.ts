/** Reads dates as tables write them, each as the period that it stands for. */

import { show } from "../../error.js";
import { fileError } from "../error.js";

/** In milliseconds, with the start and without the end. "2020" is a whole year, and "2020-03-01" a whole day. */
export type Period = [start: number, end: number];

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const DAY = 86_400_000;
/** Such as 31.12.2020 or 12/31/20. */
const YEAR_LAST = /^(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)(?:[ T,].*)?$/;

const months = (year: number, first: number, count: number): Period | undefined =>
  first >= 1 && first <= 12 ? [Date.UTC(year, first - 1), Date.UTC(year, first - 1 + count)] : undefined;

function day(year: number, month: number, date: number): Period | undefined {
  const start = Date.UTC(year, month - 1, date);
  return month >= 1 && month <= 12 && date >= 1 && date <= 31 ? [start, start + DAY] : undefined;
}

/** In ISO 8601, the first week is the one that has 4 January, and a week starts on Monday. */
function week(year: number, number: number): Period {
  const fourth = new Date(Date.UTC(year, 0, 4));
  const start = fourth.getTime() + (7 * (number - 1) - ((fourth.getUTCDay() + 6) % 7)) * DAY;
  return [start, start + 7 * DAY];
}

/** Whether the day comes before the month. The texts must show it, by a number above 12 or by German points. */
function isDayFirst(texts: string[]): boolean {
  const dates = texts.map((text) => YEAR_LAST.exec(text)).filter((parts) => parts !== null);
  if (dates.some((parts) => Number(parts[1]) > 12)) return true;
  if (dates.some((parts) => Number(parts[3]) > 12)) return false;
  const doubtful = dates.find((parts) => parts[2] !== "." && Number(parts[1]) !== Number(parts[3]));
  if (!doubtful) return true;
  throw fileError(
    `In the date ${show(doubtful[0])} the day or the month may come first. List the dates that you want in place of a range.`,
  );
}

/** Returns a function that reads a date, or gives `undefined`. `texts` are all those that it will be asked for. */
export function dateReader(texts: string[]): (text: string) => Period | undefined {
  const dayFirst = isDayFirst(texts);
  return (text) => {
    const numbers = (text.match(/\d+/g) ?? []).map(Number);
    const [first, second, third] = numbers;
    if (/^\d{4}年?$/.test(text)) return months(first, 1, 12);
    if (/^\d{4}[-/.年]\d\d?[-/.月]\d\d?(\D.*)?$/.test(text)) return day(first, second, third);
    if (/^\d{8}$/.test(text)) return day(Math.floor(first / 1e4), Math.floor(first / 100) % 100, first % 100);
    if (/^\d{4}(-?M|[-/年])\d\d?月?$/i.test(text)) return months(first, second, 1);
    if (/^\d\d?[-/]\d{4}$/.test(text)) return months(second, first, 1);
    if (/^\d{4}[- ]?Q[1-4]$/i.test(text)) return months(first, 3 * second - 2, 3);
    if (/^Q[1-4][- ]\d{4}$/i.test(text)) return months(second, 3 * first - 2, 3);
    if (/^\d{4}-?W\d\d?$/i.test(text)) return week(first, second);
    if (YEAR_LAST.test(text)) {
      // POSIX reads 69 as 1969, and 68 as 2068.
      const year = third > 99 ? third : third + (third < 69 ? 2000 : 1900);
      return dayFirst ? day(year, second, first) : day(year, first, second);
    }
    const month = 1 + MONTHS.indexOf(/^[\d .-]*([a-z]{3})[a-z]*[\d .,-]*\d{4}$/i.exec(text)?.[1].toLowerCase() ?? "");
    if (month === 0) return undefined;
    return numbers.length === 1 ? months(first, month, 1) : day(second, month, first);
  };
}
