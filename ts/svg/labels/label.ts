import { escapeXml, INK, pixels } from "../markup.js";
import { BOLD, textWidth } from "../text.js";
import type { LabelSpace, TurnedBox } from "./space.js";

/** In pixels. */
export const SMALLEST_TYPE = 9;
const LINE_HEIGHT = 1.1;

export const WHITE_HALO = ' stroke="#fff" stroke-width="2.6" stroke-opacity="0.9"';

/** What a label says, and how. */
export interface LabelText {
  name: string;
  /** A line under the name. */
  value?: string;
  isBold?: boolean;
  /** The largest type that it may have. */
  largest?: number;
}

export type Leader = [x1: number, y1: number, x2: number, y2: number];

export interface Lines extends Pick<LabelText, "value" | "isBold"> {
  lines: string[];
}

export interface Label extends TurnedBox, Lines {
  fontSize: number;
  /** The share of it that lies on its own region. */
  onOwnRegion: number;
  leader?: Leader;
}

export const isCode = (text: string): boolean => /^[\p{Lu}\d]{1,5}$/u.test(text);

/** The area of a text in the smallest type, in pixels. */
export const inkArea = (text: string): number => 0.75 * SMALLEST_TYPE * textWidth(text, SMALLEST_TYPE);

const valueSize = (fontSize: number): number => Math.max(SMALLEST_TYPE, Math.round(0.78 * fontSize));
/** The height that a value adds to a label. */
const valueHeight = (value: string | undefined, fontSize: number): number => (value ? 1.2 * valueSize(fontSize) : 0);

export function labelOf({ lines, value, isBold }: Lines, fontSize: number, padding: number): Label {
  let width = value ? textWidth(value, valueSize(fontSize)) : 0;
  for (const line of lines) width = Math.max(width, textWidth(line, isBold ? BOLD * fontSize : fontSize));
  const letterHeight = isCode(lines[0]) ? 0.72 : 0.85;
  const height = ((lines.length - 1) * LINE_HEIGHT + letterHeight) * fontSize + valueHeight(value, fontSize);
  const halfWidth = width / 2 + padding;
  const halfHeight = height / 2 + padding;
  return { x: 0, y: 0, halfWidth, halfHeight, angle: 0, lines, value, isBold, fontSize, onOwnRegion: 0 };
}

export function firstFit(texts: LabelText[], find: (text: LabelText) => Label | undefined): Label | undefined {
  return texts.reduce<Label | undefined>((found, text) => found ?? find(text), undefined);
}

/** Keeps later labels away from this one and its leader. */
export function takeRoom(space: LabelSpace, label: Label): void {
  space.take({ ...label, halfWidth: label.halfWidth + 1.5, halfHeight: label.halfHeight + 0.5 });
  if (label.leader) space.take(leaderBox(label.leader));
}

export const leaderBox = ([x1, y1, x2, y2]: Leader): TurnedBox => ({
  x: (x1 + x2) / 2,
  y: (y1 + y2) / 2,
  halfWidth: Math.hypot(x2 - x1, y2 - y1) / 2,
  halfHeight: 0.7,
  angle: (180 * Math.atan2(y2 - y1, x2 - x1)) / Math.PI,
});

/** `tag` has attributes for both the text and its leader, and `paint` for the text alone. */
export function labelMarkup(label: Label, tag: string, paint = ""): string {
  const { x, y, angle, lines, value, isBold, fontSize, leader } = label;
  const below = valueHeight(value, fontSize);
  const baseline = (line: number): number =>
    pixels(y - below / 2 + fontSize * (0.35 + (line - (lines.length - 1) / 2) * LINE_HEIGHT));
  const turn = angle ? ` transform="rotate(${angle} ${pixels(x)} ${pixels(y)})"` : "";
  // A line that ends in a space is shifted by half of it, so that its letters are centred.
  const middle = (line: number): number => pixels(x + (value || line < lines.length - 1 ? 0.14 * fontSize : 0));
  const spans = lines.map((line, i) => `<tspan x="${middle(i)}" y="${baseline(i)}">${escapeXml(line)}</tspan>`);
  if (value) {
    const place = `x="${pixels(x)}" y="${pixels(baseline(lines.length - 1) + below)}"`;
    spans.push(`<tspan ${place} font-size="${valueSize(fontSize)}">${escapeXml(value)}</tspan>`);
  }
  const content = spans.length > 1 ? spans.join(" ") : escapeXml(lines[0]);
  const line = leader ? `<path${tag} d="M${leader.map(pixels).join(" ")}" stroke="${INK}" stroke-width="0.6"/>` : "";
  const type = `font-size="${fontSize}"${isBold ? ' font-weight="bold"' : ""}`;
  return `${line}<text${tag} x="${pixels(x)}" y="${baseline(0)}"${turn}${paint} ${type}>${content}</text>`;
}
