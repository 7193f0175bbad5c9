/** Chooses which column of a table and which property of a map are the keys. */

import { CartogramError, show, showList } from "../../error.js";
import { CODE_LISTS } from "../../input/codes.js";
import { NOTABLE_DISAGREEMENT, propertyColumns } from "../../input/join.js";
import { asKey, idsOf, keysBy } from "../../input/keys.js";
import { propertyNames } from "../../input/map.js";
import { disagreement, KeyColumn, type Match, rankMatches } from "../../input/match.js";
import type { MapFeature } from "../../types.js";
import { notice } from "../../warnings.js";
import { fileError, type Listener } from "../error.js";
import { columnIndex, columnName } from "../table/columns.js";
import type { Table } from "../table/layout.js";
import { COUNTRY_NAMES } from "./country-names.js";

export const ALL_CODE_LISTS = [...CODE_LISTS, COUNTRY_NAMES];

/** Another match is a rival from this share of the best one's score. Numbers match by chance, so names need less. */
const [RIVAL, RIVAL_TO_NUMBERS] = [0.75, 0.25];
/** A count with such a name is no key, whatever it matches. */
const RANK = /^(rank(ing)?|rang|pos(ition)?|platz|puesto|#)$/i;

export interface KeyOptions extends Listener {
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
): Match {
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
  if (key === undefined) tables.push(...countyCodes(tables));
  const mayBeKey = (column: KeyColumn): boolean =>
    !isMeasure(column) && !(RANK.test(String(column.name)) && column.isCount);
  const mapKeys = mapKey === undefined ? maps.filter((column) => !isMeasure(column)) : maps;
  const tableKeys = key === undefined ? tables.filter(mayBeKey) : tables;
  // The countries' names are slow to load, and of no use once every key has its feature.
  let ranked = rankMatches(mapKeys, tableKeys, CODE_LISTS);
  const isSettled = (best: Match): boolean =>
    !isCounted(best) && (best.matched === best.table.index(String).size || best.matched === features.length);
  if (!(ranked[0] && isSettled(ranked[0]))) ranked = rankMatches(mapKeys, tableKeys, ALL_CODE_LISTS);
  if (ranked.length === 0) throw noMatch(features, table, maps[0], key === undefined ? undefined : tables[0]);
  return settleRivals(ranked, options);
}

const isMeasure = ({ keys }: KeyColumn): boolean =>
  10 * keys.slice(0, 100).filter((key) => /^-?\d+[.,]\d*[1-9]\d*$/.test(String(key))).length >
    5 * Math.min(keys.length, 100) && new Set(keys.slice(0, 100).map((key) => String(key).length)).size > 1;

/** The Census Bureau splits a county's FIPS code over two columns. */
function countyCodes(columns: KeyColumn[]): KeyColumn[] {
  const [state, county] = [/^state_?(fp|fips)?$/i, /^county_?(fp|fips)?$/i].map((name) =>
    columns.find((column) => name.test(String(column.name)) && /^\d{1,3}$/.test(String(column.keys.at(-1)))),
  );
  if (!state || !county) return [];
  const keys = state.keys.map(
    (code, row) => `${String(code).padStart(2, "0")}${String(county.keys[row]).padStart(3, "0")}`,
  );
  return [new KeyColumn(`${state.name} and ${county.name}`, keys)];
}

const isCounted = ({ map, table }: Match): boolean => map.isCount || table.isCount;
const isByNumber = ({ table, rows }: Match): boolean =>
  !/\p{L}/u.test(String(table.keys[rows.find((row) => row >= 0) ?? 0]));
const describe = ({ map, table }: Match): string => `the column ${show(table.name)} with the map's ${show(map.name)}`;

/** Where two matches disagree, a count loses to names and codes. Any other doubt is the user's to settle. */
function settleRivals(ranked: Match[], { key, mapKey, onWarning }: KeyOptions): Match {
  const rivalsOf = (best: Match): Match[] =>
    ranked.filter((other) => {
      const least = isByNumber(best) && !isByNumber(other) ? RIVAL_TO_NUMBERS : RIVAL;
      return other !== best && other.score >= least * best.score && (isCounted(best) || !isCounted(other));
    });
  const contests = (best: Match) => (other: Match) => disagreement(best, other) > NOTABLE_DISAGREEMENT;
  let [best] = ranked;
  if (isCounted(best)) best = rivalsOf(best).find((other) => !isCounted(other) && contests(best)(other)) ?? best;
  const rival = rivalsOf(best).find(contests(best));
  if (rival) {
    const option = rival.table === best.table ? "mapKey" : "key";
    const problem = `Joining ${describe(best)} gives another map than joining ${describe(rival)}`;
    throw new CartogramError("ambiguous-key", `${problem}. Set the option ${option} to the right one.`);
  }
  const isUnconfirmed = rivalsOf(best).every((other) => other.table === best.table && other.map === best.map);
  if (key === undefined && mapKey === undefined && best.table.isCount && isUnconfirmed) {
    const problem = `Only ${describe(best)} could be joined, and it counts the rows, so it may match by chance`;
    const remedy = "If it is the key, say so with the option key.";
    if (!best.map.isCount && best.matched < best.table.index(String).size)
      throw new CartogramError("ambiguous-key", `${problem}. ${remedy}`);
    if (best.table.name !== best.map.name) onWarning?.(notice("doubtful-join", `${problem}. ${remedy}`));
  }
  return best;
}

function noMatch(features: MapFeature[], table: Table, map: KeyColumn, column?: KeyColumn): CartogramError {
  const examples = ({ keys }: KeyColumn): string => showList(keys.filter((key) => key !== undefined).slice(0, 3));
  const own = examples(map) ? ` The map's ${show(map.name)} has ${examples(map)}.` : "";
  const properties = `The map has ${showList(["id", ...propertyNames(features)])}`;
  return fileError(
    column
      ? `The column ${show(column.name)}, with ${examples(column)}, matches no feature.${own} ${properties}: set the option key and the option mapKey to a pair that agree.`
      : `No column matches the map's ids or properties. The columns are ${showList(table.columns)}. ${properties}.${own}`,
  );
}
