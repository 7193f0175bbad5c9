import { fromArrayBuffer } from "geotiff";
import { CartogramError, messageOf } from "../../error.js";
import type { Raster } from "../../input/density.js";
import { checkLimit } from "../../limits.js";
import { fileError } from "../error.js";

/** The raster type whose tie point is a cell's middle, and not its corner. */
const PIXEL_IS_POINT = 2;

export async function readGeoTiff(bytes: Uint8Array): Promise<Raster> {
  try {
    const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
    const width = image.getWidth();
    const height = image.getHeight();
    const bands = image.getSamplesPerPixel();
    checkLimit("cells", width * height);
    if (bands > 1) throw fileError(`It has ${bands} bands. Save the one that you need by itself.`);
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
    const left = origin.x - cellsToCorner * dx;
    const top = origin.y - cellsToCorner * dy;

    const [data] = (await image.readRasters()) as unknown as Float32Array[];
    // Grids made from NetCDF start in the south.
    if (dy > 0) {
      data.reverse();
      for (let row = 0; row < height; row++) data.subarray(row * width, (row + 1) * width).reverse();
    }
    const [south, north] = [top, top + height * dy].sort((a, b) => a - b);
    const nodata = image.fileDirectory.getValue("GDAL_NODATA")?.replace(/inf(inity)?/i, "Infinity");
    return {
      data,
      width,
      height,
      bbox: [left, south, left + width * dx, north],
      ...(nodata && { nodata: Number.parseFloat(nodata) }),
    };
  } catch (cause) {
    throw cause instanceof CartogramError
      ? cause
      : fileError(`It is not a readable GeoTIFF (${messageOf(cause)}).`, cause);
  }
}
