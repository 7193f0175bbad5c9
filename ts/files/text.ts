/** Finds out how text is encoded. */

import { invalidOption, show } from "../error.js";
import { message, option } from "../message.js";
import { notice } from "../warnings.js";
import { LONGEST_TEXT, startsWith } from "./bytes.js";
import { type Decode, decoderFor } from "./code-pages.js";
import { type Listener, tooLarge } from "./error.js";

/** The encoding is judged by this many bytes around those that are not ASCII. */
const SAMPLE = 2 ** 16;

const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Patterns that appear when another code page is read as Windows-1252, and that no Western language has. */
const GARBLED = [
  // Another alphabet: whole words of accented letters and signs.
  /[^ -~\s]{4}|(?<![a-z])[À-ÿ]{3}(?![a-z])/,
  // Bytes that Windows-1252 does not use.
  /[\x81\x8d\x8f\x90\x9d]/,
  // DOS, Mac and Central European letters: a capital or a sign inside a word, or a sign at its end.
  /[a-z][À-ÞŠŽŒŸ]|\p{L}[ƒ„‚†‡ˆ‰‹˜™›¡-¬®-³µ-¿×÷”“][a-zÀ-ÿ]|[a-z][‚„ƒ†‡ˆ¢£¥¹³¿¾±](?![a-z])/u,
  // Czech, Polish and Turkish letters, which become Western ones in unlikely places.
  /[ìðþýÝÐÞ][a-z]|[ùøèêñœ]{2}|[ƒ‚„£¥¯ÈØ][À-ÿ]/,
];

export interface TextOptions extends Listener {
  /** For text that is not Unicode. Default: Windows-1252. */
  encoding?: string;
}

function utf16Order(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows by the zero in every ASCII character.
  const start = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const even = zerosAt(0);
  const odd = zerosAt(1);
  return Math.max(even, odd) > start.length / 8 ? (odd > even ? "utf-16le" : "utf-16be") : undefined;
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function namedDecoder(encoding: string): Decode {
  const decode = decoderFor(encoding);
  if (decode) return decode;
  throw invalidOption(
    message`${option("encoding")} is ${show(encoding)}, which is unknown. Try windows-1250, cp850 or shift_jis.`,
  );
}

/** Text from bytes in UTF-8, UTF-16 or a code page. Text that is plainly Unicode is read so, whatever `encoding` says. */
export function decodeText(bytes: Uint8Array, options: TextOptions = {}): string {
  if (bytes.length > LONGEST_TEXT) throw tooLarge("It is text of", bytes.length, LONGEST_TEXT, "Make it smaller first");
  const named = options.encoding === undefined ? undefined : namedDecoder(options.encoding);
  const order = utf16Order(bytes);
  const unicode = order ? new TextDecoder(order).decode(bytes) : asUtf8(bytes);
  return (unicode ?? legacyDecoder(bytes, named, options)(bytes)).replace(/^\ufeff+/, "");
}

/** Chooses one decoder for text that will be decoded piece by piece. `named` is the encoding that the file or the user gave. */
export function chooseDecoder(text: Uint8Array, named: Decode | undefined, listener: Listener): Decode {
  return asUtf8(text) === undefined ? legacyDecoder(text, named, listener) : namedDecoder("utf-8");
}

function legacyDecoder(bytes: Uint8Array, named: Decode | undefined, { onWarning }: Listener): Decode {
  const western = namedDecoder("windows-1252");
  const utf8 = namedDecoder("utf-8");
  const sample = aroundNonAscii(bytes);
  const latin = (part: Uint8Array): string => Array.from(part, (byte) => String.fromCharCode(byte)).join("");
  const characters = latin(sample).match(UTF8_CHARACTER)?.length ?? 0;
  const strays = latin(sample)
    .replace(UTF8_CHARACTER, "")
    .replace(/[^\x80-\xff]/g, "").length;
  const isMostlyUtf8 = characters >= strays * (named ? 4 : 1);
  const isNamedUtf8 = named?.(Uint8Array.of(0xc3, 0xa9)) === "é";
  if (named && !isMostlyUtf8 && !isNamedUtf8) return named;
  const remedy = message`If so, name its code page with ${option("encoding")}, such as windows-1250, windows-1251, cp850, macintosh or shift_jis.`;
  if (isMostlyUtf8 || startsWith(bytes, 0xef, 0xbb, 0xbf)) {
    onWarning?.(notice("doubtful-text", "The text is UTF-8 but for some bytes. Check its accented letters."));
    return (part) => decodeMixed(part, utf8, named ?? western);
  }
  const text = western(sample);
  const at = GARBLED.map((sign) => text.search(sign)).find((found) => found >= 0);
  if (at !== undefined) {
    const word =
      /[^\s,;"]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] + text.slice(at, at + 20).split(/[\s,;"]/)[0];
    onWarning?.(
      notice("doubtful-text", message`The text was read as Windows-1252, and ${show(word)} looks garbled. ${remedy}`),
    );
  }
  return western;
}

/** The bytes that are not ASCII, with a few on either side. */
function aroundNonAscii(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  for (let i = 0, end = 0; i < bytes.length && kept.length < SAMPLE; i++) {
    if (bytes[i] < 0x80) continue;
    if (i - 12 > end) kept.push(0x20);
    for (let at = Math.max(end, i - 12); at < Math.min(i + 12, bytes.length); at++) kept.push(bytes[at]);
    end = i + 12;
  }
  return Uint8Array.from(kept);
}

/** Decodes valid UTF-8 sequences as UTF-8, and each byte between them by the `other` code page. */
function decodeMixed(bytes: Uint8Array, utf8: Decode, other: Decode): string {
  const pieces: string[] = [];
  let start = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] < 0x80) continue;
    const character = String.fromCharCode(...bytes.subarray(i, i + 4))
      .matchAll(UTF8_CHARACTER)
      .next().value;
    if (character?.index === 0) i += character[0].length - 1;
    else {
      pieces.push(utf8(bytes.subarray(start, i)), other(bytes.subarray(i, i + 1)));
      start = i + 1;
    }
  }
  return pieces.join("") + utf8(bytes.subarray(start));
}
