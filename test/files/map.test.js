import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { CartogramError } from "diffusion-cartogram";
import { excludeFeatures, isMap, listMaps, readMap, readPoints } from "diffusion-cartogram/files";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { topology } from "topojson-server";
import usAtlas from "us-atlas/states-10m.json";
import { describe, expect, it } from "vitest";
import { decoderFor } from "../../ts/files/code-pages.ts";
import { gunzip } from "../../ts/files/compression.ts";
import { box, reversed, row } from "../support/maps.js";
import { shapefileParts, zippedShapefile } from "../support/shapefile.js";

const map = JSON.parse(JSON.stringify(row("Zürich", "b")));
const text = JSON.stringify(map);

it.each([
  ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", Buffer.from(text, "latin1")],
  ["a feature to a line", Buffer.from(map.features.map((feature) => JSON.stringify(feature)).join("\r\n"))],
  ["a zip around it", zipSync({ "gadm41_CHE_1.json": Buffer.from(text), "licence.txt": Buffer.of(32) })],
  ["an ArrayBuffer around it", new TextEncoder().encode(text).buffer],
])("reads GeoJSON with %s", async (_, bytes) => expect(await readMap(bytes)).toEqual(map));

it.each([
  [" ", /empty/],
  [text.slice(0, 50), /not GeoJSON/],
  ["PK\x03\x04 and no more", /not a readable/],
  ["\0\0\x27\x0a", /bare \.shp/],
  ["SQLite format 3", /not a readable GeoPackage/],
  ['<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">', /It is KML.*ogr2ogr/],
  ['<ogr:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2">', /It is GML.*ogr2ogr/],
  ["PAR1\x15\x04", /It is GeoParquet.*ogr2ogr/],
  ["fgb\x03fgb\x01", /It is FlatGeobuf.*ogr2ogr/],
  ['{"features": [{"attributes": {}, "geometry": {"rings": []}}]}', /It is Esri JSON.*ogr2ogr/],
])("refuses %j", async (file, message) => {
  const error = await readMap(Buffer.from(file)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CartogramError);
  expect(error).toMatchObject({ code: "invalid-file", message: expect.stringMatching(message) });
});

it("refuses text too long for a string, with its size", () =>
  expect(readMap(new Uint8Array(600e6))).rejects.toMatchObject({
    code: "too-large",
    message: expect.stringContaining("600 MB"),
  }));

it("reads Python's NaN as null", async () => {
  const { features } = await readMap(Buffer.from('{"type": "Feature", "properties": {"v": NaN, "name": "NaN"}}'));
  expect(features[0].properties).toEqual({ v: null, name: "NaN" });
});

it("reads Python's Infinity as null, also with a feature to a line", async () => {
  const line = '{"type": "Feature", "properties": {"a": Infinity, "b": -Infinity, "c": "-Infinity"}}\n';
  for (const file of [line, line + line])
    expect((await readMap(Buffer.from(file))).features[0].properties).toEqual({ a: null, b: null, c: "-Infinity" });
});

describe("a zip", () => {
  const json = Buffer.from(text);

  it.each([
    ["UTF-8", Buffer.from("départements")],
    ["UTF-8 with the accent apart", Buffer.from("départements".normalize("NFD"))],
    ["a DOS code page", iconv.encode("départements", "cp850")],
  ])("has its names in %s, without a flag that says so", async (_, name) => {
    const standIn = "x".repeat(name.length);
    const zip = Buffer.from(zipSync({ [`${standIn}.geojson`]: json, "other.geojson": Buffer.from("{}") }));
    const renamed = Buffer.from(zip.toString("latin1").replaceAll(standIn, name.toString("latin1")), "latin1");
    expect(await readMap(renamed, { object: "départements" })).toEqual(map);
  });

  it("has maps and descriptions, which are told apart by their content", async () => {
    const about = Buffer.from('{"title": "Meta", "columns": []}');
    expect(await readMap(zipSync({ "meta.json": json, "datapackage.json": about }))).toEqual(map);
    expect(await isMap({ name: "", bytes: zipSync({ "about.json": about, "a.csv": Buffer.from("a") }) })).toBe(false);
  });

  it("is named by the format in it, if that is not read", async () => {
    const kmz = zipSync({ "doc.kml": Buffer.from("<kml/>") });
    expect(await isMap({ name: "map.kmz", bytes: kmz })).toBe(true);
    await expect(readMap(kmz)).rejects.toThrow(/It is KML/);
  });

  it.each([
    [["a.shp", "a.dbf"], "1,200 MB"],
    [["a.geojson"], "600 MB"],
  ])("is refused by the size that it states for %j", async (names, size) => {
    // What is stored is no deflate stream, so unpacking it would give another error.
    const zip = Buffer.from(
      zipSync(Object.fromEntries(names.map((name) => [name, Buffer.alloc(6e5, 7)])), { level: 0 }),
    );
    for (let at = zip.indexOf("PK\x01\x02"); at >= 0; at = zip.indexOf("PK\x01\x02", at + 1)) {
      zip.writeUInt16LE(8, at + 10);
      zip.writeUInt32LE(600e6, at + 24);
    }
    await expect(readMap(zip)).rejects.toMatchObject({ code: "too-large", message: expect.stringContaining(size) });
  });
});

