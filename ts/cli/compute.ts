/** Gets from the files named on the command line to warped maps. */

import { cartogram, cartogramSeries } from "../cartogram.js";
import { readAsciiGrid } from "../files/ascii-grid.js";
import { addCells, joinTable } from "../files/attach.js";
import { readGeodata } from "../files/geodata.js";
import { readLayer } from "../files/points.js";
import { readTable } from "../files/table.js";
import type { Collection } from "../geometry/rebuild.js";
import { type Density, pointDensity, type Raster, rasterDensity } from "../input/density.js";
import type { RegionValues, Report, SeriesOptions } from "../types.js";
import { loadWarp, type Warp } from "../warp/warp.js";
import type { Command } from "./arguments.js";
import { readInput } from "./io.js";
import { warn } from "./terminal.js";

export interface Result {
  /** The column or the time that the frame shows. */
  name: string;
  map: Collection;
  warp: Warp;
  report?: Report;
}

export async function compute(command: Command, options: SeriesOptions): Promise<Result[]> {
  const { flags, tables } = command;
  const map = await readInput(command.map, (bytes) => readGeodata(bytes, flags.object));
  if (flags.warp !== undefined) {
    const warp = await readInput(flags.warp, loadWarp);
    return [{ name: "", map: warp.apply(map), warp }];
  }
  if (flags.value === undefined) {
    const result = await cartogram(map, await readDensity(command), { ...options, key: flags.key });
    return [{ name: flags.weight ?? "", map: result, warp: result.warp, report: result.report }];
  }
  if (flags.data === undefined) return solveFrames(map, flags.value, flags.value, { ...options, key: flags.key });

  const request = { key: flags.key, mapKey: flags["map-key"], values: flags.value, time: flags.time };
  const expected = [...flags.value, flags.key, flags.time].filter((name) => name !== undefined);
  const { frames, keys } = await readInput(flags.data, (bytes) =>
    joinTable(map, readTable(bytes, tables, expected), request, warn),
  );
  const [names, valueSets] = [frames.map((frame) => frame.name), frames.map((frame) => frame.values)];
  const results = await solveFrames(map, names, valueSets, { ...options, key: (_, index) => keys[index] });
  for (const [index, frame] of frames.entries()) addCells(results[index].map.features, frame);
  return results;
}

async function solveFrames(
  map: Collection,
  names: string[],
  valueSets: RegionValues[],
  options: SeriesOptions,
): Promise<Result[]> {
  const { frames } = await cartogramSeries(map, valueSets, options);
  return frames.map((frame, index) => ({ name: names[index], map: frame, warp: frame.warp, report: frame.report }));
}

function readDensity({ flags, tables }: Command): Promise<Density> {
  const { points, grid = "", weight, x, y } = flags;
  if (points === undefined) {
    return readInput(grid, (bytes) =>
      rasterDensity({ ...readAsciiGrid(bytes), unit: flags["grid-unit"] as Raster["unit"] }),
    );
  }
  return readInput(points, async (bytes) =>
    pointDensity(await readLayer(bytes, { ...tables, x, y, weight }, warn), weight),
  );
}
