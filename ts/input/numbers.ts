/** Reads numbers as people write them. The separators are settled for a whole column at once. */

export type DecimalMark = "." | ",";

const MISSING =
  /^(|[<(#]?n[/.]? ?[ad]\.?[>)]?|k\.a\.|nan|null|none|missing|suppressed|no data|not (available|applicable)|\\n|[-–—…:x]|--|\.{1,3}|\*+|\([xds]\)|#div\/0!)$/i;
// Groups are of three digits, or of two before the last, as in India.
const numeral = (group: string, mark: string): RegExp =>
  new RegExp(
    `^[+-]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[${group}]\\d{3})+|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[+-]?\\d+)?$`,
    "i",
  );
const NUMERALS = { ".": numeral(", ", "."), ",": numeral(". ", ",") };

/** NaN for text that stands for a missing value, and `undefined` for text that is no number. */
export function readNumber(text: string, mark: DecimalMark): number | undefined {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const trimmed = text.replace(/[\u200b\ufeff]/g, "").trim();
  if (MISSING.test(trimmed)) return Number.NaN;
  const plain = trimmed
    .replace(/(\s*\[\w{1,3}\])+$/, "")
    .replace(/[＋-９]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/^([+-]?)[$€£¥]\s*|\s*[$€£¥%]$/, "$1")
    .replace(/[\u00a0\u2009\u202f'’]/g, " ")
    .replace("−", "-");
  if (!NUMERALS[mark].test(plain)) return undefined;
  return Number(mark === "." ? plain.replace(/[, ]/g, "") : plain.replace(/[. ]/g, "").replace(",", "."));
}

export interface Evidence {
  /** The mark with which more of the texts can be read, if there is one. */
  mark?: DecimalMark;
  /** The first text whose value depends on the mark, such as "1,234". */
  doubtful?: string;
}

/** Finds out from a column's texts whether its decimal mark is a point or a comma. */
export function weighMarks(texts: Iterable<string>): Evidence {
  let forPoint = 0;
  let forComma = 0;
  let doubtful: string | undefined;
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const withPoint = readNumber(text, ".");
    const withComma = readNumber(text, ",");
    if (withComma === undefined) forPoint += Number(withPoint !== undefined);
    else if (withPoint === undefined) forComma++;
    else if (!Object.is(withPoint, withComma)) doubtful ??= text;
  }
  if (forPoint + forComma === 0) return { doubtful };
  return { mark: forComma > forPoint ? "," : ".", doubtful };
}
