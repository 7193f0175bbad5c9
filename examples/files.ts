/** What the examples share: users' files in, SVG files out. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { readGeodata } from "../ts/files/geodata.js";
import { readLayer } from "../ts/files/points.js";
import { columnIndex, numberColumn, readTable } from "../ts/files/table.js";
import type { Regions, Towns } from "./data.js";

/** Reads `--name value` pairs. `--out` is the folder for the pictures. */
export function readFlags<Name extends string>(
  ...names: Name[]
): Partial<Record<Name, string>> & { save(name: string, text: string): void } {
  const { values } = parseArgs({
    options: Object.fromEntries([...names, "out"].map((name) => [name, { type: "string" as const }])),
  });
  const folder = String(values.out ?? "out");
  const save = (name: string, text: string): void => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), text);
    console.log(`wrote ${join(folder, name)}`);
  };
  return { ...(values as Partial<Record<Name, string>>), save };
}

export const loadMap = async (path: string): Promise<Regions> => (await readGeodata(readFileSync(path))) as Regions;

/** A table with lon, lat and population, or GeoJSON points with that property. */
export const loadPeople = async (path: string): Promise<Towns> =>
  (await readLayer(readFileSync(path), { weight: "population" }, console.warn)) as Towns;

/** A column of numbers, by the table's first column. */
export function loadColumn(path: string, name: string): Map<string, number> {
  const table = readTable(readFileSync(path), {}, [name]);
  const numbers = numberColumn(table, columnIndex(table, name), console.warn);
  return new Map(table.rows.map((row, index) => [row[0], Number(numbers[index])]));
}
