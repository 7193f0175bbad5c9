/** Joins tables to a map. */

import { invalidOption, show, showList } from "../../error.js";
import type { Collection } from "../../geometry/rebuild.js";
import { groupBy } from "../../group-by.js";
import { TABLE_JOIN, type TableJoin } from "../../input/join.js";
import { asCollection } from "../../input/map.js";
import { message, option } from "../../message.js";
import type { Key, MapFeature, Report, Warning } from "../../types.js";
import { columnName } from "../table/columns.js";
import type { Table } from "../table/layout.js";
import { cellsOfFeature, listProperties, warnOfMixedCells } from "./cells.js";
import { checkJoin, type TableOutcome } from "./check.js";
import { type JoinedFrame, momentOf, readValues, splitByTime } from "./frames.js";
import { findPlaces, type JoinOptions, type NamedTable, type Place, placeOf } from "./options.js";
import { type PairedTable, pairTables } from "./paired-table.js";
import type { RowsOf } from "./pairing.js";
import { findProperty, multiplyProperties } from "./properties.js";
import { keysOfRegions, select } from "./selection.js";

export interface JoinedTable extends TableOutcome {
  /** Without the features that were excluded or filtered out. */
  map: Collection;
  /** Pass this to `cartogram` as the option `key`, so that features that share a row are one region. */
  key: (feature: unknown, index: number) => Key | undefined;
  frames: JoinedFrame[];
}

/** Its own `report` and unmatched rows and features are those of the table that has the first values. */
export interface JoinedTables extends JoinedTable {
  tables: (TableOutcome & { name: string })[];
}

/** Where a frame's values are. With the option `equal`, it has no column. */
interface FramePlan {
  name: string;
  source: PairedTable;
  column?: number;
  moment?: string;
}

export function joinTable(map: Collection, table: Table, options: JoinOptions): JoinedTable {
  const { tables: _, ...joined } = joinTables(map, [{ name: "", table }], options);
  return joined;
}

/** Joins each table to the map by its own keys. "NAME#column" says whose column is meant, wherever one is named. */
export function joinTables(input: Collection, tables: NamedTable[], options: JoinOptions = {}): JoinedTables {
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  let whole = asCollection(input);
  const values = valuePlaces(tables, options);
  const factors = Object.entries(options.multiply ?? {});
  const ofMap = factors.filter(([name]) => findPlaces(tables, name).length === 0 && findProperty(whole.features, name));
  whole = multiplyProperties(whole, Object.fromEntries(ofMap), { onWarning });
  const multiply = Object.fromEntries(factors.filter((factor) => !ofMap.includes(factor)));
  // The keys are matched on the whole map, so that the rows of the features that are left out do not count as lost.
  const sources = pairTables(whole.features, tables, values, { ...options, multiply }, onWarning);
  const valueSources = values.map(({ source }) => sources[tables.indexOf(source)]);
  const [leader = sources.find(({ time }) => time !== undefined) ?? sources[0]] = valueSources;
  const selection = select(whole.features, sources, leader, options, { onWarning });
  const features = selection.kept.map((index) => whole.features[index]);
  const keys = keysOfRegions(options.equal ? [leader] : valueSources, selection.kept, options);

  const allRows = new Map(
    sources.map((source) => [source, selection.kept.map((index) => source.pairing.rowsOf[index])]),
  );
  const timedRows = new Map(
    [...allRows].flatMap(([source, rowsOf]) =>
      source.time === undefined ? [] : [[source, splitByTime(source, rowsOf)]],
    ),
  );
  const rowsAt = (source: PairedTable, moment?: string): RowsOf =>
    (moment !== undefined && timedRows.has(source) ? timedRows.get(source)?.get(moment) : allRows.get(source)) ?? [];
  const plans = planFrames(values, valueSources, leader, [...(timedRows.get(leader)?.keys() ?? [])], options);

  const shares = new Map<FramePlan, number>();
  const outcomes = sources.map((source) => {
    const own = plans.filter((plan) => plan.source === source && plan.column !== undefined);
    const byMoment = groupBy(source.time === undefined ? [] : source.rows, (row) => momentOf(source, row));
    const frameRows = own.map(({ column, moment }) => ({
      rows: moment === undefined ? source.rows : (byMoment.get(moment) ?? []),
      numbers: source.numbers.get(column as number) ?? [],
    }));
    const { shares: lost, ...outcome } = checkJoin(source, whole.features, selection, frameRows, options.sum);
    for (const [index, plan] of own.entries()) shares.set(plan, lost[index]);
    return outcome;
  });
  const outcomeOf = (source: PairedTable): TableOutcome => outcomes[sources.indexOf(source)];

  const properties = listProperties(sources, options);
  for (const property of properties.named)
    warnOfMixedCells(
      property,
      plans.map(({ moment }) => rowsAt(property.source, moment)),
      features,
    );
  const ofEveryFrame = warnings.splice(0);

  const frames = plans.map((plan): JoinedFrame => {
    const { name, source, column, moment } = plan;
    const own =
      column === undefined
        ? features.map(() => 1)
        : readValues(source, column, rowsAt(source, moment), keys, options.sum);
    const report = { ...outcomeOf(source).report, unmatchedShare: shares.get(plan) ?? null };
    const join: TableJoin = { report, warnings: [...ofEveryFrame, ...warnings.splice(0)] };
    const valueName = source.table.columns[column ?? -1];
    return {
      name,
      values: Object.defineProperty(own, TABLE_JOIN, { value: join }),
      addCells(result) {
        for (const [feature, index] of indicesOf(result, keys)) {
          const cells = cellsOfFeature(properties.all, (table) => rowsAt(table, moment)[index]);
          const value = valueName && rowsAt(source, moment)[index] && { [valueName]: own[index] };
          if (value || Object.keys(cells).length > 0)
            feature.properties = { ...feature.properties, ...cells, ...value };
        }
      },
    };
  });
  const withNamedCells = (feature: MapFeature, index: number): MapFeature => ({
    ...feature,
    properties: { ...feature.properties, ...cellsOfFeature(properties.named, (source) => rowsAt(source)[index]) },
  });
  return {
    map: { ...whole, features: properties.named.length > 0 ? features.map(withNamedCells) : features },
    key: (_, index) => keys[index],
    frames,
    ...outcomeOf(leader),
    tables: sources.map((source) => ({ name: source.name, ...outcomeOf(source) })),
  };
}

