/** Chooses which column of a table and which property of a map are the keys. */

import { type CartogramError, show, showList } from "../../error.js";
import { CODE_LISTS } from "../../input/codes.js";
import { propertyNames } from "../../input/map.js";
import { type KeyColumn, type Match, match, rankMatches } from "../../input/match.js";
import { chooseMatch, conflict, usesRowNumbers } from "../../input/rivals.js";
import { message, option } from "../../message.js";
import type { Key, MapFeature, Warning } from "../../types.js";
import { fileError } from "../error.js";
import { columnIndex, findColumn } from "../table/columns.js";
import type { Table } from "../table/layout.js";
import { findCells } from "../table/select.js";
import { withoutAffixes } from "./affixes.js";
import { compositeColumns } from "./composite.js";
import { ALL_CODE_LISTS } from "./country-names.js";
import { doubtRowNumbers, doubtSecondColumn } from "./doubts.js";
import { countyCodes, isMeasure, mapColumn, mapColumns, tableColumn, withoutLabels } from "./key-columns.js";
import { partsOfKey } from "./options.js";

/** Another match is a rival if it has this share of the best one's score. */
const RIVAL = 0.75;
/** Numbers often match by chance, so names need a lower score to rival them. */
const RIVAL_TO_NUMBERS = 0.25;
/** Row numbers under such a heading are never the key, whatever they match. */
const RANK = /^(rank(ing)?|rang|pos(ition)?|platz|puesto|#)$/i;

/** What is asked of the join of one table. */
export interface KeyRequest {
  table: Table;
  /** The rows that take part. */
  rows: number[];
  /** The columns that hold values and times, and so no keys. */
  otherColumns: number[];
  key?: string;
  mapKey?: string;
  match?: Record<string, Key>;
  sum?: boolean;
}

/** The table's columns that may hold keys, in the request's rows. */
export const possibleKeys = ({ table, rows, otherColumns }: KeyRequest): KeyColumn[] =>
  [...table.columns.keys()]
    .filter((column) => !otherColumns.includes(column))
    .map((column) => tableColumn(table, rows, column))
    .filter((column) => !isMeasure(column) && !(RANK.test(String(column.name)) && column.isRowNumbers));

/** The columns to try on each side. */
function candidates(features: MapFeature[], request: KeyRequest): [maps: KeyColumn[], tables: KeyColumn[]] {
  const { table, rows, key, mapKey } = request;
  const maps =
    mapKey === undefined
      ? mapColumns(features).filter((column) => !isMeasure(column))
      : partsOfKey(mapKey, (name) => propertyNames(features).includes(name)).map((name) => mapColumn(features, name));
  const tables =
    key === undefined
      ? possibleKeys(request)
      : partsOfKey(key, (name) => findColumn(table, name) !== undefined).map((name) =>
          tableColumn(table, rows, columnIndex(table, name)),
        );
  if (key !== undefined && tables.length > 1) {
    const [own, other] = compositeColumns(tables, maps, mapKey !== undefined);
    return [other, own];
  }
  if (mapKey !== undefined && maps.length > 1) return compositeColumns(maps, tables, key !== undefined);
  const derived = key === undefined ? [...countyCodes(tables), ...tables.flatMap(withoutLabels)] : [];
  return [
    [...maps, ...maps.flatMap(withoutAffixes)],
    [...tables, ...derived, ...tables.flatMap(withoutAffixes)],
  ];
}

/** Matches the features with a table's rows. */
export function chooseKeys(features: MapFeature[], request: KeyRequest): { best: Match; warnings: Warning[] } {
  const { table, key, mapKey } = request;
  const [maps, tables] = candidates(features, request);
  // The countries' names are slow to load, and of no use once every key has its feature.
  let ranked = rankMatches(maps, tables, CODE_LISTS);
  const isSettled = (best: Match): boolean =>
    !usesRowNumbers(best) && (best.matched === best.table.distinctCount || best.matched === features.length);
  if (!(ranked[0] && isSettled(ranked[0]))) ranked = rankMatches(maps, tables, ALL_CODE_LISTS);
  if (ranked.length === 0) {
    const named = namedByPairs(maps, tables, request.match);
    if (named) return { best: named, warnings: [] };
    throw noMatch(features, table, maps[0], key === undefined ? undefined : tables[0]);
  }
  const choice = chooseMatch(withoutCategories(ranked), isClose);
  const isGuessed = key === undefined && mapKey === undefined;
  const warnings = [...(isGuessed ? doubtRowNumbers(choice) : []), ...doubtSecondColumn(choice, features)];
  return { best: choice.best, warnings };
}

/** Where no keys match by themselves, the key columns are those that have the keys of the option `match`. */
function namedByPairs(maps: KeyColumn[], tables: KeyColumn[], pairs: Record<string, Key> = {}): Match | undefined {
  const having = (columns: KeyColumn[], wanted: Key[]): KeyColumn | undefined =>
    columns.find(
      ({ keys }) =>
        findCells(
          keys.filter((key) => key !== undefined),
          wanted,
        ).found.size > 0,
    );
  const map = having(maps, Object.values(pairs));
  const table = having(tables, Object.keys(pairs));
  return map && table && match(map, table);
}

const isByNumber = ({ table, rows }: Match): boolean =>
  !/\p{L}/u.test(String(table.keys[rows.find((row) => row >= 0) ?? 0]));

const isClose = (other: Match, best: Match): boolean =>
  other.score >= (isByNumber(best) && !isByNumber(other) ? RIVAL_TO_NUMBERS : RIVAL) * best.score;

/** A column of numbers that repeat, beside names that do not, is a category such as a Census division and no key. */
function withoutCategories(ranked: Match[]): Match[] {
  const named = ranked.find((match) => !isByNumber(match));
  if (!named) return ranked;
  const isCategory = (match: Match): boolean =>
    isByNumber(match) &&
    named.score >= match.score &&
    named.table.distinctCount > match.table.distinctCount &&
    conflict(named, match);
  return ranked.filter((match) => !isCategory(match));
}

function noMatch(features: MapFeature[], table: Table, map: KeyColumn, column?: KeyColumn): CartogramError {
  const examples = ({ keys }: KeyColumn): string => showList(keys.filter((key) => key !== undefined).slice(0, 3));
  const own = examples(map) ? ` The map's ${show(map.name)} has ${examples(map)}.` : "";
  const properties = `The map has ${showList(["id", ...propertyNames(features)])}`;
  return fileError(
    column
      ? message`The column ${show(column.name)}, with ${examples(column)}, matches no feature.${own} ${properties}. Set ${option("key")} and ${option("mapKey")} to a column and a property with the same keys.`
      : `No column matches the map's ids or properties. The columns are ${showList(table.columns)}. ${properties}.${own}`,
  );
}
