/** Tells places with one name apart, by a second column that the table and the map both have. */

import { show } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import { groupBy } from "../../group-by.js";
import { plainKey } from "../../input/keys.js";
import { KeyColumn, type Match, match } from "../../input/match.js";
import { message, setOption } from "../../message.js";
import { isWords } from "../../names.js";
import type { Key, MapFeature, Warning } from "../../types.js";
import { featureWarning, notice } from "../../warnings.js";
import { columnName } from "../table/columns.js";
import { qualifiersOf } from "./affixes.js";
import { type KeyRequest, possibleKeys } from "./choose-keys.js";
import { COUNTRY_NAMES, MOST_COUNTRIES } from "./country-names.js";
import { isMeasure, mapColumns, mostKeys, prefixesOf } from "./key-columns.js";
import { isCoarse, type Pairing, rowsOfMatch } from "./pairing.js";
import { type CertainPair, commonSpelling, LEAST_AGREEMENT, type SecondColumn } from "./second-column.js";

/** Each column and property are first tried on about this many pairs. */
const SAMPLE = 100;
/** A column that varies under more than this share of the keys is a year or a category, and says nothing of where. */
const MOST_VARYING = 0.8;
/** Months or ranks match some ids by chance, but not this share of them. */
const LEAST_PLACED = 0.8;

/** The features, and the places among the request's rows, whose keys are spelled alike. */
interface Namesakes {
  features: number[];
  places: number[];
}

function groupNamesakes({ map, table, list }: Match): Namesakes[] {
  const spell = list ? (key: Key): string => list.codeOf(key) ?? plainKey(key) : plainKey;
  const byName = (column: KeyColumn): Map<string, number[]> => {
    const names = column.spelled(spell);
    return groupBy(names.keys(), (index) => names[index]);
  };
  const places = byName(table);
  return [...byName(map)].flatMap(([name, features]) =>
    places.has(name) ? [{ features, places: places.get(name) as number[] }] : [],
  );
}

function differ(indices: number[], textOf: (index: number) => unknown): boolean {
  const first = textOf(indices[0]);
  return indices.some((index) => textOf(index) !== first);
}

/** The groups that a second column splits, each as its parts that have both a feature and a row. */
function split(
  groups: Namesakes[],
  { ofFeature, ofRow }: SecondColumn,
  needsBoth: boolean,
): Map<Namesakes, Namesakes[]> {
  const parts = new Map<Namesakes, Namesakes[]>();
  for (const group of groups) {
    const splits = [differ(group.features, ofFeature), differ(group.places, ofRow)];
    if (needsBoth ? splits.includes(false) : !splits.includes(true)) continue;
    const places = groupBy(group.places, ofRow);
    const own = [...groupBy(group.features, ofFeature)].flatMap(([text, features]) =>
      places.has(text) ? [{ features, places: places.get(text) as number[] }] : [],
    );
    // If no row says where it is, the column cannot decide.
    if (places.size > 0) parts.set(group, own);
  }
  return parts;
}

interface Separation {
  second: SecondColumn;
  parts: Map<Namesakes, Namesakes[]>;
  /** The groups with one feature whose rows are all from somewhere else. */
  foreign: Namesakes[];
  /** So few of those that the column can be trusted over the name. */
  isReliable: boolean;
}

/** The table's columns that may say where each name is. */
function secondColumns(found: Match, groups: Namesakes[], request: KeyRequest): KeyColumn[] {
  const singles = groups.filter((group) => group.features.length === 1);
  const areNames = mostKeys(found.table.keys, isWords);
  const hasRepeats = groups.some(({ places }) => places.length > 1);
  if (singles.length === groups.length && !areNames && !hasRepeats) return [];
  const { table, rows, otherColumns } = request;
  const mostVarying = Math.max(1, MOST_VARYING * singles.length);
  const isCategory = (column: number): boolean => {
    const cellAt = (place: number): unknown => table.rows[rows[place]][column];
    let mayVary = singles.length;
    for (let i = 0; i < singles.length && mayVary > mostVarying; i++) if (!differ(singles[i].places, cellAt)) mayVary--;
    return mayVary > mostVarying;
  };
  // These are left out before they are read as keys, which is slow in a long table.
  const leftOut = [...table.columns.keys()].filter(
    (column) => otherColumns.includes(column) || columnName(table, column) === found.table.name || isCategory(column),
  );
  return [...possibleKeys({ ...request, otherColumns: leftOut }), ...qualifiersOf(found.table)].filter((column) => {
    if (singles.length < groups.length) return true;
    if (!request.sum && singles.some(({ places }) => differ(places, (place) => column.keys[place]))) return true;
    // Rows that are to be added up may well have codes of their own, as the parts of a merged town do.
    return areNames && 2 * column.distinctCount <= found.table.distinctCount;
  });
}

