import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { patchwork } from "../bench/synthetic.ts";
import { scratchFolder } from "./support/scratch.js";
import { textsIn } from "./support/svg.js";

const folder = scratchFolder();
const run = (name, ...args) =>
  execFileSync(process.execPath, ["--import", "tsx", `examples/${name}.ts`, "--out", folder, ...args], {
    encoding: "utf8",
  });
const figures = (text, pattern) => [...text.matchAll(pattern)].map((match) => Number(match[1]));
const read = (name) => readFileSync(join(folder, name), "utf8");

it("start writes the states with their error, and the electoral college in hexagons", () => {
  const printed = run("start");
  expect(figures(printed, /(\d+) hexagons/g)).toEqual([538]);
  expect(read("electoral-college.svg")).toContain("California\n54 electors\nGore");
  expect(figures(printed, /error ([\d.e-]+)%/g)[0]).toBeLessThanOrEqual(0.01);
  expect(JSON.parse(read("us-states.geojson")).features).toHaveLength(52);
  expect(read("us-states.svg")).toMatch(/class="insets".*>Hawaii<.*>California</s);
  expect(read("us-states.html")).toContain('role="switch"');
});

it("the election looks lopsided on the map, and close on the cartograms", () => {
  const [plain, ...cartograms] = figures(run("election"), /Bush has ([\d.]+)%/g);
  expect(plain).toBeGreaterThan(65);
  expect(cartograms.map((share) => Math.abs(share - 50) < 5)).toEqual([true, true, true]);
  // He won 271 of the 538 electors.
  expect(cartograms[2]).toBe(50.4);
  expect(read("election-electors.svg")).toContain("California\n54 electors");
});

it("cases become even only on the fine cartogram, and are labelled as simulated", () => {
  const [plain, coarse, fine] = figures(run("cases"), /dispersion ([\d.]+);/g);
  expect(plain).toBeGreaterThan(coarse);
  expect(coarse).toBeGreaterThan(10);
  expect(fine).toBeLessThan(2);
  expect(read("cases-fine.svg")).toContain("simulated cases");
});

it("cases can come from the user's own map", () => {
  const map = patchwork({ columns: 5, rows: 5, orders: 2 });
  for (const { properties } of map.features)
    Object.assign(properties, { population: properties.value, ill: 5 * properties.value });
  writeFileSync(join(folder, "own.geojson"), JSON.stringify(map));
  const [plain, , fine] = figures(
    run("cases", "--map", join(folder, "own.geojson"), "--cases", "ill", "--coarse", "1", "--fine", "0"),
    /dispersion ([\d.]+);/g,
  );
  expect(plain).toBeGreaterThan(5);
  expect(fine).toBeLessThan(2);
});

it("the skewed count gives the city its share", () => {
  expect(figures(run("skewed"), /city has ([\d.]+)%/g)).toEqual([3.5]);
  expect(textsIn(read("skewed.svg"), "labels")).toContain("New York City");
});
