/** Joins the tables, and filters the map, as the controls say. */

import type { Warning } from "diffusion-cartogram";
import {
  excludeFeatures,
  filterFeatures,
  type JoinedTables,
  joinTables,
  multiplyProperties,
} from "diffusion-cartogram/files";
import { show } from "../../ts/error.js";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { chosen, chosenFilters, element } from "./controls.js";
import { EQUAL, type Source } from "./sources.js";

/** What messages call the first table, where there are several. */
const FIRST_TABLE = "the first table";

/** Reads a control's text, such as "year=2000..2010; sex=F". */
function typedPairs(id: string): Record<string, string> {
  const pairs = (chosen(id) ?? "").split(";").filter((text) => text.trim() !== "");
  return Object.fromEntries(
    pairs.map((text) => {
      const [, name, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
      if (!name) throw new Error(`${show(text.trim())} needs an equals sign, as in ${element(id).placeholder}.`);
      return [name.trim(), value.trim()];
    }),
  );
}

const typedFactors = (): Record<string, number> =>
  Object.fromEntries(Object.entries(typedPairs("multiply")).map(([name, factor]) => [name, Number(factor)]));

export function joinAsChosen(
  { map, table, moreTables }: Source,
  onWarning: (warning: Warning) => void,
): JoinedTables | undefined {
  if (!table) return undefined;
  const isOfOther = (name: string): boolean => moreTables.some((other) => name.startsWith(`${other.name}#`));
  // The controls offer the first table's columns by their plain names, which other tables may have too.
  const qualified = (name: string): string =>
    moreTables.length === 0 || isOfOther(name) ? name : `${FIRST_TABLE}#${name}`;
  const keyOf = (...ids: string[]): string[] => {
    const parts = ids.flatMap((id) => chosen(id) ?? []);
    return parts.length === 0 ? [] : [qualified(parts.join("+"))];
  };
  const value = element("value").value;
  return joinTables(map, [{ name: FIRST_TABLE, table }, ...moreTables], {
    ...(value === EQUAL ? { equal: true } : { value: qualified(value) }),
    key: keyOf("key", "secondKey"),
    mapKey: keyOf("mapKey", "secondMapKey"),
    match: typedPairs("match"),
    time: chosen("time"),
    where: { ...chosenFilters(), ...typedPairs("ranges") },
    filter: typedPairs("filter"),
    multiply: typedFactors(),
    sum: element("sum").checked,
    exclude: chosen("exclude") ?? [],
    onWarning,
  });
}

/** The map, where there is no table. */
export function mapAsChosen({ map }: Source, onWarning: (warning: Warning) => void): Collection {
  const kept = filterFeatures(excludeFeatures(map, chosen("exclude") ?? []), typedPairs("filter"), { onWarning });
  return multiplyProperties(kept, typedFactors(), { onWarning });
}
