/** The cells of a GeoTIFF as GIS programs show them: without those that are masked or NODATA, and scaled. */

import { type GeoTIFFImage, getDecoder, type Pool, type TypedArray } from "geotiff";
import { fileError } from "../error.js";
import { nodataTest } from "./nodata.js";

/** The predictor for floats, which stores their bytes in one order whatever the file's is. */
const FLOAT_PREDICTOR = 3;

export async function readGridCells(
  image: GeoTIFFImage,
  mask: GeoTIFFImage | undefined,
): Promise<{ data: TypedArray; nodata?: number }> {
  const stored = await readBand(image);
  const nodataText = (await image.fileDirectory.loadValue("GDAL_NODATA"))?.replace(/inf(inity)?/i, "Infinity");
  const nodata = nodataText ? Number.parseFloat(nodataText) : undefined;
  const isEmpty = nodataTest(nodata ?? Number.NaN);
  const metadata = await image.getGDALMetadata(0);
  const scale = Number(metadata?.SCALE ?? 1);
  const offset = Number(metadata?.OFFSET ?? 0);
  if (!Number.isFinite(scale + offset)) throw fileError("Its scale or its offset is not a number.");

  if (!mask && scale === 1 && offset === 0) {
    const isFloat = stored instanceof Float32Array || stored instanceof Float64Array;
    if (nodata === undefined) return { data: stored };
    if (isFloat) for (let i = 0; i < stored.length; i++) if (isEmpty(stored[i])) stored[i] = nodata;
    return { data: stored, nodata };
  }
  const isShown = mask && (await readBand(mask));
  const data = new Float64Array(stored.length);
  for (let i = 0; i < data.length; i++) {
    const value = stored[i] * scale + offset;
    // A cell that the offset brings to zero can miss it by rounding.
    const isZero = Math.abs(value) < 1e-12 * Math.abs(offset);
    data[i] = isShown?.[i] === 0 || isEmpty(stored[i]) ? Number.NaN : isZero ? 0 : value;
  }
  return { data };
}

/** geotiff 3 undoes a predictor as if every file were little-endian, so the blocks of others are turned round first. */
async function readBand(image: GeoTIFFImage): Promise<TypedArray> {
  const size = image.getBitsPerSample() / 8;
  if (image.littleEndian) return (await image.readRasters())[0];
  // Samples of other sizes, such as 12 bits, are packed in one way in every file.
  const hasByteOrder = [2, 4, 8].includes(size);
  const bindParameters: Pool["bindParameters"] = (compression, parameters) => ({
    async decode(block) {
      const decoder = await getDecoder(compression, parameters);
      const decompress = decoder.decodeBlock.bind(decoder);
      decoder.decodeBlock = async (compressed) => {
        const bytes = new Uint8Array(await decompress(compressed));
        if (hasByteOrder && parameters.predictor !== FLOAT_PREDICTOR) reverseEach(bytes, size);
        return bytes.buffer;
      };
      return decoder.decode(block);
    },
  });
  image.littleEndian = true;
  return (await image.readRasters({ pool: { bindParameters } as Pool }))[0];
}

function reverseEach(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}
