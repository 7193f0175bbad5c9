/** Decides which features the joined map has, and which of them are one region. */

import { CartogramError, invalidOption, show } from "../../error.js";
import { groupBy } from "../../group-by.js";
import { KeyColumn } from "../../input/match.js";
import { message, option } from "../../message.js";
import type { Key, MapFeature } from "../../types.js";
import type { Listener } from "../error.js";
import { columnName } from "../table/columns.js";
import { selectRows } from "../table/select.js";
import { findFeatures } from "./exclude.js";
import { findPlaces, type JoinOptions, placesOf } from "./options.js";
import type { PairedTable } from "./paired-table.js";
import { isCoarse } from "./pairing.js";
import { findProperty, selectFeatures } from "./properties.js";

/** What the options `filter` and `exclude` leave. */
export interface Selection {
  /** Indices among all the features. */
  kept: number[];
  /** For each table, the rows that are about the part of the map that is kept, as far as the table says. */
  rowsIn: Map<PairedTable, number[]>;
}

/** Applies `filter` and `exclude`. A filter's name is one of the map's properties, or else a column. */
export function select(
  features: MapFeature[],
  sources: PairedTable[],
  leader: PairedTable,
  options: JoinOptions,
  listener: Listener,
): Selection {
  const conditions = Object.entries(options.filter ?? {});
  const ofTables = conditions.filter(([name]) => !findProperty(features, name) && findPlaces(sources, name).length > 0);
  const ofMap = Object.fromEntries(conditions.filter((condition) => !ofTables.includes(condition)));
  const excluded = findFeatures(features, options.exclude ?? [], [new KeyColumn(null, leader.pairing.featureKeys)]);
  let kept = selectFeatures(features, ofMap, listener).filter((index) => !excluded.has(index));
  const rowsIn = new Map<PairedTable, number[]>();
  for (const [name, wanted] of ofTables) {
    const [{ source, column }] = placesOf(sources, name, "filter");
    const rows = new Set(selectRows(source.table, { [columnName(source.table, column)]: wanted }, listener, "filter"));
    kept = kept.filter((index) => source.pairing.rowsOf[index]?.some((row) => rows.has(row)));
    rowsIn.set(
      source,
      (rowsIn.get(source) ?? source.rows).filter((row) => rows.has(row)),
    );
  }
  if (kept.length === 0 && conditions.length > 0) throw invalidOption(message`${option("filter")} leaves no feature.`);
  return { kept, rowsIn };
}

/** The kept features' keys. The tables with values must agree on which features are one region. */
export function keysOfRegions(sources: PairedTable[], kept: number[], { equal }: JoinOptions): (Key | undefined)[] {
  const [first] = sources;
  // A table of states only colours a map of counties, unless the user names the states as the map's key.
  if (equal && !first.isMapKeyGiven && isCoarse(first.pairing.featureKeys)) return kept.map(() => undefined);
  const keys = kept.map(
    (index) => (sources.find(({ pairing }) => pairing.rowsOf[index]) ?? first).pairing.featureKeys[index],
  );
  for (const { name, pairing } of new Set(sources.filter((source) => source !== first))) {
    const matched = [...kept.keys()].filter((index) => pairing.rowsOf[kept[index]]);
    const rowsOf = (index: number): number[] | undefined => pairing.rowsOf[kept[index]];
    const byKey = [...groupBy(matched, (index) => keys[index]).values()];
    if (byKey.length === groupBy(matched, rowsOf).size && byKey.every((own) => new Set(own.map(rowsOf)).size === 1))
      continue;
    const problem = `${first.name} and ${name} divide the map into different regions, by ${show(first.pairing.mapKey)} and ${show(pairing.mapKey)}`;
    throw new CartogramError("ambiguous-key", `${problem}. Make a cartogram of each.`);
  }
  return keys;
}
