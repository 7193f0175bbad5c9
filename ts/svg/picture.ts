/** What a picture shows, whatever its size. It is plain data, so that a page can hold it and draw it again. */

export interface Swatch {
  fill: string;
  text: string;
}

export interface Ramp {
  colours: string[];
  /** The limits between the colours: written out, and in short. */
  ticks: [long: string[], short: string[]];
}

export interface Inset {
  /** Its caption, and then shorter ones. */
  names: string[];
  /** The outlines' paths that it holds. */
  paths: number[];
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
  /** The size of the window on the outlines, whose corner is their origin. */
  window: [width: number, height: number];
  /** For each feature: a hex colour, or one of the fills below. */
  fills: string[];
  tooltips: string[];
  /** For each feature: its name, and then shorter ones. */
  labels: string[][];
  /** For each feature: the first one of its region that has its name, with which it shares a label. */
  namesakes: number[];
  layerCount: number;
  insets: Inset[];
  /** The area that one unit of value has in the outlines. Without it, the legend has no square. */
  areaPerValue?: number;
  colourTitle?: string;
  ramp?: Ramp;
  swatches: Swatch[];
}

/** A region with no value, whose area therefore means nothing. */
export const NO_VALUE = "url(#cartogram-no-value)";
/** A region with a value, but nothing to colour it by. */
export const NO_COLOUR = "url(#cartogram-no-colour)";
/** Land with no value that the window leaves out, all but a corner. */
export const UNSHOWN = "none";
export const ZERO = "#dcdcdc";

/** Those of `NO_VALUE` and `NO_COLOUR`. */
export const PATTERNS = [
  '<pattern id="cartogram-no-value" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="4" height="4" fill="#f7f7f7"/><rect width="1" height="4" fill="#c2c2c2"/></pattern>',
  '<pattern id="cartogram-no-colour" width="4" height="4" patternUnits="userSpaceOnUse"><rect width="4" height="4" fill="#f7f7f7"/><circle cx="2" cy="2" r="0.8" fill="#b0b0b0"/></pattern>',
];
