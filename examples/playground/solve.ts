/** Joins and solves as the controls say. */

import { type Cartogram, cartogramSeries, type Warning } from "diffusion-cartogram";
import type { Geometry } from "geojson";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { chosen, element } from "./controls.js";
import { type Extent, extentOf } from "./extent.js";
import { joinAsChosen, mapAsChosen } from "./join.js";
import { showJoin, showWarnings } from "./messages.js";
import { shapeOptions } from "./shape.js";
import { EQUAL, type Source } from "./sources.js";

export interface Solution {
  frames: Cartogram<Geometry | null>[];
  /** For a series. */
  frameNames?: string[];
  extent: Extent;
}

export async function solve(source: Source, signal: AbortSignal): Promise<Solution> {
  const time = chosen("time");
  const warnings = [...source.warnings];
  // The join's own panel lists the unmatched rows.
  const say = (): void => showWarnings(warnings.filter(({ code }) => code !== "unmatched-values"));
  say();
  showJoin(undefined);
  const onWarning = (warning: Warning): number => warnings.push(warning);
  const joined = joinAsChosen(source, onWarning);
  showJoin(joined);
  say();

  const map: Collection = joined?.map ?? mapAsChosen(source, onWarning);
  const extent = extentOf(map, chosen("coordinates"));
  const value = element("value").value;
  const valueSets = joined?.frames.map((frame) => frame.values) ?? [value === EQUAL ? () => 1 : value];
  // The solve reads the groups from the properties, so it needs the cells beforehand.
  const withCells = { ...map, features: map.features.map((feature) => ({ ...feature })) };
  if (chosen("group")) joined?.frames[0].addCells(withCells);
  const { frames } = await cartogramSeries(withCells, valueSets, {
    ...shapeOptions(extent, valueSets.length > 1),
    scale: chosen("scale"),
    missing: chosen("missing"),
    coordinates: chosen("coordinates"),
    onProgress({ fraction }) {
      element<HTMLProgressElement>("progress").value = fraction;
    },
    key: joined?.key ?? chosen("key"),
    signal,
  });
  signal.throwIfAborted();
  for (const [index, frame] of joined?.frames.entries() ?? []) frame.addCells(frames[index]);
  // The reports repeat the join's warnings, which are on the list already.
  const listed = new Set(warnings.map(({ code }) => code));
  warnings.push(...frames.flatMap(({ report }) => report.warnings).filter(({ code }) => !listed.has(code)));
  say();
  return { frames, frameNames: time ? joined?.frames.map(({ name }) => name) : undefined, extent };
}
