/** Finds out whether a column and a property say the same thing, such as each county's state. */

import { groupBy } from "../../group-by.js";
import { CODE_LISTS } from "../../input/codes.js";
import { plainKey } from "../../input/keys.js";
import type { KeyColumn } from "../../input/match.js";
import { mostKeys } from "./key-columns.js";

/** A column and a property say the same if they agree for this share of the pairs that are certain. */
export const LEAST_AGREEMENT = 0.8;
/** Words seldom agree by chance, as numbers do, so more than this share will do for them. */
const LEAST_AGREEMENT_OF_WORDS = 0.5;
/** Words that differ, such as "Ohio" and "39", are taken for the same only with this many pairs, and this agreement. */
const LEAST_PAIRS_TO_LEARN = 10;
const LEAST_AGREEMENT_TO_LEARN = 0.95;

/** A feature and the place of a row, which have a key that no other feature has. */
export type CertainPair = [feature: number, place: number];

/** A column and a property in one spelling. */
export interface SecondColumn {
  map: KeyColumn;
  table: KeyColumn;
  ofFeature: (feature: number) => string | undefined;
  ofRow: (place: number) => string | undefined;
}

function agreement({ ofFeature, ofRow }: SecondColumn, pairs: CertainPair[]): number {
  if (pairs.length === 0) return 1;
  const agreeing = pairs.filter(
    ([feature, place]) => ofRow(place) !== undefined && ofRow(place) === ofFeature(feature),
  );
  return agreeing.length / pairs.length;
}

/** For each of the table's words, the map's word that it most often goes with, if that goes with no other. */
function learnWords({ ofFeature, ofRow }: SecondColumn, pairs: CertainPair[]): Map<string | undefined, string> {
  const together = [...groupBy(pairs, ([feature, place]) => `${ofFeature(feature)}\n${ofRow(place)}`).values()];
  const words = new Map<string | undefined, string>();
  const taken = new Set<string>();
  for (const [[feature, place]] of together.sort((a, b) => b.length - a.length)) {
    const word = ofFeature(feature);
    if (word === undefined || ofRow(place) === undefined || taken.has(word) || words.has(ofRow(place))) continue;
    words.set(ofRow(place), word);
    taken.add(word);
  }
  return words;
}

/**
 * A spelling in which a column and a property agree, if there is one.
 *
 * @param sample Some of the `pairs`, which are enough to refuse most columns.
 */
export function commonSpelling(
  map: KeyColumn,
  table: KeyColumn,
  pairs: CertainPair[],
  sample: CertainPair[],
): SecondColumn | undefined {
  const [plain, ...listed] = [plainKey, ...CODE_LISTS.map((list) => list.codeOf)].map((spell) => ({
    map,
    table,
    ofFeature: (feature: number) => map.spelled(spell)[feature],
    ofRow: (place: number) => table.spelled(spell)[place],
  }));
  const usable = [plain, ...listed.filter((_, i) => map.isOn(CODE_LISTS[i]) && table.isOn(CODE_LISTS[i]))];
  const areWords = mostKeys(
    table.keys,
    (key) => /\p{L}{2}/u.test(String(key)) && !/^(yes|no|true|false)$/i.test(String(key)),
  );
  const isEnough = (share: number): boolean => (areWords ? share > LEAST_AGREEMENT_OF_WORDS : share >= LEAST_AGREEMENT);
  const [direct] = usable
    .filter((second) => isEnough(agreement(second, sample)))
    .sort((a, b) => agreement(b, pairs) - agreement(a, pairs));
  if (direct && agreement(direct, pairs) === 1) return direct;
  // Words that each come only once would agree with anything.
  const mayLearn = pairs.length >= Math.max(LEAST_PAIRS_TO_LEARN, 2 * table.distinctCount) && table.distinctCount > 1;
  if (!mayLearn) return direct;
  const learnFrom = (some: CertainPair[]): SecondColumn | undefined => {
    const words = learnWords(plain, some);
    const learned = { ...plain, ofRow: (place: number) => words.get(plain.ofRow(place)) ?? plain.ofRow(place) };
    return words.size > 1 && agreement(learned, some) >= LEAST_AGREEMENT_TO_LEARN ? learned : undefined;
  };
  const learned = learnFrom(sample) && learnFrom(pairs);
  return learned && (!direct || agreement(learned, pairs) > agreement(direct, pairs)) ? learned : direct;
}
