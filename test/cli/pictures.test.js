import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, it } from "vitest";
import { row } from "../support/maps.js";
import { scratchFolder } from "../support/scratch.js";
import { elementsIn, fillsIn, regionsIn, textsIn } from "../support/svg.js";

const folder = scratchFolder();
const FILES = {
  "map.geojson": JSON.stringify(row("a", "b", "c")),
  "table.csv": 'id,2015,2016,change,party\na,1e8,2e8,-4,"Red, old"\nb,2e8,3e8,1,Blue\nc,3e8,9e8,12,Blue\n',
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);

const run = (flags, cli = resolve("dist/cli.js")) =>
  spawnSync(process.execPath, [cli, "map.geojson", "--data", "table.csv", "-q", ...flags], {
    cwd: folder,
    encoding: "utf8",
    env: {},
  });
const draw = (...flags) => run(["--value", "2016", "--format", "svg", ...flags]).stdout;
const read = (name, encoding) => readFileSync(join(folder, name), encoding);

it("does not take a year for the unit, and follows the locale", () => {
  expect(textsIn(draw(), "legend")).toEqual(["= 10 million (2016)"]);
  expect(textsIn(draw("--locale", "de", "--unit", "Kühe"), "legend")).toEqual(["= 10 Millionen Kühe"]);
});

it("reads palettes and breaks from text", () => {
  const colours = ["--palette", "red,rgb(0, 9, 0),#00f"];
  expect(fillsIn(draw("--color", "change", "--breaks=-1,1e1", ...colours))).toEqual(["#ff0000", "#000900", "#00f"]);
  expect(fillsIn(draw("--color", "party", "--palette", "Red, old=red,Blue=#00f"))).toEqual(["#ff0000", "#00f", "#00f"]);
  expect(fillsIn(draw("--palette", "Greys", "--breaks", "2.5e8"))).toEqual(["#f0f0f0", "#636363", "#636363"]);
});

it.each([
  [["--palette", "Bleus"], /--palette is "Bleus"/],
  [["--breaks", "1,,2"], /--breaks is "1,,2"/],
  [["--breaks", "jenks"], /--breaks is "jenks".*"quantile"/],
  [["--bbox", "1,2,3"], /--bbox is "1,2,3"/],
  [["--bbox", "900,900,950,950"], /--bbox .* no land/],
  [["--rename", "Lab"], /--rename is "Lab"/],
  [["--layer-color", "red"], /after the --layer/],
  [["--color", "change", "--color-per", "party"], /"party" has none/],
  [["--locale", "x"], /--locale is "x"/],
  [["--pixel-ratio", "0"], /--pixel-ratio is 0/],
])("refuses %j", (flags, message) => {
  const { status, stderr } = run(["--value", "2016", "-o", "refused.png", ...flags]);
  expect([status, stderr, existsSync(join(folder, "refused.png"))]).toEqual([2, expect.stringMatching(message), false]);
});

it("writes a series as one page, or as a picture for each frame", () => {
  const series = ["--value", "2015", "--value", "2016"];
  run([...series, "-o", "series.html"]);
  expect(read("series.html", "utf8")).toMatch(/^<!doctype html>.*type="range" min="0" max="1".*>2016</s);
  run([...series, "--palette", "Blues", "-o", "series.svg"]);
  const [early, late] = ["2015", "2016"].map((year) => read(`series-${year}.svg`, "utf8"));
  expect(fillsIn(early).slice(1)).toEqual(fillsIn(late).slice(0, 2));
});

it("writes a PNG of twice the default width, or of the width asked for", () => {
  const widthOf = (...flags) => {
    run(["--value", "2016", "-o", "map.png", ...flags]);
    expect(read("map.png").toString("latin1", 1, 4)).toBe("PNG");
    return read("map.png").readUInt32BE(16);
  };
  expect([widthOf(), widthOf("--width", "400"), widthOf("--width", "400", "--pixel-ratio", "3")]).toEqual([
    1920, 400, 1200,
  ]);
});

it("says how to get a PNG where its package is not installed", () => {
  cpSync("dist", join(folder, "bare/dist"), { recursive: true });
  cpSync("package.json", join(folder, "bare/package.json"));
  // As npm installs it: with its dependencies, and without resvg.
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies)) {
    const link = join(folder, "bare/node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  const { status, stderr } = run(["--value", "2016", "-o", "absent.png"], join(folder, "bare/dist/cli.js"));
  expect([status, stderr]).toEqual([4, expect.stringContaining("npm install @resvg/resvg-js")]);
});

it("colours by the ratio of two columns", () => {
  const svg = draw("--color", "2016", "--color-per", "2015", "--no-legend");
  expect(textsIn(svg, "legend")).toEqual(["2016 / 2015", "1.5", "2", "3"]);
});

it("renames, totals and chooses labels", () => {
  const svg = draw(
    "--color",
    "party",
    "--legend-totals",
    "--rename",
    "Red, old=Red",
    "--no-legend",
    "--label",
    "id",
    "--label-only",
    "a,c",
    "--label-values",
  );
  expect(textsIn(svg, "legend")).toEqual(["Party", "Blue 1.2B", "Red 200M"]);
  expect(textsIn(svg, "labels")).toEqual(["c 900M", "a 200M"]);
});

it("gives a layer's style to the layer before it", () => {
  const layer = ["--layer", "map.geojson"];
  const strokes = elementsIn(
    draw(...layer, ...layer, "--layer-color", "red", "--layer-width", "3"),
    "path",
    "data-marks",
  );
  expect([strokes[1].stroke, strokes[3].stroke, strokes[3]["stroke-width"]]).toEqual(["#1d2733", "#ff0000", 3]);
});

it.each(["none", "page"])("shows the land of a box in the input's coordinates, with the layout %s", (layout) => {
  const xs = regionsIn(draw("--bbox=-5,-5,201,105", "--layout", layout, "--width", "2000")).map(({ rings }) =>
    rings.flat().map(([x]) => x),
  );
  const margin = 16;
  const width = Math.round(Math.sqrt(960 * 2000));
  expect(Math.min(...xs[0])).toBeGreaterThanOrEqual(margin - 1);
  expect(Math.max(...xs[1])).toBeLessThanOrEqual(width - margin + 1);
  expect(Math.max(...xs[2])).toBeGreaterThan(width);
});

it("keeps shapes in a picture of one exact cartogram, and not in GeoJSON", () => {
  const geojson = (...flags) => run(["--value", "2016", ...flags]).stdout;
  expect([draw() === draw("--preserve-shape", "1"), draw() === draw("--preserve-shape", "0")]).toEqual([true, false]);
  expect(geojson()).toBe(geojson("--preserve-shape", "0"));
  expect(draw("--blur", "10")).toMatch(/^<svg/);
});
