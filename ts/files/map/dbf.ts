/** The attributes of a Shapefile, in dBASE format. */

import { show } from "../../error.js";
import { notice } from "../../warnings.js";
import { dataViewOf } from "../bytes.js";
import { type Decode, decoderFor } from "../code-pages.js";
import type { Listener } from "../error.js";
import { chooseDecoder } from "../text.js";

/** The language bytes of each code page. Programs write 0x57 whatever the text is, so it says nothing. */
const LANGUAGES: Record<number, number[]> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  737: [0x6a, 0x86],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  857: [0x6b, 0x88],
  860: [0x24],
  861: [0x67],
  863: [0x1c, 0x6c],
  865: [0x08, 0x17, 0x66],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x03, 0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1255: [0x7d],
  1256: [0x7e],
  1257: [0xcc],
  10000: [0x04],
  10007: [0x96],
};
const DELETED = 0x2a;
const END_OF_FIELDS = 0x0d;

export function languageOf(dbf: Uint8Array): Decode | undefined {
  const codePage = Object.entries(LANGUAGES).find(([, bytes]) => bytes.includes(dbf[29]));
  return codePage && decoderFor(codePage[0]);
}

/** Each record's properties, or `undefined` for one that was deleted. */
export function readRecords(
  dbf: Uint8Array,
  named: Decode | undefined,
  listener: Listener,
): (Record<string, unknown> | undefined)[] {
  const view = dataViewOf(dbf);
  const count = view.getUint32(4, true);
  const start = view.getUint16(8, true);
  const length = view.getUint16(10, true);
  if (length === 0 || start + count * length > dbf.length) throw new Error("its .dbf is cut short");
  const decode = chooseDecoder(dbf.subarray(start, start + count * length), named, listener);
  /** Text is padded with spaces, or ends at a NUL. */
  const textAt = (at: number, most: number): string => {
    let end = at;
    while (end < at + most && dbf[end] !== 0) end++;
    while (end > at && dbf[end - 1] === 0x20) end--;
    return end === at ? "" : decode(dbf.subarray(at, end)).trim();
  };
  const starts = Array.from({ length: count }, (_, record) => start + record * length);
  const fields: [name: string, values: unknown[]][] = [];
  for (let at = 32, offset = 1; at + 32 <= start && dbf[at] !== END_OF_FIELDS; at += 32) {
    const type = String.fromCharCode(dbf[at + 11]);
    const width = dbf[at + 16];
    const values =
      type === "I"
        ? starts.map((record) => view.getInt32(record + offset, true))
        : parseField(
            type,
            starts.map((record) => textAt(record + offset, width)),
          );
    fields.push([textAt(at, 11), values]);
    offset += width;
  }
  const names = distinctNames(
    fields.map(([name]) => name),
    listener,
  );
  return starts.map((at, record) =>
    dbf[at] === DELETED ? undefined : Object.fromEntries(fields.map(([, values], i) => [names[i], values[record]])),
  );
}

/** A field's name is cut to ten letters, so two may end up the same. The first keeps it, and later ones get a number. */
function distinctNames(names: string[], { onWarning }: Listener): string[] {
  const taken = new Set(names);
  return names.map((name, field) => {
    if (names.indexOf(name) === field) return name;
    let number = 1;
    while (taken.has(`${name}_${number}`)) number++;
    const distinct = `${name}_${number}`;
    taken.add(distinct);
    const problem = `Several fields are called ${show(name)}. The first keeps the name`;
    onWarning?.(notice("doubtful-text", `${problem}, and field ${field + 1} is now ${show(distinct)}.`));
    return distinct;
  });
}

function parseField(type: string, texts: string[]): unknown[] {
  if (type === "L") return texts.map((text) => (/^[ty]/i.test(text) ? true : /^[fn]/i.test(text) ? false : null));
  if (type === "D") {
    return texts.map((text) => (/^(?!0000)\d{8}$/.test(text) ? text.replace(/(....)(..)(..)/, "$1-$2-$3") : null));
  }
  // Ids too long for a double would be rounded into each other.
  const isLong = (text: string): boolean =>
    text.length > 15 && /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text));
  if (type !== "N" && type !== "F") return texts.map((text) => text || null);
  const numbers = texts.map((text) => (text === "" ? Number.NaN : Number(text.replace(",", "."))));
  const values = texts.some(isLong) ? texts : numbers;
  return numbers.map((number, i) => (Number.isFinite(number) ? values[i] : null));
}
