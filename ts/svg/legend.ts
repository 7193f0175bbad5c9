import type { Colouring } from "./colours.js";
import { escapeXml, formatNumber, pixels, textWidth } from "./markup.js";

const FONT_SIZE = 12;
const ROW = 20;
/** The legend's square is the largest round value that fits in this side. */
const LARGEST_SQUARE = 40;

export interface LegendContent {
  pixelsPerValue?: number;
  unit?: string;
  key: Colouring["key"];
}

/** The square of known value, with the colour key flowing beside it. */
export function renderLegend(
  { pixelsPerValue, unit, key }: LegendContent,
  left: number,
  top: number,
  right: number,
): { markup: string; bottom: number } {
  const parts: string[] = [];
  let [x, y, bottom] = [left, top, top];
  const entry = (side: number, paint: string, text: string): void => {
    const width = side + 6 + textWidth(text, FONT_SIZE);
    if (x > left && x + width > right) [x, y] = [left, bottom];
    const middle = y + (y === top && pixelsPerValue ? LARGEST_SQUARE : ROW) / 2;
    parts.push(
      `<rect x="${pixels(x)}" y="${pixels(middle - side / 2)}" width="${pixels(side)}" height="${pixels(side)}" ${paint}/>`,
      `<text x="${pixels(x + side + 6)}" y="${pixels(middle + 4)}">${escapeXml(text)}</text>`,
    );
    x += width + 14;
    bottom = 2 * middle - y;
  };
  if (pixelsPerValue) {
    const most = LARGEST_SQUARE ** 2 / pixelsPerValue;
    const power = 10 ** Math.floor(Math.log10(most));
    const value = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
    entry(
      Math.sqrt(value * pixelsPerValue),
      'class="scale" fill="#e8e8e8" stroke="#555"',
      `= ${formatNumber(value)}${unit ? ` ${unit}` : ""}`,
    );
  }
  for (const { fill, text } of key) entry(12, `fill="${fill}"`, text);
  return { markup: `<g class="legend" font-size="${FONT_SIZE}" fill="#333">${parts.join("")}</g>`, bottom };
}