describe("gzip", () => {
  it("is refused by the size that it states", () => {
    const large = gzipSync(Buffer.alloc(2e6), { level: 0 });
    large.writeUInt32LE(1500e6, large.length - 4);
    expect(() => gunzip(large)).toThrow(/says that it unpacks to 1,500 MB/);
  });

  it("is unpacked in a list of files too", async () => {
    const files = [
      { name: "notes.txt", bytes: Buffer.from("a") },
      { name: "map.geojson", bytes: gzipSync(text) },
    ];
    expect(await readMap(files)).toEqual(map);
  });

  const members = [0, 5, 65_500, 200_000, 1].map((length) => randomBytes(length));
  const file = Buffer.concat(members.map((member) => gzipSync(member)));

  it("is read to its last member, wherever one ends", () => {
    expect(Buffer.concat(members).equals(gunzip(file))).toBe(true);
    for (let length = 65_490; length < 65_530; length++) {
      const pair = Buffer.concat([gzipSync(Buffer.alloc(length), { level: 0 }), gzipSync("x")]);
      expect(gunzip(pair)).toHaveLength(length + 1);
    }
  });

  it("is refused with a changed byte, or cut short", () => {
    const changed = Buffer.from(file);
    changed[1000] ^= 1;
    for (const damaged of [changed, file.subarray(0, -3), file.subarray(0, 9000)])
      expect(() => gunzip(damaged)).toThrow(/damaged/);
  });
});

