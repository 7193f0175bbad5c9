/** Lays a picture out at one size. The player bundles this, so it must not import the solver. */

import { crc32 } from "../crc32.js";
import type { Bounds } from "../geometry/paths.js";
import { groupLineWidth, renderGroups } from "./groups/draw.js";
import { renderInsets } from "./labels/inset-boxes.js";
import { renderLabels } from "./labels/place.js";
import { LabelSpace } from "./labels/space.js";
import { renderLegend } from "./legend/layout.js";
import { renderLayers } from "./lines.js";
import { escapeXml, INK, MUTED, rectangle, textAt } from "./markup.js";
import { boundsOfPaths, featureAreas, measured, type Outlines } from "./outlines.js";
import { NO_COLOUR, NO_VALUE, PATTERNS, type Picture } from "./picture.js";
import { renderRegions } from "./regions.js";
import { shapesOf } from "./shapes.js";
import { BOLD, fontsFor, isRightToLeft, wrap } from "./text.js";
import { neededDigits, thinned } from "./thin.js";
import { type Placement, renderTileLines } from "./tiles.js";

export const DEFAULT_WIDTH = 960;
/** A wider picture is laid out at this width and then enlarged. */
const WIDEST_LAYOUT = 2400;
/** A map is at most as tall as the picture is wide, and this many times that on a phone, whose screen is upright. */
const TALLEST_ON_PHONE = 1.5;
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
      const type = ` font-size="${size}"${isBold ? ' font-weight="bold"' : ""}${style}`;
      if (!isRightToLeft(text ?? "")) return textAt(margin, y - 0.35 * size, line, type);
      // Marks around the line give it its direction. The attribute would swap the anchor in browsers, but not in resvg.
      return textAt(width - margin, y - 0.35 * size, `\u202b${line}\u202c`, `${type} text-anchor="end"`);
    });
  const heading = [
    ...paragraph(picture.title, isNarrow ? 18 : 23, ` fill="${INK}"`, true),
    ...paragraph(picture.subtitle, isNarrow ? 13 : 15, ` fill="${MUTED}"`),
  ];

  const [mapWidth, mapHeight] = picture.viewport;
  const scale = Math.min(
    room / mapWidth,
    Math.min(isNarrow ? TALLEST_ON_PHONE * width : width, tallest / zoom) / mapHeight,
  );
  const left = (width - scale * mapWidth) / 2;
  const top = Math.round(y) + (heading.length > 0 ? LEEWAY : 0);
  // The rows between the heading and the legend.
  const band: Bounds = [
    0,
    Math.round(y) - (heading.length > 0 ? 0 : margin),
    width,
    Math.ceil(top + scale * mapHeight) + LEEWAY + (picture.insets.length > 0 ? CAPTION : 0),
  ];
  const outlines = measured(thinned(source, neededDigits([source], scale, zoom), scale, left, top));
  const placement: Placement = { scale, left, top };
  const shapes = shapesOf(outlines, picture.fills.length + picture.layers.length);
  const areas = featureAreas(outlines, picture.fills.length);
  const groupWidth = picture.groups ? groupLineWidth(picture, isNarrow) : 0;
  const layerWidth = Math.max(isNarrow ? 0.9 : 1.3, 1.15 * groupWidth);
  const groups = renderGroups(picture, outlines, placement, groupWidth);
  const space = new LabelSpace(band, groups.ground, picture.fills);
  const insets = renderInsets(picture, outlines, space);

  const [, highest, , lowest] = boundsOfPaths(outlines, outlines.measures.keys());
  const legend = renderLegend(picture, scale, margin, band[3] + (lowest > band[3] ? 6 : -2), width - margin);
  y = legend.bottom + (picture.caption ? 10 : 0);
  const footer = paragraph(picture.caption, isNarrow ? 11 : 12, ` fill="${MUTED}"`);
  const height = Math.ceil(y + 0.75 * margin);

  const name = escapeXml(picture.name);
  const size = `width="${shownWidth}" height="${Math.round(height * zoom)}" viewBox="0 0 ${width} ${height}"`;
  const patterns = PATTERNS.filter((_, i) => picture.fills.includes([NO_VALUE, NO_COLOUR][i]));
  // What lies outside the viewport is painted over, to keep it from the title and the legend. A clip path would do that
  // too, but resvg drops what it clips if that reaches far.
  const blank = (from: number, to: number): string =>
    rectangle(0, from, width, to - from, ' class="blank" fill="#fff"');
  const labels = renderLabels(picture, { space, outlines, areas, ground: groups.ground, scale, captioned: insets });
  const fonts = fontsFor(picture.locale, [...heading, labels, legend.markup, ...footer].join(""));
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" aria-label="${name}" lang="${escapeXml(picture.locale)}" direction="ltr" font-family="${fonts}">`,
    `<title>${name}</title>`,
    `<desc>${escapeXml(picture.description)}</desc>`,
    patterns.length > 0 && `<defs>${patterns.join("")}</defs>`,
    rectangle(0, 0, width, height, ' fill="#fff"'),
    insets.markup,
    groups.under,
    renderRegions(picture, shapes, areas, placement),
    picture.tiling && renderTileLines(picture.tiling, placement),
    groups.over,
    ...renderLayers(picture, shapes, layerWidth),
    highest < band[1] && band[1] > 0 && blank(0, band[1]),
    lowest > band[3] && blank(band[3], height + 1),
    ...heading,
    labels,
    legend.markup,
    ...footer,
    "</svg>\n",
  ]
    .filter(Boolean)
    .join("\n");
  return { svg: patterns.length > 0 ? withOwnIds(svg) : svg, height, scale, left, top };
}

/** SVGs in one HTML document share their ids, and lose a pattern if the first that has its id is hidden. */
function withOwnIds(svg: string): string {
  const suffix = crc32(new TextEncoder().encode(svg)).toString(36);
  // Quotes in users' text are escaped, so only attributes match.
  return svg.replace(/(?<=id="|fill="url\(#)cartogram-no-\w+/g, `$&-${suffix}`);
}
