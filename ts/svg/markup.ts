export const INK = "#1d2733";
export const MUTED = "#5a6470";

/** Most text has only these characters, which need no escaping. */
const PLAIN = /^[\n !#-%(-;=?-~]*$/;

/** Users' text as XML text, or as an attribute's value. Characters that XML forbids are dropped. */
export function escapeXml(given: unknown): string {
  const text = String(given);
  if (PLAIN.test(text)) return text;
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const pixels = (value: number): number => Math.round(value * 100) / 100;

/** One line of text on the baseline `y`. `attributes` are markup, each with a space before it. */
export const textAt = (x: number, y: number, text: string, attributes = ""): string =>
  `<text x="${pixels(x)}" y="${pixels(y)}"${attributes}>${escapeXml(text)}</text>`;

export const rectangle = (x: number, y: number, width: number, height: number, attributes: string): string =>
  `<rect x="${pixels(x)}" y="${pixels(y)}" width="${pixels(width)}" height="${pixels(height)}"${attributes}/>`;
