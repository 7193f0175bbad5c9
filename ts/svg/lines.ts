/** Draws the strong lines over the regions: the groups' outlines and the layers. */

import { isNearWhite } from "./colour/rgb.js";
import { INK, pixels } from "./markup.js";
import type { Picture } from "./picture.js";
import type { Shapes } from "./shapes.js";

/** How much wider a line's casing is, in pixels. */
const CASING = 1.3;
/** A layer with more points than this gets small dots, which would otherwise hide the map. */
const MOST_LARGE_DOTS = 200;

/**
 * A line on a wider one of the opposite shade, so that it shows on dark fills and on light ones.
 * The opacity is the stroke's own: resvg drops a group with an opacity if it reaches far outside the picture.
 */
export function casedLine(data: string, colour: string, width: number, tag = ""): string {
  const casing = `stroke="${isNearWhite(colour) ? INK : "#fff"}" stroke-opacity="0.75"`;
  const casingWidth = pixels(width + Math.min(CASING, 1.5 * width));
  return (
    data &&
    `<path${tag} ${casing} stroke-width="${casingWidth}" d="${data}"/><path${tag} stroke="${colour}" stroke-width="${pixels(width)}" d="${data}"/>`
  );
}

export const LINE_STYLE = 'fill="none" stroke-linecap="round" stroke-linejoin="round" pointer-events="none"';

/** `shapes` has the features and then the layers. A dot is a line of no length with round caps. */
export function renderLayers({ fills, layers }: Picture, shapes: Shapes[], usualWidth: number): string[] {
  return layers.map(({ colour, width }, layer) => {
    const owner = fills.length + layer;
    const { lines, dots } = shapes[owner];
    const dotWidth = (dots.split("M").length > MOST_LARGE_DOTS ? 2.5 : 4.5) * Math.min(1.3, usualWidth);
    const marks =
      casedLine(lines, colour, width ?? usualWidth, ` data-marks="${owner} lines"`) +
      casedLine(dots, colour, width === undefined ? dotWidth : (lines ? 4 : 1) * width, ` data-marks="${owner} dots"`);
    return `<g class="layer" ${LINE_STYLE}>${marks}</g>`;
  });
}
