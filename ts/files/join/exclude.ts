import { invalidOption, show } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { propertyColumns } from "../../input/join.js";
import { idsOf, nearMisses } from "../../input/keys.js";
import { KeyColumn, match } from "../../input/match.js";
import { message, option } from "../../message.js";
import { displayNames } from "../../names.js";
import type { Key, MapFeature } from "../../types.js";
import { splitLists } from "../table/select.js";
import { ALL_CODE_LISTS } from "./country-names.js";

/** A property identifies features if its different values number at least this share of them. */
const NEARLY_UNIQUE = 0.8;

/** The map without the features that have these ids, names or codes. */
export function excludeFeatures(map: Collection, keys: Key | Key[]): Collection {
  const gone = findFeatures(map.features, keys);
  return { ...map, features: map.features.filter((_, index) => !gone.has(index)) };
}

/** The indices of the features with these ids, names or codes. The `preferred` columns are searched first. */
export function findFeatures(
  features: MapFeature[],
  keys: Key | Key[],
  preferred: KeyColumn[] = [],
  optionName = "exclude",
): Set<number> {
  if ([keys].flat().length === 0) return new Set();
  const names = new KeyColumn("name", displayNames(features));
  const codes = propertyColumns(features).filter((column) => column.distinctCount >= NEARLY_UNIQUE * features.length);
  const columns = [...preferred, new KeyColumn("id", idsOf(features)), names, ...codes];
  const find = (key: Key): number[] => {
    const wanted = new KeyColumn(null, [key]);
    for (const list of [undefined, ...ALL_CODE_LISTS]) {
      for (const column of columns.filter((candidate) => !list || candidate.isOn(list))) {
        const { rows, matched } = match(column, wanted, list);
        if (matched > 0) return [...rows.keys()].filter((index) => rows[index] === 0);
      }
    }
    return [];
  };
  return new Set(
    splitLists(keys, (key) => !String(key).includes(",") || find(key).length > 0).flatMap((key) => {
      const found = find(key);
      if (found.length > 0) return found;
      const near = nearMisses(names.keys.filter((name) => name !== undefined))(key);
      const hint = near === undefined ? "" : ` Is it ${show(near)}?`;
      throw invalidOption(
        message`${option(optionName)} has ${show(key)}, which is no feature's id, name or code.${hint}`,
        [key],
      );
    }),
  );
}
