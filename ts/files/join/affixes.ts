/** Finds what most of a column's names have before or after them: "County", "Provincia de", "市" or "(SP)". */

import { KeyColumn } from "../../input/match.js";
import type { Key } from "../../types.js";

/** A column is judged by about this many of its keys. */
const SAMPLE = 200;
/** What follows a name to say where it is: "Campinas (SP)", "Kent County, Delaware" or "Campinas - SP". */
const QUALIFIER = /(?<=\S) ?(?:[(（]([^()]+)[)）]|, ?([^,]+)|(?: [-–] |\/)(\p{Lu}{2,3}))$/u;
const LAST_WORD = /(?<=\S)[ -]([\p{L}\p{M}.]+)$/u;
const FIRST_WORD = /^([\p{L}\p{M}.]+)(?: (?:of|d[aeiou]s?|del(?:la)?))?(?: d['’]| )(?=\S)/u;
/** Kinds of places in Chinese, Japanese and Korean, which are written without a space. */
const LAST_CHARACTER = /(?<=.)(?:特別市|自治[区區州]|특별시|광역시|[市区區町村県縣县府都道省郡시군구도])$/u;
/** Where most names have one of their kind after them, the rest have these. */
const OTHER_KINDS =
  /(?<=\S)[ -](city and borough|census area|planning region|county|parish|borough|city|town(ship)?|village|municip(io|ality)|district|province|prefecture|region|territory|oblast|krai|ken|fu|to|do|shi|ku|si|gun|gu)$/i;
/** These tell places apart, however many names have them. */
const PART_OF_A_NAME = /^((north|south)?(east|west)?(ern)?|central|upper|lower|new|old|s(ain)?t\.?|san(ta)?|são)$/i;

/** A key with plain single spaces, and without a footnote mark after it. */
const tidy = (key: Key | undefined): string =>
  String(key)
    .replace(/[\0\u200b\ufeff]|\[\w{1,3}\]/g, "")
    .replace(/\s+/g, " ")
    .trim();

function sampleOf({ keys }: KeyColumn): string[] {
  const stride = Math.ceil(keys.length / SAMPLE);
  const some = keys.filter((key, i) => i % stride === 0 && key !== undefined);
  return [...new Set(some.map(tidy))];
}

const mostHave = (texts: string[], pattern: RegExp): boolean =>
  texts.length > 1 && 2 * texts.filter((text) => pattern.test(text)).length > texts.length;

/** Returns a function that takes off the first or last word, if most of the texts have the same one. */
function wordRemover(texts: string[], pattern: RegExp): ((text: string) => string) | undefined {
  const wordOf = (text: string): string | undefined => pattern.exec(text)?.[1].toLowerCase();
  const words = texts.map(wordOf);
  // A word that most texts have is in the middle once they are sorted.
  const common = [...words].sort()[words.length >> 1];
  const count = words.filter((word) => word === common).length;
  if (common === undefined || count < 2 || 2 * count <= texts.length || PART_OF_A_NAME.test(common)) return undefined;
  return (text) => (wordOf(text) === common ? text.replace(pattern, "") : text);
}

/** The column as one that also matches without its affixes, or nothing if it has none. */
export function withoutAffixes(column: KeyColumn): KeyColumn[] {
  let texts = sampleOf(column);
  const steps: ((text: string) => string)[] = [];
  const add = (step: (text: string) => string): void => {
    steps.push(step);
    texts = texts.map(step);
  };
  if (!mostHave(texts, /\p{L}/u)) return [];
  if (mostHave(texts, QUALIFIER)) add((text) => text.replace(QUALIFIER, ""));
  if (mostHave(texts, LAST_CHARACTER)) add((text) => text.replace(LAST_CHARACTER, ""));
  const removeLast = wordRemover(texts, LAST_WORD);
  if (removeLast || mostHave(texts, OTHER_KINDS))
    add((text) => (OTHER_KINDS.test(text) ? text.replace(OTHER_KINDS, "") : (removeLast?.(text) ?? text)));
  const removeFirst = wordRemover(texts, FIRST_WORD);
  if (removeFirst) add(removeFirst);
  if (steps.length === 0) return [];
  const stem = (key: Key): Key => {
    const rest = steps.reduce((text, step) => step(text), tidy(key));
    // The 1 of "Ward 1" would match codes by chance.
    return /\p{L}/u.test(rest) ? rest : key;
  };
  return [new KeyColumn(column.name, column.keys, stem)];
}

/** The "SP" of each "Campinas (SP)", as a column with no name, or nothing if most keys have no such part. */
export function qualifiersOf(column: KeyColumn): KeyColumn[] {
  if (!mostHave(sampleOf(column), QUALIFIER)) return [];
  const qualifierOf = (key: Key | undefined): string | undefined => QUALIFIER.exec(tidy(key))?.slice(1).find(Boolean);
  return [new KeyColumn(null, column.keys.map(qualifierOf))];
}
