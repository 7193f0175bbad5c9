import { geoMercator } from "d3-geo";
import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { inPlane, total } from "../../bench/measures.ts";
import { allStates, contiguousStates, countries } from "../../examples/data.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, mapOf, point, polygon, row, states } from "../support/maps.js";

const fillsOf = (svg) => [...svg.matchAll(/data-feature="\d+" fill="([^"]*)"/g)].map((match) => match[1]);

function ringsIn(svg, index) {
  const data = new RegExp(`data-feature="${index}"[^>]* d="([^"]*)"`).exec(svg)[1];
  return data
    .split("Z")
    .filter(Boolean)
    .map((path) => [...path.matchAll(/([-\d.]+) ([-\d.]+)/g)].map((match) => [Number(match[1]), Number(match[2])]));
}

it.each([
  ["planar", states, {}],
  ["regional", allStates, {}],
  ["world", () => countries("110m"), {}],
  ["Mercator", contiguousStates, { projection: "mercator" }],
])("the legend's square is true to the %s map as drawn", async (_, load, options) => {
  const result = await cartogram(load(), "value", options);
  const svg = renderSvg(result, { unit: "people" });
  const [, side, worth] = /width="([\d.]+)"[^>]*class="scale"[^>]*><text[^>]*>= ([\d,]+) people/.exec(svg);
  for (const [index, { value }] of [...result.report.regions.entries()]
    .sort((a, b) => b[1].value - a[1].value)
    .slice(0, 8)) {
    const drawn = Math.abs(total(ringsIn(svg, index).map(inPlane)));
    expect(((drawn / side ** 2) * Number(worth.replaceAll(",", ""))) / value).toBeCloseTo(1, 1.7);
  }
});

it("has tooltips, labels only where they fit, and neighbours in different colours", async () => {
  const map = row("a", "b");
  map.features[0].properties.name = "Broadland";
  map.features[1].properties.name = "The Very Narrow Republic";
  const svg = renderSvg(await cartogram(map, [1234, 1]), { unit: "cows" });
  expect(svg).toContain("<title>Broadland\n1,234 cows</title>");
  expect([...svg.matchAll(/font-size="\d+">([A-Z][^<]*)</g)].map((match) => match[1])).toEqual(["Broadland"]);
  expect(new Set(fillsOf(svg)).size).toBe(2);
});

it("colours by numbers, categories or given colours", () => {
  const paint = (...data) => renderSvg(row("a", "b", "c"), { color: (_, index) => data[index] });
  expect(fillsOf(paint(1, 9, null))).toEqual(["#eef5d2", "#33448c", "#dddddd"]);
  expect(fillsOf(paint("R", "D", "R"))).toEqual(["#d9605a", "#4f86c0", "#d9605a"]);
  expect(fillsOf(paint("#123", "#abcdef", "#123"))).toEqual(["#123", "#abcdef", "#123"]);
  expect(paint("R", "D", "")).toMatch(/>D<.*>R<.*>no data</);
});

it("keeps users' text as text", async () => {
  const attack = '"/><script>alert(1)</script>\u0000&';
  const map = row(attack, "b");
  map.features[0].properties = { name: attack, [attack]: attack };
  const svg = renderSvg(await cartogram(map, [9, 1]), { title: attack, caption: attack, unit: attack, color: attack });
  expect(svg).not.toMatch(/<script|&(?!#\d+;)/);
  expect(svg).not.toContain("\u0000");
  expect(svg).toContain("&#60;script&#62;");
});

it("draws y up, but pixels as they are, and layers on top", () => {
  const isFirstAbove = (x, y, options) => {
    const svg = renderSvg(
      mapOf(polygon(box(x, y, x + 900, y + 300)), polygon(box(x, y + 300, x + 900, y + 600))),
      options,
    );
    return ringsIn(svg, 0)[0][0][1] < ringsIn(svg, 1)[0][0][1];
  };
  expect([isFirstAbove(0, 0), isFirstAbove(5e5, 4e6), isFirstAbove(0, 0, { yAxis: "up" })]).toEqual([
    true,
    false,
    false,
  ]);
  expect(renderSvg(row("a"), { width: 132, layers: [mapOf(point(50, 50))] })).toContain('d="M66 66h0"');
});

it("refuses options by name", async () => {
  await expectRefusal(() => renderSvg(row("a"), { colour: "x" }), "invalid-option", /"colour"/);
  await expectRefusal(() => renderSvg(row("a"), { color: "party" }), "invalid-option", /color is "party"/);
  const custom = await cartogram(contiguousStates(), "value", { projection: geoMercator() });
  await expectRefusal(() => renderSvg(custom), "invalid-option", /projection of your own/);
  expect(renderSvg(custom, { projection: geoMercator() })).toContain(">Texas<");
});
