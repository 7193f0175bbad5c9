/** What a picture shows, whatever its size. It is plain data, so that an HTML document can store it and redraw it. */

import type { Circle } from "../types.js";

export interface Swatch {
  fill: string;
  text: string;
  /** The sum of its regions' values. */
  total?: string;
}

export interface Ramp {
  colours: string[];
  /** The limits between the colours: written out, and in short. */
  ticks: [long: string[], short: string[]];
}

export interface PictureInset {
  /** Its caption, and then shorter ones. */
  names: string[];
  /** The indices of its paths in the outlines. */
  paths: number[];
  /** The group that its caption names. */
  group?: number;
}

export interface PictureGroups {
  /** For each feature: its index in `names`, or -1. */
  ofFeature: number[];
  /** For each group: its name, and then shorter ones. */
  names: string[][];
}

export interface PictureLayer {
  colour: string;
  /** In pixels. By default it follows the picture's width. */
  width?: number;
  /** Each with the index of its path in the outlines. */
  names: { text: string; path: number }[];
}

export interface Tiling {
  shape: "hexagons" | "squares";
  /** The distance between neighbouring centres, in the outlines' units. */
  spacing: number;
  /** The value of one tile. */
  value: number;
  /** For each feature: the centres of its tiles, as x, y, x, y… */
  centres: number[][];
}

/** Of the values above zero. `most` and `areWhole` hold for all frames that have this unit. */
export interface ValueRange {
  least: number;
  most: number;
  areWhole: boolean;
  /** What to call the region with the least. */
  smallest: string;
}

export interface Picture {
  title?: string;
  subtitle?: string;
  caption?: string;
  /** For screen readers. */
  name: string;
  description: string;
  locale: string;
  unit?: string;
  /** The sum of the values, with its unit. */
  total?: string;
  /** The size of what is shown, in the outlines' units. Its top left corner is their origin. */
  viewport: [width: number, height: number];
  /** For each feature: a hex colour, or one of the fills below. */
  fills: string[];
  tooltips: string[];
  /** For each feature: its name, and then shorter ones. */
  labels: string[][];
  /** For each feature: what goes under its name. */
  labelValues?: string[];
  /** Whether the user chose the labels, so that each must be shown. */
  areLabelsChosen?: boolean;
  /** For each feature: the first feature with the same region and name. They share one label. */
  namesakes: number[];
  groups?: PictureGroups;
  /** Without these two, the outlines are drawn as a contiguous map. */
  tiling?: Tiling;
  circles?: (Circle | null)[];
  layers: PictureLayer[];
  insets: PictureInset[];
  /** The area that one unit of value has in the outlines. Without it, the legend has no square. */
  areaPerValue?: number;
  valueRange?: ValueRange;
  colourTitle?: string;
  ramp?: Ramp;
  swatches: Swatch[];
}

/** A region with no value, whose area therefore means nothing. */
export const NO_VALUE = "url(#cartogram-no-value)";
/** A region with a value, but nothing to colour it by. */
export const NO_COLOUR = "url(#cartogram-no-colour)";
/** Land with no value that lies almost wholly outside the viewport, and is not painted. */
export const UNSHOWN = "none";
export const ZERO = "#dcdcdc";

/** The patterns that `NO_VALUE` and `NO_COLOUR` refer to, in that order. */
export const PATTERNS = [
  '<pattern id="cartogram-no-value" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="4" height="4" fill="#f7f7f7"/><rect width="1" height="4" fill="#c2c2c2"/></pattern>',
  '<pattern id="cartogram-no-colour" width="4" height="4" patternUnits="userSpaceOnUse"><rect width="4" height="4" fill="#f7f7f7"/><circle cx="2" cy="2" r="0.8" fill="#b0b0b0"/></pattern>',
];