function valuePlaces(tables: NamedTable[], options: JoinOptions): Place[] {
  const names = new Set(tables.map(({ name }) => name));
  if (names.size === 0 || names.size < tables.length)
    throw invalidOption("Give at least one table, and each only once.");
  const values = [options.value ?? []].flat().map((name) => placeOf(tables, name, "value"));
  if (options.equal && values.length > 0)
    throw invalidOption(message`Set ${option("value")} or ${option("equal")}, not both.`);
  if (!options.equal && values.length === 0)
    throw invalidOption(
      message`Set ${option("value")} to one of ${showList(tables.flatMap(({ table }) => table.columns))}.`,
    );
  if (options.time !== undefined && values.length > 1)
    throw invalidOption(message`With ${option("time")}, give ${option("value")} only one column.`);
  return values;
}

function planFrames(
  values: Place[],
  sources: PairedTable[],
  leader: PairedTable,
  moments: string[],
  { time }: JoinOptions,
): FramePlan[] {
  if (time !== undefined) {
    if (leader.time === undefined)
      throw invalidOption(
        message`${option("time")} is ${show(time)}, which ${leader.name}, the table with the values, does not have.`,
      );
    return moments.map((moment) => ({ name: moment, source: leader, column: values.at(0)?.column, moment }));
  }
  if (values.length === 0) return [{ name: "", source: leader }];
  const names = values.map(({ source, column }) => columnName(source.table, column));
  return values.map(({ column }, index) => {
    const source = sources[index];
    const isShared = names.some((name, other) => name === names[index] && sources[other] !== source);
    return { name: isShared ? `${source.name}#${names[index]}` : names[index], source, column };
  });
}

/** A cartogram's features, each with its index in the joined map. If some were dropped, their regions' keys say it. */
function indicesOf(
  { features, report }: Collection & { report?: Report },
  keys: (Key | undefined)[],
): [MapFeature, number][] {
  if (features.length === keys.length) return features.map((feature, index) => [feature, index]);
  const byKey = groupBy(keys.keys(), (index) => keys[index]);
  return features.map((feature, index) => {
    const key = report?.regions[report.regionOfFeature[index]]?.key;
    // A region is dropped whole, so its features are all there, and in order.
    return [feature, (key === undefined ? undefined : byKey.get(key)?.shift()) ?? -1];
  });
}
