import { cartogram, cartogramSeries, pointDensity } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { areaOf, crossingCount, total } from "../../bench/measures.ts";
import { allStates } from "../../examples/data.ts";
import { expectRefusal, warningOf } from "../support/invariants.js";
import { collection, feature, point } from "../support/maps.js";
import { checkedPage, expectPage, islands, PAGE } from "../support/page.js";

const middles = ({ report }) =>
  report.insets.map(({ bbox }) => [0, 1].map((k) => Math.round((bbox[k] + bbox[k + 2]) / 2)));

it("a series has one frame and one scale, and its insets stay put", async () => {
  const map = allStates();
  const alaskaTimes =
    (all, alaska) =>
    ({ id, properties }) =>
      properties.value * (id === "02" ? alaska : all);
  const valueSets = [alaskaTimes(0.05, 0.01), alaskaTimes(0.5, 30), alaskaTimes(1, 1)];
  const series = await cartogramSeries(map, valueSets, PAGE);
  for (const [index, frame] of series.frames.entries()) {
    await expectPage(map, valueSets[index], frame);
    expect([middles(frame), frame.report.frame]).toEqual([middles(series.frames[0]), series.frames[0].report.frame]);
  }
  for (const t of [0.3, 1.5]) expect(crossingCount(series.at(t))).toBe(0);
  expect(areaOf(series.at(0.5).features[0])).toBeGreaterThan(areaOf(series.frames[0].features[0]));
});

it("zeros shrink in the main body and in insets", async () => {
  const { report } = await checkedPage(islands(), [1, 0, 0]);
  expect(report.zeroShare).toBeLessThan(0.01);
  expect((await checkedPage(islands(), [1, 0, 0], { zeroScale: 0.5 })).report.zeroShare).toBeGreaterThan(0.2);
});

it("a blurred page has its insets on the same scale", async () => {
  const { report } = await cartogram(allStates(), "value", { ...PAGE, blur: 60 });
  expect(report.blur).toBe(60);
  for (const key of ["02", "15", "48"])
    expect(report.regions.find((region) => region.key === key).error).toBeLessThan(0.1);
});

it("a density sizes each panel by the mass in it, and one with none as a zero", async () => {
  const towns = (...rows) =>
    pointDensity(collection(...rows.map(([x, y, n]) => feature(point(x, y), undefined, { n }))), "n");
  const { report, features } = await cartogram(islands(), towns([5, 45, 3], [15, 45, 3], [-38, 1, 2], [100, 0, 5]), {
    ...PAGE,
    blur: 500,
  });
  expect(report.regions.map(({ value }) => value)).toEqual([3, 3, 2]);
  expect(areaOf(features[2]) / total(features.map((own) => areaOf(own)))).toBeCloseTo(0.25, 2);
  expect(warningOf({ report }, "mass-left-out").message).toMatch(/^5 of/);
  const [left, , right] = report.insets.find(({ keys }) => keys[0] === "b").bbox;
  expect(right - left).toBeLessThan(20);
  await expectRefusal(cartogram(islands(), towns([100, 0, 5]), PAGE), "invalid-density", /None of the density/);
});

it("a worker gives the same page, with progress that rises", async () => {
  const fractions = [];
  const result = await cartogram(islands(), [1, 2, 3], {
    layout: "page",
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(result.features).toEqual((await cartogram(islands(), [1, 2, 3], PAGE)).features);
  expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
});
