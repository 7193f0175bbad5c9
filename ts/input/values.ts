import { CartogramError, show, showList } from "../error.js";
import { message, setOption } from "../message.js";
import type { JoinReport } from "../types/join.js";
import type { Key, MapFeature, Options, Warning } from "../types.js";
import { warning } from "../warnings.js";
import { joiner, TABLE_JOIN, type TableJoin } from "./join.js";
import { idsOf, keysBy } from "./keys.js";
import { propertyNames, propertyOf } from "./map.js";
import { readQuantities } from "./quantities.js";

/** One set of values, feature by feature. */
export interface Column {
  /** NaN where missing. */
  values: Float64Array;
  /** Each feature's key, if the values were joined or `key` is set. Features with the same key are one region. */
  keys?: (Key | undefined)[];
  join?: JoinReport;
  warnings: Warning[];
}

const invalidValues = (problem: string): CartogramError => new CartogramError("invalid-values", problem);

/** Returns a function that reads `values` in any form but a density. Only features that `isSized` need a valid value. */
export function columnReader(
  features: MapFeature[],
  key: Options["key"],
  isSized: (index: number) => boolean,
): (values: unknown) => Column {
  const join = joiner(features, key);
  const isUsed = (value: unknown, i: number): boolean =>
    (typeof value === "number" && value < Infinity && value > 0) || isSized(i);
  const read = (raw: unknown[]): Float64Array =>
    readQuantities(
      raw.map((value, i) => (isUsed(value, i) ? value : null)),
      features,
    );
  return (values) => {
    const inOrder = valuesInOrder(features, values);
    if (inOrder) {
      const joined = (values as { [TABLE_JOIN]?: TableJoin })[TABLE_JOIN];
      const column: Column = { values: read(inOrder), join: joined?.report, warnings: joined?.warnings ?? [] };
      if (key !== undefined) column.keys = keysBy(features, key);
      else if (typeof values === "string") column.warnings = warnOfRepeatedIds(features, column.values);
      return column;
    }
    const entries = entriesOf(values);
    const { keys, rows, report, warnings } = join(entries);
    return {
      values: read(Array.from(rows, (row) => (row < 0 ? null : entries[row][1]))),
      keys,
      join: report,
      warnings,
    };
  };
}

function valuesInOrder(features: MapFeature[], values: unknown): unknown[] | undefined {
  if (typeof values === "function") return features.map((feature, index) => values(feature, index));
  if (typeof values === "string") {
    const raw = features.map((feature) => propertyOf(feature, values));
    if (raw.some((value) => value !== undefined)) return raw;
    throw invalidValues(
      `No feature has the property ${show(values)}. They have ${showList(propertyNames(features)) || "none"}.`,
    );
  }
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) return undefined;
  const list = values as ArrayLike<unknown>;
  if (list.length === features.length) return Array.from(list);
  throw invalidValues(
    `There are ${list.length} values for ${features.length} features. Give one each, or a record by key.`,
  );
}

function entriesOf(values: unknown): [Key, unknown][] {
  const tag = Object.prototype.toString.call(values);
  if (tag === "[object Map]") return [...(values as Map<Key, unknown>)];
  if (tag === "[object Object]" || tag === "[object Module]") return Object.entries(values as object);
  throw invalidValues(
    `The values are ${show(values)}. Pass an array, a record, a Map, a property's name, a function or a density.`,
  );
}

/** Parts of one region often repeat its id and its value. If each part is sized alone, the value counts twice. */
function warnOfRepeatedIds(features: MapFeature[], values: Float64Array): Warning[] {
  const seen = new Map<Key | undefined, number>();
  const repeated = new Set<Key>();
  idsOf(features).forEach((id, index) => {
    if (id !== undefined && seen.get(id) === values[index]) repeated.add(id);
    seen.set(id, values[index]);
  });
  const problem = message`These features have the same id and the same value, and each was given all of it. To make them share it, ${setOption("key", "id")}`;
  return warning("duplicate-ids", problem, [...repeated]);
}
