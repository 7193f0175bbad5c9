/** Turns values into the areas that the solver aims at. */

import { CartogramError } from "../error.js";
import { sum } from "../geometry/paths.js";
import { message, option } from "../message.js";
import type { Settings } from "./options.js";
import type { Region } from "./regions.js";
import { ZERO_OF_ITSELF, zeroTargets } from "./zeros.js";

/** A frame whose values are all zero has at most this share of the area of the smallest other frame. */
const EMPTY_FRAME = 0.1;
/** If the total area grows or shrinks by more than this factor, rounding errors in the coordinates destroy the map. */
const LARGEST_GROWTH = 1e16;

export interface Targets {
  areaPerValue: number;
  areas: Float64Array;
  tolerances: Float64Array;
  /** 1 for the zeros of the pool. Only the sum of their areas has to meet the sum of their targets. */
  pooled: Uint8Array;
}

export function frameTargets(regions: Region[], settings: Settings): Targets[] {
  const frames = regions[0].values.map((_, frame) => regions.map((region) => region.values[frame]));
  const ownScales = frames.map((values) => scaleThatKeepsArea(regions, values, settings));
  const common = settings.areaPerValue ?? Math.min(...ownScales);
  const scales = ownScales.map((own) => (settings.scale === "each" && own < Infinity ? own : common));
  const growths = scales.map((scale, frame) => scale / ownScales[frame]);
  const nonZero = growths.filter((growth) => growth !== 0);
  for (const [frame, growth] of growths.entries()) {
    if (growth === 0 && nonZero.length > 0) continue;
    checkGrowth([growth], settings.areaPerValue, frames.length > 1 ? frame : undefined);
  }
  const emptyGrowth = Math.min(1, (EMPTY_FRAME * Math.min(...nonZero)) / ZERO_OF_ITSELF);
  return frames.map((values, frame) => {
    const growth = Math.min(1, scales[frame] / ownScales[frame]) || emptyGrowth;
    return targetsAt(regions, values, scales[frame], growth, settings);
  });
}

/** A growth is the cartogram's total area over the map's. Give `frame` only for a series of several. */
export function checkGrowth(growths: number[], areaPerValue: number | undefined, frame?: number): void {
  const absurd = growths.find((growth) => !(growth < LARGEST_GROWTH && growth > 1 / LARGEST_GROWTH));
  if (absurd === undefined) return;
  const problem =
    areaPerValue === undefined
      ? "The values are too large, too small or too far apart to be shown at one scale. Rescale them."
      : message`${option("areaPerValue")} is ${areaPerValue}, which multiplies the map's area by ${absurd}. Check its units.`;
  throw new CartogramError("invalid-option", problem, { frame });
}

/** The area per value at which the map keeps its total area. Infinite if no value is positive. */
function scaleThatKeepsArea(regions: Region[], values: number[], settings: Settings): number {
  const largest = values.reduce((most, value) => Math.max(most, value || 0), 0);
  if (largest === 0) return Infinity;
  // Summed as shares of the largest, which cannot overflow.
  const total = sum(values.map((value) => value / largest || 0));
  const land = sum(regions.map((region, i) => (Number.isNaN(values[i]) ? 0 : region.area)));
  if (!values.includes(0)) return land / total / largest;
  const { areas } = targetsAt(regions, values, land / total / largest, 1, settings);
  const leftToZeros = sum(areas.filter((_, i) => values[i] === 0));
  return (land - leftToZeros) / total / largest;
}

function targetsAt(
  regions: Region[],
  values: number[],
  areaPerValue: number,
  growth: number,
  settings: Settings,
): Targets {
  const positive = values.filter((value) => value > 0).map((value) => value * areaPerValue);
  const zeroAreas = regions.filter((_, i) => values[i] === 0).map(({ area }) => area);
  const zeros = zeroTargets(zeroAreas, positive, growth, settings);
  const areas = new Float64Array(values.length);
  const tolerances = new Float64Array(values.length).fill(settings.tolerance);
  const pooled = new Uint8Array(values.length);
  values.forEach((value, i) => {
    areas[i] = Number.isNaN(value) ? regions[i].area : value * areaPerValue;
    if (value !== 0) return;
    areas[i] = zeros.areaOf(regions[i].area);
    tolerances[i] = zeros.tolerance;
    pooled[i] = Number(zeros.isPooled);
  });
  return { areaPerValue, areas, tolerances, pooled };
}

/** Each region's signed relative error, divided by its tolerance. A pooled zero gets the error of the whole pool. */
export function missesOf(target: Targets, areas: Float64Array): Float64Array {
  const ofPool = (all: Float64Array): number => sum(all.filter((_, i) => target.pooled[i]));
  const poolRatio = ofPool(areas) / ofPool(target.areas);
  return areas.map((area, i) => ((target.pooled[i] ? poolRatio : area / target.areas[i]) - 1) / target.tolerances[i]);
}
