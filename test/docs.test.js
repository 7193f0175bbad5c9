import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { topology } from "topojson-server";
import { expect, it } from "vitest";
import { contiguousStates, usTowns } from "../examples/data.ts";
import { run } from "./support/install.js";
import { collection, feature, line } from "./support/maps.js";
import { scratchFolder } from "./support/scratch.js";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const blocks = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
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

// The recipes need a page or a port, and packages that the project does not depend on.
const scripted = PAGES.filter((page) => blocks(page, "js").length > 0 && page !== "docs/recipes.md");

it.each(scripted)("the snippets of %s run", (page) => {
  const given = `const states = ${FILES["states.geojson"]}, towns = ${JSON.stringify(collection(...towns))};`;
  writeFileSync(join(folder, "page.mjs"), [given, ...blocks(page, "js"), 'console.log("done");'].join("\n"));
  expect(run(process.execPath, ["page.mjs"], folder)).toMatch(/^((?!undefined|NaN).)*done\n$/s);
});

/** Returns all that the page's commands print. */
function runCommands(page) {
  const command = `cartogram() { "${process.execPath}" "${resolve("dist/cli.js")}" "$@" 2>&1; }`;
  return run("bash", ["-ec", [command, ...blocks(page, "sh")].join("\n")], folder);
}

it("the walk-through says what its commands say, and ends in a picture and a page", () => {
  const page = "docs/walk-through.md";
  expect(runCommands(page)).toContain(blocks(page, "text")[0]);
  const read = (name) => readFileSync(join(folder, name), "latin1");
  expect(read("health.csv").replaceAll("\r", "")).toContain(blocks(page, "csv")[0]);
  expect([read("draft.svg"), read("world.png"), read("world.html")]).toEqual(
    [/^<svg.*No data/s, /^.PNG/, /^<!doctype html>/].map((start) => expect.stringMatching(start)),
  );
});

it("the command line's examples run", () => {
  runCommands("docs/command-line.md");
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(["votes.svg", "warped-roads.geojson", "cases-2001.svg"]));
});

it("links lead to files", () => {
  const links = PAGES.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\(([^#)]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
