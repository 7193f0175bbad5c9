/** Makes the cells of each feature's rows into its properties. */

import { show } from "../../error.js";
import { sum } from "../../geometry/paths.js";
import { groupBy } from "../../group-by.js";
import type { MapFeature } from "../../types.js";
import { featureWarning } from "../../warnings.js";
import { columnName, typedCells } from "../table/columns.js";
import type { Cell } from "../table/layout.js";
import { ambiguousColumn, findPlaces, type JoinOptions, placesOf, splitName } from "./options.js";
import type { PairedTable } from "./paired-table.js";
import type { RowsOf } from "./pairing.js";

/** A region's cell in a column: the one on which its rows agree, or their sum. `undefined` if there is neither. */
type CellReader = (rows: number[]) => Cell | null | undefined;

/** A column as a property. */
export interface Property {
  name: string;
  source: PairedTable;
  read: CellReader;
}

function cellReader(source: PairedTable, column: number, isSummed: boolean): CellReader {
  const { table, pairing, numbers, valueColumns, time } = source;
  const name = table.columns[column];
  const isKey = name === pairing.tableKey || pairing.tableKey.split("+").includes(name);
  const matched = (): number[] => [...new Set(pairing.rowsOf)].flatMap((rows) => rows ?? []);
  let typed: Map<number, Cell | null> | undefined;
  const cellOf = (row: number): Cell | null => {
    const number = numbers.get(column)?.[row];
    if (number !== undefined) return Number.isNaN(number) ? null : number;
    if (isKey) return table.rows[row][column];
    typed ??= typedCells(table, column, matched());
    return typed.get(row) ?? null;
  };
  const byKey = (rows: number[]): number[][] => [
    ...groupBy(rows, (row) => `${pairing.rowKeys[row]}\n${table.rows[row][time ?? -1]}`).values(),
  ];
  const agree = (rows: number[]): boolean => rows.every((row) => cellOf(row) === cellOf(rows[0]));
  // A column that no key's rows differ in, such as the population beside each day's cases, counts once for each key.
  const isRepeated = isSummed && !valueColumns.includes(column) && byKey(matched()).every(agree);
  return (rows) => {
    const counted = isSummed ? (isRepeated ? byKey(rows).map(([first]) => first) : rows) : [];
    const known = counted.map(cellOf).filter((cell) => cell !== null);
    if (known.length > 0 && known.every((cell) => typeof cell === "number")) return sum(known);
    return agree(rows) ? cellOf(rows[0]) : undefined;
  };
}

/**
 * Every column as a property, and those that the options name once more under those names. Where tables have the same
 * column, the first keeps its name and the others are called "FILE#column".
 */
export function listProperties(sources: PairedTable[], options: JoinOptions): { all: Property[]; named: Property[] } {
  const { properties = [], amounts = [] } = options;
  const summed = amounts.flatMap((name) => findPlaces(sources, name));
  const propertyAt = (name: string, source: PairedTable, column: number): Property => {
    const isAmount =
      source.valueColumns.includes(column) ||
      summed.some((place) => place.source === source && place.column === column);
    return { name, source, read: cellReader(source, column, isAmount && (options.sum ?? false)) };
  };
  const all = sources.flatMap((source, index) =>
    source.table.columns.flatMap((name, column) => {
      const isTaken = sources.slice(0, index).some(({ table }) => table.columns.includes(name));
      return name === "" ? [] : [propertyAt(isTaken ? `${source.name}#${name}` : name, source, column)];
    }),
  );
  const named = [...new Set([...properties, ...amounts])].flatMap((name) => {
    // A name with no table before it may be one of the map's own properties.
    const places =
      splitName(sources, name).rest === name ? findPlaces(sources, name) : placesOf(sources, name, "properties");
    if (places.length === 0) return [];
    const [first, ...others] = places.map(({ source, column }) => propertyAt(name, source, column));
    if (!others.every((other) => haveSameCells(first, other))) throw ambiguousColumn(name, places);
    const [{ source, column }] = places;
    // A name that differs only in its letter case needs no second property.
    return [splitName(sources, name).rest === name ? { ...first, name: columnName(source.table, column) } : first];
  });
  return { all: [...all, ...named], named };
}

function haveSameCells(one: Property, other: Property): boolean {
  return one.source.pairing.rowsOf.every((rows, feature) => {
    const otherRows = other.source.pairing.rowsOf[feature];
    return !rows || !otherRows || one.read(rows) === other.read(otherRows);
  });
}

/** The properties that a feature has by its rows in each table. */
export function cellsOfFeature(properties: Property[], rowsIn: (source: PairedTable) => number[] | undefined): object {
  return Object.fromEntries(
    properties.flatMap(({ name, source, read }) => {
      const rows = rowsIn(source);
      const cell = rows && read(rows);
      return cell === undefined ? [] : [[name, cell]];
    }),
  );
}

/** Warns of the features that get no cell in a column that was asked for, because their rows differ in it. */
export function warnOfMixedCells({ name, source, read }: Property, frames: RowsOf[], features: MapFeature[]): void {
  const isMixed = (rows?: number[]): boolean => rows !== undefined && rows.length > 1 && read(rows) === undefined;
  const mixed = [...features.keys()].filter((feature) => frames.some((rowsOf) => isMixed(rowsOf[feature])));
  const problem = `The rows of these features differ in the column ${show(name)}, so they have no value in it`;
  source.run((warn) => featureWarning("missing-values", problem, features, mixed).forEach(warn));
}
