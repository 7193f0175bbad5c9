/** Joins and solves as the controls say. */

import { type Cartogram, cartogramSeries, type SeriesOptions, type Warning } from "diffusion-cartogram";
import type { Geometry } from "geojson";
import type { Collection } from "../../ts/geometry/rebuild.js";
import { chosen, element, slider } from "./controls.js";
import { type Extent, extentOf } from "./extent.js";
import { joinAsChosen, mapAsChosen } from "./join.js";
import { showJoin, showWarnings } from "./messages.js";
import { EQUAL, type Source } from "./sources.js";

/** The blur slider's range, as shares of the map's width. */
const LEAST_BLUR = 0.008;
const MOST_BLUR = 0.15;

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
  const { frames } = await cartogramSeries(map, valueSets, {
    ...shapeOptions(extent),
    key: joined?.key ?? chosen("key"),
    signal,
  });
  signal.throwIfAborted();
  for (const [index, frame] of joined?.frames.entries() ?? []) frame.addCells(frames[index]);
  // Frames mostly have the same warnings, so each kind is shown for the last frame that has it.
  const latest = new Map(frames.flatMap(({ report }) => report.warnings.map((warning) => [warning.code, warning])));
  // The reports repeat the join's warnings, which are on the list already.
  for (const { code } of warnings) latest.delete(code);
  warnings.push(...latest.values());
  say();
  return { frames, frameNames: time ? joined?.frames.map(({ name }) => name) : undefined, extent };
}

function shapeOptions({ isLonLat, width }: Extent): SeriesOptions {
  const position = slider("blur");
  const blur = position && Number((width * LEAST_BLUR * (MOST_BLUR / LEAST_BLUR) ** position).toPrecision(2));
  element("blur-value").textContent = blur ? `${blur.toLocaleString("en")}${isLonLat ? " km" : ""}` : "none";
  element("preserveShape").disabled = blur > 0;
  element("layout").disabled = !isLonLat;
  return {
    blur,
    preserveShape: blur ? 0 : slider("preserveShape"),
    zeroScale: slider("zeroScale") || undefined,
    scale: chosen("scale"),
    missing: chosen("missing"),
    coordinates: chosen("coordinates"),
    layout: element("layout").checked ? "page" : "none",
    onProgress({ fraction }) {
      element<HTMLProgressElement>("progress").value = fraction;
    },
  };
}
