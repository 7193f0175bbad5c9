import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { feature as decode } from "topojson-client";
import { topology } from "topojson-server";
import { expect, it } from "vitest";
import { areaOf } from "../../bench/measures.ts";
import { FLAGS } from "../../ts/cli/flags.ts";
import { HELP } from "../../ts/cli/help.ts";
import { box, mapOf, point, polygon, reversed, row } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";
import { shapefileParts, zippedShapefile } from "../support/shapefile.js";
import { workbook } from "../support/workbook.js";

const folder = scratchFolder();
const CLI = resolve("dist/cli.js");
const map = row("01", "02");
map.features[0].properties = { name: "West", count: 1 };
map.features[1].properties = { name: "East", count: 3 };

const records = [1, 3].map((count, i) => ({
  rings: [reversed(box(100 * i, 0, 100 * i + 100, 100))],
  name: "x",
  count,
}));

const FILES = {
  "map.geojson": JSON.stringify(map),
  "twins.geojson": JSON.stringify({ ...map, features: [map.features[0], { ...map.features[0], id: "03" }] }),
  "map.topojson": JSON.stringify(topology({ map })),
  "map.zip": zippedShapefile(records),
  "loose.shp": shapefileParts(records).shp,
  "loose.DBF": shapefileParts(records).dbf,
  "both.topojson": JSON.stringify(topology({ map, towns: mapOf(point(0, 0)) })),
  "table.xlsx": workbook({
    Old: [
      ["fips", "votes"],
      [1, 1],
      [2, 1],
    ],
    New: [
      ["fips", "votes"],
      ["01", 1],
      ["02", 3],
    ],
  }),
  "parties.csv": "name,party,votes\nWest,red,1\nWest,blue,2\nEast,red,3\nEast,blue,3\n",
  "gaps.csv": "name,year,votes\nWest,2000,1\nEast,2000,1\nWest,2004,1\n",
  "table.csv": "fips,votes,party,later\n1,100,red,4\n2,300,blue,4\n9,5,green,1\n",
  "years.csv": "fips,year,votes\n1,2000,1\n2,2000,1\n1,../x,1\n2,../x,3\n",
  "other.csv": "name,votes,turnout\nWest,9,0.07\nEast,1,0.5\n",
  "renamed.csv": "name,votes\nWset,1\nNorth,1\nSouth,2\n",
  "titled.csv": "Table 1\n;Date;Date\n;31.12.2017;31.12.2018\nWest;1;2\nEast;2;3\n",
  "doubtful.csv": "fips;votes\n1;1.000\n2;3.000\n",
  "points.csv": `x,y,people\n${Array.from({ length: 200 }, (_, i) => [5 + 10 * (i % 20), 5 + 10 * Math.floor(i / 20), i % 20 < 10 ? 1 : 3]).join("\n")}`,
  "grid.asc": "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 100\n1 3\n",
  "degrees.asc": "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n1 3\n",
  "degrees.prj": 'GEOGCS["WGS 84"]',
  "degrees.geojson": JSON.stringify(mapOf(polygon(box(0, 0, 1, 1)))),
  "towns.geojson": JSON.stringify(mapOf(point(0, 0))),
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);

const run = (command, input = "") =>
  spawnSync(process.execPath, [CLI, ...command.split(" ")], { cwd: folder, input, encoding: "utf8" });
const read = (name) => readFileSync(join(folder, name), "utf8");
const ratioIn = ({ features }) => areaOf(features[1]) / areaOf(features[0]);

