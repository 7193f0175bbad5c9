/** Turns values into the areas that the solver aims at. */

import { invalidOption } from "../error.js";
import { sum } from "../geometry/paths.js";
import type { Settings } from "./options.js";
import type { Region } from "./regions.js";

/** A zero ends below this share of its own area… */
const ZERO_OF_ITSELF = 0.01;
/** …and below the smallest positive region or this share of the map, whichever is larger. */
const ZERO_OF_MAP = 1e-5;
/** A zero aims at this share of its ceiling, and may miss by `ZERO_TOLERANCE`. */
const ZERO_AIM = 0.7;
const ZERO_TOLERANCE = 0.3;
/** An all-zero frame's size, at most, over that of the smallest other frame. */
const EMPTY_FRAME = 0.1;
/** Past this change of the total area either way, coordinates lose the map to rounding. */
const LARGEST_GROWTH = 1e16;

export interface Targets {
  areaPerValue: number;
  areas: Float64Array;
  tolerances: Float64Array;
}

export function frameTargets(regions: Region[], settings: Settings): Targets[] {
  const frames = regions[0].values.map((_, frame) => regions.map((region) => region.values[frame]));
  const ownScales = frames.map((values) => scaleThatKeepsArea(regions, values));
  const common = settings.areaPerValue ?? Math.min(...ownScales);
  const scales = ownScales.map((own) => (settings.scale === "each" && own < Infinity ? own : common));
  const growths = scales.map((scale, frame) => scale / ownScales[frame]).filter((growth) => growth !== 0);
  checkGrowth(growths.length > 0 ? growths : [0], settings.areaPerValue);
  const emptyGrowth = Math.min(1, (EMPTY_FRAME * Math.min(...growths)) / ZERO_OF_ITSELF);
  return frames.map((values, frame) => {
    const growth = Math.min(1, scales[frame] / ownScales[frame]) || emptyGrowth;
    const areas = areasAt(regions, values, scales[frame], growth);
    const tolerances = areas.map((_, i) => (values[i] === 0 ? ZERO_TOLERANCE : settings.tolerance));
    return { areaPerValue: scales[frame], areas, tolerances };
  });
}

export function checkGrowth(growths: number[], areaPerValue: number | undefined): void {
  const absurd = growths.find((growth) => !(growth < LARGEST_GROWTH && growth > 1 / LARGEST_GROWTH));
  if (absurd === undefined) return;
  throw invalidOption(
    areaPerValue === undefined
      ? "The values are too large, too small or too far apart to be drawn at one scale. Rescale them."
      : `The option areaPerValue is ${areaPerValue}, which multiplies the map's area by ${absurd}. Check its units.`,
  );
}

/** Infinite if no value is positive. */
function scaleThatKeepsArea(regions: Region[], values: number[]): number {
  const largest = values.reduce((most, value) => Math.max(most, value || 0), 0);
  if (largest === 0) return Infinity;
  // Summed as shares of the largest, which cannot overflow.
  const total = sum(values.map((value) => value / largest || 0));
  const land = sum(regions.map((region, i) => (Number.isNaN(values[i]) ? 0 : region.area)));
  const leftToZeros = sum(areasAt(regions, values, land / total / largest, 1).filter((_, i) => values[i] === 0));
  return (land - leftToZeros) / total / largest;
}

function areasAt(regions: Region[], values: number[], areaPerValue: number, growth: number): Float64Array {
  const positive = values.filter((value) => value > 0).map((value) => value * areaPerValue);
  const smallest = positive.reduce((least, area) => Math.min(least, area), Infinity);
  const ceiling = Math.max(smallest, ZERO_OF_MAP * sum(positive));
  return Float64Array.from(regions, ({ area }, i) => {
    if (values[i] === 0) return ZERO_AIM * Math.min(ZERO_OF_ITSELF * area * growth, ceiling);
    return Number.isNaN(values[i]) ? area : values[i] * areaPerValue;
  });
}
