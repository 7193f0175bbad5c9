/** Chooses which column of a table and which property of a map are the keys. */

import { type CartogramError, show, showList } from "../../error.js";
import { CODE_LISTS } from "../../input/codes.js";
import { propertyColumns } from "../../input/join.js";
import { asKey, idsOf, keysBy } from "../../input/keys.js";
import { propertyNames } from "../../input/map.js";
import { KeyColumn, type Match, rankMatches } from "../../input/match.js";
import { chooseMatch, conflict, usesRowNumbers } from "../../input/rivals.js";
import { message, option } from "../../message.js";
import type { MapFeature, Warning } from "../../types.js";
import { fileError } from "../error.js";
import { columnIndex, columnName } from "../table/columns.js";
import type { Table } from "../table/layout.js";
import { COUNTRY_NAMES } from "./country-names.js";
import { doubtRowNumbers, doubtSecondColumn } from "./doubts.js";

export const ALL_CODE_LISTS = [...CODE_LISTS, COUNTRY_NAMES];

/** Another match is a rival if it has this share of the best one's score. */
const RIVAL = 0.75;
/** Numbers often match by chance, so names need a lower score to rival them. */
const RIVAL_TO_NUMBERS = 0.25;
/** Row numbers under such a heading are never the key, whatever they match. */
const RANK = /^(rank(ing)?|rang|pos(ition)?|platz|puesto|#)$/i;

export interface KeyOptions {
  /** The table's key column. Default: the one that matches best. */
  key?: string;
  /** The map's key property, or "id". Default: the one that matches best. */
  mapKey?: string;
}

/** Matches the features with some of a table's rows, by any column but the `others`. */
export function chooseKeys(
  features: MapFeature[],
  table: Table,
  rows: number[],
  others: number[],
  options: KeyOptions,
): { best: Match; warnings: Warning[] } {
  const { key, mapKey } = options;
  const maps =
    mapKey === undefined
      ? [new KeyColumn("id", idsOf(features)), ...propertyColumns(features)]
      : [new KeyColumn(mapKey, keysBy(features, mapKey, "mapKey"))];
  const columns =
    key === undefined ? [...table.columns.keys()].filter((i) => !others.includes(i)) : [columnIndex(table, key)];
  const keysIn = (column: number): KeyColumn =>
    new KeyColumn(
      columnName(table, column),
      rows.map((row) => asKey(table.rows[row][column])),
    );
  const tables = columns.map(keysIn);
  if (key === undefined) tables.push(...countyCodes(tables), ...tables.flatMap(withoutLabels));
  const mayBeKey = (column: KeyColumn): boolean =>
    !isMeasure(column) && !(RANK.test(String(column.name)) && column.isRowNumbers);
  const mapKeys = mapKey === undefined ? maps.filter((column) => !isMeasure(column)) : maps;
  const tableKeys = key === undefined ? tables.filter(mayBeKey) : tables;
  // The countries' names are slow to load, and of no use once every key has its feature.
  let ranked = rankMatches(mapKeys, tableKeys, CODE_LISTS);
  const isSettled = (best: Match): boolean =>
    !usesRowNumbers(best) && (best.matched === best.table.distinctCount || best.matched === features.length);
  if (!(ranked[0] && isSettled(ranked[0]))) ranked = rankMatches(mapKeys, tableKeys, ALL_CODE_LISTS);
  if (ranked.length === 0) throw noMatch(features, table, maps[0], key === undefined ? undefined : tables[0]);
  const choice = chooseMatch(withoutCategories(ranked), isClose);
  const isGuessed = key === undefined && mapKey === undefined;
  const warnings = [...(isGuessed ? doubtRowNumbers(choice) : []), ...doubtSecondColumn(choice, features)];
  return { best: choice.best, warnings };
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

/** Whether a column holds measurements: decimals of varying length. Codes such as 1.01 all have the same length. */
function isMeasure(column: KeyColumn): boolean {
  const texts = column.keys.slice(0, 100).map(String);
  const fractions = texts.filter((text) => /^-?\d+[.,]\d*[1-9]\d*$/.test(text));
  return 2 * fractions.length > texts.length && texts.some((text) => text.length !== texts[0].length);
}

/** SDMX files, such as Eurostat's, may put a label after each code: "AT11:Burgenland". */
function withoutLabels({ name, keys }: KeyColumn): KeyColumn[] {
  if (!keys.every((key) => key === undefined || /^\w+: ?\D/.test(String(key)))) return [];
  return [
    new KeyColumn(
      name,
      keys.map((key) => key && String(key).split(":")[0]),
    ),
  ];
}

/** The Census Bureau splits a county's FIPS code over two columns. */
function countyCodes(columns: KeyColumn[]): KeyColumn[] {
  const codesIn = (name: RegExp): KeyColumn | undefined =>
    columns.find((column) => name.test(String(column.name)) && /^\d{1,3}$/.test(String(column.keys.at(-1))));
  const state = codesIn(/^state_?(fp|fips)?$/i);
  const county = codesIn(/^county_?(fp|fips)?$/i);
  if (!state || !county) return [];
  const keys = state.keys.map(
    (code, row) => `${String(code).padStart(2, "0")}${String(county.keys[row]).padStart(3, "0")}`,
  );
  return [new KeyColumn(`${state.name} and ${county.name}`, keys)];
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
