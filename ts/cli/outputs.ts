/** Turns results into the files that the flags ask for. */

import { basename, extname } from "node:path";
import type { Collection } from "../geometry/rebuild.js";
import { writeHexJson } from "../output/hexjson.js";
import type { Command } from "./arguments.js";
import type { Result } from "./compute.js";
import { drawResults, isPicture } from "./drawing.js";
import { usage } from "./failure.js";
import type { Output } from "./io.js";

export interface NamedLayer {
  path: string;
  layer: Collection;
}

export async function outputsOf(command: Command, results: Result[], layers: NamedLayer[]): Promise<Output[]> {
  const { output = "-", report, "save-warp": warpPath } = command.flags;
  const filesOf = (pattern: string, contents: Output["content"][]): Output[] =>
    contents.map((content, index) => ({
      path: contents.length > 1 || pattern.includes("{frame}") ? framePath(pattern, results[index].name) : pattern,
      content,
    }));
  const unwarped = layers.map(({ layer }) => layer);
  const maps = isPicture(command)
    ? await drawResults(command, results, unwarped)
    : await Promise.all(results.map(async (result) => `${await serialise(command, result, layers)}\n`));
  const warps =
    warpPath === undefined
      ? []
      : filesOf(
          warpPath,
          results.map(({ warp }) => warp.toBytes()),
        );
  const reports =
    results.length > 1 ? results.map((result) => ({ frame: result.name, ...result.report })) : results[0].report;
  const outputs = [...filesOf(output, maps), ...warps];
  return report === undefined
    ? outputs
    : [...outputs, { path: report, content: `${JSON.stringify(reports, null, 2)}\n` }];
}

function framePath(pattern: string, frame: string): string {
  if (pattern === "-") throw usage("A series is several files. Name them with -o, such as -o out-{frame}.svg.");
  // The name comes from the user's table, and must not reach another folder.
  const name = frame.replace(/[^\p{L}\p{N}_-]+/gu, "_");
  if (pattern.includes("{frame}")) return pattern.replaceAll("{frame}", name);
  const extension = extname(pattern);
  return `${pattern.slice(0, pattern.length - extension.length)}-${name}${extension}`;
}

async function serialise(
  { format, flags }: Command,
  { map, warp, report }: Result,
  layers: NamedLayer[],
): Promise<string> {
  if (format === "hexjson" && report) return writeHexJson(map, report);
  const warped = layers.map(({ layer }) => warp.apply(layer));
  if (format === "geojson") {
    const features = [map, ...warped].flatMap((collection) => collection.features);
    return JSON.stringify({ ...map, features, ...(layers.length > 0 && { bbox: undefined }) });
  }
  const objects = new Map([[flags.object ?? "cartogram", map]]);
  layers.forEach(({ path }, index) => {
    const stem = basename(path, extname(path));
    objects.set(objects.has(stem) ? `${stem}-${objects.size}` : stem, warped[index]);
  });
  const { writeTopology } = await import("./topojson.js");
  return writeTopology(Object.fromEntries(objects), (map as { crs?: unknown }).crs);
}
