/** Gets from the files named on the command line to warped maps. */

import { partsOfKey } from "../files/join/options.js";
import { filterFeatures, findProperty, multiplyProperties } from "../files/join/properties.js";
import { readMap } from "../files/map/read.js";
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
import { keysBy } from "../input/keys.js";
import { propertyNames } from "../input/map.js";
import type { RegionValues, Report, SeriesOptions, Warning } from "../types.js";
import type { Command } from "./arguments.js";
import { readFile, readFiles, readGridFiles } from "./inputs.js";
import { warn } from "./terminal.js";
import { asFailure, commandWording, wordWarning } from "./wording.js";

export interface Result {
  /** The column or the time that the frame shows. */
  name: string;
  map: Collection;
  warp: Warp;
  report?: Report;
}

/** What reads tables, points and grids is loaded only when it is needed. A map that has its own values starts sooner. */
export const otherReaders = (): Promise<typeof import("../files/index.js")> => import("../files/index.js");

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
  if (flags.data !== undefined) return joinAndSolve(whole, command, options);
  const map = await prepareMap(whole, command);
  if (flags.warp !== undefined) {
    const warp = await readFile(flags.warp, (bytes) => loadWarp(bytes));
    return [{ name: "", map: warp.apply(map), warp }];
  }
  const settings = withOwnKeys(map, command, options);
  if (flags.equal) return solveFrames(map, [""], [() => 1], settings);
  if (flags.value !== undefined) return solveFrames(map, flags.value, flags.value, settings);
  const result = await cartogram(map, await readDensity(command, map), settings);
  return [{ name: flags.weight ?? "", map: result, warp: result.warp, report: result.report }];
}

async function joinAndSolve(whole: Collection, command: Command, options: SeriesOptions): Promise<Result[]> {
  const { joinData } = await import("./tables.js");
  const { map, frames, key } = await joinData(whole, command);
  const names = frames.map(({ name }) => name);
  const valueSets = frames.map(({ values }) => values);
  // With a table, --key names a column. The features' keys, which the solve calls `key`, come from --map-key.
  const wording = commandWording(names, { key: "map-key" });
  const results = await solveFrames(map, names, valueSets, { ...options, key, group: groupOf(map, command) }, wording);
  for (const [index, frame] of frames.entries()) frame.addCells(results[index].map);
  return results;
}

/** The property that --group means, in any letter case. */
const groupOf = ({ features }: Collection, { flags: { group } }: Command): string | undefined =>
  group && (findProperty(features, group) ?? group);

/** Without a table, --filter, --exclude and --multiply work on the map's own properties. */
async function prepareMap(whole: Collection, { flags, join }: Command): Promise<Collection> {
  const listener = { onWarning: (warning: Warning): void => warn(wordWarning(warning)) };
  const factors = Object.entries(join.multiply ?? {}).filter(([name]) => name !== flags.weight);
  const kept = flags.exclude ? (await otherReaders()).excludeFeatures(whole, flags.exclude) : whole;
  const map = filterFeatures(kept, join.filter ?? {}, listener);
  return multiplyProperties(map, Object.fromEntries(factors), listener);
}

/** The options for features that have their own keys: a property, or several as A+B. */
function withOwnKeys(map: Collection, command: Command, options: SeriesOptions): SeriesOptions {
  const key = command.flags.key?.at(-1);
  const parts = key === undefined ? [] : partsOfKey(key, (name) => propertyNames(map.features).includes(name));
  const columns = parts.length > 1 ? parts.map((part) => keysBy(map.features, part)) : [];
  const keyOf = (_: unknown, index: number): string | undefined =>
    columns.every((keys) => keys[index] === undefined) ? undefined : columns.map((keys) => keys[index] ?? "").join("+");
  return { ...options, key: parts.length > 1 ? keyOf : key, group: groupOf(map, command) };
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

async function readDensity({ flags, options, tables, join }: Command, map: Collection): Promise<Density> {
  const { points, grid = "", weight, x, y, sheet } = flags;
  const { readGrid, readPoints } = await otherReaders();
  const forMap = { map, coordinates: options.coordinates };
  const { where, multiply = {} } = join;
  const factors = Object.fromEntries(Object.entries(multiply).filter(([name]) => name === weight));
  if (points === undefined) {
    return readGridFiles(grid, async (files) =>
      rasterDensity({ ...(await readGrid(files, forMap)), unit: flags["grid-unit"] as Raster["unit"] }),
    );
  }
  return readFiles(points, async (source, context) =>
    pointDensity(
      multiplyProperties(
        await readPoints(source, { ...tables, ...context, ...forMap, x, y, weight, sheet, where }),
        factors,
      ),
      weight,
    ),
  );
}