describe("a Shapefile", () => {
  const [land, lake, island, pond] = [0, 10, 20, 30].map((inset) => box(inset, inset, 100 - inset, 100 - inset));
  const rings = [reversed(land)];
  const read = async (records, options, request) =>
    (
      await readMap(
        zippedShapefile(
          records.map((record) => ({ rings, ...record })),
          options,
        ),
        request,
      )
    ).features;
  const valuesOf = async (type, ...values) =>
    (
      await read(
        values.map((v) => ({ v })),
        { fields: { v: type } },
      )
    ).map(({ properties }) => properties.v);

  it.each([
    ["Zürich", {}],
    ["Zürich", { padding: "\0" }],
    ["Zürich", { language: 0x03 }],
    ["Œuf’s €", { encoding: "cp1252" }],
    ["Köln", { encoding: "cp850", extras: { cpg: "OEM 850" } }],
    ["Łódź", { encoding: "iso-8859-2", extras: { cpg: "88592" } }],
    ["東京", { encoding: "shift_jis", extras: { cpg: "SJIS" } }],
    ["Москва", { encoding: "cp866", language: 0x65 }],
    ["Москва", { encoding: "cp1251", extras: { cpg: "1252" } }, { encoding: "windows-1251" }],
    ["Москва", { encoding: "cp1251", language: 0x57 }, { defaultEncoding: "cp1251" }],
  ])("has the name %s with %j", async (name, options, request) =>
    expect(await read([{ name, count: 7 }], options, request)).toMatchObject([{ properties: { name, count: 7 } }]),
  );

  it("has dates as text, long ids whole, and null for what is blank", async () => {
    expect(await valuesOf("D", "20200101", "", "00000000")).toEqual(["2020-01-01", null, null]);
    expect(await valuesOf("N", "617700169958293503", "5", "")).toEqual(["617700169958293503", "5", null]);
    expect(await valuesOf("N", "1.50", "****", "1e3")).toEqual([1.5, null, 1000]);
  });

  it("leaves out deleted records, with their shapes", async () =>
    expect(
      await read([
        { name: "a", isDeleted: true },
        { name: "b", rings: [reversed(lake)] },
      ]),
    ).toMatchObject([{ properties: { name: "b" }, geometry: { coordinates: [reversed(lake)] } }]));

  it("keeps heights, and puts a hole in the smallest shell that holds it", async () => {
    const raised = reversed(land).map(([x, y]) => [x, y, x + 7]);
    const features = await read([{ rings: [raised] }, { rings: [reversed(land), pond, lake, reversed(island)] }]);
    expect(features.map(({ geometry }) => geometry.coordinates)).toEqual([
      [raised],
      [
        [reversed(land), lake],
        [reversed(island), pond],
      ],
    ]);
  });

  it("is read from its loose parts, with its projection", async () => {
    const parts = { ...shapefileParts([{ rings, name: "a" }]), prj: Buffer.from('PROJCS["Grid"]') };
    const files = Object.entries(parts).map(([extension, bytes]) => ({ name: `areas.${extension}`, bytes }));
    expect(await readMap(files)).toMatchObject({
      crs: { properties: { name: 'PROJCS["Grid"]' } },
      features: [{ properties: { name: "a" } }],
    });
    expect(await Promise.all([...files, { name: "t.csv", bytes: Buffer.from("a,b") }].map(isMap))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  it("is refused if its parts do not belong together, or one is cut short", async () => {
    const [one, two] = [1, 2].map((count) => shapefileParts(new Array(count).fill({ rings })));
    const readParts = (shp, dbf) => readMap(zipSync({ "a.shp": shp, "a.dbf": dbf }));
    await expect(readParts(one.shp, two.dbf)).rejects.toThrow(/1 shapes and 2 records/);
    await expect(readParts(two.shp.subarray(0, -9), two.dbf)).rejects.toThrow(/cut short/);
    await expect(readParts(two.shp, two.dbf.subarray(0, -9))).rejects.toThrow(/cut short/);
  });

  it("is chosen by name among several, as a topology's object is", async () => {
    const [a, b] = ["a", "b"].map((name) => shapefileParts([{ rings, name }]));
    const zip = zipSync({ "x/a.shp": a.shp, "x/a.dbf": a.dbf, "x/b.shp": b.shp, "x/b.dbf": b.dbf });
    expect(await listMaps(zip)).toEqual(["x/a", "x/b"]);
    expect(await listMaps(Buffer.from(JSON.stringify(topology({ map }))))).toEqual(["map"]);
    expect((await readMap(zip, { object: "b" })).features[0].properties.name).toBe("b");
    await expect(readMap(zip)).rejects.toThrow(/option object.*"x\/a", "x\/b"/);
  });
});

it("excludes features by id, name or code", async () => {
  const states = await readMap(Buffer.from(JSON.stringify(usAtlas)), { object: "states" });
  const left = excludeFeatures(states, ["2,hawaii", "AL"]).features;
  const gone = states.features.filter((state) => !left.includes(state));
  expect(gone.map(({ properties }) => properties.name).sort()).toEqual(["Alabama", "Alaska", "Hawaii"]);
  expect(() => excludeFeatures(states, "Hawai")).toThrow(/"Hawai".*Is it "Hawaii"/);
});

it("reads a table of points, and lists the rows that lack a place", async () => {
  const warnings = [];
  const table = Buffer.from("Towns\nLatitude;Longitude;people\n47,37;8,54;400.000\nnan;nan;0\n;;12\n");
  const { features } = await readPoints(table, {
    weight: "people",
    onWarning: ({ message }) => warnings.push(message),
  });
  expect(features).toMatchObject([{ properties: { people: 400_000 }, geometry: { coordinates: [8.54, 47.37] } }]);
  expect(warnings).toEqual([expect.stringMatching(/left out: 5\./)]);
  await expect(readPoints(Buffer.from("x,y\n1,north"))).rejects.toThrow(/Row 2 has "north"/);
  expect((await readPoints(Buffer.from("name,x,y\na,1,2\nb,3,4\nTotal,4,6"))).features).toHaveLength(2);
  expect((await readPoints(Buffer.from("x,y,kind\n1,2,a\n3,4,b"), { where: { kind: "b" } })).features).toHaveLength(1);
});

it("keeps both of two dBASE fields with one name", async () => {
  const records = [{ rings: [reversed(box(0, 0, 1, 1))], population: 1, populatioX: 2 }];
  const { shp, dbf } = shapefileParts(records, { fields: { population: "N", populatioX: "N" } });
  dbf.write("population", dbf.indexOf("populatioX"));
  const warnings = [];
  const zip = zipSync({ "a.shp": shp, "a.dbf": dbf });
  const { features } = await readMap(zip, { onWarning: ({ message }) => warnings.push(message) });
  expect(features[0].properties).toEqual({ population: 1, population_1: 2 });
  expect(warnings).toEqual([expect.stringContaining('field 2 is now "population_1"')]);
});

it("reads every Hangul syllable in code page 949", () => {
  const all = `a€ 漢${String.fromCharCode(...Array.from({ length: 11_172 }, (_, i) => 0xac00 + i))}z`;
  for (const name of ["949", "EUC-KR", "UHC"]) expect(decoderFor(name)(iconv.encode(all, "cp949"))).toBe(all);
});
