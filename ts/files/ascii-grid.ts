import { show } from "../error.js";
import type { Raster } from "../input/density.js";
import { checkLimit } from "../limits.js";
import { FileError } from "./error.js";
import { decodeText } from "./text.js";

/** The format's own default. */
const NO_DATA = -9999;

/** An ESRI ASCII grid. */
export function readAsciiGrid(bytes: Uint8Array): Raster {
  const text = decodeText(bytes);
  // The format has no thousands separators, so a comma can only be a decimal one.
  const toNumber = (word: string): number => {
    const number = Number(word.replace(",", "."));
    if (Number.isNaN(number) && !/^[+-]?nan$/i.test(word))
      throw new FileError(`It has ${show(word)} where an ESRI ASCII grid has a number.`);
    return number;
  };
  const header = new Map<string, number>();
  const headerLine = /\s*(?!nan\b)([a-z_]+)[ \t]+(\S+)/iy;
  const words = /\S+/g;
  for (let line = headerLine.exec(text); line; line = headerLine.exec(text)) {
    header.set(line[1].toLowerCase(), toNumber(line[2]));
    words.lastIndex = headerLine.lastIndex;
  }
  const need = (...names: string[]): number => {
    const value = names.map((name) => header.get(name)).find((found) => found !== undefined);
    if (value === undefined) throw new FileError(`Its header lacks ${names[0]}, so it is not an ESRI ASCII grid.`);
    return value;
  };
  const [width, height, dx, dy] = [need("ncols"), need("nrows"), need("cellsize", "dx"), need("cellsize", "dy")];
  const left = need("xllcorner", "xllcenter") - (header.has("xllcorner") ? 0 : dx / 2);
  const bottom = need("yllcorner", "yllcenter") - (header.has("yllcorner") ? 0 : dy / 2);
  checkLimit("cells", width * height);

  const data = new Float64Array(Math.min(Math.max(width * height, 0) || 0, text.length));
  let count = 0;
  for (let word = words.exec(text); word; word = words.exec(text)) data[count++] = toNumber(word[0]);
  if (count !== width * height)
    throw new FileError(`It has ${count} cells, and its header says ${width} by ${height}.`);
  return {
    data,
    width,
    height,
    bbox: [left, bottom, left + width * dx, bottom + height * dy],
    nodata: header.get("nodata_value") ?? NO_DATA,
  };
}
