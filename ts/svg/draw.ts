/** Lays a picture out at one size. The player bundles this, so it must not import the solver. */

import { type Bounds, boundsOf } from "../geometry/paths.js";
import { LabelGrid } from "./labels/grid.js";
import { renderInsets } from "./labels/inset-boxes.js";
import { renderLabels } from "./labels/place.js";
import { renderLegend } from "./legend.js";
import { escapeXml, INK, MUTED, pixels, rectangle, textAt } from "./markup.js";
import type { Outlines } from "./outlines.js";
import { NO_COLOUR, NO_VALUE, PATTERNS, type Picture } from "./picture.js";
import { renderRegions } from "./regions.js";
import { BOLD, FONT_FAMILY, wrap } from "./text.js";
import { neededDigits, thinned } from "./thin.js";

export const DEFAULT_WIDTH = 960;
/** A wider picture is laid out at this width and then enlarged. */
const WIDEST_LAYOUT = 2400;
/** Pixels above and below the map, for labels that stand beside their regions. */
const LEEWAY = 10;
/** Further pixels below the map, for an inset's caption. */
const CAPTION = 8;

export interface DrawnPicture {
  svg: string;
  /** The picture's height, and the scale and offset of the outlines in it, in the units of the viewBox. */
  height: number;
  scale: number;
  left: number;
  top: number;
}

export function drawPicture(
  picture: Picture,
  source: Outlines,
  shownWidth = DEFAULT_WIDTH,
  tallest = Infinity,
): DrawnPicture {
  // Above the default width, half of the growth goes to larger type and half to room for more labels.
  const width = Math.min(shownWidth, Math.round(Math.sqrt(DEFAULT_WIDTH * shownWidth)), WIDEST_LAYOUT);
  const zoom = shownWidth / width;
  const isNarrow = width < 600;
  const margin = isNarrow ? 10 : 16;
  const room = width - 2 * margin;
  let y = margin;
  const paragraph = (text: string | undefined, size: number, style: string, isBold = false): string[] =>
    (text ? wrap(text, isBold ? BOLD * size : size, room) : []).map((line) => {
      y += 1.3 * size;
      return textAt(
        margin,
        y - 0.35 * size,
        line,
        ` font-size="${size}"${isBold ? ' font-weight="bold"' : ""}${style}`,
      );
    });
  const heading = [
    ...paragraph(picture.title, isNarrow ? 18 : 23, ` fill="${INK}"`, true),
    ...paragraph(picture.subtitle, isNarrow ? 13 : 15, ` fill="${MUTED}"`),
  ];

  const [mapWidth, mapHeight] = picture.viewport;
  const scale = Math.min(room / mapWidth, Math.min(width, tallest / zoom) / mapHeight);
  const left = (width - scale * mapWidth) / 2;
  const top = Math.round(y) + (heading.length > 0 ? LEEWAY : 0);
  // The rows between the heading and the legend.
  const band: Bounds = [
    0,
    Math.round(y) - (heading.length > 0 ? 0 : margin),
    width,
    Math.ceil(top + scale * mapHeight) + LEEWAY + (picture.insets.length > 0 ? CAPTION : 0),
  ];
  const outlines = thinned(source, neededDigits([source], scale, zoom), scale, left, top);
  const grid = new LabelGrid(Math.ceil(width), band[3], band[1], outlines, picture.namesakes);
  const insets = renderInsets(picture, outlines, grid);

  const reachesLegend = grid.cells.subarray(-grid.width).some((group) => group >= 0);
  const legend = renderLegend(picture, scale, margin, band[3] + (reachesLegend ? 6 : -4), width - margin);
  y = legend.bottom + (picture.caption ? 10 : 0);
  const footer = paragraph(picture.caption, isNarrow ? 11 : 12, ` fill="${MUTED}"`);
  const height = Math.ceil(y + 0.75 * margin);

  const name = escapeXml(picture.name);
  const size = `width="${shownWidth}" height="${Math.round(height * zoom)}" viewBox="0 0 ${width} ${height}"`;
  const patterns = PATTERNS.filter((_, i) => picture.fills.includes([NO_VALUE, NO_COLOUR][i]));
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" aria-label="${name}" lang="${escapeXml(picture.locale)}" font-family="${FONT_FAMILY}">`,
    `<title>${name}</title>`,
    `<desc>${escapeXml(picture.description)}</desc>`,
    patterns.length > 0 && `<defs>${patterns.join("")}</defs>`,
    rectangle(0, 0, width, height, ' fill="#fff"'),
    ...heading,
    insets.markup,
    clipped(renderRegions(picture, outlines), boundsOf(outlines.coordinates), band),
    renderLabels(picture, grid, insets.named),
    legend.markup,
    ...footer,
    "</svg>\n",
  ];
  return { svg: svg.filter(Boolean).join("\n"), height, scale, left, top };
}

/** What lies outside the viewport must not run under the title or the legend. */
function clipped(markup: string, [, least, , most]: Bounds, [, top, width, bottom]: Bounds): string {
  if (least >= top && most <= bottom) return markup;
  // SVGs in one HTML document share their ids, so different rectangles need different ids.
  const id = `cartogram-clip-${[top, width, bottom].map(pixels).join("-")}`;
  return `<clipPath id="${id}">${rectangle(0, top, width, bottom - top, "")}</clipPath>\n<g clip-path="url(#${id})">${markup}</g>`;
}
