/** Checks a join by codes against the names that both sides have. */

import { show, showList } from "../../error.js";
import { groupBy } from "../../group-by.js";
import { nearMisses, plainKey } from "../../input/keys.js";
import { message, setOption } from "../../message.js";
import { isWords } from "../../names.js";
import type { Key, Warning } from "../../types.js";
import { notice } from "../../warnings.js";
import { withoutAffixes } from "./affixes.js";
import type { KeyRequest } from "./choose-keys.js";
import { COUNTRY_NAMES, MOST_COUNTRIES } from "./country-names.js";
import { mostKeys, tableColumn } from "./key-columns.js";
import type { Pairing } from "./pairing.js";

/** Each column is tried on about this many features. */
const SAMPLE = 100;

/** What a table calls its rows, where its keys are codes. */
export interface RowNames {
  /** For each row of the table. */
  names: (string | undefined)[];
  /** Whether a row's name is plainly not its feature's. Absent where the two sides' names cannot be compared. */
  differs?: (feature: number, row: number) => boolean;
}

/** Whether one name is part of the other, or nearly the same. Names with numbers must have the same ones. */
function areAlike(one: Key, other: Key): boolean {
  const [shorter, longer] = [one, other].map(plainKey).sort((a, b) => a.length - b.length);
  if (shorter === longer) return true;
  const [first, second] = [one, other].map((name) => String(name).match(/\d+/g)?.map(Number).join());
  if (first && second) return first === second;
  return longer.includes(shorter) || nearMisses([one])(other) !== undefined;
}

/** Finds the column that has the features' names, or else the one whose words tell the most rows apart. */
export function findRowNames(
  pairing: Pairing,
  featureNames: (string | undefined)[],
  { table, rows, otherColumns }: KeyRequest,
): RowNames {
  if (
    mostKeys(
      rows.map((row) => pairing.rowKeys[row]),
      isWords,
    )
  )
    return { names: [] };
  const named = [...featureNames.keys()].filter((feature) => featureNames[feature] && pairing.rowsOf[feature]);
  const sample = named.filter((_, i) => i % Math.ceil(named.length / SAMPLE) === 0);
  const onMap = new Set(featureNames.map((name) => name && plainKey(name)));
  const firstRows = rows.slice(0, SAMPLE);
  const candidates = [...table.columns.keys()]
    .filter((column) => !otherColumns.includes(column) && mostKeys(tableColumn(table, firstRows, column).keys, isWords))
    .map((column) => {
      const keys = tableColumn(table, rows, column);
      const stem = withoutAffixes(keys)[0]?.stem ?? String;
      const names: RowNames["names"] = [];
      rows.forEach((row, place) => {
        names[row] = keys.keys[place]?.toString().trim();
      });
      const isOnMap = (name: string): boolean => onMap.has(plainKey(name)) || onMap.has(plainKey(stem(name)));
      const fitting = sample.filter((feature) => {
        const name = names[pairing.rowsOf[feature]?.[0] as number];
        return name && (isOnMap(name) || areAlike(stem(name), featureNames[feature] as string));
      });
      return { names, stem, isOnMap, fitting: fitting.length, kinds: keys.distinctCount };
    });
  const keyCount = new Set(rows.map((row) => pairing.rowKeys[row])).size;
  const [best] = candidates
    .filter(({ kinds }) => 2 * kinds > keyCount)
    .sort((a, b) => b.fitting - a.fitting || b.kinds - a.kinds);
  // Where fewer than half fit, the table's names are in another language, or are no names of places.
  if (!best || best.fitting === 0 || 2 * best.fitting < sample.length) return { names: best?.names ?? [] };
  const { names, stem, isOnMap } = best;
  const areOneCountry = (one: string, other: string): boolean =>
    featureNames.length <= MOST_COUNTRIES &&
    COUNTRY_NAMES.codeOf(one) !== undefined &&
    COUNTRY_NAMES.codeOf(one) === COUNTRY_NAMES.codeOf(other);
  return {
    names,
    differs(feature, row) {
      const own = featureNames[feature];
      const name = names[row];
      if (!own || !name || [name, stem(name)].some((form) => plainKey(form) === plainKey(own))) return false;
      // "Virginia" is part of "West Virginia", but it is another feature's name.
      return (isOnMap(name) || !areAlike(stem(name), own)) && !areOneCountry(name, own);
    },
  };
}

/**
 * Warns of the features whose rows have their code but another name, as when codes were given anew.
 *
 * @param features The indices of those to look at.
 * @param sizeOf How much some rows matter.
 */
export function warnOfOtherNames(
  { rowsOf, featureKeys, rowKeys }: Pairing,
  features: number[],
  featureNames: (string | undefined)[],
  { names, differs }: RowNames,
  sizeOf: (rows: number[]) => number,
): Warning[] {
  if (!differs) return [];
  const seen = new Set<number[] | undefined>([undefined]);
  const sharers = groupBy(rowsOf.keys(), (feature) => rowsOf[feature]);
  const clashes = features.flatMap((feature) => {
    const rows = rowsOf[feature] as number[];
    if (seen.has(rows)) return [];
    seen.add(rows);
    const kinds = new Map<string | undefined, number>();
    for (const row of rows) kinds.set(names[row], row);
    // The row of a region need only have the name of one of its features.
    const row = [...kinds.values()].find((own) => sharers.get(rows)?.every((other) => differs(other, own)));
    return row === undefined ? [] : [{ feature, row, size: sizeOf(rows) }];
  });
  if (clashes.length === 0) return [];
  const list = showList(
    clashes.sort((a, b) => b.size - a.size),
    ({ feature, row }) =>
      `${show(rowKeys[row])} (${show(names[row])} in the table, ${show(featureNames[feature])} on the map)`,
  );
  const advice = message`If a row is another place, ${setOption("match", { KEY: "FEATURE" })}, or leave FEATURE empty to give it to none`;
  const keys = clashes.map(({ feature }) => featureKeys[feature] as Key);
  return [notice("doubtful-join", message`These codes match, but their names do not: ${list}. ${advice}.`, keys)];
}
