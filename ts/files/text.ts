import { gunzipSync } from "fflate";
import { messageOf, show } from "../error.js";
import { FileError } from "./error.js";

export const startsWith = (bytes: Uint8Array, ...prefix: number[]): boolean =>
  prefix.every((byte, i) => bytes[i] === byte);

export function decompress(bytes: Uint8Array): Uint8Array {
  try {
    return startsWith(bytes, 0x1f, 0x8b) ? gunzipSync(bytes) : bytes;
  } catch (cause) {
    throw new FileError(`It is gzipped but damaged (${messageOf(cause)}).`);
  }
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function detectEncoding(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows by the zero in every ASCII character.
  const start = bytes.subarray(0, 400);
  const [even, odd] = [0, 1].map((parity) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(even, odd) > start.length / 8) return odd > even ? "utf-16le" : "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** Text with Unix line ends, from bytes in UTF-8, UTF-16 or Windows-1252, gzipped or not. */
export function decodeText(file: Uint8Array, encoding?: string): string {
  const bytes = decompress(file);
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding ?? detectEncoding(bytes));
  } catch {
    throw new FileError(`The encoding ${show(encoding)} is unknown. Try utf-8, windows-1250 or shift_jis.`);
  }
  // Unless it streams, Node takes Windows-1252 for Latin-1 and loses "€" and "’".
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  return (text.includes("\r") ? text.replace(/\r+\n|\r/g, "\n") : text).replace(/^\ufeff+/, "");
}
