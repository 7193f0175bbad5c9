/** Writes numbers as people do: "100 million people", "$1 trillion", "12%". */

import { isIdeographic } from "./text.js";
import { isYear, singular } from "./units.js";

export interface NumberWriter {
  /** With all the digits that matter, for a tooltip. */
  exact(value: number): string;
  /** A round number with its unit, for the legend. */
  round(value: number): string;
  /** In a few characters, with a symbol but no word for its unit, for a label or a total. */
  short(value: number): string;
  /** A class's limit, with a symbol but no word for its unit. `short` makes "5 million" "5M". */
  tick(value: number, length: "long" | "short"): string;
}

const CURRENCY = /^([A-Z]{0,3}\p{Sc})(?:\s+|$)(.*)/su;

export function numberWriter(locale: string, unit = ""): NumberWriter {
  const formats = new Map<string, Intl.NumberFormat>();
  const format = (value: number, options: Intl.NumberFormatOptions): string => {
    const size = Math.abs(value);
    const chosen: Intl.NumberFormatOptions =
      size >= 1e18 || (size > 0 && size < 1e-6) ? { notation: "scientific", maximumSignificantDigits: 4 } : options;
    const key = Object.values(chosen).join();
    const made = formats.get(key) ?? new Intl.NumberFormat(locale, chosen);
    formats.set(key, made);
    return made.format(value || 0).replace("-", "−");
  };
  const compact = (value: number, compactDisplay: "long" | "short", maximumSignificantDigits: number): string =>
    format(value, { notation: "compact", compactDisplay, maximumSignificantDigits });
  const plain = (value: number): string => format(value, { maximumSignificantDigits: 12 });

  const [, currency, rest = unit] = CURRENCY.exec(unit) ?? [];
  const isPercent = rest.startsWith("%");
  const noun = isPercent ? rest.slice(1).trim() : isYear(rest) ? `(${rest})` : rest;
  const withSymbol = symbolWriter(locale, currency, isPercent);
  // Chinese and Japanese put no space before a unit.
  const space = isIdeographic(noun) ? "" : " ";
  const withUnit = (number: string): string =>
    `${withSymbol(number)}${space}${number === "1" && !currency && !isPercent ? singular(noun, locale) : noun}`.trim();
  return {
    exact(value) {
      const size = Math.abs(value);
      if (size >= 1e9) return withUnit(compact(value, "long", 4));
      return withUnit(format(value, size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 }));
    },
    round: (value) => withUnit(Math.abs(value) >= 1e6 ? compact(value, "long", 4) : plain(value)),
    short(value) {
      const digits = {
        maximumSignificantDigits: 3,
        maximumFractionDigits: 0,
        roundingPriority: "morePrecision",
      } as const;
      return withSymbol(format(value, Math.abs(value) >= 1e4 ? { ...digits, notation: "compact" } : digits));
    },
    tick: (value, length) =>
      withSymbol(Math.abs(value) >= (length === "long" ? 1e6 : 1e3) ? compact(value, length, 12) : plain(value)),
  };
}

/** Puts a currency's symbol or a per cent sign where the locale has it. */
function symbolWriter(locale: string, currency: string | undefined, isPercent: boolean): (number: string) => string {
  if (!currency && !isPercent) return (number) => number;
  const style = currency ? ({ style: "currency", currency: "EUR" } as const) : ({ style: "percent" } as const);
  const parts = new Intl.NumberFormat(locale, { ...style, maximumFractionDigits: 0 }).formatToParts(0);
  return (number) => {
    const [, sign, digits] = /^(−?)(.*)/s.exec(number) ?? [];
    const textOf = ({ type, value }: Intl.NumberFormatPart): string | undefined =>
      type === "integer" ? digits : type === "currency" ? currency : value;
    return sign + parts.map(textOf).join("");
  };
}
