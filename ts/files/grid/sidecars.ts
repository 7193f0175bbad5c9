import { show } from "../../error.js";
import type { Folder } from "../archive.js";
import { fileError } from "../error.js";
import { decodeText } from "../text.js";

/** A grid's bytes, with what the files beside it say. */
export interface GridFile {
  bytes: Uint8Array;
  prj?: string;
  nodata?: number;
}

/** The files that GIS programs read together with a grid: its crs, its mask, and what GDAL could not store in it. */
export const sidecarsOf = (grid: string): [prj: string, mask: string, notes: string] => [
  `${grid.replace(/\.\w+$/, "")}.prj`,
  `${grid}.msk`,
  `${grid}.aux.xml`,
];

export function gridIn({ names, read }: Folder): GridFile {
  const named = names.filter((name) => /\.(tiff?|asc)$/i.test(name));
  // A grid with another extension is known by being the only file but for its sidecars.
  const grids = named.length > 0 ? named : names.filter((name) => !/\.(prj|msk|aux\.xml)$/i.test(name));
  if (grids.length !== 1)
    throw fileError(`It holds ${named.length} .tif or .asc files. Take out the one that you need.`);
  const [prj, mask, notes] = sidecarsOf(grids[0]).map((sidecar) =>
    names.find((name) => name.toLowerCase() === sidecar.toLowerCase()),
  );
  const textOf = (name: string | undefined): string | undefined => name && decodeText(read(name)[0]).trim();
  const remedy = "which is not applied. Put it into the grid with: gdal_translate -of COG FILE grid.tif";
  if (mask) throw fileError(`Its mask is in ${show(mask)}, ${remedy}`);
  const xml = textOf(notes) ?? "";
  const noted = (element: string, fallback: number): number =>
    Number(new RegExp(`<${element}\\b[^>]*>([^<]+)`).exec(xml)?.[1] ?? fallback);
  if (noted("Scale", 1) !== 1 || noted("Offset", 0) !== 0)
    throw fileError(`Its scale or offset is in ${show(notes)}, ${remedy}`);
  return { bytes: read(grids[0])[0], prj: textOf(prj), nodata: noted("NoDataValue", Number.NaN) };
}
