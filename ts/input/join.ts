/** Matches the keys of a table with the features of a map. */

import { CartogramError, invalidOption, show, showList } from "../error.js";
import type { Key, MapFeature, Options } from "../types.js";
import { propertyNames, propertyOf } from "./map.js";

export const NO_ROW = -1;
const SEVERAL_ROWS = -2;

export interface Join {
  /** Each feature's key. */
  keys: (Key | undefined)[];
  /** Each feature's row of the table, or `NO_ROW`. */
  rows: number[];
}

function asKey(value: unknown): Key | undefined {
  if (typeof value === "bigint" || typeof value === "boolean") return String(value);
  return typeof value === "number" || (typeof value === "string" && value.trim() !== "") ? value : undefined;
}

/** What is left of a key without the differences that the join forgives. */
export function looseKey(key: Key): string {
  const text = String(key).normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
  return /^\d+(\.0+)?$/.test(text) ? text.replace(/^0+(?=\d)|\.0+$/g, "") : text;
}

/** The features' keys by the `key` option. */
export function keysBy(features: MapFeature[], key: NonNullable<Options["key"]>): (Key | undefined)[] {
  if (typeof key === "function") return features.map((feature, index) => asKey(key(feature, index)));
  const names = propertyNames(features);
  if (names.includes(key)) return features.map((feature) => asKey(propertyOf(feature, key)));
  if (key === "id") return idsOf(features);
  throw invalidOption(`The option key is ${show(key)}, which no feature has. They have ${showList(["id", ...names])}.`);
}

export const idsOf = (features: MapFeature[]): (Key | undefined)[] => features.map((feature) => asKey(feature.id));

/** Without a `key`, joins on the ids unless one property matches more rows than they do. */
export function join(features: MapFeature[], tableKeys: Key[], key: Options["key"]): Join {
  const match = matcher(tableKeys);
  const scored = (keys: (Key | undefined)[], name: string): Join & { name: string; score: number } => {
    const rows = match(keys);
    return { keys, rows, name, score: new Set(rows.filter((row) => row !== NO_ROW)).size };
  };
  let best = scored(key === undefined ? idsOf(features) : keysBy(features, key), "id");
  if (key === undefined && best.score < Math.min(features.length, tableKeys.length)) {
    const byName = (name: string): (Key | undefined)[] => features.map((feature) => asKey(propertyOf(feature, name)));
    const candidates = propertyNames(features).map((name) => scored(byName(name), name));
    const [first, ...rest] = candidates.filter(({ score }) => score > best.score).sort((a, b) => b.score - a.score);
    const rival = rest.find(({ score, rows }) => score === first.score && rows.some((row, i) => row !== first.rows[i]));
    if (rival) {
      const problem = `The values' keys match the properties ${show(first.name)} and ${show(rival.name)} equally well`;
      throw new CartogramError("ambiguous-key", `${problem}. Set the option key to one of them.`);
    }
    best = first ?? best;
  }
  const doubtful = best.keys[best.rows.indexOf(SEVERAL_ROWS)];
  if (doubtful !== undefined) {
    const rivals = tableKeys.filter((other) => looseKey(other) === looseKey(doubtful));
    const problem = `The map's key ${show(doubtful)} matches several of the values' keys: ${showList(rivals)}`;
    throw new CartogramError("ambiguous-key", `${problem}. Keep one of them.`);
  }
  if (best.score === 0) {
    const examples = `The values have ${showList(tableKeys.slice(0, 3)) || "no keys"}`;
    const choices = showList(["id", ...propertyNames(features)]);
    const remedy = `Set the option key to where the map has the same, among ${choices}`;
    throw new CartogramError("invalid-values", `No key of the values matches a feature. ${examples}. ${remedy}.`);
  }
  return best;
}

/** A key takes the row spelled as it is. Failing that, it takes a like one that no key spells exactly. */
function matcher(tableKeys: Key[]): (keys: (Key | undefined)[]) => number[] {
  const index = (spell: (key: Key) => string): Map<string, number> => {
    const rows = new Map<string, number>();
    tableKeys.map(spell).forEach((text, row) => {
      rows.set(text, rows.has(text) ? SEVERAL_ROWS : row);
    });
    return rows;
  };
  const exactRows = index(String);
  let looseRows: Map<string, number> | undefined;
  return (keys) => {
    const exact = keys.map((key) => (key === undefined ? NO_ROW : exactRows.get(String(key))));
    const taken = new Set(exact.filter((row) => row !== SEVERAL_ROWS));
    return exact.map((row, i) => {
      if (row !== undefined) return row;
      looseRows ??= index(looseKey);
      const like = looseRows.get(looseKey(keys[i] as Key)) ?? NO_ROW;
      return taken.has(like) ? NO_ROW : like;
    });
  };
}