it.each([
  ["map.geojson --value count", 3],
  ["map.zip --value count --preserve-shape 1", 3],
  ["--value count", 3],
  ["loose.shp --value count", 3],
  ["both.topojson#map --value count --layer both.topojson#towns", 3],
  ["map.geojson --data table.xlsx --sheet New --value votes", 3],
  ["map.geojson --data parties.csv --where party=red --value votes", 3],
  ["map.topojson --data table.csv --key fips --value votes", 3],
  ["map.geojson --data table.csv --value votes", 3],
  ["map.geojson --data doubtful.csv --value votes --decimal comma", 3],
  ["map.geojson --data other.csv --data table.csv --value table.csv#votes", 3],
  ["map.geojson --data table.xlsx#Old --data table.xlsx#New --value table.xlsx#New#votes", 3],
  ["map.geojson --data renamed.csv --value votes --match Wset=West --match North,South=02 --sum", 3],
  ["map.geojson --value count --key id+name", 3],
  ["map.geojson --points points.csv --weight people --blur 2", 0.7],
  ["map.geojson --grid grid.asc --blur 1", 0.7],
])("cartogram %s", (command, digits) => {
  const { status, stdout, stderr } = run(command, FILES["map.geojson"]);
  expect(stderr).toMatch(/(^|\n)2 regions \(planar\), largest area error [\d.e-]+%, \d+ ms\n$/);
  expect(status).toBe(0);
  expect(ratioIn(JSON.parse(stdout))).toBeCloseTo(3, digits);
});

it("joins a table into the properties, and writes a report", () => {
  const { stderr } = run(
    "map.topojson --data table.csv --key fips --value votes -o out.geojson --report report.json -q",
  );
  expect(stderr).toMatch(
    /^warning: These values match no feature, and are 1\.2% of the total: "9".*--match KEY=FEATURE\.\n$/,
  );
  expect(JSON.parse(read("out.geojson")).features[0].properties).toMatchObject({
    name: "West",
    fips: "1",
    votes: 100,
    party: "red",
  });
  expect(JSON.parse(read("report.json"))).toMatchObject({
    converged: true,
    areaPerValue: 50,
    regions: [{ key: "01" }, { key: "02" }],
  });
});

it.each(["", " --data table.csv"])("gives every region the value 1 with --equal%s", (data) => {
  const { stdout } = run(`map.geojson --equal --report equal.json${data}`);
  expect(JSON.parse(read("equal.json")).regions.map(({ value }) => value)).toEqual([1, 1]);
  expect(JSON.parse(stdout).features[1].properties.party).toBe(data ? "blue" : undefined);
});

it("makes tiles, in the groups that a column gives", () => {
  run(
    "map.geojson --data table.csv --value votes --kind squares --value-per-tile 50 --group party --report tiles.json",
  );
  const { kind, regions } = JSON.parse(read("tiles.json"));
  expect(kind).toBe("squares");
  expect(regions.map(({ tiles, group }) => [tiles.length, group])).toEqual([
    [2, "red"],
    [6, "blue"],
  ]);
});

it("colours by another table's column, once it is multiplied", () => {
  const tables = "map.geojson --data table.csv --data other.csv --value table#votes --multiply turnout=100";
  const { stdout, stderr } = run(`${tables} --color other.csv#turnout --format svg`);
  expect(stderr).toMatch(/^joined the column "fips" of table\.csv .*; 1\.2% of the total found no feature\njoined/);
  expect(stdout).toMatch(/<title>West\n100[^<]*turnout: 7</);
});