/** The second column that places the most namesakes. If there are none, one that shows rows to be from elsewhere. */
function bestSeparation(found: Match, features: MapFeature[], request: KeyRequest): Separation | undefined {
  // With states as the keys of counties, the rows are meant to be shared, or added up.
  const needsBoth = isCoarse(found.map.keys);
  if (needsBoth && request.sum) return undefined;
  const groups = groupNamesakes(found);
  const tables = secondColumns(found, groups, request);
  if (tables.length === 0) return undefined;
  const properties = mapColumns(features).filter((column) => column.name !== found.map.name && !isMeasure(column));
  const maps = [...properties, ...qualifiersOf(found.map), ...properties.flatMap(prefixesOf)];

  let best: Separation | undefined;
  let most = 0;
  for (const table of tables) {
    const singles = groups.filter(
      (group) => group.features.length === 1 && !differ(group.places, (place) => table.keys[place]),
    );
    const certain = singles.map((group): CertainPair => [group.features[0], group.places[0]]);
    const stride = Math.ceil(certain.length / SAMPLE);
    const sample = certain.filter((_, i) => i % stride === 0);
    for (const map of maps) {
      const second = commonSpelling(map, table, certain, sample);
      if (!second) continue;
      const parts = split(groups, second, needsBoth);
      const placed = [...parts.values()].flat().length;
      // With hardly any certain pairs to vouch for the column, nearly all its rows must find their features.
      const kinds = sum([...parts.keys()].map(({ places }) => groupBy(places, second.ofRow).size));
      if (certain.length < 2 && placed < LEAST_PLACED * kinds) continue;
      const foreign = singles.filter((group) => {
        const texts = [second.ofFeature(group.features[0]), second.ofRow(group.places[0])];
        return !texts.includes(undefined) && texts[0] !== texts[1];
      });
      const hasDoubts = parts.size > 0 || foreign.length > 0;
      if (best ? placed <= most : !hasDoubts) continue;
      best = { second, parts, foreign, isReliable: foreign.length <= (1 - LEAST_AGREEMENT) * certain.length };
      most = placed;
    }
  }
  return best;
}

/** These rows are kept, since the second column may just be another way to classify places. */
function warnOfForeignRows({ second, foreign }: Separation, found: Match, features: MapFeature[]): Warning[] {
  const { name, keys, distinctCount } = found.table;
  // Countries have no namesakes, and sources differ on their continents.
  if (distinctCount <= MOST_COUNTRIES && mostKeys(keys, (key) => COUNTRY_NAMES.codeOf(key) !== undefined)) return [];
  const column = second.table.name;
  const problem = `The rows of these features have another ${column === null ? "place after their name" : show(column)} than the map, and may be those of namesakes`;
  const advice = column === null ? "" : message` To leave them out, ${setOption("key", `${name}+${column}`)}.`;
  const indices = foreign.map((group) => group.features[0]);
  return featureWarning("doubtful-join", problem, features, indices).map((warning) =>
    notice(warning.code, message`${warning.message}${advice}`, warning.keys),
  );
}

/** Pairs the namesakes anew, if a second column tells them apart. Their keys then read "Union+Ohio". */
export function separateNamesakes(
  pairing: Pairing,
  found: Match,
  features: MapFeature[],
  request: KeyRequest,
): Pairing {
  const separation = bestSeparation(found, features, request);
  if (!separation) return pairing;
  const { second, parts, foreign, isReliable } = separation;
  const dropsForeign = parts.size > 0 && isReliable;
  const warnings = [...pairing.warnings, ...(dropsForeign ? [] : warnOfForeignRows(separation, found, features))];
  if (parts.size === 0) return { ...pairing, warnings };
  for (const group of dropsForeign ? foreign : []) parts.set(group, []);
  const featureKeys = [...pairing.featureKeys];
  const rowKeys = [...pairing.rowKeys];
  const rowsOf = [...pairing.rowsOf];
  const some = ({ name, keys, stem }: KeyColumn, indices: number[]): KeyColumn =>
    new KeyColumn(
      name,
      indices.map((index) => keys[index]),
      stem,
    );
  for (const [group, own] of parts) {
    for (const feature of group.features) {
      featureKeys[feature] = `${found.map.keys[feature]}+${second.map.keys[feature] ?? ""}`;
      rowsOf[feature] = undefined;
    }
    for (const place of second.table.name === null ? [] : group.places)
      rowKeys[request.rows[place]] = `${found.table.keys[place]}+${second.table.keys[place] ?? ""}`;
    for (const part of own) {
      const within = match(some(found.map, part.features), some(found.table, part.places), found.list);
      const partRows = rowsOfMatch(
        within,
        part.places.map((place) => request.rows[place]),
      );
      part.features.forEach((feature, i) => {
        rowsOf[feature] = partRows[i];
        if (partRows[i]) featureKeys[feature] = featureKeys[part.features[partRows.indexOf(partRows[i])]];
      });
    }
  }
  return {
    ...pairing,
    mapKey: [pairing.mapKey, second.map.name].filter(Boolean).join("+"),
    tableKey: [pairing.tableKey, second.table.name].filter(Boolean).join("+"),
    featureKeys,
    rowKeys,
    rowsOf,
    warnings,
  };
}
