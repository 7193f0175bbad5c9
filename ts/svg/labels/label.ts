import { escapeXml, INK, pixels } from "../markup.js";
import { textWidth } from "../text.js";
import type { TurnedBox } from "./grid.js";

/** In pixels. */
export const SMALLEST_TYPE = 9;
const LINE_HEIGHT = 1.1;

export type Leader = [x1: number, y1: number, x2: number, y2: number];

export interface Label extends TurnedBox {
  lines: string[];
  fontSize: number;
  /** The share of it that lies on its own region. */
  onOwnRegion: number;
  leader?: Leader;
}

export const isCode = (text: string): boolean => /^[\p{Lu}\d]{1,5}$/u.test(text);

/** The area of a text in the smallest type, in pixels. */
export const inkArea = (text: string): number => 0.75 * SMALLEST_TYPE * textWidth(text, SMALLEST_TYPE);

export function labelOf(lines: string[], fontSize: number, padding: number, angle = 0): Label {
  const halfWidth = Math.max(...lines.map((line) => textWidth(line, fontSize))) / 2 + padding;
  const halfHeight = (((lines.length - 1) * LINE_HEIGHT + (isCode(lines[0]) ? 0.72 : 0.85)) * fontSize) / 2 + padding;
  return { x: 0, y: 0, halfWidth, halfHeight, angle, lines, fontSize, onOwnRegion: 0 };
}

export const leaderBox = ([x1, y1, x2, y2]: Leader): TurnedBox => ({
  x: (x1 + x2) / 2,
  y: (y1 + y2) / 2,
  halfWidth: Math.hypot(x2 - x1, y2 - y1) / 2,
  halfHeight: 0.7,
  angle: (180 * Math.atan2(y2 - y1, x2 - x1)) / Math.PI,
});

/** `tag` has attributes for both the text and its leader, and `paint` for the text alone. */
export function labelMarkup({ x, y, angle, lines, fontSize, leader }: Label, tag: string, paint = ""): string {
  const baseline = (line: number): number =>
    pixels(y + fontSize * (0.35 + (line - (lines.length - 1) / 2) * LINE_HEIGHT));
  const turn = angle ? ` transform="rotate(${angle} ${pixels(x)} ${pixels(y)})"` : "";
  // A line that ends in a space is shifted by half of it, so that its letters are centred.
  const middle = (line: number): number => pixels(x + (line < lines.length - 1 ? 0.14 * fontSize : 0));
  const spans = lines.map((line, i) => `<tspan x="${middle(i)}" y="${baseline(i)}">${escapeXml(line)}</tspan>`);
  const content = lines.length > 1 ? spans.join(" ") : escapeXml(lines[0]);
  const line = leader ? `<path${tag} d="M${leader.map(pixels).join(" ")}" stroke="${INK}" stroke-width="0.6"/>` : "";
  return `${line}<text${tag} x="${pixels(x)}" y="${baseline(0)}"${turn}${paint} font-size="${fontSize}">${content}</text>`;
}
