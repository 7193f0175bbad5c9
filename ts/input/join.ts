/** Joins keyed values to the features of a map, and says what came of it. */

import { CartogramError, show, showList } from "../error.js";
import { sum } from "../geometry/paths.js";
import { type Message, message, option } from "../message.js";
import type { JoinReport } from "../types/join.js";
import type { Key, MapFeature, Options, Warning } from "../types.js";
import { notice, percent, warning } from "../warnings.js";
import { CODE_LISTS, type CodeList } from "./codes.js";
import { idsOf, keysBy, looseKey, nearMisses, propertyKeys } from "./keys.js";
import { propertyNames } from "./map.js";
import { KeyColumn, type Match, match, rankMatches, SEVERAL_ROWS } from "./match.js";
import { readNumber } from "./numbers.js";
import { chooseMatch } from "./rivals.js";

/** Where the values from `joinTable` keep their `TableJoin`. Registered, as each subpath has its own copy of this file. */
export const TABLE_JOIN: unique symbol = Symbol.for("diffusion-cartogram.join");

/** What came of joining a table. It travels with the values, and so reaches the cartogram's report. */
export interface TableJoin {
  report: JoinReport;
  warnings: Warning[];
}

export interface Join {
  /** Each feature's key. Features that spell one row's key in different ways get one spelling. */
  keys: (Key | undefined)[];
  /** Each feature's row, or a negative number. */
  rows: Int32Array;
  report: JoinReport;
  warnings: Warning[];
}

/** A key that found no feature. */
export interface Loss {
  key: Key;
  /** Of the values' total. */
  share: number;
  /** What the table calls it, if the key is a code. */
  name?: string;
}

export const propertyColumns = (features: MapFeature[]): KeyColumn[] =>
  propertyNames(features).map((name) => new KeyColumn(name, propertyKeys(features, name)));

/** Returns a function that joins the keys of a record. Without a `key`, it uses the ids unless a property matches better. */
export function joiner(features: MapFeature[], key: Options["key"]): (entries: [Key, unknown][]) => Join {
  let own: KeyColumn | undefined;
  let properties: KeyColumn[] | undefined;
  return (entries) => {
    const tableKeys = entries.map((entry) => entry[0]);
    own ??= new KeyColumn(
      typeof key === "function" ? null : (key ?? "id"),
      key === undefined ? idsOf(features) : keysBy(features, key),
    );
    const table = new KeyColumn(null, tableKeys);
    const direct = match(own, table);
    const isComplete = direct.matched === Math.min(features.length, tableKeys.length);
    // Ids that only number the features match many a numeric code by chance.
    const triesProperties = key === undefined && (!isComplete || own.isRowNumbers);
    if (triesProperties) properties ??= propertyColumns(features);
    const others = triesProperties ? (properties as KeyColumn[]) : [];
    const ranked = isComplete && !triesProperties ? [] : rankMatches([own, ...others], [table], CODE_LISTS);
    const isBeaten = !isComplete && ranked[0]?.score > direct.score;
    if (!isBeaten && direct.score === 0) {
      const examples = `The values have ${showList(tableKeys.slice(0, 3)) || "no keys"}`;
      const remedy = message`Set ${option("key")} to the one of these that holds such keys: ${showList(["id", ...propertyNames(features)])}`;
      throw new CartogramError(
        "invalid-values",
        message`No key of the values matches a feature. ${examples}. ${remedy}.`,
        { keys: tableKeys },
      );
    }
    const { best, warnings } = chooseMatch(
      ranked,
      (other, { score }) => other.score >= score,
      isBeaten ? undefined : direct,
    );
    const join = joinBy(best, entries, best.map !== own);
    return { ...join, warnings: [...warnings, ...join.warnings] };
  };
}

/** @param isGuessed The user did not name the map's property, so features that share a key may do so by chance. */
function joinBy(found: Match, entries: [Key, unknown][], isGuessed: boolean): Join {
  const { map, table, list, rows, matched } = found;
  const keys = regionKeys(found);
  const uses = new Uint32Array(entries.length);
  const shared: Key[] = [];
  rows.forEach((row, feature) => {
    if (row >= 0 && ++uses[row] === 2) shared.push(keys[feature] as Key);
  });
  const amounts = entries.map(([, value]) => {
    const amount = typeof value === "string" ? readNumber(value, ".") : typeof value === "object" ? 0 : Number(value);
    return amount && amount > 0 && amount < Infinity ? amount : 0;
  });
  const total = sum(amounts) || 1;
  const losses = [...table.index(String).values()]
    .filter((row) => uses[row] === 0)
    .map((row) => ({ key: entries[row][0], share: amounts[row] / total }));
  const unmatchedShare = sum(losses.map(({ share }) => share));
  const nearMiss = suggester(
    keys.filter((_, feature) => rows[feature] < 0),
    list,
  );
  const sharing = message`Several features have the same ${show(map.name)}, and share its value as one region. If they are different places, join on a code with ${option("key")}`;
  return {
    keys,
    rows,
    report: {
      mapKey: map.name,
      tableKey: null,
      codeList: list?.name ?? null,
      keys: table.distinctCount,
      matchedKeys: matched,
      features: rows.length,
      matchedFeatures: sum(uses),
      unmatchedShare,
    },
    warnings: [
      ...warning("doubtful-join", sharing, isGuessed ? shared : []),
      ...unmatchedWarning(
        `These values match no feature, and are ${percent(unmatchedShare)} of the total`,
        losses,
        nearMiss,
      ),
    ],
  };
}

/** Each feature's key, with one spelling for the features that found one row. */
export function regionKeys({ map, table, rows }: Match): (Key | undefined)[] {
  const doubtful = map.keys[rows.indexOf(SEVERAL_ROWS)];
  if (doubtful !== undefined) {
    const alike = new Set(
      table.keys.filter((other): other is Key => other !== undefined && looseKey(other) === looseKey(doubtful)),
    );
    const problem = `The map's key ${show(doubtful)} matches several of the values' keys: ${showList([...alike])}`;
    throw new CartogramError("ambiguous-key", `${problem}. Keep one of them.`, { keys: [...alike] });
  }
  const spellings = new Array<Key | undefined>(table.keys.length);
  return map.keys.map((key, feature) => {
    const row = rows[feature];
    if (row < 0) return key;
    spellings[row] ??= key;
    return spellings[row];
  });
}

type Suggester = (key: Key) => Key | undefined;

/** Returns a function that suggests what a key was meant to be, among the keys of the features that have no row. */
export function suggester(withoutRow: (Key | undefined)[], list?: CodeList): Suggester {
  const nearMiss = nearMisses(withoutRow.filter((key) => key !== undefined));
  // A name that the code list knows is not a typo.
  return (key) => (list?.codeOf(key) === undefined ? nearMiss(key) : undefined);
}

/** Names the largest losses first. */
export function unmatchedWarning(
  problem: string,
  losses: Loss[],
  nearMiss: Suggester,
  advice: Message = "",
): Warning[] {
  if (losses.length === 0) return [];
  const list = showList(
    [...losses].sort((a, b) => b.share - a.share),
    ({ key, name }) => {
      const near = nearMiss(key);
      const note = near === undefined ? name : `is it ${show(near)}?`;
      return note === undefined ? show(key) : `${show(key)} (${note})`;
    },
  );
  return [
    notice(
      "unmatched-values",
      message`${problem}: ${list}.${advice}`,
      losses.map(({ key }) => key),
    ),
  ];
}
