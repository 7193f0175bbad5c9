import { invalidOption, show } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { propertyColumns } from "../../input/join.js";
import { idsOf, nearMisses } from "../../input/keys.js";
import { KeyColumn, match } from "../../input/match.js";
import { displayName } from "../../names.js";
import type { Key, MapFeature } from "../../types.js";
import { listed } from "../table/columns.js";
import { ALL_CODE_LISTS } from "./choose-keys.js";

/** A property identifies features if it has this many different values for each. */
const NEARLY_UNIQUE = 0.8;

/** The map without the features that have these ids, names or codes. */
export function excludeFeatures(map: Collection, keys: Key | Key[]): Collection {
  const gone = findFeatures(map.features, keys);
  return { ...map, features: map.features.filter((_, index) => !gone.has(index)) };
}

/** `preferred` is looked in first. */
export function findFeatures(features: MapFeature[], keys: Key | Key[], preferred: KeyColumn[] = []): Set<number> {
  if ([keys].flat().length === 0) return new Set();
  const names = new KeyColumn("name", features.map(displayName));
  const codes = propertyColumns(features).filter(
    (column) => column.index(String).size >= NEARLY_UNIQUE * features.length,
  );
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
    listed(keys, (key) => !String(key).includes(",") || find(key).length > 0).flatMap((key) => {
      const found = find(key);
      if (found.length > 0) return found;
      const near = nearMisses(names.keys.filter((name) => name !== undefined))(key);
      const hint = near === undefined ? "" : ` Is it ${show(near)}?`;
      throw invalidOption(`The option exclude has ${show(key)}, which is no feature's id, name or code.${hint}`);
    }),
  );
}
