import { unzipSync } from "fflate";
import { read } from "shapefile";
import { messageOf, show, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { FileError } from "./error.js";
import { decodeText } from "./text.js";

/** No map within the limits is larger, and a small archive can unpack to far more. */
const LARGEST_PART = 2 ** 30;

/** A layer of a zipped Shapefile. `layer` names it where there are several. */
export async function readShapefile(zip: Uint8Array, layer?: string): Promise<Collection> {
  try {
    const parts = unzipSync(zip, {
      filter({ name, originalSize }) {
        const isWanted = /\.(shp|dbf|prj|cpg)$/i.test(name) && !/(^|\/)(__MACOSX\/|\._)/.test(name);
        if (isWanted && originalSize > LARGEST_PART)
          throw new FileError(`${name} unpacks to more than 1 GiB. Simplify it first.`);
        return isWanted;
      },
    });
    const stem = chooseLayer(Object.keys(parts), layer);
    const part = (extension: string): Uint8Array | undefined =>
      Object.entries(parts).find(([name]) => name.toLowerCase() === `${stem}.${extension}`.toLowerCase())?.[1];
    const [shapes, attributes, prj, cpg] = ["shp", "dbf", "prj", "cpg"].map(part);
    const decode = (encoding: string): Promise<Collection> => read(shapes as Uint8Array, attributes, { encoding });
    let { features } = await decode(cpg ? encodingOf(decodeText(cpg).trim()) : "utf-8");
    if (!cpg && features.some(({ properties }) => JSON.stringify(properties).includes("\ufffd"))) {
      ({ features } = await decode("windows-1252"));
    }
    const system = prj && decodeText(prj).trim();
    const crs = system && !/^GEOG/i.test(system) ? { crs: { type: "name", properties: { name: system } } } : {};
    return { type: "FeatureCollection", ...crs, features };
  } catch (cause) {
    throw cause instanceof FileError
      ? cause
      : new FileError(`It is not a readable zipped Shapefile (${messageOf(cause)}).`);
  }
}

function chooseLayer(names: string[], layer: string | undefined): string {
  const stems = names.filter((name) => /\.shp$/i.test(name)).map((name) => name.slice(0, -4));
  if (stems.length === 0) throw new FileError("The archive holds no .shp file.");
  const chosen = layer === undefined ? stems : stems.filter((stem) => stem === layer || stem.endsWith(`/${layer}`));
  if (chosen.length === 1) return chosen[0];
  const problem = layer === undefined ? "holds several Shapefiles" : `holds no single Shapefile ${show(layer)}`;
  throw new FileError(`The archive ${problem}. Name one of ${showList(stems)} with --object.`);
}

/** A .cpg file may hold a bare code page's number. */
function encodingOf(codePage: string): string {
  const named: Record<string, string> = {
    65001: "utf-8",
    932: "shift_jis",
    936: "gbk",
    949: "euc-kr",
    950: "big5",
    866: "ibm866",
  };
  const number = /^(?:ansi|oem|cp)?\s*(\d+)$/i.exec(codePage)?.[1];
  if (!number) return codePage || "utf-8";
  return named[number] ?? (number.startsWith("8859") ? `iso-8859-${number.slice(4)}` : `windows-${number}`);
}
