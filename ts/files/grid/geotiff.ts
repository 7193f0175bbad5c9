import { fromArrayBuffer, type GeoTIFF, type GeoTIFFImage } from "geotiff";
import { CartogramError, messageOf } from "../../error.js";
import type { Raster } from "../../input/density.js";
import { checkLimit } from "../../limits.js";
import { fileError } from "../error.js";
import { crsOfGeoKeys } from "./geokeys.js";
import { readGridCells } from "./tiff-cells.js";

/** The raster type whose tie point is a cell's middle, and not its corner. */
const PIXEL_IS_POINT = 2;
/** The bits of the tag NewSubfileType. */
const IS_OVERVIEW = 1;
const IS_MASK = 4;
/** A damaged file's images can refer to each other in a circle. A real one has a few overviews, each with a mask. */
const MOST_IMAGES = 100;

export async function readGeoTiff(bytes: Uint8Array): Promise<{ raster: Raster; crs?: string }> {
  try {
    const tiff = await fromArrayBuffer(new Uint8Array(bytes).buffer);
    // geotiff 3 reads the tags that it puts off as little-endian, whatever the file is.
    tiff.parser.eager = true;
    const image = await tiff.getImage();
    const width = image.getWidth();
    const height = image.getHeight();
    const bands = image.getSamplesPerPixel();
    checkLimit("cells", width * height);
    if (bands > 1) throw fileError(`It has ${bands} bands. Save the one that you need by itself.`);
    const { left, top, dx, dy } = placementOf(image);

    const { data, nodata } = await readGridCells(image, await maskOf(tiff, image));
    // Grids made from NetCDF start in the south.
    if (dy > 0) {
      data.reverse();
      for (let row = 0; row < height; row++) data.subarray(row * width, (row + 1) * width).reverse();
    }
    const [south, north] = [top, top + height * dy].sort((a, b) => a - b);
    const bbox = [left, south, left + width * dx, north];
    return {
      raster: { data, width, height, bbox, ...(nodata !== undefined && { nodata }) },
      crs: crsOfGeoKeys(image.getGeoKeys() ?? {}),
    };
  } catch (cause) {
    throw cause instanceof CartogramError
      ? cause
      : fileError(`It is not a readable GeoTIFF (${messageOf(cause)}).`, cause);
  }
}

/** The outer corner of the first cell, and the steps to the next column and row. */
function placementOf(image: GeoTIFFImage): { left: number; top: number; dx: number; dy: number } {
  const tag = (name: "ModelPixelScale" | "ModelTiepoint" | "ModelTransformation"): ArrayLike<number> | undefined =>
    image.fileDirectory.getValue(name);
  const scale = tag("ModelPixelScale");
  const tie = tag("ModelTiepoint");
  const matrix = tag("ModelTransformation");
  const isUpright = matrix?.[1] === 0 && matrix[4] === 0;
  const byMatrix = isUpright ? { x: matrix[3], y: matrix[7], dx: matrix[0], dy: matrix[5] } : undefined;
  const byTiePoint = scale &&
    tie && { x: tie[3] - tie[0] * scale[0], y: tie[4] + tie[1] * scale[1], dx: scale[0], dy: -scale[1] };
  const origin = byTiePoint ?? byMatrix;
  if (!origin || !(origin.dx > 0))
    throw fileError("It does not say where its cells are, or is rotated. Save it as a north-up GeoTIFF.");
  const { dx, dy } = origin;
  const cellsToCorner = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  return { left: origin.x - cellsToCorner * dx, top: origin.y - cellsToCorner * dy, dx, dy };
}

/** The later image that says which cells have data. Any other of the same size is another grid, and is refused. */
async function maskOf(tiff: GeoTIFF, first: GeoTIFFImage): Promise<GeoTIFFImage | undefined> {
  let mask: GeoTIFFImage | undefined;
  let image = first;
  for (let index = 1; index < MOST_IMAGES && image.fileDirectory.nextIFDByteOffset !== 0; index++) {
    image = await tiff.getImage(index);
    const type = Number(image.fileDirectory.getValue("NewSubfileType") ?? 0);
    if (type & IS_OVERVIEW) continue;
    const isSameSize = image.getWidth() === first.getWidth() && image.getHeight() === first.getHeight();
    if (type & IS_MASK) {
      if (!isSameSize) throw fileError("Its mask has another size than its grid. Save it with a NODATA value instead.");
      mask = image;
    } else if (isSameSize) throw fileError("It has several grids. Save the one that you need by itself.");
  }
  return mask;
}
