/** Draws the regions and the layers over them. */

import { isDark, isHex, mix } from "./colour/rgb.js";
import { escapeXml, INK, pixels } from "./markup.js";
import { featureAreas, type Outlines } from "./outlines.js";
import { NO_VALUE, type Picture, UNSHOWN, ZERO } from "./picture.js";
import { paintMarks, shapesOf } from "./shapes.js";

/** Border widths by the least area that gets them, in pixels. A wide border would hide a small region's colour. */
const BORDERS: [area: number, width: number][] = [
  [1500, 0.6],
  [300, 0.45],
  [80, 0.25],
];
/** The widest border of a region that is not to scale, so that it attracts less attention. */
const FAINT_BORDER = 0.25;
/** From this area up, a dark region gets a pale border, since a dark border would not show between two dark fills. */
const LEAST_PALE_BORDER = 80;

/** With few regions, a small one needs its border to be seen. With many, such borders would turn the map grey. */
function finestBorder(areas: Float64Array): number {
  if (areas.length < 400) return 0.35;
  return Math.min(0.12, pixels(0.035 * Math.sqrt(Math.max(0, areas.toSorted()[areas.length >> 1]))));
}

export function renderRegions({ fills, tooltips, layerCount }: Picture, outlines: Outlines): string {
  const shapes = shapesOf(outlines, fills.length + layerCount);
  const areas = featureAreas(outlines, fills.length);
  const least = finestBorder(areas);
  const widths = fills.map((fill, i) => {
    const own = Math.max(least, BORDERS.find(([area]) => areas[i] >= area)?.[1] ?? 0);
    if (fill === UNSHOWN) return 0;
    return fill === NO_VALUE || fill === ZERO ? Math.min(own, FAINT_BORDER) : own;
  });
  const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1] ?? 0;
  const paths = fills.map((fill, i) => {
    const isPale = areas[i] >= LEAST_PALE_BORDER && isHex(fill) && isDark(fill);
    const border =
      (widths[i] === usual ? "" : ` stroke-width="${widths[i]}"`) +
      (isPale ? ` stroke="${mix(fill, "#fff", 0.75)}"` : "");
    const tooltip = tooltips[i] && `<title>${escapeXml(tooltips[i])}</title>`;
    const { polygons } = shapes[i];
    const path = polygons && `<path data-feature="${i}" fill="${fill}"${border} d="${polygons}">${tooltip}</path>\n`;
    return path + paintMarks(shapes[i], i);
  });
  const style = `fill-rule="evenodd" stroke="${INK}" stroke-opacity="0.5" stroke-width="${usual}" stroke-linejoin="round"`;
  const layers = shapes
    .slice(fills.length)
    .map(
      (shape, i) => `\n<g class="layer" opacity="0.7" pointer-events="none">${paintMarks(shape, fills.length + i)}</g>`,
    );
  return `<g class="regions" ${style}>\n${paths.join("")}</g>${layers.join("")}`;
}
