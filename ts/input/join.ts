/** Joins keyed values to the features of a map, and says what came of it. */

import { CartogramError, show, showList } from "../error.js";
import type { JoinReport } from "../types/join.js";
import type { Key, MapFeature, Options, Warning } from "../types.js";
import { notice, warning } from "../warnings.js";
import { CODE_LISTS } from "./codes.js";
import { idsOf, keysBy, looseKey, nearMisses, propertyKeys } from "./keys.js";
import { propertyNames } from "./map.js";
import { disagreement, KeyColumn, type Match, match, rankMatches, SEVERAL_ROWS } from "./match.js";

/** Two matches that differ on more than this share of the features are two different joins. */
export const NOTABLE_DISAGREEMENT = 0.1;

export interface Join {
  /** Each feature's key. Features that spell one row's key in different ways get one spelling. */
  keys: (Key | undefined)[];
  /** Each feature's row, or a negative number. */
  rows: Int32Array;
  report: JoinReport;
  /** The first row of each key that found no feature. */
  unmatched: number[];
  /** The key of a feature with no row that is nearly this one. */
  nearMiss(key: Key): Key | undefined;
  warnings: Warning[];
}

export const propertyColumns = (features: MapFeature[]): KeyColumn[] =>
  propertyNames(features).map((name) => new KeyColumn(name, propertyKeys(features, name)));

/** Returns a function that joins one set of keys. Without a `key`, on the ids unless a property matches better. */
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
    const looksFurther = key === undefined && !(isComplete && !own.isCount);
    if (looksFurther) properties ??= propertyColumns(features);
    const others = looksFurther ? (properties as KeyColumn[]) : [];
    const ranked = isComplete && !looksFurther ? [] : rankMatches([own, ...others], [table], CODE_LISTS);
    const best = !isComplete && ranked[0]?.score > direct.score ? ranked[0] : direct;
    if (best.score === 0) {
      const examples = `The values have ${showList(tableKeys.slice(0, 3)) || "no keys"}`;
      const remedy = `Set the option key to where the map has the same, among ${showList(["id", ...propertyNames(features)])}`;
      throw new CartogramError("invalid-values", `No key of the values matches a feature. ${examples}. ${remedy}.`);
    }
    const rival = ranked.find((other) => other.score >= best.score && disagreement(best, other) > NOTABLE_DISAGREEMENT);
    const doubt =
      rival &&
      `The values' keys match ${show(best.map.name)} and ${show(rival.map.name)} equally well. Set the option key to one of them.`;
    if (doubt && best !== direct) throw new CartogramError("ambiguous-key", doubt);
    const join = settle(best, best.map !== own);
    if (doubt) join.warnings.unshift(notice("doubtful-join", `${doubt} The ids were used.`));
    join.warnings.push(
      ...unmatchedWarning(
        join.unmatched.map((row) => tableKeys[row]),
        join.nearMiss,
      ),
    );
    return join;
  };
}

/** `isGuessed`: nobody chose the map's property, so features that share a key may do so by chance. */
export function settle({ map, table, list, rows, matched }: Match, isGuessed: boolean, option = "key"): Join {
  const doubtful = map.keys[rows.indexOf(SEVERAL_ROWS)];
  if (doubtful !== undefined) {
    const rivals = new Set(table.keys.filter((other) => other !== undefined && looseKey(other) === looseKey(doubtful)));
    const problem = `The map's key ${show(doubtful)} matches several of the values' keys: ${showList([...rivals])}`;
    throw new CartogramError("ambiguous-key", `${problem}. Keep one of them.`);
  }
  const spellings = new Array<Key | undefined>(table.keys.length);
  const lumped = new Set<Key>();
  const spare: Key[] = [];
  let matchedFeatures = 0;
  const keys = map.keys.map((key, feature) => {
    const row = rows[feature];
    if (row < 0) {
      if (key !== undefined) spare.push(key);
      return key;
    }
    matchedFeatures++;
    if (spellings[row] !== undefined) lumped.add(spellings[row]);
    spellings[row] ??= key;
    return spellings[row];
  });
  const firstRows = [...table.index(String).values()];
  const nearMiss = nearMisses(spare);
  const lumping = `Several features have the same ${show(map.name)}, and share its value as one region. If they are different places, join on a code with the option ${option}`;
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
    // A name that is on the list is no slip of the pen.
    nearMiss: (key) => (list?.codeOf(key) === undefined ? nearMiss(key) : undefined),
    warnings: warning("doubtful-join", lumping, isGuessed ? [...lumped] : []),
  };
}

export const unmatchedWarning = (keys: Key[], nearMiss: Join["nearMiss"]): Warning[] =>
  warning("unmatched-values", "These values match no feature", keys, (key) => {
    const near = nearMiss(key);
    return near === undefined ? show(key) : `${show(key)} (is it ${show(near)}?)`;
  });
