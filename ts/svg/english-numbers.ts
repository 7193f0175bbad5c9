/**
 * Writes numbers in English, the default language, as `Intl.NumberFormat` does. The first use of that loads the data
 * of every locale, which takes 15 ms, and each number then takes several times as long as it does here.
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

  const rounded = toSignificant(size, digits);
  const thousands = isCompact && rounded >= 1 ? Math.floor((String(Math.floor(rounded)).length - 1) / 3) : 0;
  const [whole, fraction] = String(shifted(rounded, -3 * thousands)).split(".");
  const suffix = (compactDisplay === "long" ? WORDS : LETTERS)[thousands];
  return withCommas(Number(whole)) + (fraction ? `.${fraction}` : "") + suffix;
}

/** Moves the decimal point to the right. Multiplying would leave an error in the last digit. */
function shifted(size: number, places: number): number {
  const [mantissa, exponent] = size.toExponential().split("e");
  return Number(`${mantissa}e${Number(exponent) + places}`);
}

/** Rounds the number as it is written, so 1.005 goes up. `toPrecision` rounds its binary value, which is below that. */
function toSignificant(size: number, digits: number): number {
  const places = digits - 1 - Number(size.toExponential().split("e")[1]);
  return shifted(Math.round(shifted(size, places)), -places);
}

function withCommas(whole: number): string {
  const digits = String(whole);
  let text = digits.slice(0, digits.length % 3 || 3);
  for (let at = digits.length % 3 || 3; at < digits.length; at += 3) text += `,${digits.slice(at, at + 3)}`;
  return text;
}
