/** Draws the regions. */

import type { Circle } from "../types.js";
import { isDark, isHex, isNearWhite, mix } from "./colour/rgb.js";
import { escapeXml, INK, pixels } from "./markup.js";
import { NO_VALUE, type Picture, type Tiling, UNSHOWN, ZERO } from "./picture.js";
import { paintMarks, type Shapes } from "./shapes.js";
import type { Placement } from "./tiles.js";

/** Border widths by the least area that gets them, in pixels. A wide border would hide a small region's colour. */
const BORDERS: [area: number, width: number][] = [
  [1500, 0.6],
  [300, 0.45],
  [80, 0.25],
];
/** The widest border of a region that is not to scale, so that it attracts less attention. */
const FAINT_BORDER = 0.25;
/**
 * From this area up, a region's border is a shade of its fill. A dark border would not show between two dark fills, and
 * would turn thin islands black.
 */
const LEAST_TINTED = 80;

/** How the regions' edges are painted, as attributes. */
interface Borders {
  ofAll: string;
  /** What differs for one feature. */
  of(feature: number): string;
}

/** `areas` are the features' areas in pixels. */
export function renderRegions(picture: Picture, shapes: Shapes[], areas: Float64Array, placement: Placement): string {
  const { fills, tooltips, tiling, circles } = picture;
  const borders = tiling ? gapsBetweenTiles(picture, tiling, placement.scale) : inkBorders(fills, areas);
  const elements = fills.map((fill, i) => {
    const attributes = `data-feature="${i}" fill="${fill}"${borders.of(i)}`;
    const tooltip = tooltips[i] && `<title>${escapeXml(tooltips[i])}</title>`;
    const circle = circles?.[i];
    if (circle) return `<circle ${attributes} ${circleAttributes(circle, placement)}>${tooltip}</circle>\n`;
    const { polygons } = shapes[i];
    return (polygons && `<path ${attributes} d="${polygons}">${tooltip}</path>\n`) + paintMarks(shapes[i], i);
  });
  // A feature with no value may be the outline of all the others, so it goes under them.
  let under = "";
  let over = "";
  elements.forEach((element, i) => {
    if (fills[i] === NO_VALUE) under += element;
    else over += element;
  });
  const style = `fill-rule="evenodd" ${borders.ofAll} stroke-linejoin="round"`;
  return `<g class="regions" ${style}>\n${under}${over}</g>`;
}

const circleAttributes = ({ x, y, r }: Circle, { scale, left, top }: Placement): string =>
  `cx="${pixels(left + scale * x)}" cy="${pixels(top + scale * y)}" r="${Number((scale * r).toPrecision(4))}"`;

/** With few regions, a small one needs its border to be seen. With many, such borders would turn the map grey. */
function finestBorder(areas: Float64Array): number {
  if (areas.length < 400) return 0.35;
  return Math.min(0.12, pixels(0.035 * Math.sqrt(Math.max(0, areas.toSorted()[areas.length >> 1]))));
}

function inkBorders(fills: string[], areas: Float64Array): Borders {
  const least = finestBorder(areas);
  const widths = fills.map((fill, i) => {
    const own = Math.max(least, BORDERS.find(([area]) => areas[i] >= area)?.[1] ?? 0);
    if (fill === UNSHOWN) return 0;
    return fill === NO_VALUE || fill === ZERO ? Math.min(own, FAINT_BORDER) : own;
  });
  const usual = new Float64Array(widths).sort()[widths.length >> 1] ?? 0;
  const tintOf = (fill: string): string => (isDark(fill) ? mix(fill, "#fff", 0.75) : mix(fill, INK, 0.75));
  const tints = new Map([...new Set(fills)].map((fill) => [fill, isHex(fill) ? ` stroke="${tintOf(fill)}"` : ""]));
  return {
    ofAll: `stroke="${INK}" stroke-opacity="0.5" stroke-width="${usual}"`,
    of: (i) =>
      (widths[i] === usual ? "" : ` stroke-width="${widths[i]}"`) +
      (areas[i] >= LEAST_TINTED ? tints.get(fills[i]) : ""),
  };
}

/**
 * White gaps. They are wider between regions of several tiles, to stand out from the lines between those tiles, and
 * narrower within groups, so that the gutters between those stand out.
 */
function gapsBetweenTiles({ fills, groups }: Picture, { spacing, centres }: Tiling, scale: number): Borders {
  const size = scale * spacing;
  const full = centres.every(({ length }) => length <= 2) ? Math.min(1.5, size / 24) : Math.min(2.5, 0.2 + size / 9);
  const width = groups ? 0.6 * full : full;
  // A white gap would not show around a fill that is nearly white, or around a pattern.
  const needsLine = (fill: string): boolean => fill !== UNSHOWN && (!isHex(fill) || isNearWhite(fill));
  return {
    ofAll: `stroke="#fff" stroke-width="${pixels(width)}"`,
    of: (i) => (needsLine(fills[i]) ? ` stroke="#c2c2c2" stroke-width="${pixels(Math.min(0.6, width))}"` : ""),
  };
}
