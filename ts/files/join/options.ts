/** The options of a join, and which of several tables each of them is meant for. */

import { invalidOption, show, showList } from "../../error.js";
import { alternatives, message, option, setOption } from "../../message.js";
import type { Key } from "../../types.js";
import type { Listener } from "../error.js";
import { columnIndex, findColumn } from "../table/columns.js";
import type { Table } from "../table/layout.js";
import type { RowFilter } from "../table/select.js";

export interface NamedTable {
  /** Such as its file's name. "NAME#column" means a column of this table. */
  name: string;
  table: Table;
}

export interface JoinOptions extends Listener {
  /** The column of values, or several for a series. */
  value?: string | string[];
  /** In place of `value`: every region has the value 1, and the tables only bring their columns. */
  equal?: boolean;
  /** The key column, or several as "A+B". A list has one for each table. Default: the one that matches best. */
  key?: string | string[];
  /** The map's key property or "id", or several as "A+B". "TABLE#property" is for one table. Default: the best match. */
  mapKey?: string | string[];
  /** Gives the rows with a key to the feature with another. Either may be a list or a range; "" is no feature. */
  match?: Record<string, Key>;
  /** A column that makes a series, with a frame for each of its values. */
  time?: string;
  where?: RowFilter;
  /** Keeps only the features with these properties, or with these cells in their rows. */
  filter?: RowFilter;
  /** Adds up the rows that share a key. */
  sum?: boolean;
  /** A factor for each of some columns or properties. */
  multiply?: Record<string, number>;
  /** Ids, names or codes of features to leave out. */
  exclude?: Key | Key[];
  /** Columns for colours, labels or groups. They are properties of the joined map already, "FILE#column" too. */
  properties?: string[];
  /** Like `properties`, for columns that `sum` adds up as it does the values. */
  amounts?: string[];
}

/** A column of one of the tables. */
export interface Place<T extends NamedTable = NamedTable> {
  source: T;
  column: number;
}

/** Splits "FILE#column". FILE may lack its folder and its extension. Any other name is for all the tables. */
export function splitName<T extends { name: string }>(tables: T[], name: string): { meant: T[]; rest: string } {
  const withoutFolder = (path: string): string => path.replace(/^[^#]*[\\/]/, "");
  const withoutExtension = (path: string): string => withoutFolder(path).replace(/(\.\w+)+$/, "");
  for (const shorten of [String, withoutFolder, withoutExtension]) {
    const meant = tables.filter((table) => table.name !== "" && name.startsWith(`${shorten(table.name)}#`));
    if (meant.length > 0) return { meant, rest: name.slice(shorten(meant[0].name).length + 1) };
  }
  return { meant: tables, rest: name };
}

/** Each table's column of this name. */
export function findPlaces<T extends NamedTable>(tables: T[], name: string): Place<T>[] {
  const { meant, rest } = splitName(tables, name);
  return meant.flatMap((source) => {
    const column = findColumn(source.table, rest) ?? findColumn(source.table, name);
    return column === undefined ? [] : [{ source, column }];
  });
}

/** Like `findPlaces`, but it is an error if there is none. */
export function placesOf<T extends NamedTable>(tables: T[], name: string, optionName: string): Place<T>[] {
  const places = findPlaces(tables, name);
  if (places.length > 0) return places;
  const { meant, rest } = splitName(tables, name);
  if (meant.length === 1) return [{ source: meant[0], column: columnIndex(meant[0].table, rest) }];
  const choices = meant.map((source) => `${source.name} has ${showList(source.table.columns.filter(Boolean))}.`);
  throw invalidOption(message`${option(optionName)} names ${show(name)}, which no table has. ${choices.join(" ")}`);
}

export function ambiguousColumn(name: string, places: Place[], optionName?: string): Error {
  const choices = places.map(({ source, column }) => `${source.name}#${source.table.columns[column]}`);
  const advice = optionName ? message`${setOption(optionName, ...choices)}` : `Call it ${alternatives(choices)}`;
  return invalidOption(message`Several tables have the column ${show(name)}. ${advice}.`);
}

/** The one column of this name. */
export function placeOf(tables: NamedTable[], name: string, optionName: "value" | "multiply"): Place {
  const places = placesOf(tables, name, optionName);
  if (places.length > 1) throw ambiguousColumn(name, places, optionName === "value" ? optionName : undefined);
  return places[0];
}

/** The columns that a key is made of: those between its plus signs, unless a column has that very name. */
export const partsOfKey = (key: string, isKnown: (name: string) => boolean): string[] =>
  isKnown(key) || !/.\+./.test(key) ? [key] : key.split("+").map((part) => part.trim());

/** Each table's key column, if one is given. A name with no table before it is for every table that has it. */
export function keysOfTables(tables: NamedTable[], keys: string | string[] = []): Map<NamedTable, string> {
  const chosen = new Map<NamedTable, string>();
  for (const key of [keys].flat()) {
    const { meant, rest } = splitName(tables, key);
    // "FILE#A+FILE#B" is "FILE#A+B".
    const name = rest
      .split("+")
      .map((part) => splitName(meant, part).rest)
      .join("+");
    const having = meant.filter(({ table }) => {
      const isColumn = (part: string): boolean => findColumn(table, part) !== undefined;
      return partsOfKey(name, isColumn).every(isColumn);
    });
    if (having.length === 0 && meant.length > 1) placesOf(tables, key, "key");
    for (const source of meant.length === 1 ? meant : having) chosen.set(source, name);
  }
  return chosen;
}

/** The map's key for each table, if one is given. One that names its table comes before one that does not. */
export function mapKeysOfTables(tables: NamedTable[], keys: string | string[] = []): Map<NamedTable, string> {
  const broadestFirst = [keys]
    .flat()
    .map((key) => splitName(tables, key))
    .sort((a, b) => b.meant.length - a.meant.length);
  return new Map(broadestFirst.flatMap(({ meant, rest }) => meant.map((source) => [source, rest])));
}
