/** Writes numbers as people do: "100 million people", "$1 trillion", "12%". */

import { inEnglish, LARGEST_IN_ENGLISH } from "./english-numbers.js";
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

const STYLES = {
  scientific: { notation: "scientific", maximumSignificantDigits: 4 },
  whole: { maximumFractionDigits: 0 },
  fourDigits: { maximumSignificantDigits: 4 },
  plain: { maximumSignificantDigits: 12 },
  inWords: { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 4 },
  longTick: { notation: "compact", compactDisplay: "long", maximumSignificantDigits: 12 },
  shortTick: { notation: "compact", compactDisplay: "short", maximumSignificantDigits: 12 },
  short: { maximumSignificantDigits: 3, maximumFractionDigits: 0, roundingPriority: "morePrecision" },
  shortCompact: {
    notation: "compact",
    maximumSignificantDigits: 3,
    maximumFractionDigits: 0,
    roundingPriority: "morePrecision",
  },
  currency: { style: "currency", currency: "EUR", maximumFractionDigits: 0 },
  percent: { style: "percent", maximumFractionDigits: 0 },
} satisfies Record<string, Intl.NumberFormatOptions>;
type Style = keyof typeof STYLES;

/** What `formatToParts` gives in English. */
const ENGLISH_PARTS: Record<"currency" | "percent", Intl.NumberFormatPart[]> = {
  currency: [
    { type: "currency", value: "€" },
    { type: "integer", value: "0" },
  ],
  percent: [
    { type: "integer", value: "0" },
    { type: "percentSign", value: "%" },
  ],
};

/** The formats of the locale that was last used. Making one takes as long as writing a hundred numbers. */
let made: { locale: string; formats: Partial<Record<Style, Intl.NumberFormat>> } | undefined;

function formatOf(locale: string, style: Style): Intl.NumberFormat {
  if (made?.locale !== locale) made = { locale, formats: {} };
  made.formats[style] ??= new Intl.NumberFormat(locale, STYLES[style]);
  return made.formats[style];
}

export function numberWriter(locale: string, unit = ""): NumberWriter {
  const format = (value: number, style: Style): string => {
    const size = Math.abs(value);
    const isScientific = size >= 1e18 || (size > 0 && size < 1e-6);
    if (locale === "en" && !isScientific && size < LARGEST_IN_ENGLISH) {
      return (value < 0 ? "−" : "") + inEnglish(size, STYLES[style]);
    }
    return formatOf(locale, isScientific ? "scientific" : style)
      .format(value || 0)
      .replace("-", "−");
  };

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
      return withUnit(format(value, size >= 1e9 ? "inWords" : size >= 1000 ? "whole" : "fourDigits"));
    },
    round: (value) => withUnit(format(value, Math.abs(value) >= 1e6 ? "inWords" : "plain")),
    short: (value) => withSymbol(format(value, Math.abs(value) >= 1e4 ? "shortCompact" : "short")),
    tick: (value, length) =>
      withSymbol(format(value, Math.abs(value) >= (length === "long" ? 1e6 : 1e3) ? `${length}Tick` : "plain")),
  };
}

/** Puts a currency's symbol or a per cent sign where the locale has it. */
function symbolWriter(locale: string, currency: string | undefined, isPercent: boolean): (number: string) => string {
  if (!currency && !isPercent) return (number) => number;
  const style = currency ? "currency" : "percent";
  const parts = locale === "en" ? ENGLISH_PARTS[style] : formatOf(locale, style).formatToParts(0);
  return (number) => {
    const [, sign, digits] = /^(−?)(.*)/s.exec(number) ?? [];
    const textOf = ({ type, value }: Intl.NumberFormatPart): string | undefined =>
      type === "integer" ? digits : type === "currency" ? currency : value;
    return sign + parts.map(textOf).join("");
  };
}
