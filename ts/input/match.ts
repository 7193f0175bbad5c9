/** Matches columns of keys with each other, and ranks the matches. */

import type { Key } from "../types.js";
import type { CodeList } from "./codes.js";
import { isRowNumbers, looseKey, plainKey } from "./keys.js";

const NO_ROW = -1;
export const SEVERAL_ROWS = -2;

/** A column is taken for a list's codes if this share of its short keys is on the list. */
const LEAST_ON_LIST = 0.75;
/** Keys this short are often on a list by chance: AL is both Alabama and Albania. */
const SHORT_KEY = /^([a-z]{2}|\d{1,3})$/;
/** The codes of the whole, which tables of its parts often have a row for. They say nothing against a list. */
const WHOLE = /^(eu|ea|us)$/;
/** Nor do unlisted letter codes that are at most this share of all the keys, such as a few among names. */
const MOST_STRAYS = 0.05;
/** Each pair of columns is first tried on a sample of about this many of the table's keys. */
const SAMPLE = 500;
/** The sample is larger where the map is so small that fewer than this many of its keys would be in it. */
const LEAST_SHARED = 50;
/** A pair is then matched in full if it has at least this share as many keys in common as the best pair. */
const NEAR_BEST = 0.2;

type Spelling = (key: Key) => string | undefined;

const isVeryLoose = (spell: Spelling): boolean => spell !== String && spell !== looseKey;

/** The keys of the features or of the rows. It caches their spellings, since it is matched with many others. */
export class KeyColumn {
  private readonly spellings = new Map<Spelling, (string | undefined)[]>();
  private readonly indices = new Map<Spelling, Map<string, number>>();
  private readonly fits = new Map<CodeList, boolean>();
  private numbersRows?: boolean;
  private keysOnce?: (Key | undefined)[];

  /** @param stem What is left of a key for the looser ways of matching, such as "Kent" of "Kent County". */
  constructor(
    readonly name: string | null,
    readonly keys: (Key | undefined)[],
    readonly stem?: (key: Key) => Key,
  ) {}

  get isRowNumbers(): boolean {
    this.numbersRows ??= isRowNumbers(this.keys);
    return this.numbersRows;
  }

  /** Each key once. A long table repeats them. */
  get distinct(): (Key | undefined)[] {
    this.keysOnce ??= [...new Set(this.keys)];
    return this.keysOnce;
  }

  /** How many different keys there are. */
  get distinctCount(): number {
    return this.index(String).size;
  }

  spelled(spell: Spelling): (string | undefined)[] {
    const stem = isVeryLoose(spell) ? this.stem : undefined;
    const texts =
      this.spellings.get(spell) ?? this.keys.map((key) => (key === undefined ? undefined : spell(stem?.(key) ?? key)));
    this.spellings.set(spell, texts);
    return texts;
  }

  /** The first place of each spelling, or `SEVERAL_ROWS` where different keys share it. */
  index(spell: Spelling): Map<string, number> {
    const known = this.indices.get(spell);
    if (known) return known;
    const index = new Map<string, number>();
    this.spelled(spell).forEach((text, at) => {
      if (text === undefined) return;
      const first = index.get(text);
      if (first === undefined) index.set(text, at);
      else if (this.keys[first] !== this.keys[at]) index.set(text, SEVERAL_ROWS);
    });
    this.indices.set(spell, index);
    return index;
  }

  isOn(list: CodeList): boolean {
    if (!this.fits.has(list)) {
      const short = this.distinct.filter(
        (key): key is Key => key !== undefined && String(key).length < 6 && SHORT_KEY.test(plainKey(key)),
      );
      const strays = short.filter((key) => list.codeOf(key) === undefined && !WHOLE.test(plainKey(key)));
      const areFew =
        strays.length <= (1 - LEAST_ON_LIST) * short.length ||
        (strays.length <= MOST_STRAYS * this.distinctCount && !/\d/.test(strays.join()));
      this.fits.set(list, areFew && !(this.isRowNumbers && short.length > 2));
    }
    return this.fits.get(list) as boolean;
  }
}

export interface Match {
  map: KeyColumn;
  table: KeyColumn;
  list?: CodeList;
  /** For each feature, the first row with its key, or `NO_ROW` or `SEVERAL_ROWS`. */
  rows: Int32Array;
  /** How many of the table's keys found a feature. */
  matched: number;
  /** Like `matched`, but a key that found exactly one feature counts twice. So a country's name beats its sovereign's. */
  score: number;
}

