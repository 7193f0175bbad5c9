/** The part of the legend that says what size equals what value: a square, a tile or nested circles. */

import { INK, MUTED, pixels, rectangle, textAt } from "../markup.js";
import { numberWriter } from "../numbers.js";
import type { Picture, Tiling, ValueRange } from "../picture.js";
import { textWidth } from "../text.js";
import { tileWriter } from "../tiles.js";
import { entry, FONT_SIZE, type LegendPart } from "./part.js";

const OUTLINE = ` class="scale" fill="none" stroke="${INK}"`;
/** Tiles are counted and not measured, so a larger one is shown at this many pixels. */
const LARGEST_TILE = 22;
/** One whole thing may take a shape this many times as wide as the usual one. Past that, a region is the key. */
const MOST_OVERSIZE = 1.6;
/** The tops of nested circles are this many pixels apart at least, to leave room for their texts. */
const NESTED_GAP = 13;

export function scaleKey(picture: Picture, scale: number, room: number): LegendPart[] {
  const { areaPerValue, valueRange, tiling, circles, locale, unit } = picture;
  if (!areaPerValue || !valueRange) return [];
  const write = numberWriter(locale, unit).round;
  if (tiling) return [tileKey(tiling, scale, write(tiling.value), room)];

  const pixelsPerValue = areaPerValue * scale ** 2;
  const widest = Math.min(52, 22 + room / 28);
  const fitting = roundDown((circles ? 1.2 : 1) * (widest ** 2 / pixelsPerValue));
  const value = valueRange.areWhole ? Math.max(1, fitting) : fitting;
  const side = Math.sqrt(value * pixelsPerValue);
  if (side > MOST_OVERSIZE * widest) {
    return [entry(0, () => "", `${valueRange.smallest} = ${write(valueRange.least)}`, 0, room)];
  }
  if (circles) return [circleKey(value, pixelsPerValue, valueRange, write, room)];
  return [entry(side, (x, y) => rectangle(x, y - side / 2, side, side, OUTLINE), `= ${write(value)}`, 0, room)];
}

/** To 1, 2 or 5 times a power of ten. */
function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((digit) => digit * power <= value) ?? 1);
}

function tileKey({ shape, spacing }: Tiling, scale: number, text: string, room: number): LegendPart {
  const size = Math.min(LARGEST_TILE, scale * spacing);
  const write = tileWriter(shape, size);
  const paint = `class="scale" fill="#d5d9de" stroke="${MUTED}" stroke-width="0.6"`;
  return entry(size, (x, y) => `<path d="${write(x + size / 2, y)}Z" ${paint}/>`, `= ${text}`, 0, room);
}

/** Up to three circles that stand on one point, each with a line from its top to its value. */
function circleKey(
  fitting: number,
  pixelsPerValue: number,
  { least, most, areWhole }: ValueRange,
  write: (value: number) => string,
  room: number,
): LegendPart {
  const radiusOf = (value: number): number => Math.sqrt((value * pixelsPerValue) / Math.PI);
  const circleAt = (x: number, y: number, r: number): string =>
    `<circle cx="${pixels(x)}" cy="${pixels(y)}" r="${pixels(r)}"${OUTLINE} stroke-width="0.8"/>`;
  const values = [Math.min(fitting, roundDown(most))];
  while (values.length < 3 && least < most) {
    const radius = radiusOf(values[values.length - 1]) - NESTED_GAP / 2;
    const value = roundDown((Math.PI * radius ** 2) / pixelsPerValue);
    if (radius < 2 || (areWhole && value < 1)) break;
    values.push(value);
  }
  const outer = radiusOf(values[0]);
  if (values.length === 1) {
    return entry(2 * outer, (x, y) => circleAt(x + outer, y, outer), `= ${write(values[0])}`, 0, room);
  }
  const texts = values.map(write);
  return {
    width: 2 * outer + 12 + Math.max(...texts.map((text) => textWidth(text, FONT_SIZE))),
    above: outer + 6,
    below: outer + 2,
    gap: 0,
    draw: (x, middle) =>
      values
        .map((value, i) => {
          const r = radiusOf(value);
          const top = middle + outer - 2 * r;
          const line = `<path d="M${pixels(x + outer)} ${pixels(top)}h${pixels(outer + 8)}" stroke="${MUTED}" stroke-width="0.5"/>`;
          return line + circleAt(x + outer, top + r, r) + textAt(x + 2 * outer + 12, top + 4, texts[i]);
        })
        .join(""),
  };
}
