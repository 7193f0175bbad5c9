import { escapeXml, pixels, textAt } from "../markup.js";
import { BOLD, textWidth, wrap } from "../text.js";

export const FONT_SIZE = 12;
export const LINE_SPACING = 18;

/** The parts of a row are centred on one line. */
export interface LegendPart {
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

/** A symbol of `size` pixels each way, its text, and after that a total in bold. */
export function entry(
  size: number,
  symbol: LegendPart["draw"],
  text: string,
  gap: number,
  room: number,
  total = "",
): LegendPart {
  const indent = size && size + 6;
  const totalWidth = total ? textWidth(` ${total}`, BOLD * FONT_SIZE) : 0;
  const lines = wrap(text, FONT_SIZE, room - indent - totalWidth);
  const reach = Math.max(size, LINE_SPACING * lines.length) / 2;
  const drawLine = (x: number, y: number, index: number): string =>
    total && index === lines.length - 1
      ? `<text x="${pixels(x)}" y="${pixels(y)}">${escapeXml(lines[index])} <tspan font-weight="bold">${escapeXml(total)}</tspan></text>`
      : textAt(x, y, lines[index]);
  return {
    width: indent + Math.max(...lines.map((line) => textWidth(line, FONT_SIZE))) + totalWidth,
    above: reach,
    below: reach,
    gap,
    draw: (x, middle) =>
      symbol(x, middle) +
      lines.map((_, i) => drawLine(x + indent, middle + 4 + LINE_SPACING * (i - (lines.length - 1) / 2), i)).join(""),
  };
}