/** Matches exact spellings first, and then ever looser ones. A row taken in one pass is not offered in the next. */
export function match(map: KeyColumn, table: KeyColumn, list?: CodeList): Match {
  const rows = new Int32Array(map.keys.length).fill(NO_ROW);
  const uses = new Uint32Array(table.keys.length);
  let matched = 0;
  let score = 0;
  let isInDoubt = false;
  for (const spell of [String, looseKey, ...(list ? [list.codeOf] : []), plainKey] as Spelling[]) {
    const mustBeUnique = isVeryLoose(spell);
    if (!rows.includes(NO_ROW) || (mustBeUnique && !uses.includes(0))) break;
    const taken = uses.slice();
    const index = table.index(spell);
    map.spelled(spell).forEach((text, feature) => {
      const row = text === undefined || rows[feature] !== NO_ROW ? undefined : index.get(text);
      if (row === undefined || taken[row] > 0) return;
      if (mustBeUnique && (row === SEVERAL_ROWS || map.index(spell).get(text as string) === SEVERAL_ROWS)) return;
      rows[feature] = row;
      if (row === SEVERAL_ROWS) isInDoubt = true;
      else uses[row]++;
    });
  }
  for (const count of uses) {
    matched += Math.sign(count);
    score += Math.sign(count) + Number(count === 1);
  }
  return { map, table, list, rows, matched, score: score + Number(isInDoubt) };
}

function sharedSpellings(a: Map<string, number>, b: Map<string, number>): number {
  if (a.size > b.size) return sharedSpellings(b, a);
  let shared = 0;
  for (const text of a.keys()) if (b.has(text)) shared++;
  return shared;
}

/** The matches worth a look, best first. In a tie, those that need no code list come first, in the order given. */
export function rankMatches(maps: KeyColumn[], tables: KeyColumn[], lists: CodeList[]): Match[] {
  const samples = tables.map((table) => {
    const keys = table.distinct;
    const stride = Math.floor(Math.min(keys.length / SAMPLE, (maps[0]?.keys.length ?? 0) / LEAST_SHARED)) || 1;
    return {
      table,
      stride,
      sample: new KeyColumn(
        null,
        keys.filter((_, i) => i % stride === 0),
        table.stem,
      ),
    };
  });
  const trials = [undefined, ...lists].flatMap((list) => {
    const spell = list?.codeOf ?? plainKey;
    const usable = samples.filter(({ table, sample }) => sample.index(spell).size > 0 && (!list || table.isOn(list)));
    const listed = usable.length === 0 ? [] : maps.filter((map) => !list || map.isOn(list));
    return usable.flatMap(({ table, stride, sample }) =>
      listed.map((map) => ({
        map,
        table,
        list,
        size: stride * sharedSpellings(map.index(spell), sample.index(spell)),
      })),
    );
  });
  const most = trials.reduce((largest, { size }) => Math.max(largest, size), 0);
  return trials
    .filter(({ size }) => size > 0 && size >= NEAR_BEST * most)
    .map(({ map, table, list }) => match(map, table, list))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

/**
 * The share of their pairings on which two matches differ. It is counted over the features that both give a row, or
 * over the rows that both give a feature, whichever are more.
 */
export function disagreement(a: Match, b: Match): number {
  const pair = (first: number, second: number): number => first * b.table.keys.length + second;
  const byFeature = new Set<number>();
  a.rows.forEach((row, feature) => {
    if (row >= 0 && b.rows[feature] >= 0) byFeature.add(pair(row, b.rows[feature]));
  });
  const placedByA = new Set(a.rows);
  const placedByB = new Set(b.rows);
  const byRow = new Set<number>();
  a.table.keys.forEach((_, row) => {
    const first = firstRowLike(a.table, row);
    const second = firstRowLike(b.table, row);
    if (first >= 0 && second >= 0 && placedByA.has(first) && placedByB.has(second)) byRow.add(pair(first, second));
  });
  const agreed = [...byFeature].filter((both) => byRow.has(both)).length;
  return 1 - agreed / Math.max(byFeature.size, byRow.size) || 0;
}

/** The first row with the same key as this one. In a match, that row stands for all of them. */
export const firstRowLike = (table: KeyColumn, row: number): number =>
  table.keys[row] === undefined ? NO_ROW : (table.index(String).get(String(table.keys[row])) as number);
