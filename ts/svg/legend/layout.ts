/** Lays out the legend in rows: what size equals what value, the colour bar and the swatches. */

import { INK, pixels, rectangle, textAt } from "../markup.js";
import type { Picture, Ramp, Swatch } from "../picture.js";
import { BOLD, textWidth, wrap } from "../text.js";
import { entry, FONT_SIZE, type LegendPart, LINE_SPACING } from "./part.js";
import { scaleKey } from "./scale-key.js";

const SWATCH = 13;
const ENTRY_GAP = 10;
const EDGE = ' stroke="#1d2733" stroke-opacity="0.45" stroke-width="0.6"';

export interface Legend {
  markup: string;
  bottom: number;
}

export function renderLegend(picture: Picture, scale: number, left: number, top: number, right: number): Legend {
  const room = right - left;
  const parts = [...scaleKey(picture, scale, room), ...keyOf(picture, room)];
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

/** The key to the colours, under its heading. */
function keyOf({ ramp, swatches, colourTitle }: Picture, room: number): LegendPart[] {
  const bar = ramp && barOf(ramp, room);
  const listed = ramp && !bar ? [...classesOf(ramp), ...swatches] : swatches;
  const entries = listed.map(({ fill, text, total }) => {
    const swatch: LegendPart["draw"] = (x, y) => rectangle(x, y - SWATCH / 2, SWATCH, SWATCH, ` fill="${fill}"${EDGE}`);
    return entry(SWATCH, swatch, text, ENTRY_GAP, room, total);
  });
  const [first, ...others] = bar ? [bar, ...entries] : inColumns(entries, room);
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
    above: first.above + (heading.length > 0 ? 3 + LINE_SPACING * heading.length : 0),
    draw: (x, middle) =>
      heading
        .map((line, i) =>
          textAt(x, middle - first.above - 5 - LINE_SPACING * (heading.length - 1 - i), line, ' font-weight="bold"'),
        )
        .join("") + first.draw(x, middle),
  };
  return [{ ...head, needs: bar ? Math.max(headingWidth, bar.width) : extent }, ...others];
}

/** Entries that need several rows get one width, so that they line up, unless that would leave a single column. */
function inColumns(entries: LegendPart[], room: number): LegendPart[] {
  const width = entries.reduce((most, part) => Math.max(most, part.width), 0);
  const length = entries.reduce((total, part) => total + part.width + part.gap, -ENTRY_GAP);
  return length > room && 2 * width + ENTRY_GAP <= room ? entries.map((part) => ({ ...part, width })) : entries;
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
    below: SWATCH / 2 + LINE_SPACING,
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
