/** Lays a picture out at one size. It needs nothing of the solver, so that a page can carry it. */

import { type Bounds, boundsOf } from "../geometry/paths.js";
import { renderInsets } from "./labels/inset-frames.js";
import { renderLabels } from "./labels/place.js";
import { Raster } from "./labels/raster.js";
import { renderLegend } from "./legend.js";
import { escapeXml, INK, MUTED, pixels, rectangle, textAt } from "./markup.js";
import type { Outlines } from "./outlines.js";
import { NO_COLOUR, NO_VALUE, PATTERNS, type Picture } from "./picture.js";
import { renderRegions } from "./regions.js";
import { BOLD, FONT_FAMILY, wrap } from "./text.js";
import { neededDigits, thinned } from "./thin.js";

export const DEFAULT_WIDTH = 960;
const WIDEST_LAYOUT = 2400;
/** Above and below the map, for labels that stand off it. */
const LEEWAY = 10;
/** More below it, for the caption of an inset. */
const CAPTION = 8;

export interface Drawing {
  svg: string;
  /** Its height and where the outlines went, in the units of the viewBox. */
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
): Drawing {
  // A wider picture has both larger type and room for more labels.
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

  const [across, down] = picture.window;
  const scale = Math.min(room / across, Math.min(width, tallest / zoom) / down);
  const left = (width - scale * across) / 2;
  const top = Math.round(y) + (heading.length > 0 ? LEEWAY : 0);
  const band: Bounds = [
    0,
    Math.round(y) - (heading.length > 0 ? 0 : margin),
    width,
    Math.ceil(top + scale * down) + LEEWAY + (picture.insets.length > 0 ? CAPTION : 0),
  ];
  const outlines = thinned(source, neededDigits([source], scale, zoom), scale, left, top);
  const raster = new Raster(Math.ceil(width), band[3], band[1]);
  raster.paint(outlines, picture.namesakes, band[1], band[3]);
  const insets = renderInsets(picture, outlines, raster);

  const isCut = raster.cells.subarray(-raster.width).some((group) => group >= 0);
  const legend = renderLegend(picture, scale, margin, band[3] + (isCut ? 6 : -4), width - margin);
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
    renderLabels(picture, raster, insets.named),
    legend.markup,
    ...footer,
    "</svg>\n",
  ];
  return { svg: svg.filter(Boolean).join("\n"), height, scale, left, top };
}

/** What lies outside the window must not run under the title or the legend. */
function clipped(markup: string, [, least, , most]: Bounds, [, top, width, bottom]: Bounds): string {
  if (least >= top && most <= bottom) return markup;
  // Pictures on one page share their ids, so the id says all that the shape is.
  const id = `cartogram-clip-${[top, width, bottom].map(pixels).join("-")}`;
  return `<clipPath id="${id}">${rectangle(0, top, width, bottom - top, "")}</clipPath>\n<g clip-path="url(#${id})">${markup}</g>`;
}
