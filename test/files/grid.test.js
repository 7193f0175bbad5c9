import { rasterDensity } from "diffusion-cartogram";
import { readGrid } from "diffusion-cartogram/files";
import { zipSync } from "fflate";
import { writeArrayBuffer } from "geotiff";
import { expect, it } from "vitest";
import { tiffOf } from "../support/tiff.js";

const ascii = (nodata, cells) =>
  readGrid(
    Buffer.from(
      `NCOLS 2\r\nnrows\t2\r\nxllcenter 10.5\r\nyllcorner 20\r\ncellsize 1\r\nNODATA_value ${nodata}\r\n${cells}`,
    ),
  );

it("reads an ESRI ASCII grid", async () => {
  expect(await ascii(-1, "nan 2,5\r\n-1 4e2\r\n")).toEqual({
    data: Float64Array.of(Number.NaN, 2.5, -1, 400),
    width: 2,
    height: 2,
    bbox: [10, 20, 12, 22],
    nodata: -1,
  });
  await expect(ascii(-1, "1 2 3")).rejects.toThrow(/3 cells.*2 by 2/);
  await expect(ascii(-1, "1 2 3 x")).rejects.toThrow(/"x"/);
});

it.each([
  ["1e+20", "1.0000000200408773427e+20"],
  ["-3.4028234663852886e+38", "-3.40282e+38"],
  ["-9999.9", "-9999.900390625"],
  ["-inf", "-inf"],
  ["null", "null"],
])("with NODATA %s, the cell %s is empty", async (nodata, cell) =>
  expect([...rasterDensity(await ascii(nodata, `${cell} 1\n2 3`)).cells]).toEqual([0, 1, 2, 3]),
);

const tiff = (tags) =>
  writeArrayBuffer(Float32Array.of(-99999, 1, 2, 3, 4, 5), {
    width: 3,
    height: 2,
    ModelPixelScale: [2, 1, 0],
    ModelTiepoint: [0, 0, 0, 10, 50, 0],
    GeographicTypeGeoKey: 4326,
    GDAL_NODATA: "-99999",
    ...tags,
  });

it.each([
  ["from the north", {}, [10, 48, 16, 50], [0, 1, 2, 3, 4, 5]],
  ["from the south", { ModelPixelScale: [2, -1, 0] }, [10, 50, 16, 52], [3, 4, 5, 0, 1, 2]],
  ["tied at a cell's middle", { GTRasterTypeGeoKey: 2 }, [9, 48.5, 15, 50.5], [0, 1, 2, 3, 4, 5]],
])("reads a GeoTIFF %s", async (_, tags, bbox, cells) =>
  expect(rasterDensity(await readGrid(tiff(tags)))).toMatchObject({ bbox, cells: Float32Array.from(cells), width: 3 }),
);

it("refuses a damaged GeoTIFF", () =>
  expect(readGrid(tiff().slice(0, 20))).rejects.toMatchObject({ code: "invalid-file" }));

const cellsOf = async (file) => [...rasterDensity(await readGrid(file)).cells];
const metadata = (scale, offset) =>
  `<GDALMetadata><Item name="OFFSET" sample="0" role="offset">${offset}</Item><Item name="SCALE" sample="0" role="scale">${scale}</Item></GDALMetadata>`;

it("applies a GeoTIFF's scale and offset, but not to NODATA", async () => {
  const cells = Int16Array.of(-9, 2, 4, -6);
  expect(await cellsOf(tiffOf([{ cells, nodata: "-9", metadata: metadata(0.5, 3) }]))).toEqual([0, 4, 5, 0]);
});

it("leaves out what a GeoTIFF's mask hides, and passes over its overviews", async () => {
  const overview = { cells: Int16Array.of(9, 9), subfileType: 1 };
  const mask = { cells: Uint8Array.of(255, 0, 255, 0), subfileType: 4 };
  expect(await cellsOf(tiffOf([{ cells: Int16Array.of(1, 2, 3, -4) }, overview, mask]))).toEqual([1, 0, 3, 0]);
});

it.each([
  ["-3.40282e+38", -3.4028234663852886e38],
  ["9.96921e+36", 9.969209968386869e36],
  ["-1.79769e+308", -3.4028234663852886e38],
])("with NODATA %s, a GeoTIFF's cell %d is empty", async (nodata, cell) =>
  expect(await cellsOf(tiffOf([{ cells: Float32Array.of(cell, 1), nodata }]))).toEqual([0, 1]),
);

it.each([true, false])("reads a GeoTIFF with a predictor, little-endian: %s", async (isLittleEndian) => {
  // Each row holds the differences from cell to cell, and adding them carries from one byte into the next.
  const image = { cells: Int16Array.of(200, 100, 1000, -900), predictor: 2 };
  expect(await cellsOf(tiffOf([image], isLittleEndian))).toEqual([200, 300, 1000, 100]);
});

it("reads a big-endian GeoTIFF of many strips", async () => {
  const cells = Float32Array.from({ length: 1200 }, (_, i) => i);
  expect(await cellsOf(tiffOf([{ cells }], false))).toEqual([...cells]);
});

it("refuses by name what it does not apply", async () => {
  const image = { cells: Int16Array.of(1, 2) };
  const beside = (name, text) => zipSync({ "a.tif": tiffOf([image]), [name]: Buffer.from(text) });
  await expect(readGrid(tiffOf([image, image]))).rejects.toThrow(/several grids/);
  await expect(readGrid(beside("a.tif.msk", "II"))).rejects.toThrow(/mask is in "a.tif.msk"/);
  await expect(readGrid(beside("a.tif.aux.xml", "<Scale>0.1</Scale>"))).rejects.toThrow(/scale or offset is in/);
  expect(await cellsOf(beside("a.tif.aux.xml", "<Scale>1</Scale><NoDataValue>2</NoDataValue>"))).toEqual([1, 0]);
});
