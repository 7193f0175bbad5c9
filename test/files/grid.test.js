import { rasterDensity } from "diffusion-cartogram";
import { readGrid } from "diffusion-cartogram/files";
import { writeArrayBuffer } from "geotiff";
import { expect, it } from "vitest";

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
