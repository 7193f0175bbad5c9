/**
 * Splits delimited text into cells. d3-dsv would do, but it says neither which cells were quoted nor where the quoting
 * broke, and both are needed to detect the delimiter.
 */

import { CartogramError } from "../../error.js";

/** About 1 GB of strings. */
export const MOST_CELLS = 20e6;

export interface Split {
  rows: string[][];
  /** How many cells have quotes that RFC 4180 does not allow. */
  faults: number;
}

/** Quoted cells come through unchanged, and others are trimmed. A space as delimiter stands for any run of them. */
export function splitRows(text: string, delimiter: string, mostRows = Infinity): Split {
  const rows = [] as string[][];
  const separator = delimiter.charCodeAt(0);
  const endsCell = (at: number): boolean => {
    const code = text.charCodeAt(at);
    return code === separator || code === 10 || code === 13 || at >= text.length;
  };
  const pastSpaces = (from: number): number => {
    let at = from;
    while (text[at] === " ") at++;
    return at;
  };
  /** Where the quoted cell that opens here closes. R and MySQL put a backslash before an inner quote. */
  const closingQuote = (open: number, quoteEscape: string): number | undefined => {
    for (let at = text.indexOf('"', open + 1); at >= 0; at = text.indexOf('"', at + 1)) {
      if (quoteEscape === '"' && text[at + 1] === '"') at++;
      else if (quoteEscape === '"' || text[at - 1] !== quoteEscape)
        return endsCell(at + 1) || endsCell(pastSpaces(at + 1)) ? at : undefined;
    }
    return undefined;
  };
  let at = 0;
  let faults = 0;
  let cellCount = 0;
  const readQuoted = (quoteEscape: string): string | undefined => {
    const close = closingQuote(at, quoteEscape);
    if (close === undefined) return undefined;
    const cell = text.slice(at + 1, close).replaceAll(`${quoteEscape}"`, '"');
    at = endsCell(close + 1) ? close + 1 : pastSpaces(close + 1);
    return cell;
  };
  const readCell = (): string => {
    at = pastSpaces(at);
    const quoted = text[at] === '"' ? (readQuoted('"') ?? readQuoted("\\")) : undefined;
    if (quoted !== undefined) return withoutFormula(quoted);
    const start = at;
    while (!endsCell(at)) at++;
    const cell = withoutFormula(text.slice(start, at).trim());
    if (cell.includes('"')) faults++;
    return cell;
  };
  while (at < text.length && rows.length < mostRows) {
    const cells = [readCell()];
    while (text.charCodeAt(at) === separator) {
      at++;
      cells.push(readCell());
    }
    rows.push(cells);
    cellCount += cells.length;
    if (cellCount > MOST_CELLS) {
      const problem = `It is ${Math.ceil(text.length / 1e6)} MB of text, with more than ${MOST_CELLS / 1e6} million cells`;
      throw new CartogramError("too-large", `${problem}, which is the limit. Take out the rows that you need first.`);
    }
    // Text that went through Windows twice ends its lines in CR CR LF.
    at += text.startsWith("\r\r\n", at) ? 3 : text.startsWith("\r\n", at) ? 2 : 1;
  }
  return { rows, faults };
}

/** Undoes ="01", by which spreadsheets are made to keep leading zeros. */
const withoutFormula = (cell: string): string => (cell[0] === "=" ? cell.replace(/^="([^"]+)"$/, "$1") : cell);
