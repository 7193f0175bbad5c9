import { zipSync } from "fflate";

const integers = (method, ...values) =>
  Buffer.concat(values.map((value) => Buffer.alloc(4).fill(Buffer.from(new Int32Array([value]).buffer)[method]())));
const [big, little] = ["reverse", "valueOf"].map(
  (method) =>
    (...values) =>
      integers(method, ...values),
);
const doubles = (...values) => Buffer.from(new Float64Array(values).buffer);

/** A zipped Shapefile of one-ring polygons with the fields name and count. */
export function zippedShapefile(records, encoding, extras = {}) {
  const shapes = records.map(({ ring }, i) => {
    const content = Buffer.concat([little(5), doubles(0, 0, 0, 0), little(1, ring.length, 0), doubles(...ring.flat())]);
    return Buffer.concat([big(i + 1, content.length / 2), content]);
  });
  const length = 100 + Buffer.concat(shapes).length;
  const shp = Buffer.concat([big(9994, 0, 0, 0, 0, 0, length / 2), little(1000, 5), Buffer.alloc(64), ...shapes]);

  const cell = (value) => Buffer.concat([Buffer.from(String(value), encoding), Buffer.alloc(20, " ")]).subarray(0, 20);
  const field = (name, type) => Buffer.from(`${name.padEnd(11, "\0")}${type}\0\0\0\0\x14`.padEnd(32, "\0"));
  const header = Buffer.concat([
    Buffer.of(3, 99, 1, 1),
    little(records.length),
    Buffer.of(97, 0, 41, 0),
    Buffer.alloc(20),
  ]);
  const rows = records.flatMap(({ name, count }) => [Buffer.from(" "), cell(name), cell(count)]);
  const dbf = Buffer.concat([header, field("name", "C"), field("count", "N"), Buffer.of(13), ...rows, Buffer.of(26)]);
  return zipSync({
    "folder/areas.shp": shp,
    "folder/areas.DBF": dbf,
    "__MACOSX/folder/._areas.shp": Buffer.of(0),
    ...extras,
  });
}
