/** Measures and wraps text without a font at hand. */

/** The names have no quotes, because resvg cannot read them. */
export const FONT_FAMILY = "Helvetica, Arial, Liberation Sans, Roboto, DejaVu Sans, sans-serif";

/** Without one of these, a viewer may take a serif for Chinese letters, or another language's forms of them. */
const IDEOGRAPHIC_FONTS: Record<string, string> = {
  ja: "Hiragino Sans, Yu Gothic, Meiryo, Noto Sans CJK JP, Noto Sans JP",
  ko: "Apple SD Gothic Neo, Malgun Gothic, Noto Sans CJK KR, Noto Sans KR",
  zh: "PingFang SC, Microsoft YaHei, Noto Sans CJK SC, Noto Sans SC",
};

/** The fonts for a picture, from its locale, or else from the script of its text. */
export function fontsFor(locale: string, text: string): string {
  if (!/[\u2e80-\ud7af]/.test(text)) return FONT_FAMILY;
  const ofScript = /[\uac00-\ud7af]/.test(text) ? "ko" : /[\u3040-\u30ff県]/.test(text) ? "ja" : "zh";
  return `${IDEOGRAPHIC_FONTS[locale.split("-")[0]] ?? IDEOGRAPHIC_FONTS[ofScript]}, ${FONT_FAMILY}`;
}

/** Whether the first letter of a text is Hebrew, Arabic or of another script that runs from right to left. */
export const isRightToLeft = (text: string): boolean => /^\P{L}*[\u0590-\u08ff]/u.test(text);

/** Bold text is this much wider. */
export const BOLD = 1.14;

/** The viewer chooses the font, so each class of letter is a little wider than it is in Helvetica. In ems. */
function letterWidth(letter: string): number {
  if (letter >= "\u2e80") return 1;
  if (/[ijlI.,:;'’|! ]/.test(letter)) return 0.29;
  if (/[ftr()/-]/.test(letter)) return 0.38;
  if (/[mwMW%—]/.test(letter)) return 0.9;
  return /\p{Lu}/u.test(letter) ? 0.71 : 0.6;
}

const ASCII_WIDTHS = /* @__PURE__ */ Array.from({ length: 128 }, (_, code) => letterWidth(String.fromCharCode(code)));

/** Whether a text starts in Chinese, Japanese or Korean, whose letters stay upright in a column. */
export const isIdeographic = (text: string): boolean => /^[\u2e80-\ud87f\uf900-\ufaff]/.test(text);

/** The second half of a letter that takes two code units. */
const isLowSurrogate = (code: number): boolean => code >= 0xdc00 && code <= 0xdfff;

export function textWidth(text: string, fontSize: number): number {
  let width = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < ASCII_WIDTHS.length) width += ASCII_WIDTHS[code];
    else if (!isLowSurrogate(code)) width += letterWidth(text[i]);
  }
  return fontSize * width;
}

/** Each word with the space or hyphen after it. */
const wordsOf = (text: string): string[] => text.split(/(?<=[ \n]|\p{L}-(?=\p{L}))/u);

/** Fills lines of at most `width`. A word that is longer, as in a script without spaces, is cut. */
export const wrap = (text: string, fontSize: number, width: number): string[] =>
  wrapWords(wordsOf(text), fontSize, width);

function wrapWords(words: string[], fontSize: number, width: number): string[] {
  const lines = [""];
  for (const word of words) {
    for (const piece of textWidth(word, fontSize) > width ? [...word] : [word]) {
      const line = lines[lines.length - 1];
      if (line.endsWith("\n") || (line && textWidth((line + piece).trim(), fontSize) > width)) lines.push(piece);
      else lines[lines.length - 1] += piece;
    }
  }
  return lines.map((line) => line.trim());
}

/** The ways to break a name into lines: one line, then two and three if that makes it much narrower. */
export function lineBreaksOf(name: string): string[][] {
  if (name.includes("\n")) return [name.split("\n")];
  if (!/[ -]/.test(name)) return [[name]];
  const words = wordsOf(name);
  const longestWord = words.reduce((most, word) => Math.max(most, textWidth(word, 1)), 0);
  const choices = [[name]];
  for (let width = 0.8 * textWidth(name, 1), step = 0; step < 12; width *= 0.9, step++) {
    const lines = wrapWords(words, 1, Math.max(width, longestWord));
    if (lines.length > 3) break;
    choices[lines.length - 1] = lines;
    if (width <= longestWord || lines.length === words.length) break;
  }
  return choices.filter(Boolean);
}
