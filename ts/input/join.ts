/** Joins keyed values to the features of a map, and says what came of it. */

import { CartogramError, show, showList } from "../error.js";
import { message, option } from "../message.js";
import type { JoinReport } from "../types/join.js";
import type { Key, MapFeature, Options, Warning } from "../types.js";
import { warning } from "../warnings.js";
import { CODE_LISTS } from "./codes.js";
import { idsOf, keysBy, looseKey, nearMisses, propertyKeys } from "./keys.js";
import { propertyNames } from "./map.js";
import { KeyColumn, type Match, match, rankMatches, SEVERAL_ROWS } from "./match.js";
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
  /** The first row of each key that found no feature. */
  unmatched: number[];
  /** Suggests what a key that matched nothing was meant to be, among the features that have no row. */
  nearMiss(key: Key): Key | undefined;
  warnings: Warning[];
}

export const propertyColumns = (features: MapFeature[]): KeyColumn[] =>
  propertyNames(features).map((name) => new KeyColumn(name, propertyKeys(features, name)));

/** Returns a function that joins the keys of a record. Without a `key`, it uses the ids unless a property matches better. */
export function joiner(features: MapFeature[], key: Options["key"]): (tableKeys: Key[]) => Join {
  let own: KeyColumn | undefined;
  let properties: KeyColumn[] | undefined;
  return (tableKeys) => {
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
    const join = joinBy(best, best.map !== own);
    const unmatchedKeys = join.unmatched.map((row) => tableKeys[row]);
    return { ...join, warnings: [...warnings, ...join.warnings, ...unmatchedWarning(unmatchedKeys, join.nearMiss)] };
  };
}

/**
 * Makes the join that a match stands for.
 *
 * @param isGuessed The user did not name the map's property, so features that share a key may do so by chance.
 * @param keyOption The option by which the user can name it.
 */
export function joinBy({ map, table, list, rows, matched }: Match, isGuessed: boolean, keyOption = "key"): Join {
  const doubtful = map.keys[rows.indexOf(SEVERAL_ROWS)];
  if (doubtful !== undefined) {
    const alike = new Set(
      table.keys.filter((other): other is Key => other !== undefined && looseKey(other) === looseKey(doubtful)),
    );
    const problem = `The map's key ${show(doubtful)} matches several of the values' keys: ${showList([...alike])}`;
    throw new CartogramError("ambiguous-key", `${problem}. Keep one of them.`, { keys: [...alike] });
  }
  const spellings = new Array<Key | undefined>(table.keys.length);
  const shared = new Set<Key>();
  const withoutRow: Key[] = [];
  let matchedFeatures = 0;
  const keys = map.keys.map((key, feature) => {
    const row = rows[feature];
    if (row < 0) {
      if (key !== undefined) withoutRow.push(key);
      return key;
    }
    matchedFeatures++;
    if (spellings[row] !== undefined) shared.add(spellings[row]);
    spellings[row] ??= key;
    return spellings[row];
  });
  const firstRows = [...table.index(String).values()];
  const nearMiss = nearMisses(withoutRow);
  const sharing = message`Several features have the same ${show(map.name)}, and share its value as one region. If they are different places, join on a code with ${option(keyOption)}`;
  return {
    keys,
    rows,
    report: {
      mapKey: map.name,
      tableKey: table.name,
      codeList: list?.name ?? null,
      keys: firstRows.length,
      matchedKeys: matched,
      features: rows.length,
      matchedFeatures,
    },
    unmatched: firstRows.filter((row) => row >= 0 && spellings[row] === undefined),
    // A name that the code list knows is not a typo.
    nearMiss: (key) => (list?.codeOf(key) === undefined ? nearMiss(key) : undefined),
    warnings: warning("doubtful-join", sharing, isGuessed ? [...shared] : []),
  };
}

export const unmatchedWarning = (keys: Key[], nearMiss: Join["nearMiss"]): Warning[] =>
  warning("unmatched-values", "These values match no feature", keys, (key) => {
    const near = nearMiss(key);
    return near === undefined ? show(key) : `${show(key)} (is it ${show(near)}?)`;
  });
