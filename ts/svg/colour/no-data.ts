/** Reads a column of numbers, and finds the codes that stand for no data in it. */

import { readNumber, weighMarks } from "../../input/numbers.js";

/** Such as -99, -9999.9, the US Census's -666666666, and the least numbers of 16 bits, 32 bits and single precision. */
const NEGATIVE_CODE = /^-(9{2,}(\.9+)?|([1-8])\3{3,}|999+[78]|3276[78]|214748364[78]|3\.4\d*e\+38)$/;
const POSITIVE_CODE = /^(9{3,}(\.9+)?|999+[78]|32767|65535|2147483647|3\.4\d*e\+38|1e\+(20|30)|9\.969\d*e\+36)$/;
/** A code is at least this many times as large as any other number, unless it alone is negative. */
const FAR = 5;

/** Reads cells with the decimal mark of `column`. It gives `NaN` for an empty cell, and `undefined` for other text. */
export function cellReader(column: unknown[]): (cell: unknown) => number | undefined {
  const mark = weighMarks(column.filter((cell) => typeof cell === "string")).mark ?? ".";
  return (cell) => (typeof cell === "number" ? cell : readNumber(String(cell ?? ""), mark));
}

/** The numbers that look like a code for no data, and lie far from all the others. */
export function noDataCodes(numbers: (number | undefined)[]): number[] {
  const suspects = new Set<number>();
  let least = Infinity;
  let largest = 0;
  for (const number of numbers) {
    if (number === undefined || !Number.isFinite(number)) continue;
    if (Math.abs(number) >= 99 && (number < 0 ? NEGATIVE_CODE : POSITIVE_CODE).test(String(number))) {
      suspects.add(number);
    } else {
      least = Math.min(least, number);
      largest = Math.max(largest, Math.abs(number));
    }
  }
  if (least === Infinity) return [];
  // A change of -99% is an ordinary number, so the sign alone does not make that one a code.
  return [...suspects].filter((code) => Math.abs(code) >= FAR * largest || (code <= -999 && least >= 0));
}
