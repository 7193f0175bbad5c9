/**
 * Writes numbers in English, the default language, as `Intl.NumberFormat` does. The first use of that loads the data
 * of its locales, which takes 15 ms.
 */

/** From this size up, numbers have no word, and are left to `Intl`. */
export const LARGEST_IN_ENGLISH = 9e14;

const WORDS = ["", " thousand", " million", " billion", " trillion"];
const LETTERS = ["", "K", "M", "B", "T"];

/** `size` is 0, or from a millionth up to `LARGEST_IN_ENGLISH`. */
export function inEnglish(size: number, style: Intl.NumberFormatOptions): string {
  const { maximumSignificantDigits: digits, maximumFractionDigits, notation, compactDisplay } = style;
  const isCompact = notation === "compact";
  // A style with both limits takes the one that keeps more digits.
  const isWhole = digits === undefined || (!isCompact && maximumFractionDigits === 0 && size >= 10 ** digits);
  if (isWhole) return withCommas(Math.round(size));

  let thousands = 0;
  let rounded = toSignificant(size, digits);
  while (isCompact && rounded >= 1000) rounded = toSignificant(size / 1000 ** ++thousands, digits);
  const suffix = (compactDisplay === "long" ? WORDS : LETTERS)[thousands];
  if (rounded < 1000) return rounded + suffix;
  const [whole, fraction] = String(rounded).split(".");
  return withCommas(Number(whole)) + (fraction ? `.${fraction}` : "");
}

/** A tie such as 1.005 is stored as a little less, so it is nudged up to round as it is written. */
const toSignificant = (size: number, digits: number): number =>
  Number((size * (1 + 2 * Number.EPSILON)).toPrecision(digits));

function withCommas(whole: number): string {
  const digits = String(whole);
  let text = digits.slice(0, digits.length % 3 || 3);
  for (let at = digits.length % 3 || 3; at < digits.length; at += 3) text += `,${digits.slice(at, at + 3)}`;
  return text;
}
