/** Gets from the files named on the command line to warped maps. */

import { show } from "../error.js";
import { excludeFeatures, joinTable, readGrid, readMap, readPoints, readTable } from "../files/index.js";
import type { Collection } from "../geometry/rebuild.js";
import {
  cartogram,
  cartogramSeries,
  type Density,
  loadWarp,
  pointDensity,
  rasterDensity,
  type Warp,
} from "../index.js";
import type { Raster } from "../input/density.js";
import type { JoinReport, RegionValues, Report, SeriesOptions, Warning } from "../types.js";
import type { Command } from "./arguments.js";
import { readFile, readFiles, readGridFiles } from "./inputs.js";
import { say, warn } from "./terminal.js";
import { asFailure, commandWording, wordWarning } from "./wording.js";

export interface Result {
  /** The column or the time that the frame shows. */
  name: string;
  map: Collection;
  warp: Warp;
  report?: Report;
}

export function readWholeMap({ map, flags }: Command): Promise<Collection> {
  // With a table as well, --encoding may be meant for that alone.
  const hasTable = flags.data !== undefined || flags.points !== undefined;
  return readFiles(
    map,
    (source, { onWarning }) =>
      readMap(source, { object: flags.object, [hasTable ? "defaultEncoding" : "encoding"]: flags.encoding, onWarning }),
    commandWording(),
  );
}

export async function compute(command: Command, whole: Collection, options: SeriesOptions): Promise<Result[]> {
  const { flags } = command;
  if (flags.data !== undefined) return joinAndSolve(whole, flags.data, command, options);
  const map = excludeFeatures(whole, flags.exclude ?? []);
  if (flags.warp !== undefined) {
    const warp = await readFile(flags.warp, (bytes) => loadWarp(bytes));
    return [{ name: "", map: warp.apply(map), warp }];
  }
  if (flags.equal) return solveFrames(map, [""], [() => 1], { ...options, key: flags.key });
  if (flags.value !== undefined) return solveFrames(map, flags.value, flags.value, { ...options, key: flags.key });
  const result = await cartogram(map, await readDensity(command, map), { ...options, key: flags.key });
  return [{ name: flags.weight ?? "", map: result, warp: result.warp, report: result.report }];
}

async function joinAndSolve(
  map: Collection,
  path: string,
  command: Command,
  options: SeriesOptions,
): Promise<Result[]> {
  const { flags, tables, where } = command;
  const { key, time, sum, exclude, equal, value = [] } = flags;
  const columns = [...value, key, time, ...Object.keys(where ?? {})].filter((name) => name !== undefined);
  const warnings: Warning[] = [];
  const joined = await readFile(path, async (bytes, listener) => {
    const table = await readTable(bytes, { ...tables, sheet: flags.sheet, columns, ...listener });
    if (table.sheet !== undefined && !flags.quiet) say(`read the sheet ${show(table.sheet)} of ${path}`);
    const onWarning = (warning: Warning): number => warnings.push(warning);
    return joinTable(map, table, { value, equal, key, mapKey: flags["map-key"], time, where, sum, exclude, onWarning });
  });
  // Said before the solve, since they explain its errors about missing values.
  if (!flags.quiet) say(describeJoin(joined.report));
  for (const warning of warnings) warn(wordWarning(warning));
  const { frames } = joined;
  const names = frames.map(({ name }) => name);
  const valueSets = frames.map(({ values }) => values);
  // With a table, --key names a column. The features' keys, which the solve calls `key`, come from --map-key.
  const wording = commandWording(names, { key: "map-key" });
  // The solve reads the groups from the properties, so it needs the cells beforehand.
  const withCells = { ...joined.map, features: joined.map.features.map((feature) => ({ ...feature })) };
  if (flags.group !== undefined) frames[0].addCells(withCells);
  const results = await solveFrames(withCells, names, valueSets, { ...options, key: joined.key }, wording);
  for (const [index, frame] of frames.entries()) frame.addCells(results[index].map);
  return results;
}

const CODE_LIST_NAMES = { "iso-3166": "ISO 3166 codes", "us-fips": "US codes", "country-names": "countries' names" };

function describeJoin(join: JoinReport): string {
  const through = join.codeList ? ` through ${CODE_LIST_NAMES[join.codeList]}` : "";
  const counts = `${join.matchedKeys} of ${join.keys} keys, ${join.matchedFeatures} of ${join.features} features`;
  return `joined the column ${show(join.tableKey)} to the map's ${show(join.mapKey)}${through}: ${counts}`;
}

async function solveFrames(
  map: Collection,
  names: string[],
  valueSets: RegionValues[],
  options: SeriesOptions,
  wording = commandWording(names),
): Promise<Result[]> {
  const { frames } = await cartogramSeries(map, valueSets, options).catch((error) => {
    throw asFailure(error, wording);
  });
  return frames.map((frame, index) => ({ name: names[index], map: frame, warp: frame.warp, report: frame.report }));
}

function readDensity({ flags, options, tables, where }: Command, map: Collection): Promise<Density> {
  const { points, grid = "", weight, x, y, sheet } = flags;
  const forMap = { map, coordinates: options.coordinates };
  if (points === undefined) {
    return readGridFiles(grid, async (files) =>
      rasterDensity({ ...(await readGrid(files, forMap)), unit: flags["grid-unit"] as Raster["unit"] }),
    );
  }
  return readFiles(points, async (source, context) =>
    pointDensity(await readPoints(source, { ...tables, ...context, ...forMap, x, y, weight, sheet, where }), weight),
  );
}
