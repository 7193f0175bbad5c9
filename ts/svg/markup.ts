/** Users' text as XML text, or as an attribute's value. Characters that XML forbids are dropped. */
export const escapeXml = (text: unknown): string =>
  String(text)
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const pixels = (value: number): number => Math.round(value * 100) / 100;

export const formatNumber = (value: number): string =>
  value.toLocaleString("en", Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });

/** Generous for a sans-serif face, since the viewer chooses the font. East Asian letters are square. */
export const textWidth = (text: string, fontSize: number): number =>
  fontSize *
  [...text].reduce((width, letter) => width + (letter >= "\u2e80" ? 1 : /[\p{Lu}mw]/u.test(letter) ? 0.75 : 0.54), 0);
