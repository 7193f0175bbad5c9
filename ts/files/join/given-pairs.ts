/** The option `match`: the pairs of keys that the user gives. */

import { invalidOption, show, showList } from "../../error.js";
import { groupBy } from "../../group-by.js";
import { KeyColumn } from "../../input/match.js";
import { message, option } from "../../message.js";
import { featureLabeller } from "../../names.js";
import type { Key, MapFeature } from "../../types.js";
import { findCells, splitLists } from "../table/select.js";
import { findFeatures } from "./exclude.js";
import type { Pairing } from "./pairing.js";

type Keys = (Key | undefined)[];

/** The indices of the keys that are among some values, lists and ranges, and the values that no key is. */
function findKeys(keys: Keys, wanted: Key): { indices: number[]; absent: Key[] } {
  const { found, absent } = findCells(
    keys.filter((key) => key !== undefined),
    wanted,
  );
  return { indices: [...keys.keys()].filter((index) => found.has(keys[index] as Key)), absent };
}

/** The rows with these keys or, failing that, with these names. None, if the table lacks one of them. */
export function rowsCalled({ rowKeys }: Pairing, names: Keys, wanted: Key): number[] {
  return (
    [rowKeys, names].map((keys) => findKeys(keys, wanted)).find(({ absent }) => absent.length === 0)?.indices ?? []
  );
}

/** The features with these keys, ids, names or codes. Each must be one region's, unless it is a range. */
function featuresCalled(features: MapFeature[], { featureKeys }: Pairing, wanted: Key): number[] {
  if (wanted === "") return [];
  const byKey = findKeys(featureKeys, wanted);
  if (byKey.absent.length === 0) return byKey.indices;
  const find = (key: Key): number[] => [...findFeatures(features, key, [new KeyColumn(null, featureKeys)], "match")];
  const whole = find(wanted);
  const labelOf = featureLabeller(features);
  const isOne = (found: number[]): boolean => new Set(found.map((feature) => featureKeys[feature])).size === 1;
  // "Korea, Rep." is one name, and a list stands for at least as many regions as it has items.
  for (const key of splitLists(wanted, () => isOne(whole) || !String(wanted).includes(","))) {
    const found = find(key);
    if (isOne(found)) continue;
    const choices = showList(found, (feature) =>
      features[feature].id == null ? show(featureKeys[feature]) : String(labelOf(feature)),
    );
    throw invalidOption(
      message`${option("match")} has ${show(key)}, which is several features: ${choices}. Give the key or id of one.`,
    );
  }
  return whole;
}

/**
 * Moves rows to the features that the user names. A feature keeps the rows that it has, and features that are named
 * together become one region.
 *
 * @param names What the table calls each row, beside its key.
 */
export function withGivenPairs(
  pairing: Pairing,
  features: MapFeature[],
  names: Keys,
  pairs: Record<string, Key>,
): Pairing {
  const moves = Object.entries(pairs)
    .map(([from, to]) => ({ rows: rowsCalled(pairing, names, from), to }))
    .filter(({ rows }) => rows.length > 0)
    .map(({ rows, to }) => ({ rows, targets: featuresCalled(features, pairing, to) }));
  if (moves.length === 0) return pairing;
  // A row that is named twice, as in a range and by itself, goes with the fewest others.
  moves.sort((a, b) => b.rows.length - a.rows.length);
  const moveOf = new Map(moves.flatMap((move) => move.rows.map((row) => [row, move])));
  const featureKeys = [...pairing.featureKeys];
  const rowsOf = [...pairing.rowsOf];
  const chosen = new Set<number>();
  for (const [rows, owners] of groupBy(rowsOf.keys(), (feature) => rowsOf[feature])) {
    const rest = rows.filter((row) => !moveOf.has(row));
    for (const feature of owners) rowsOf[feature] = rest.length > 0 ? rest : undefined;
  }
  for (const move of moves.filter(({ targets }) => targets.length > 0)) {
    const held = new Set(move.targets.map((feature) => rowsOf[feature]));
    const region = [...rowsOf.keys()].filter(
      (feature) => move.targets.includes(feature) || (rowsOf[feature] && held.has(rowsOf[feature])),
    );
    const moved = move.rows.filter((row) => moveOf.get(row) === move);
    const rows = [...[...held].flatMap((own) => own ?? []), ...moved].sort((a, b) => a - b);
    const [first] = region;
    // A namesake that was left out must not stay in the region by its key.
    const isOwnKey =
      featureKeys[first] !== undefined &&
      featureKeys.every((key, feature) => key !== featureKeys[first] || region.includes(feature));
    const key = isOwnKey ? featureKeys[first] : `${featureKeys[first] ?? ""}+${features[first].id ?? first}`;
    for (const feature of region) {
      featureKeys[feature] = key;
      rowsOf[feature] = rows.length > 0 ? rows : undefined;
      chosen.add(feature);
    }
  }
  return { ...pairing, featureKeys, rowsOf, chosen };
}
