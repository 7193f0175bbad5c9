import type { Raster } from "../../input/density.js";
import { contentOf, isZip, startsWith, unzip, zipNames } from "../archive.js";
import { fileError } from "../error.js";
import { readAsciiGrid } from "./ascii.js";

/** A GeoTIFF or an ESRI ASCII grid, or an archive with one, for `rasterDensity`. */
export async function readGrid(file: Uint8Array | ArrayBuffer): Promise<Raster> {
  let bytes = contentOf(file);
  if (isZip(bytes)) {
    const grids = zipNames(bytes).filter((name) => /\.(tiff?|asc)$/i.test(name));
    if (grids.length !== 1)
      throw fileError(`It holds ${grids.length} .tif or .asc files. Take out the one that you need.`);
    bytes = unzip(bytes, grids)[grids[0]];
  }
  const isTiff = startsWith(bytes, 0x49, 0x49) || startsWith(bytes, 0x4d, 0x4d);
  return isTiff ? (await import("./geotiff.js")).readGeoTiff(bytes) : readAsciiGrid(bytes);
}
