import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { areaOf, crossingCount, largest } from "../../bench/measures.ts";
import { contiguousStates } from "../../examples/data.ts";
import { randomMap, seeded, shareOfNeighbours } from "../support/kinds.js";
import { box, mapOf, polygon, row, valuesOf } from "../support/maps.js";

const CIRCLES = { kind: "circles", worker: false };
const circlesOf = ({ report }) => report.regions.map(({ circle }) => circle);
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function expectCircles(values, result) {
  const circles = circlesOf(result);
  values.forEach((value, i) => {
    const area = value * result.report.areaPerValue;
    expect(Math.abs(Math.PI * circles[i].r ** 2 - area)).toBeLessThanOrEqual(1e-12 * area);
    expect(Math.abs(areaOf(result.features[i]) - area)).toBeLessThanOrEqual(1e-7 * area);
  });
  const shown = circles.filter(({ r }) => r > 0);
  expect(shown.filter((a, i) => shown.slice(0, i).some((b) => distance(a, b) < a.r + b.r))).toEqual([]);
  expect(crossingCount(result)).toBe(0);
}

it.each([1, 2, 3, 4, 5, 6, 7, 8])("have exact areas and never overlap, on a random map (seed %i)", async (seed) => {
  const random = seeded(seed);
  const map = randomMap(random, 2 * seed);
  const values = map.features.map((_, i) => (i > 0 && random() < 0.1 ? 0 : 10 ** ((seed % 5) * random())));
  const group = seed % 2 ? ({ properties }) => properties.column >> 2 : undefined;
  expectCircles(values, await cartogram(map, values, { ...CIRCLES, group }));
});

it("let most neighbours touch, with the same bits in a worker", async () => {
  const result = await cartogram(contiguousStates(), "value", CIRCLES);
  expectCircles(valuesOf(contiguousStates()), result);
  const circles = circlesOf(result);
  expect(
    shareOfNeighbours(result, (a, b) => distance(circles[a], circles[b]) < 1.1 * (circles[a].r + circles[b].r)),
  ).toBeGreaterThan(0.65);
  expect(circlesOf(await cartogram(contiguousStates(), "value", { kind: "circles" }))).toEqual(circles);
});

it("keep a scale that is given", async () => {
  const { report } = await cartogram(row("a", "b"), [1, 4], { ...CIRCLES, areaPerValue: 100 * Math.PI });
  expect(report.regions.map(({ circle }) => circle.r)).toEqual([expect.closeTo(10, 9), expect.closeTo(20, 9)]);
  expect(report.maxError).toBeLessThan(1e-12);
});

it("leave a gap between groups", async () => {
  const [a, b, c] = circlesOf(await cartogram(row("a", "b", "c"), [1, 1, 1], { ...CIRCLES, group: (_, i) => i >> 1 }));
  expect(distance(a, b) / a.r).toBeLessThan(2.1);
  expect(distance(b, c) / a.r).toBeGreaterThan(2.4);
});

it("keep an island off the mainland", async () => {
  const map = mapOf(polygon(box(0, 0, 100, 1000)), polygon(box(101, 0, 200, 1000)));
  const [a, b] = circlesOf(await cartogram(map, [1, 1], CIRCLES));
  expect(distance(a, b) / a.r).toBeGreaterThan(2.4);
});

it("stay put in a series, and move and grow between its frames", async () => {
  const values = valuesOf(contiguousStates());
  const changed = values.map((value, i) => value * (1 + 0.05 * Math.sin(i)));
  const series = await cartogramSeries(contiguousStates(), [values, values, changed], CIRCLES);
  const [first, same, next] = series.frames.map(circlesOf);
  expect(same).toEqual(first);
  expectCircles(changed, series.frames[2]);
  const moves = first.map((circle, i) => distance(circle, next[i]));
  expect(largest(moves) / largest(first.map(({ r }) => r))).toBeLessThan(0.15);
  const halfway = areaOf(series.at(1.5).features[1]) / series.frames[0].report.areaPerValue;
  expect(halfway / ((values[1] + changed[1]) / 2)).toBeCloseTo(1, 9);
});
