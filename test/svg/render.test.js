import { geoMercator } from "d3-geo";
import { cartogram, cartogramSeries, renderSvg, renderSvgFrames } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { inPlane, total } from "../../bench/measures.ts";
import { allStates, contiguousStates, countries } from "../../examples/data.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, mapOf, point, polygon, row, states } from "../support/maps.js";
import { rasterOf } from "../support/raster.js";
import { fillsIn, regionsIn, textsIn } from "../support/svg.js";

const areaOf = ({ rings }) => Math.abs(total(rings.map(inPlane)));

it.each([
  ["planar", states, {}],
  ["regional", allStates, {}],
  ["world", () => countries("110m"), {}],
  ["Mercator", contiguousStates, { projection: "mercator" }],
])("the legend's square is true to the %s map as drawn", async (_, load, options) => {
  const result = await cartogram(load(), "value", options);
  const svg = renderSvg(result, { unit: "people" });
  const [, side, digits, millions] =
    /width="([\d.]+)"[^>]*class="scale"[^>]*><text[^>]*>= ([\d,]+)( million)? people/.exec(svg);
  const worth = Number(digits.replaceAll(",", "")) * (millions ? 1e6 : 1);
  const drawn = regionsIn(svg);
  const largest = [...result.report.regions.entries()].sort((a, b) => b[1].value - a[1].value).slice(0, 8);
  for (const [index, { value }] of largest)
    expect(((areaOf(drawn[index]) / side ** 2) * worth) / value).toBeCloseTo(1, 1.7);
});

it.each(["keep", "zero"])("tells regions with no value from zeros and from data, with missing: %s", async (missing) => {
  const result = await cartogram(row("a", "b", "c", "d"), { a: 1234, b: 0, d: 99 }, { missing });
  for (const color of [undefined, () => "#ff0000", (_, i) => i]) {
    const svg = renderSvg(result, { unit: "cows", color });
    const [a, b, c] = regionsIn(svg);
    expect([a.tooltip.split("\n")[1], b.tooltip, c.tooltip]).toEqual(["1,234 cows", "b\n0 cows", "c\nNo data"]);
    expect([a.fill === b.fill, b.fill, c.fill]).toEqual([false, "#dcdcdc", "url(#cartogram-no-value)"]);
    expect(svg).toContain(`<pattern id="${/url\(#(.*?)\)/.exec(svg)[1]}"`);
    expect(textsIn(svg, "legend").slice(-2)).toEqual(["0 cows", "No data"]);
  }
  expect(textsIn(renderSvg(await cartogram(row("a", "b"), [1, 2])), "legend")).toHaveLength(1);
});

it("has a name and a description for screen readers", async () => {
  const result = await cartogram(states(), "value");
  const svg = renderSvg(result, { title: "People", unit: "people" });
  expect(svg).toMatch(/^<svg[^>]* role="img" aria-label="People" lang="en".*\n<title>People<\/title>/);
  expect(svg).toMatch(/<desc>Cartogram\. .* Largest: California, 39,250,017 people; Texas/);
  expect(renderSvg(result, { description: "Mine", locale: "de" })).toContain("<title>Kartogramm</title>\n<desc>Mine<");
});

it("wraps a long title and caption to a phone's width", () => {
  const words = "Each of these words stays in the picture, however narrow the screen that shows it may be";
  const svg = renderSvg(row("a"), { width: 320, title: words, caption: words, label: false });
  const lines = [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, line]) => line);
  expect(lines.join(" ")).toBe(`${words} ${words}`);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(55);
});

