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
    let left = 0;
    let top = 0;
    let dx = 0;
    let dy = 0;
    if (scale && tie)
      [left, top, dx, dy] = [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], -scale[1]];
    else if (matrix && matrix[1] === 0 && matrix[4] === 0)
      [left, top, dx, dy] = [matrix[3], matrix[7], matrix[0], matrix[5]];
    if (!(dx > 0))
      throw fileError("It does not say where its cells are, or is rotated. Save it as a north-up GeoTIFF.");
    if (image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT) [left, top] = [left - dx / 2, top - dy / 2];

    const [data] = (await image.readRasters()) as unknown as Float32Array[];
    // Grids made from NetCDF start in the south.
    if (dy > 0)
      for (let row = 0, flipped = data.reverse(); row < height; row++)
        flipped.subarray(row * width, (row + 1) * width).reverse();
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
