/** Decoders by any of an encoding's names. */

// The platform lacks the DOS code pages. iconv-lite's code needs Node's Buffer, so only its tables are taken.
import singleBytePages from "iconv-lite/encodings/sbcs-data-generated.js";
import { decodeKorean } from "./korean.js";

export type Decode = (bytes: Uint8Array) => string;

const BY_NUMBER: Record<string, string> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  10007: "x-mac-cyrillic",
  20866: "koi8-r",
  65001: "utf-8",
};

/** Takes a name such as "windows-1250", or a number as a .cpg file has it. */
export function decoderFor(encoding: string): Decode | undefined {
  const name = encoding
    .trim()
    .toLowerCase()
    .replace(/^latin-/, "latin")
    .replace(/-sig$|-bom$/, "")
    .replace(/^mac.?roman$/, "macintosh")
    .replace(/^(uhc|ms949)$/, "cp949");
  const number = /^(?:ansi|oem|cp|ibm|windows|iso)?[\s_-]*(\d[\d_-]*)$/.exec(name)?.[1].replace(/\D/g, "");
  const label = !number
    ? name
    : (BY_NUMBER[number] ?? (/^(8859|2859)/.test(number) ? `iso-8859-${number.slice(4)}` : `windows-${number}`));
  try {
    const decoder = new TextDecoder(label);
    if (decoder.encoding === "euc-kr") return (bytes) => decodeKorean(bytes, decoder);
    // Unless it streams, Node takes Windows-1252 for Latin-1 and loses "€" and "’".
    const options = { stream: decoder.encoding === "windows-1252" };
    return (bytes) => decoder.decode(bytes, options);
  } catch {
    const page = singleBytePages[`cp${number}`];
    if (typeof page !== "object" || page.chars.length !== 128) return undefined;
    return (bytes) =>
      Array.from(bytes, (byte) => (byte < 128 ? String.fromCharCode(byte) : page.chars[byte - 128])).join("");
  }
}
