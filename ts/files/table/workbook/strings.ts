/** A cell's text, which comes in runs that may each have their own font. */

import { isNumber } from "../layout.js";
import { type Attribute, walkXml, type XmlListener } from "./xml.js";

interface Run {
  text: string;
  isRaised: boolean;
}

/** Figures, signs and single letters: "1", "2, 3", "*", "(a)". Two letters in a row are part of a word. */
const FOOTNOTE_MARK = /^(?!.*\p{L}{2})/u;
/** Raised text that belongs to what stands before it, as in km², 2ᵉ and Sᵗ. A caret stands for the raising. */
const PART_OF_WORD = /\b(k?m|cm|mi|ft)\^[23]\W*$|(\d|\b[IVX]+)\^[eoa]\s*$|\b[Nn]\^o\s*$|\bS\^t\s*$/;

/** Gathers the runs of one string after another. */
export class StringReader implements XmlListener {
  private runs: Run[] = [];
  private isRaised = false;
  /** Japanese workbooks store how a name is pronounced beside it. */
  private isPhonetic = false;

  open(element: string, attribute: Attribute): void {
    if (element === "vertAlign") this.isRaised = attribute("val") === "superscript";
    else if (element === "rPh") this.isPhonetic = true;
  }

  close(element: string, text: string): void {
    if (element === "t" && !this.isPhonetic) this.runs.push({ text, isRaised: this.isRaised });
    else if (element === "r") this.isRaised = false;
    else if (element === "rPh") this.isPhonetic = false;
  }

  /** The string that was read since the last call. */
  take(): string {
    const text = withoutFootnotes(this.runs);
    this.runs = [];
    return unescaped(text);
  }
}

function withoutFootnotes(runs: Run[]): string {
  const plain = runs.map(({ text, isRaised }) => (isRaised ? "" : text)).join("");
  if (!runs.some(({ isRaised }) => isRaised) || isNumber(plain)) return plain;
  return runs.reduce((before, { text, isRaised }) => {
    const isFootnote = isRaised && FOOTNOTE_MARK.test(text) && !PART_OF_WORD.test(`${before}^${text}`);
    return isFootnote ? before : before + text;
  }, "");
}

/** A workbook writes a character that XML cannot hold as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();

/** The strings that cells refer to by number. */
export function readSharedStrings(xml: string): string[] {
  const strings: string[] = [];
  const reader = new StringReader();
  walkXml(xml, {
    open: (element, attribute) => reader.open(element, attribute),
    close(element, text) {
      if (element === "si") strings.push(reader.take());
      else reader.close(element, text);
    },
  });
  return strings;
}
