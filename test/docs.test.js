import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { topology } from "topojson-server";
import { expect, it } from "vitest";
import { contiguousStates, usTowns } from "../examples/data.ts";
import { FLAGS } from "../ts/cli/flags.ts";
import { ringArea } from "../ts/geometry/rings.ts";
import { run } from "./support/install.js";
import { collection, feature, line } from "./support/maps.js";
import { scratchFolder } from "./support/scratch.js";

const DOCS = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const blocks = (doc, language) =>
  [...readFileSync(doc, "utf8").matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
    ([, code]) => code,
  );

const regions = contiguousStates().features.map((state) => ({
  ...state,
  properties: { name: state.properties.name, population: state.properties.value },
}));
const towns = usTowns().features.filter(({ properties }) => properties.population > 20_000);
const csv = (header, rows) => [header, ...rows].join("\n");
const FILES = {
  "states.geojson": JSON.stringify(collection(...regions)),
  "states.topojson": JSON.stringify(topology({ states: collection(...regions) })),
  "roads.geojson": JSON.stringify(collection(feature(line([-105, 40], [-90, 38])))),
  "table.csv": csv(
    "fips,votes,party",
    regions.map(({ id }, i) => [id, 10 + i, i % 2 ? "red" : "blue"]),
  ),
  "years.csv": csv(
    "fips,year,cases",
    regions.flatMap(({ id }, i) => [
      [id, 2000, 20],
      [id, 2001, 20 + i],
    ]),
  ),
  "towns.csv": csv(
    "lon,lat,population",
    towns.map((town) => [town.geometry.coordinates, town.properties.population]),
  ),
};
const folder = scratchFolder();
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
mkdirSync(join(folder, "node_modules"));
symlinkSync(resolve("."), join(folder, "node_modules/diffusion-cartogram"));
for (const name of ["d3-geo", "world-atlas", "vega-datasets"])
  symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name));

// The recipes need a browser or a port, and packages that the project does not depend on.
const scripted = DOCS.filter((doc) => blocks(doc, "js").length > 0 && doc !== "docs/recipes.md");

/** Runs a file's snippets as one program, with `ending` after them. Returns all that it prints. */
function runSnippets(doc, ending) {
  const given = `const states = ${FILES["states.geojson"]}, towns = ${JSON.stringify(collection(...towns))};`;
  writeFileSync(join(folder, "snippets.mjs"), [given, ...blocks(doc, "js"), ending].join("\n"));
  return run(process.execPath, ["snippets.mjs"], folder);
}

it.each(scripted)("the snippets of %s run", (doc) => {
  expect(runSnippets(doc, 'console.log("done");')).toMatch(/^((?!undefined|NaN).)*done\n$/s);
});

it("the d3 snippets draw each kind upright, in the viewport and to scale", () => {
  const drawn = JSON.parse(
    runSnippets(
      "docs/d3.md",
      `const tilePath = geoPath(tileProjection);
      const circlePath = geoPath(circleProjection);
      console.log(JSON.stringify({
        outlines,
        hexagons,
        circles,
        tileArea: tilePath.area(tiled),
        circleAreas: packed.features.map((feature) => circlePath.area(feature)),
      }));`,
    ),
  );
  const numbers = (element) => element.match(/-?\d[\d.]*(e-?\d+)?/g).map(Number);
  const points = (element) => numbers(element).flatMap((x, at, all) => (at % 2 ? [] : [[x, all[at + 1]]]));
  const circles = drawn.circles.map(numbers);
  const all = [...drawn.outlines.flatMap(points), ...drawn.hexagons.flatMap(points), ...circles];
  expect(all.filter(([x, y]) => !(x > -1 && x < 961 && y > -1 && y < 601))).toEqual([]);

  const indexOf = (name) => regions.findIndex(({ properties }) => properties.name === name);
  for (const elements of [drawn.outlines, drawn.circles])
    expect(numbers(elements[indexOf("Maine")])[1]).toBeLessThan(numbers(elements[indexOf("Florida")])[1]);

  const hexagon = points(drawn.hexagons[0]);
  const hexagonArea = Math.abs(ringArea([...hexagon, hexagon[0]]));
  expect((hexagonArea * drawn.hexagons.length) / drawn.tileArea).toBeCloseTo(1, 6);
  for (const [index, [, , radius]] of circles.entries())
    expect((Math.PI * radius ** 2) / drawn.circleAreas[index]).toBeCloseTo(1, 6);
});

/** Returns all that a file's commands print. */
function runCommands(doc) {
  const command = `cartogram() { "${process.execPath}" "${resolve("dist/cli.js")}" "$@" 2>&1; }`;
  return run("bash", ["-ec", [command, ...blocks(doc, "sh")].join("\n")], folder);
}

it("the walk-through says what its commands say, and ends in a picture and an HTML document", () => {
  const doc = "docs/walk-through.md";
  expect(runCommands(doc)).toContain(blocks(doc, "text")[0]);
  const read = (name) => readFileSync(join(folder, name), "latin1");
  expect(read("health.csv").replaceAll("\r", "")).toContain(blocks(doc, "csv")[0]);
  expect([read("draft.svg"), read("world.png"), read("world.html")]).toEqual(
    [/^<svg.*No data/s, /^.PNG/, /^<!doctype html>/].map((start) => expect.stringMatching(start)),
  );
});

it("the command line's examples run", () => {
  runCommands("docs/command-line.md");
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(["votes.svg", "warped-roads.geojson", "cases-2001.svg"]));
});

it("the command line's tables have every flag once, and mark those that can be repeated", () => {
  const firstCells = readFileSync("docs/command-line.md", "utf8").match(/^\|[^|]*/gm);
  const listed = [...firstCells.join("").matchAll(/`--([a-z-]+)[^`]*`( \+)?/g)];
  expect(listed.map(([, name, mark = ""]) => name + mark).sort()).toEqual(
    Object.entries(FLAGS)
      .map(([name, { multiple }]) => (multiple ? `${name} +` : name))
      .sort(),
  );
});

/** A file's links and images, each as a path and perhaps a heading. */
const linksOf = (doc) =>
  [...readFileSync(doc, "utf8").matchAll(/(?:\]\(|<img src=")([^#)"]*)#?([^)"]*)/g)].map(([, target, heading]) => ({
    path: target ? join(dirname(doc), target) : doc,
    heading,
  }));

/** A file's headings, as GitHub spells them in links. */
const headingsOf = (doc) =>
  [...readFileSync(doc, "utf8").matchAll(/^#+ (.*)/gm)].map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

it("links lead to files and headings", () => {
  const isSound = ({ path, heading }) => existsSync(path) && (!heading || headingsOf(path).includes(heading));
  expect(DOCS.flatMap(linksOf).filter((link) => !isSound(link))).toEqual([]);
});

it("the README's table lists the whole manual", () => {
  const listed = [...readFileSync("README.md", "utf8").matchAll(/^\| \[.*?\]\((.*?)\)/gm)].map(([, path]) => path);
  expect(["README.md", ...listed].sort()).toEqual([...DOCS].sort());
});
