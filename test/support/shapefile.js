import { zipSync } from "fflate";
import iconv from "iconv-lite";

const little = (...values) => Buffer.from(Int32Array.from(values).buffer);
const big = (...values) => little(...values).swap32();
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);
const WIDTH = 24;

function shape(rings) {
  const points = rings.flat();
  const starts = rings.map((_, i) => rings.slice(0, i).flat().length);
  const heights = points[0].length > 2 ? [doubles(0, 0, ...points.map((point) => point[2]))] : [];
  const flat = doubles(...points.flatMap((point) => point.slice(0, 2)));
  const counts = little(rings.length, points.length, ...starts);
  return Buffer.concat([little(heights.length ? 15 : 5), doubles(0, 0, 0, 0), counts, flat, ...heights]);
}

/** The .shp and .dbf of polygons. `fields` gives each field's type, and a record has `rings` and perhaps `isDeleted`. */
export function shapefileParts(records, options = {}) {
  const { fields = { name: "C", count: "N" }, encoding = "utf8", language = 0, padding = " " } = options;
  const shapes = records.map(({ rings }, i) => Buffer.concat([big(i + 1, shape(rings).length / 2), shape(rings)]));
  const length = 100 + Buffer.concat(shapes).length;
  const shp = Buffer.concat([big(9994, 0, 0, 0, 0, 0, length / 2), little(1000, 5), Buffer.alloc(64), ...shapes]);

  const names = Object.keys(fields);
  const header = Buffer.alloc(32, 0);
  header.writeUInt8(3);
  header.writeUInt32LE(records.length, 4);
  header.writeUInt16LE(33 + 32 * names.length, 8);
  header.writeUInt16LE(1 + WIDTH * names.length, 10);
  header.writeUInt8(language, 29);
  const field = (name) =>
    `${name.padEnd(11, "\0")}${fields[name]}\0\0\0\0${String.fromCharCode(WIDTH)}`.padEnd(32, "\0");
  const cell = (value = "") =>
    Buffer.concat([iconv.encode(String(value), encoding), Buffer.alloc(WIDTH, padding)], WIDTH);
  const rows = records.flatMap((record) => [
    Buffer.from(record.isDeleted ? "*" : " "),
    ...names.map((name) => cell(record[name])),
  ]);
  return { shp, dbf: Buffer.concat([header, Buffer.from(`${names.map(field).join("")}\r`), ...rows, Buffer.of(26)]) };
}

/** `options.extras` are more files, by their extensions. */
export function zippedShapefile(records, options = {}) {
  const { shp, dbf } = shapefileParts(records, options);
  const extras = Object.entries(options.extras ?? {}).map(([extension, text]) => [
    `folder/areas.${extension}`,
    Buffer.from(text),
  ]);
  return zipSync({
    "folder/areas.shp": shp,
    "folder/areas.DBF": dbf,
    "__MACOSX/folder/._areas.shp": Buffer.of(0),
    ...Object.fromEntries(extras),
  });
}