it("says what it joined, and adds up rows", () => {
  const { stdout, stderr } = run("map.geojson --data parties.csv --value votes --sum --report joined.json");
  expect(stderr).toMatch(/^joined the column "name" to the map's "name": 2 of 2 keys, 2 of 2 features\n/);
  expect(JSON.parse(read("joined.json")).join).toMatchObject({ tableKey: "name", mapKey: "name", matchedKeys: 2 });
  expect(ratioIn(JSON.parse(stdout))).toBeCloseTo(2, 3);
});

it.each([
  "--value count --exclude West",
  "--value count --filter count=2..",
  "--data table.csv --value votes --filter party=blue",
  "--data parties.csv --value votes --sum --exclude 1",
  "--data - --value v --missing drop",
])("leaves a feature out with %s", (flags) => {
  const { features } = JSON.parse(run(`map.geojson ${flags}`, "name,v\nEast,5").stdout);
  expect(features.map(({ id }) => id)).toEqual(["02"]);
});

it("names a frame by its year, in errors and in warnings", () => {
  const series = "map.geojson --data gaps.csv --value votes --time year -o gap.json";
  expect(run(series).stderr).toMatch(/In 2004, feature "East".* has no value\. .* pass --missing drop, keep or zero\./);
  expect(run(`${series} --missing zero --zero-scale 0.5`).stderr).toMatch(
    /warning: In 2004, these regions have no value/,
  );
  expect(areaOf(JSON.parse(read("gap-2004.json")).features[1])).toBeGreaterThan(1000);
});

it("writes SVG and TopoJSON, with extra layers", () => {
  run("map.geojson --data table.csv --value votes --color party --layer towns.geojson --title Votes -o out.svg");
  expect(read("out.svg")).toMatch(/>Votes<.*<title>West\n100 votes\nparty: red<.*class="layer".*>blue</s);
  run("map.geojson --value count --layer towns.geojson -o out.topojson");
  const written = JSON.parse(read("out.topojson"));
  const regions = decode(written, written.objects.cartogram);
  expect(ratioIn(regions)).toBeCloseTo(3, 3);
  expect(regions.features[0].geometry.coordinates[0]).toContainEqual(written.objects.towns.geometries[0].coordinates);
});

it("rounds for --detail, and takes a negative number as a flag's value", () => {
  expect(run("map.geojson --value count --detail 500").stdout.length).toBeLessThan(
    run("map.geojson --value count").stdout.length / 2,
  );
  expect(run("map.geojson --value count --color count --breaks -1,2 --format svg").stdout).toMatch(/[-−]1</);
});

it.each([
  ["-o laid.svg", "page", [["c"]]],
  ["-o laid.svg --no-insets", "page", []],
  ["-o laid.svg --layout none", "none", []],
  ["-o laid.svg --projection mercator", "none", []],
  ["-o laid.svg --save-warp laid.warp", "none", []],
  ["-o laid.geojson", "none", []],
  ["-o laid.geojson --inset b,c", "page", [["b", "c"]]],
])("with %s the layout is %s", (flags, layout, insets) => {
  const islands = mapOf(
    ...[box(0, 40, 9, 49), box(10, 40, 12, 42), box(-70, 10, -69, 11)].map((shell) => polygon(shell)),
  );
  for (const island of islands.features) island.properties = { v: island.id === "a" ? 50 : 1 };
  expect(run(`--value v --report laid.json ${flags}`, JSON.stringify(islands)).status).toBe(0);
  const report = JSON.parse(read("laid.json"));
  expect([report.layout, report.insets.map(({ keys }) => keys)]).toEqual([layout, insets]);
});

it("saves a warp and applies it", () => {
  const solved = run("map.geojson --value count --save-warp saved.warp");
  expect(run("map.geojson --warp saved.warp").stdout).toBe(solved.stdout);
});

it("writes a series by columns or by time, within the folder", () => {
  run("map.geojson --data table.csv --value votes --value later --scale each -o by.geojson");
  run("map.geojson --data years.csv --value votes --time year -o {frame}.json");
  const ratios = ["by-votes.geojson", "by-later.geojson", "2000.json", "_x.json"].map((name) =>
    ratioIn(JSON.parse(read(name))).toFixed(2),
  );
  expect(ratios).toEqual(["3.00", "1.00", "1.00", "3.00"]);
});

it.each([
  ["map.geojson --value nothing", 1, /No feature has the property "nothing"/],
  ["map.geojson --data doubtful.csv --value votes", 1, /doubtful\.csv: .*row 2.*--decimal/],
  ["map.geojson --data parties.csv --value votes", 1, /"party" tells them apart.*--where party=red.*--sum.*--time/],
  ["map.geojson --data table.csv --value votes --map-key nope", 1, /--map-key is "nope"/],
  ["map.geojson --data table.csv --value votes --where party", 2, /NAME=VALUE/],
  ["map.geojson --data table.csv --data other.csv --value votes", 1, /--value table\.csv#votes or other\.csv#votes/],
  ["map.geojson --data titled.csv --value 31.12.2018 --where cod=01", 1, /There is no column "cod"/],
  ["map.geojson --data table.csv --value votes --where year>2000", 2, /NAME=2000\.\.2010/],
  ["map.geojson --value count --multiply count=many", 2, /--multiply has "many"/],
  ["twins.geojson --value count", 1, /wholly on top.*--exclude/],
  ["both.topojson#none --value count", 1, /--object/],
  ["map.geojson --points both.topojson#none", 1, /FILE#name/],
  ["degrees.geojson --equal --layer map.geojson", 1, /map\.geojson: It is in planar.*the map is in lon\/lat/],
  ["map.geojson --grid degrees.asc", 1, /degrees\.asc: It is in lon\/lat \("WGS 84"\)/],
  ["table.csv --value votes", 1, /table\.csv: It is not GeoJSON/],
  ["map.geojson --warp table.csv", 1, /not a warp/],
  ["map.geojson", 2, /exactly one of/],
  ["map.geojson --valeu count", 2, /--valeu/],
  ["map.geojson --value count --preserve-shape 7", 2, /--preserve-shape is 7/],
  ["map.geojson --value count --weight x", 2, /--weight needs --points/],
  ["map.geojson --value count --report map.geojson", 2, /is an input/],
  ["nowhere.geojson --value count", 4, /Cannot read nowhere\.geojson: no such file/],
  ["map.geojson --value count --report nowhere/report.json", 4, /Cannot write nowhere/],
])("cartogram %s exits with %s and touches no file", (command, code, message) => {
  writeFileSync(join(folder, "kept.geojson"), "before");
  const before = readdirSync(folder);
  const { status, stderr } = run(`${command} -o kept.geojson`);
  expect(stderr).toMatch(message);
  expect([status, stderr.split("\n").length, read("kept.geojson"), readdirSync(folder)]).toEqual([
    code,
    2,
    "before",
    before,
  ]);
});

it("exits with 3 after writing a map that misses its tolerance", () => {
  expect(run("map.geojson --data - --value v -o missed.svg", "id,v\n01,1\n02,1e-60\n").status).toBe(3);
  expect(existsSync(join(folder, "missed.svg"))).toBe(true);
});

it("has a help text that names every flag", () => {
  expect(run("--help")).toMatchObject({ status: 0, stdout: HELP });
  const flags = Object.keys(FLAGS).map((name) => `--${name}`);
  expect(flags.length).toBeGreaterThan(30);
  expect(flags.filter((flag) => !HELP.includes(flag))).toEqual([]);
});

it.runIf(process.platform === "linux")("shows a progress bar on a terminal", () => {
  const { stdout } = spawnSync(
    "script",
    ["-qec", `"${process.execPath}" "${CLI}" map.geojson --value count -o bar.svg`, "/dev/null"],
    { cwd: folder, encoding: "utf8" },
  );
  expect(stdout).toMatch(/█+░+ \d+% correction/);
});

it("says how many tiles it made, and writes one a region as HexJSON", () => {
  expect(run("map.geojson --value count --kind squares").stderr).toMatch(
    /^2 regions \(planar\), 4 squares of 1 each, /,
  );
  const { hexes } = JSON.parse(run("map.geojson --equal --kind hexagons --format hexjson").stdout);
  expect(hexes).toEqual({
    "01": { name: "West", count: 1, n: "West", q: 0, r: 0 },
    "02": { name: "East", count: 3, n: "East", q: 1, r: 0 },
  });
  expect(run("map.geojson --equal --kind circles --format hexjson")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--kind hexagons"),
  });
});
