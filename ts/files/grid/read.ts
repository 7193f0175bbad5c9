import type { Raster } from "../../input/density.js";
import { openSource, type Source } from "../archive.js";
import { type CrsOptions, checkGridCrs } from "../crs/check.js";
import { fileError } from "../error.js";
import { isSqlite, isTiff } from "../signatures.js";
import { readAsciiGrid } from "./ascii.js";
import { type GridFile, gridIn } from "./sidecars.js";

/** A GeoTIFF or an ESRI ASCII grid, by itself or with the files beside it, for `rasterDensity`. */
export async function readGrid(source: Source, options: CrsOptions = {}): Promise<Raster> {
  const content = await openSource(source);
  const { bytes, prj, nodata }: GridFile = "names" in content ? gridIn(content) : { bytes: content };
  if (isSqlite(bytes)) throw fileError("It is a GeoPackage. Convert its grid with: gdal_translate FILE.gpkg grid.tif");
  const { raster, crs } = isTiff(bytes)
    ? await (await import("./geotiff.js")).readGeoTiff(bytes)
    : { raster: readAsciiGrid(bytes), crs: undefined };
  await checkGridCrs(raster, crs ?? prj, options);
  return raster.nodata === undefined && nodata ? { ...raster, nodata } : raster;
}
