import { isMap, listMaps, readMap } from "diffusion-cartogram/files";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { blob, geoPackage, wkb } from "../support/geopackage.js";
import { box, line, multiPolygon, point, polygon } from "../support/maps.js";

const square = box(0, 0, 2, 2);
const layerOf = (geometry, crs) => ({ fields: "v REAL", rows: [`${geometry}, 1`], crs });
const read = async (layer) => readMap(await geoPackage({ areas: layer }));

it.each([
  ["a polygon", wkb(3, 1, 5, ...square), polygon(square)],
  ["a multipolygon", wkb(6, 2, wkb(3, 1, 5, ...square), wkb(3, 0)), multiPolygon([square], [])],
  ["a point with a height and a measure", wkb(3001, [1, 2, 3, 4]), point(1, 2, 3)],
  ["a line with measures", wkb(2002, 2, [1, 2, 9], [3, 4, 9]), line([1, 2], [3, 4])],
  ["a big-endian point", "00000000013ff00000000000004000000000000000", point(1, 2)],
  ["a collection", wkb(7, 1, wkb(1, [1, 2])), { type: "GeometryCollection", geometries: [point(1, 2)] }],
  [
    "a multisurface without arcs",
    wkb(12, 1, wkb(10, 1, wkb(9, 2, wkb(2, 3, ...square.slice(0, 3)), wkb(2, 3, ...square.slice(2))))),
    multiPolygon([square]),
  ],
])("reads %s", async (_, bytes, geometry) =>
  expect((await read(layerOf(blob(bytes)))).features[0].geometry).toEqual(geometry),
);

it("reads fields by their types, and rounds no id", async () => {
  const { features } = await read({
    fields: '"a name" TEXT, code INTEGER, people MEDIUMINT, share REAL, coastal BOOLEAN, photo BLOB',
    rows: [
      "NULL, 'Zürich', 9007199254740993, 7, 0.5, 1, x'00'",
      `${blob(wkb(3, 0), "13")}, NULL, 2, NULL, 1e999, 0, NULL`,
    ],
  });
  expect(features.map(({ properties }) => properties)).toEqual([
    { "a name": "Zürich", code: "9007199254740993", people: 7, share: 0.5, coastal: true },
    { "a name": null, code: "2", people: null, share: null, coastal: false },
  ]);
  expect(features.map(({ geometry }) => geometry)).toEqual([null, null]);
});

it.each([
  [["EPSG", 4258, ""], undefined],
  [["epsg", 25832, ""], "urn:ogc:def:crs:EPSG::25832"],
  [["NONE", 100000, 'PROJCS["Own"]'], 'PROJCS["Own"]'],
  [["GDAL", 99999, 'LOCAL_CS["Undefined SRS"]'], undefined],
])("gives the system %j the crs %s", async (crs, name) =>
  expect((await read(layerOf("NULL", crs))).crs?.properties.name).toBe(name),
);

it("has layers to choose from, also in a zip that is named like one", async () => {
  const file = await geoPackage({ towns: layerOf("NULL"), 'the "areas"': { fields: "v", rows: ["NULL, 2"] } });
  for (const bytes of [file, zipSync({ "towns.gpkg": file })]) {
    expect(await isMap({ name: "", bytes })).toBe(true);
    expect(await listMaps(bytes)).toEqual(['the "areas"', "towns"]);
    expect((await readMap(bytes, { object: 'the "areas"' })).features[0].properties).toEqual({ v: 2 });
    expect((await readMap(bytes, { object: "towns" })).features[0].properties).toEqual({ v: 1 });
    await expect(readMap(bytes)).rejects.toThrow(/several layers.*"towns"/);
  }
});

it("warns of a file that a program has open, and does not change its bytes", async () => {
  const file = Buffer.from(await geoPackage({ areas: layerOf("NULL") })).fill(2, 18, 20);
  const warnings = [];
  expect((await readMap(file, { onWarning: ({ message }) => warnings.push(message) })).features).toHaveLength(1);
  expect([warnings, file[18]]).toEqual([[expect.stringContaining("-wal")], 2]);
});

it.each([
  [blob(wkb(8, 0)), "", /arcs.*CONVERT_TO_LINEAR/],
  [blob(wkb(3, 1, 4e9)), "", /not a readable GeoPackage/],
  ["NULL", "DROP TABLE areas; CREATE VIEW areas AS SELECT NULL AS geom", /"areas" is a view/],
  ["NULL", "DROP TABLE gpkg_contents", /SQLite database, but no GeoPackage/],
  ["NULL", "DROP TABLE gpkg_geometry_columns", /without a layer/],
])("refuses %s %s", async (geometry, sql, problem) =>
  expect(readMap(await geoPackage({ areas: layerOf(geometry) }, sql))).rejects.toThrow(problem),
);
