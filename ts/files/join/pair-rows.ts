/** Finds each feature's rows in one table. */

import { regionKeys } from "../../input/join.js";
import { KeyColumn, type Match, match } from "../../input/match.js";
import { isWords } from "../../names.js";
import type { Key, MapFeature } from "../../types.js";
import { chooseKeys, type KeyRequest } from "./choose-keys.js";
import { COUNTRY_NAMES, MOST_COUNTRIES, shortenedNames } from "./country-names.js";
import { mostKeys } from "./key-columns.js";
import { separateNamesakes } from "./namesakes.js";

import { type Pairing, rowsOfMatch } from "./pairing.js";

export function pairRows(features: MapFeature[], request: KeyRequest): Pairing {
  const { best, warnings } = chooseKeys(features, request);
  const found = withoutShortenedNames(best);
  const rowKeys = new Array<Key | undefined>(request.table.rows.length);
  request.rows.forEach((row, place) => {
    rowKeys[row] = best.table.keys[place];
  });
  const pairing: Pairing = {
    mapKey: String(found.map.name),
    tableKey: String(found.table.name),
    list: found.list,
    featureKeys: regionKeys(found),
    rowKeys,
    rowsOf: rowsOfMatch(found, request.rows),
    chosen: new Set(),
    warnings,
  };
  return separateNamesakes(pairing, found, features, request);
}

/** Matches again without the keys that are short for a country which the table also spells out. */
function withoutShortenedNames(found: Match): Match {
  const { map, table, list, matched } = found;
  const { name, keys, stem, distinctCount } = table;
  if (matched === distinctCount || distinctCount > MOST_COUNTRIES || !mostKeys(keys, isWords)) return found;
  const shortened = new Set<Key | undefined>(shortenedNames([...table.index(String).keys()]));
  if (shortened.size === 0) return found;
  const rest = new KeyColumn(
    name,
    keys.map((key) => (shortened.has(key) ? undefined : key)),
    stem,
  );
  const again = match(map, rest, COUNTRY_NAMES);
  return again.matched >= matched ? again : match(map, rest, list);
}
