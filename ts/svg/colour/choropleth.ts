/** Colours by numbers. */

import { type BreakMethod, chooseBreaks, type Sample } from "./breaks.js";
import { coloursFrom, fullest, type Palette, readPalette } from "./palettes.js";

const CLASSES = 6;

export interface ScaleSettings {
  palette?: Palette;
  breaks?: BreakMethod | readonly number[];
  midpoint?: number;
}

/** One more colour than there are limits. */
export interface Scale {
  limits: number[];
  colours: string[];
  /** Whether there are so few values that each has its own class. */
  isDiscrete: boolean;
}

export function chooseScale(samples: Sample[], settings: ScaleSettings): Scale {
  const hasBothSigns = samples.some(({ value }) => value < 0) && samples.some(({ value }) => value > 0);
  const mayDiverge = !settings.palette || settings.palette.kind === "diverging";
  const midpoint = settings.midpoint ?? (hasBothSigns && mayDiverge ? 0 : undefined);
  const palette = settings.palette ?? readPalette(midpoint === undefined ? "YlGnBu" : "RdBu");
  // Two or three colours are a scale's ends and its middle. More are the classes themselves.
  const classes = palette.kind === "list" && fullest(palette).length > 3 ? fullest(palette).length : CLASSES;
  const values = [...new Set(samples.map(({ value }) => value))].sort((a, b) => a - b);
  const { breaks = "rounded" } = settings;
  const isDiscrete = !settings.breaks && midpoint === undefined && values.length <= classes;

  let limits: number[];
  if (typeof breaks !== "string") limits = [...breaks];
  else if (isDiscrete) limits = values.slice(1);
  else if (midpoint === undefined) limits = chooseBreaks(samples, breaks, classes);
  else limits = mirroredBreaks(samples, breaks, Math.ceil(classes / 2), midpoint);
  // Where most values are tied, or close together, a method can find no limit at all.
  if (limits.length === 0 && values.length > 1) limits = chooseBreaks(samples, "rounded", classes);
  const isGiven = palette.kind === "list" && fullest(palette).length === limits.length + 1;
  const colours =
    midpoint === undefined || (isGiven && typeof breaks !== "string")
      ? coloursFrom(palette, limits.length + 1)
      : divergingColours(palette, limits, midpoint);
  return { limits, colours, isDiscrete };
}

/** The same steps on either side, so that equally dark colours are equal distances from the midpoint. */
function mirroredBreaks(samples: Sample[], method: BreakMethod, classes: number, midpoint: number): number[] {
  const distances = samples.map(({ value, area }) => ({ value: Math.abs(value - midpoint), area }));
  const steps = chooseBreaks([{ value: 0, area: 0 }, ...distances], method, classes);
  const side = (sign: number): number[] =>
    steps
      .filter((step) => samples.some(({ value }) => sign * (value - midpoint) >= step))
      .map((step) => Number((midpoint + sign * step).toPrecision(14)));
  return [...side(-1).reverse(), midpoint, ...side(1)];
}

/** The palette's middle falls on the midpoint, however many classes lie on each side. */
function divergingColours(palette: Palette, limits: number[], midpoint: number): string[] {
  const below = limits.filter((limit) => limit <= midpoint);
  const above = limits.filter((limit) => limit >= midpoint);
  const half = Math.max(below.length, above.length);
  const colours = coloursFrom(palette, 2 * half + (limits.includes(midpoint) ? 0 : 1));
  return colours.slice(half - below.length, half - below.length + limits.length + 1);
}
