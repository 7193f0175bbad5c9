import { INK } from "../markup.js";

/** The least contrast that WCAG 2 allows for small text. */
const LEGIBLE = 4.5;

export const isHex = (text: string): boolean => /^#([0-9a-f]{3}){1,2}$/i.test(text);

function channelsOf(hex: string): number[] {
  const digits = hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16));
}

export const hexOf = (channels: readonly number[]): string =>
  `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;

export function mix(from: string, to: string, share: number): string {
  const ends = channelsOf(to);
  return hexOf(channelsOf(from).map((start, i) => start + share * (ends[i] - start)));
}

function luminance(hex: string): number {
  const [red, green, blue] = channelsOf(hex).map((channel) =>
    channel <= 10 ? channel / 3294.6 : ((channel / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

const contrast = (light: string, dark: string): number => (luminance(light) + 0.05) / (luminance(dark) + 0.05);

export const isDark = (fill: string): boolean => contrast(fill, INK) < LEGIBLE;

export const isNearWhite = (fill: string): boolean => contrast("#fff", fill) < 1.12;

/** The colour for text on a fill, and the colour needed behind it: the fill, darkened if the contrast is too low. */
export function inkOn(fill: string): { ink: string; backing: string } {
  if (!isDark(fill)) return { ink: INK, backing: fill };
  return { ink: "#fff", backing: contrast("#fff", fill) >= LEGIBLE ? fill : mix(fill, "#000", 0.2) };
}
