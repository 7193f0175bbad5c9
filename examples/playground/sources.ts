/** The samples and the user's files, each as a map with columns to choose from. */

import type { RegionValues, SeriesOptions } from "diffusion-cartogram";
import statesUrl from "us-atlas/states-10m.json?url";
import worldUrl from "world-atlas/countries-110m.json?url";
import gapminderUrl from "../../node_modules/vega-datasets/data/gapminder.json?url";
import tableUrl from "../../node_modules/vega-datasets/data/population_engineers_hurricanes.csv?url";
import { isMap, joinTable, listMaps, numericColumns, readMap, readTable } from "../../ts/files/index.js";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { propertyNames, propertyOf } from "../../ts/input/map.js";
import { type DecimalMark, readNumber } from "../../ts/input/numbers.js";

export interface Source {
  map: Collection;
  columns: string[];
  /** The frames' labels, for a series. */
  times?: number[];
  select(column: string, warn: (message: string) => void): { valueSets: RegionValues[]; options: SeriesOptions };
}

const fetchBytes = async (url: string): Promise<Uint8Array> => new Uint8Array(await (await fetch(url)).arrayBuffer());
const isMostly = (flags: boolean[]): boolean => 2 * flags.filter(Boolean).length > flags.length;
/** Codes and coordinates are numbers too, and are offered last. */
const valuesFirst = (names: string[]): string[] => {
  const isCode = (name: string): number => Number(/id$|fips|code|^iso|^l(at|on)|year/i.test(name));
  return names.sort((a, b) => isCode(a) - isCode(b));
};

function fromProperties(map: Collection): Source {
  const isNumeric = (name: string): boolean =>
    isMostly(map.features.map((feature) => Number.isFinite(readNumber(String(propertyOf(feature, name)), "."))));
  return {
    map,
    columns: valuesFirst(propertyNames(map.features).filter(isNumeric)),
    select: (column) => ({ valueSets: [column], options: {} }),
  };
}

async function fromTable(map: Collection, bytes: Uint8Array, decimal?: DecimalMark): Promise<Source> {
  const table = await readTable(bytes, { decimal });
  return {
    map,
    columns: valuesFirst(numericColumns(table)),
    select(value, warn) {
      const { frames, key } = joinTable(map, table, { value, onWarning: ({ message }) => warn(message) });
      return { valueSets: [frames[0].values], options: { key } };
    },
  };
}

async function states(): Promise<Source> {
  const map = await readMap(await fetchBytes(statesUrl), { object: "states" });
  map.features = map.features.filter(({ id }) => !/^(02|15|6|7)/.test(String(id)));
  const source = await fromTable(map, await fetchBytes(tableUrl));
  return { ...source, columns: source.columns.filter((name) => name !== "id") };
}

async function gapminder(): Promise<Source> {
  const map = await readMap(await fetchBytes(worldUrl), { object: "countries" });
  const rows: { year: number; country: string; pop: number }[] = await (await fetch(gapminderUrl)).json();
  const spellings = new Map([
    ["United States", "United States of America"],
    ["Dominican Republic", "Dominican Rep."],
  ]);
  const nameOf = ({ country }: (typeof rows)[number]): string => spellings.get(country) ?? country;
  const times = [...new Set(rows.map((row) => row.year))];
  const valueSets = times.map(
    (year) => new Map(rows.filter((row) => row.year === year).map((row) => [nameOf(row), row.pop])),
  );
  // The data has 62 countries. The others would dwarf them if they kept their areas.
  const listed = new Set(rows.map(nameOf));
  map.features = map.features.filter(({ properties }) => listed.has(properties?.name));
  return { map, columns: ["population"], times, select: () => ({ valueSets, options: { key: "name" } }) };
}

export const SAMPLES = new Map([
  ["US states (Census Bureau)", states],
  ["Countries, 1955 to 2005 (Gapminder)", gapminder],
]);

/** The last map and the last table that were dropped. */
export class Uploads {
  private map?: Uint8Array;
  private table?: Uint8Array;
  /** The map's objects, if it is a topology. */
  objects: string[] = [];

  get hasTable(): boolean {
    return this.table !== undefined;
  }

  async add(files: File[]): Promise<void> {
    const contents = await Promise.all(
      files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
    const kinds = await Promise.all(contents.map(isMap));
    const map = contents.find(({ name }, i) => /json$/i.test(name) || kinds[i]);
    const table = contents.find((file) => file !== map);
    // A new map drops the table that belonged to the one before.
    this.table = table?.bytes ?? (this.map ? undefined : this.table);
    if (!map) return;
    this.map = map.bytes;
    try {
      this.objects = await listMaps(map.bytes);
    } catch {
      // `open` will say what is wrong with it.
      this.objects = [];
    }
  }

  /** A table by itself is joined to the map on show. */
  async open(shown: Collection | undefined, object?: string, decimal?: DecimalMark): Promise<Source> {
    const map = this.map ? await readMap(this.map, { object }) : shown;
    if (!map) throw new Error("Drop a map as well.");
    return this.table ? fromTable(map, this.table, decimal) : fromProperties(map);
  }
}
