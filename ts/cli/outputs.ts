/** Turns results into the files that the flags ask for. */

import { basename, extname } from "node:path";
import { topology } from "topojson-server";
import { emptyBounds, extend } from "../geometry/paths.js";
import type { Collection } from "../geometry/rebuild.js";
import { forEachPath } from "../geometry/walk.js";
import { looseKey } from "../input/join.js";
import { propertyNames } from "../input/map.js";
import { renderSvg, type SvgOptions } from "../svg/render.js";
import { type Command, choice, numberFlag } from "./arguments.js";
import type { Result } from "./compute.js";
import { usage } from "./failure.js";
import type { Output } from "./io.js";

export interface NamedLayer {
  path: string;
  layer: Collection;
}

export function outputsOf(command: Command, results: Result[], layers: NamedLayer[]): Output[] {
  const { output = "-", report, "save-warp": warpPath } = command.flags;
  const isSeries = results.length > 1;
  const pathFor = (pattern: string, { name }: Result): string =>
    isSeries || pattern.includes("{frame}") ? framePath(pattern, name) : pattern;
  const drawing = command.format === "svg" ? svgOptions(command, results) : {};
  const outputs: Output[] = results.flatMap((result) => {
    const warped = layers.map(({ path, layer }) => ({ path, layer: result.warp.apply(layer) }));
    return [
      { path: pathFor(output, result), content: serialise(command, result, warped, drawing, isSeries) },
      ...(warpPath === undefined ? [] : [{ path: pathFor(warpPath, result), content: result.warp.toBytes() }]),
    ];
  });
  const reports = isSeries ? results.map((result) => ({ frame: result.name, ...result.report })) : results[0].report;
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

function serialise(
  command: Command,
  { name, map }: Result,
  layers: NamedLayer[],
  drawing: SvgOptions,
  isSeries: boolean,
): string {
  if (command.format === "svg") {
    const { title, time, unit = time ? command.flags.value?.[0] : name } = command.flags;
    const heading = isSeries ? [title, name].filter(Boolean).join(", ") : title;
    return renderSvg(map, { ...drawing, title: heading, unit, layers: layers.map(({ layer }) => layer) });
  }
  if (command.format === "geojson") {
    const features = [map, ...layers.map(({ layer }) => layer)].flatMap((collection) => collection.features);
    return `${JSON.stringify({ ...map, features, ...(layers.length > 0 && { bbox: undefined }) })}\n`;
  }
  const objects = new Map([[command.flags.object ?? "cartogram", map]]);
  for (const { path, layer } of layers) {
    const stem = basename(path, extname(path));
    objects.set(objects.has(stem) ? `${stem}-${objects.size}` : stem, layer);
  }
  // Not quantised, since rounding would undo exact areas.
  return `${JSON.stringify({ ...topology(Object.fromEntries(objects) as Parameters<typeof topology>[0]), crs: (map as { crs?: unknown }).crs })}\n`;
}

function svgOptions({ flags, options }: Command, results: Result[]): SvgOptions {
  const settings: SvgOptions = {
    width: numberFlag(flags, "width"),
    yAxis: choice(flags, "y-axis", ["up", "down"]),
    color: flags.color && propertyLike(results[0].map, flags.color),
    label: flags["no-labels"] ? false : flags.label && propertyLike(results[0].map, flags.label),
    caption: flags.caption,
    projection: options.projection,
  };
  if (results.length === 1) return settings;
  // One window for all frames, so that they can be compared.
  const bbox = emptyBounds();
  for (const { geometry } of results.flatMap(({ map }) => map.features)) {
    forEachPath(geometry, (path) => {
      for (const [x, y] of path) extend(bbox, x, y);
    });
  }
  return { ...settings, bbox };
}

/** Columns are found whatever their letter case, and so are the properties that they became. */
function propertyLike({ features }: Collection, name: string): string {
  const names = propertyNames(features);
  return names.includes(name) ? name : (names.find((other) => looseKey(other) === looseKey(name)) ?? name);
}
