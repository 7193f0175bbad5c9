/** Lays out the legend in rows: the square that says what area equals what value, the colour bar and the swatches. */

import { INK, pixels, rectangle, textAt } from "./markup.js";
import { numberWriter } from "./numbers.js";
import type { Picture, Ramp, Swatch } from "./picture.js";
import { BOLD, textWidth, wrap } from "./text.js";

const FONT_SIZE = 12;
const LINE = 18;
const SWATCH = 13;
const EDGE = ' stroke="#1d2733" stroke-opacity="0.45" stroke-width="0.6"';

/** The parts of a row are centred on one line. */
interface LegendPart {
  width: number;
  /** How far it reaches above and below that line. */
  above: number;
  below: number;
  /** The space before it, unless it starts a row. */
  gap: number;
  /** The room that must be left in a row for it to go there. By default its width. */
  needs?: number;
  draw(left: number, middle: number): string;
}

export interface Legend {
  markup: string;
  bottom: number;
}

export function renderLegend(picture: Picture, scale: number, left: number, top: number, right: number): Legend {
  const room = right - left;
  const parts = [...squareOf(picture, scale, room), ...keyOf(picture, room)];
  const rows: { part: LegendPart; x: number }[][] = [];
  let x = Infinity;
  for (const part of parts) {
    x += part.gap;
    if (x + (part.needs ?? part.width) > right) {
      rows.push([]);
      x = left;
    }
    rows[rows.length - 1].push({ part, x });
    x += part.width;
  }
  let bottom = top;
  const markup = rows.flatMap((row) => {
    const middle = bottom + 4 + Math.max(...row.map(({ part }) => part.above));
    bottom = middle + Math.max(...row.map(({ part }) => part.below));
    return row.map(({ part, x }) => part.draw(x, middle));
  });
  return { markup: `<g class="legend" font-size="${FONT_SIZE}" fill="${INK}">${markup.join("\n")}</g>`, bottom };
}

function entry(side: number, paint: string, text: string, gap: number, room: number): LegendPart {
  const lines = wrap(text, FONT_SIZE, room - side - 6);
  const reach = Math.max(side, LINE * lines.length) / 2;
  return {
    width: side + 6 + Math.max(...lines.map((line) => textWidth(line, FONT_SIZE))),
    above: reach,
    below: reach,
    gap,
    draw: (x, middle) =>
      rectangle(x, middle - side / 2, side, side, paint) +
      lines.map((line, i) => textAt(x + side + 6, middle + 4 + LINE * (i - (lines.length - 1) / 2), line)).join(""),
  };
}

/** The square of the largest round value that fits. */
function squareOf({ areaPerValue, locale, unit }: Picture, scale: number, room: number): LegendPart[] {
  if (!areaPerValue) return [];
  const pixelsPerValue = areaPerValue * scale ** 2;
  const most = Math.min(40, 14 + room / 28) ** 2 / pixelsPerValue;
  const power = 10 ** Math.floor(Math.log10(most));
  const value = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
  // Units are plurals, so avoid "1 people".
  const shown = value === 1 ? 2 : value;
  const text = `= ${numberWriter(locale, unit).round(shown)}`;
  return [entry(Math.sqrt(shown * pixelsPerValue), ` class="scale" fill="none" stroke="${INK}"`, text, 0, room)];
}

/** The key to the colours, under its heading. */
function keyOf({ ramp, swatches, colourTitle }: Picture, room: number): LegendPart[] {
  const bar = ramp && barOf(ramp, room);
  const listed = ramp && !bar ? [...classesOf(ramp), ...swatches] : swatches;
  const entries = listed.map(({ fill, text }) => entry(SWATCH, ` fill="${fill}"${EDGE}`, text, 14, room));
  const [first, ...others] = bar ? [bar, ...entries] : entries;
  if (!first) return [];
  if (bar && others.length > 0) others[0].gap = 22;
  const heading = colourTitle ? wrap(colourTitle, BOLD * FONT_SIZE, room) : [];
  const headingWidth = Math.max(0, ...heading.map((line) => textWidth(line, BOLD * FONT_SIZE)));
  // The key starts a row of its own unless all of it fits on this one, so that its heading is over all of it.
  const extent = Math.max(
    headingWidth,
    others.reduce((width, part) => width + part.gap + part.width, first.width),
  );
  const head: LegendPart = {
    ...first,
    gap: 32,
    above: first.above + LINE * heading.length,
    draw: (x, middle) =>
      heading
        .map((line, i) =>
          textAt(x, middle - first.above - 5 - LINE * (heading.length - 1 - i), line, ' font-weight="bold"'),
        )
        .join("") + first.draw(x, middle),
  };
  return [{ ...head, needs: bar ? Math.max(headingWidth, bar.width) : extent }, ...others];
}

/** The classes side by side, with the limits between them, if the limits' texts fit. */
function barOf({ colours, ticks }: Ramp, room: number): LegendPart | undefined {
  const stepFor = (texts: string[]): number => Math.max(40, ...texts.map((text) => textWidth(text, FONT_SIZE) + 12));
  const limits = ticks.find((texts, i) => stepFor(texts) * colours.length <= (i === 0 ? Math.min(room, 520) : room));
  if (!limits) return undefined;
  const step = Math.round(stepFor(limits));
  return {
    width: step * colours.length,
    above: SWATCH / 2 + 2,
    below: SWATCH / 2 + LINE,
    gap: 0,
    draw(x, middle) {
      const top = middle - SWATCH / 2;
      const steps = colours.map((fill, i) => rectangle(x + i * step, top, step, SWATCH, ` fill="${fill}"${EDGE}`));
      const marks = limits.map((_, i) => `M${pixels(x + (i + 1) * step)} ${pixels(top + SWATCH)}v3`).join("");
      const texts = limits.map((text, i) =>
        textAt(x + (i + 1) * step, top + SWATCH + 15, text, ' text-anchor="middle"'),
      );
      return [...steps, `<path d="${marks}"${EDGE}/>`, ...texts].join("");
    },
  };
}

const classesOf = ({ colours, ticks: [limits] }: Ramp): Swatch[] =>
  colours.map((fill, i) => ({
    fill,
    text: i === 0 ? `< ${limits[0]}` : i === limits.length ? `≥ ${limits[i - 1]}` : `${limits[i - 1]} – ${limits[i]}`,
  }));
