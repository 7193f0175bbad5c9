import { show } from "../../error.js";
import type { Raster } from "../../input/density.js";
import { checkLimit } from "../../limits.js";
import { fileError } from "../error.js";
import { decodeText } from "../text.js";
import { nodataTest } from "./nodata.js";

/** The format's own default. */
const NO_DATA = -9999;

/** An ESRI ASCII grid. */
export function readAsciiGrid(bytes: Uint8Array): Raster {
  const text = decodeText(bytes);
  // The format has no thousands separators, so a comma can only be a decimal one.
  const toNumber = (word: string): number => {
    const number = Number(word.replace(",", "."));
    if (!Number.isNaN(number) || /^([+-]?nan|na|null|\*|-?1\.#(ind|qnan)0*)$/i.test(word)) return number;
    if (/^[+-]?(inf|1\.#inf0*)$/i.test(word)) return word[0] === "-" ? -Infinity : Infinity;
    throw fileError(`It has ${show(word)} where an ESRI ASCII grid has a number.`);
  };
  const header = new Map<string, number>();
  const headerLine = /\s*(?!(?:nan?|null|inf)\b)([a-z_]+)[ \t]+(\S+)/iy;
  const words = /\S+/g;
  for (let line = headerLine.exec(text); line; line = headerLine.exec(text)) {
    header.set(line[1].toLowerCase(), toNumber(line[2]));
    words.lastIndex = headerLine.lastIndex;
  }
  const need = (...names: string[]): number => {
    const value = names.map((name) => header.get(name)).find((found) => found !== undefined);
    if (value === undefined) throw fileError(`Its header lacks ${names[0]}, so it is not an ESRI ASCII grid.`);
    return value;
  };
  const width = need("ncols");
  const height = need("nrows");
  const dx = need("cellsize", "dx");
  const dy = need("cellsize", "dy");
  const left = need("xllcorner", "xllcenter") - (header.has("xllcorner") ? 0 : dx / 2);
  const bottom = need("yllcorner", "yllcenter") - (header.has("yllcorner") ? 0 : dy / 2);
  checkLimit("cells", width * height);

  const data = new Float64Array(Math.min(Math.max(width * height, 0) || 0, text.length));
  const nodata = header.get("nodata_value") ?? NO_DATA;
  const isEmpty = nodataTest(nodata);
  let count = 0;
  for (let word = words.exec(text); word; word = words.exec(text)) {
    const value = toNumber(word[0]);
    data[count++] = isEmpty(value) ? nodata : value;
  }
  if (count !== width * height) throw fileError(`It has ${count} cells, and its header says ${width} by ${height}.`);
  return {
    data,
    width,
    height,
    bbox: [left, bottom, left + width * dx, bottom + height * dy],
    nodata,
  };
}