it("keeps users' text as text", async () => {
  const attack = '"/><script>alert(1)</script>\u0000&';
  const map = row(attack, "b");
  map.features[0].properties = { name: attack, [attack]: attack };
  const names = ["title", "subtitle", "caption", "description", "unit", "color", "colorTitle", "colorUnit"];
  const svg = renderSvg(await cartogram(map, [9, 1]), Object.fromEntries(names.map((name) => [name, attack])));
  expect(svg).not.toMatch(/<script|&(?!#\d+;)/);
  expect(svg).not.toContain("\u0000");
  expect(svg).toContain("&#60;script&#62;");
});

it("draws y up, but pixels as they are, and layers on top", () => {
  const isFirstAbove = (x, y, options) => {
    const map = mapOf(polygon(box(x, y, x + 900, y + 300)), polygon(box(x, y + 300, x + 900, y + 600)));
    const [first, second] = regionsIn(renderSvg(map, options));
    return first.rings[0][0][1] < second.rings[0][0][1];
  };
  expect([isFirstAbove(0, 0), isFirstAbove(5e5, 4e6), isFirstAbove(0, 0, { yAxis: "up" })]).toEqual([
    true,
    false,
    false,
  ]);
  expect(renderSvg(row("a"), { width: 132, layers: [mapOf(point(50, 50))] })).toContain('d="M66 66h0"');
});

it("draws a planar page the way up that its report says", async () => {
  const result = await cartogram(mapOf(polygon(box(0, 0, 900, 300)), polygon(box(0, 300, 900, 600))), [1, 2]);
  const isFirstAbove = (yAxis) => {
    const [first, second] = regionsIn(renderSvg(result, { report: { ...result.report, layout: "page", yAxis } }));
    return Math.min(...first.rings[0].map(([, y]) => y)) < Math.min(...second.rings[0].map(([, y]) => y));
  };
  expect(["down", "up"].map(isFirstAbove)).toEqual([true, false]);
});

it("keeps what lies outside a bbox from under the title and the legend", () => {
  const map = mapOf(polygon(box(1000, 1000, 2000, 3000)));
  const image = rasterOf(renderSvg(map, { bbox: [1000, 1500, 1050, 1525], title: "t", color: () => "#ff0000" }));
  expect([20, 200, image.height - 3].map((y) => image.at(480, y))).toEqual(["#ffffff", "#ff0000", "#ffffff"]);
});

it("draws the frames of a series on one scale of area and of colour", async () => {
  const values = [
    [1, 2, 3, 4],
    [4, 50, 600, 700],
  ];
  const { frames } = await cartogramSeries(row("a", "b", "c", "d"), values);
  const [early, late] = renderSvgFrames(frames, { palette: "Blues", frameNames: [1900, 2000] });
  expect(areaOf(regionsIn(early)[3]) / areaOf(regionsIn(late)[0])).toBeCloseTo(1, 1);
  expect(fillsIn(early)[3]).toBe(fillsIn(late)[0]);
  expect(fillsIn(late)[3]).not.toBe(fillsIn(late)[0]);
  expect(textsIn(early, "legend")).toEqual(textsIn(late, "legend"));
  expect([early.includes(">1900<"), late.includes(">2000<")]).toEqual([true, true]);
  await expectRefusal(() => renderSvgFrames(frames, { frameNames: [1] }), "invalid-option", /array of 2/);
  await expectRefusal(() => renderSvgFrames([row("a")]), "invalid-map", /Pass cartograms/);
});

it.each([
  ["color", { color: "party" }],
  ["palette", { palette: "Bluez" }],
  ["palette", { palette: ["bleu"] }],
  ["palette", { color: () => "cows", palette: { y: "red" } }],
  ["midpoint", { color: () => "cows", midpoint: 1 }],
  ["breaks", { color: () => -1, breaks: "log" }],
])("names the option %s as data in an error", (option, options) => {
  const error = expect.objectContaining({ option, parts: expect.arrayContaining([{ option }]) });
  expect(() => renderSvg(row("a"), options)).toThrow(error);
});

it("refuses options by name", async () => {
  const refuses = (options, message) => expectRefusal(() => renderSvg(row("a"), options), "invalid-option", message);
  await refuses({ colour: "x" }, /"colour"/);
  await refuses({ color: "party" }, /color is "party"/);
  await refuses({ report: { regions: [] } }, /a cartogram's report/);
  await refuses({ locale: "en_US" }, /locale is "en_US"/);
  const custom = await cartogram(contiguousStates(), "value", { projection: geoMercator() });
  await expectRefusal(() => renderSvg(custom), "invalid-option", /projection of your own/);
  expect(renderSvg(custom, { projection: geoMercator() })).toContain(">Texas<");
});

it("paints a region with no value under those with one", async () => {
  const map = mapOf(polygon(box(0, 0, 100, 100)), polygon(box(100, 0, 200, 100)), polygon(box(200, 0, 300, 100)));
  const result = await cartogram(map, [1, 1, null], { missing: "keep" });
  const order = [...renderSvg(result).matchAll(/data-feature="(\d)"/g)].map(([, feature]) => Number(feature));
  expect(order).toEqual([2, 0, 1]);
});

it("shares no id with another picture, and sets its own direction of text", async () => {
  const result = await cartogram(row("a", "b"), [1, null], { missing: "keep" });
  const pictures = [{}, { width: 400 }, { title: "t" }].map((options) => renderSvg(result, options));
  const ids = pictures.flatMap((svg) => svg.match(/ id="[^"]*"/g));
  expect([ids.length, new Set(ids).size]).toEqual([3, 3]);
  expect(pictures[0]).toMatch(/^<svg[^>]* direction="ltr"/);
});

it("sets a right-to-left title from the right, and Japanese in a sans-serif for that language", () => {
  expect(renderSvg(row("a"), { title: "שלום (2020)" })).toMatch(
    /<text x="944"[^>]*text-anchor="end">\u202bשלום \(2020\)\u202c/,
  );
  const fontsOf = (options) => /font-family="(.*?)"/.exec(renderSvg(row("a"), options))[1];
  expect(fontsOf({ title: "人口", locale: "ja" })).toMatch(/^Hiragino Sans,.*Noto Sans CJK JP/);
  expect(fontsOf({ title: "People", locale: "ja" })).toMatch(/^Helvetica/);
});
