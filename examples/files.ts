/** What the examples share: reading flags and users' files, and saving pictures. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Warning } from "diffusion-cartogram";
import { readMap, readPoints, readTable } from "diffusion-cartogram/files";
import { columnIndex, numberColumn } from "../ts/files/table/columns.js";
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

const onWarning = ({ message }: Warning): void => console.warn(message);

export const loadMap = async (path: string): Promise<Regions> => (await readMap(readFileSync(path))) as Regions;

/** A table with lon, lat and population, or GeoJSON points with that property. */
export const loadPeople = async (path: string): Promise<Towns> =>
  (await readPoints(readFileSync(path), { weight: "population", onWarning })) as Towns;

/** Reads a column of numbers, keyed by the table's first column. */
export async function loadColumn(path: string, name: string): Promise<Map<string, number>> {
  const table = await readTable(readFileSync(path), { columns: [name], onWarning });
  const numbers = numberColumn(table, columnIndex(table, name), { onWarning });
  return new Map(table.rows.map((row, index) => [String(row[0]), Number(numbers[index])]));
}
