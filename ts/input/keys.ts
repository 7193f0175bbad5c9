/** Keys, and the ways in which two of them may be spelled alike. */

import { invalidOption, show, showList } from "../error.js";
import { message, option } from "../message.js";
import type { Key, MapFeature, Options } from "../types.js";
import { propertyNames, propertyOf } from "./map.js";

export function asKey(value: unknown): Key | undefined {
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "") ? value : undefined;
}

const DIGITS = /^\d+$/;

/** A key without its letter case, spare spaces and leading zeros. */
export function looseKey(key: Key): string {
  if (typeof key === "number") return String(key);
  if (DIGITS.test(key)) return key[0] === "0" ? key.replace(/^0+(?=\d)/, "") : key;
  const text = key
    .normalize("NFC")
    .replace(/[\0\u200b\ufeff]/g, "")
    .trim()
    .replace(/\s+/g, " ")
    .toLowerCase();
  return /^\d+(\.0+)?$/.test(text) ? text.replace(/^0+(?=\d)|\.0+$/g, "") : text;
}

/** Letters that Unicode does not split into a plain letter and an accent, and what people type for them. */
const PLAIN_LETTERS: Record<string, string> = {
  ı: "i",
  ł: "l",
  ø: "o",
  đ: "d",
  ð: "d",
  ħ: "h",
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
  ς: "σ",
};
/** "#N/A", "n.d." and "<NA>" keep their punctuation. Without it they would be Namibia and North Dakota. */
const NOT_AVAILABLE = /^\W?n[/.] ?[ad]\W*$|^\Wna\W$/;

/** Like `looseKey`, and without accents, punctuation and footnote marks. Numbers keep their signs and points. */
export function plainKey(key: Key): string {
  const loose = looseKey(key);
  if (DIGITS.test(loose) || NOT_AVAILABLE.test(loose)) return loose;
  if (!/\p{L}/u.test(loose)) return /^'\d+$/.test(loose) ? looseKey(loose.slice(1)) : loose;
  return loose
    .normalize("NFD")
    .replace(/\[\w{1,3}\]|[\u0300-\u036f]|(?<!\d)[^\p{L}\p{M}\d]|[^\p{L}\p{M}\d](?!\d)/gu, "")
    .replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

export const idsOf = (features: MapFeature[]): (Key | undefined)[] => features.map((feature) => asKey(feature.id));

export const propertyKeys = (features: MapFeature[], name: string): (Key | undefined)[] =>
  features.map((feature) => asKey(propertyOf(feature, name)));

/** Each feature's key, by a property's name or a function. `optionName` is the option that gave it, for the error. */
export function keysBy(
  features: MapFeature[],
  key: NonNullable<Options["key"]>,
  optionName = "key",
): (Key | undefined)[] {
  if (typeof key === "function") return features.map((feature, index) => asKey(key(feature, index)));
  if (features.some(({ properties }) => properties && Object.hasOwn(properties, key)))
    return propertyKeys(features, key);
  if (key === "id") return idsOf(features);
  const choices = showList(["id", ...propertyNames(features)]);
  throw invalidOption(message`${option(optionName)} is ${show(key)}, which no feature has. They have ${choices}.`);
}

/** Whether keys just count up from 0 or 1, as row numbers and ranks do. Ranks may tie, and a few rows may have none. */
export function isRowNumbers(keys: (Key | undefined)[]): boolean {
  const numbers = new Set<number>();
  let others = 0;
  let last = 0;
  for (const key of keys) {
    if (/^(0|[1-9]\d*)(\.0?)?$/.test(String(key))) {
      if (Number(key) > keys.length) return false;
      numbers.add(Number(key));
      last = Math.max(last, Number(key));
    } else if (/^0\d/.test(String(key)) || ++others > 0.2 * keys.length) return false;
  }
  const isUnbroken = numbers.size === last + Number(numbers.has(0));
  const isRanking = last <= keys.length && numbers.has(1) && numbers.size >= 0.7 * (keys.length - others);
  return numbers.size > 1 && (isUnbroken || isRanking);
}

/** Below this likeness, two names are not worth suggesting for each other. */
const LEAST_LIKENESS = 0.6;

/** Returns a function that finds the candidate most like a name, by the pairs of letters that they share. */
export function nearMisses(candidates: Key[]): (key: Key) => Key | undefined {
  const pairsOf = (key: Key): Set<string> => {
    const text = ` ${plainKey(key)} `;
    // Suggest nothing for a code, since a code that differs by one character is another place.
    if (text.length < 6 || /\d/.test(text)) return new Set();
    // Each pair is sorted, so that swapped letters still match.
    return new Set(Array.from(text.slice(1), (letter, i) => [text[i], letter].sort().join("")));
  };
  let known: Set<string>[] | undefined;
  return (key) => {
    const own = [...pairsOf(key)];
    if (own.length === 0) return undefined;
    known ??= candidates.map(pairsOf);
    let best = -1;
    let most = LEAST_LIKENESS;
    known.forEach((pairs, index) => {
      const likeness = (2 * own.filter((pair) => pairs.has(pair)).length) / (own.length + pairs.size);
      if (likeness <= most) return;
      best = index;
      most = likeness;
    });
    return candidates[best];
  };
}
