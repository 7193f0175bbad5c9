import { expect, it } from "vitest";
import { readAsciiGrid } from "../../ts/files/ascii-grid.ts";
import { readGeodata } from "../../ts/files/geodata.ts";
import { readLayer } from "../../ts/files/points.ts";
import { box, reversed, row } from "../support/maps.js";
import { zippedShapefile } from "../support/shapefile.js";

const map = JSON.parse(JSON.stringify(row("Zürich", "b")));
const text = JSON.stringify(map);

it.each([
  ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", Buffer.from(text, "latin1")],
  ["a feature to a line", Buffer.from(map.features.map((feature) => JSON.stringify(feature)).join("\r\n"))],
])("reads GeoJSON with %s", async (_, bytes) => expect(await readGeodata(bytes)).toEqual(map));

it.each([
  ["utf8", {}],
  ["latin1", {}],
  ["latin1", { "folder/areas.cpg": Buffer.from("1252") }],
])("reads a zipped Shapefile in %s", async (encoding, extras) => {
  const ring = reversed(box(0, 0, 5, 5));
  const prj = { "folder/areas.prj": Buffer.from('PROJCS["Grid"]') };
  const { features, crs } = await readGeodata(
    zippedShapefile([{ ring, name: "Zürich", count: 7 }], encoding, { ...extras, ...prj }),
  );
  expect(features).toMatchObject([{ properties: { name: "Zürich", count: 7 }, geometry: { coordinates: [ring] } }]);
  expect(crs.properties.name).toBe('PROJCS["Grid"]');
});

it.each([
  [" ", /empty/],
  [text.slice(0, 50), /not GeoJSON/],
  ["PK\x03\x04 and no more", /not a readable/],
  ["\0\0\x27\x0a", /bare \.shp/],
])("refuses %j", (file, message) => expect(readGeodata(Buffer.from(file))).rejects.toThrow(message));

it("reads a table of points, and lists the rows that lack a place", async () => {
  const warnings = [];
  const table = Buffer.from("Towns\nLatitude;Longitude;people\n47,37;8,54;400.000\nnan;nan;0\n;;12\n");
  const { features } = await readLayer(table, { weight: "people" }, (warning) => warnings.push(warning));
  expect(features).toMatchObject([{ properties: { people: 400_000 }, geometry: { coordinates: [8.54, 47.37] } }]);
  expect(warnings).toEqual([expect.stringMatching(/left out: 5\./)]);
  await expect(readLayer(Buffer.from("x,y\n1,north"), {})).rejects.toThrow(/Row 2 has "north"/);
});

it("reads an ESRI ASCII grid", () => {
  const header = "NCOLS 2\r\nnrows\t2\r\nxllcenter 10.5\r\nyllcorner 20\r\ncellsize 1\r\nNODATA_value -1\r\n";
  const read = (cells) => readAsciiGrid(Buffer.from(header + cells));
  expect(read("nan 2,5\r\n-1 4e2\r\n")).toEqual({
    data: Float64Array.of(Number.NaN, 2.5, -1, 400),
    width: 2,
    height: 2,
    bbox: [10, 20, 12, 22],
    nodata: -1,
  });
  expect(() => read("1 2 3")).toThrow(/3 cells.*2 by 2/);
  expect(() => read("1 2 3 x")).toThrow(/"x"/);
});
