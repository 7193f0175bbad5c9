import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { areaOf, inPlane, onSphere, total } from "../../bench/measures.ts";
import { patchwork } from "../../bench/synthetic.ts";
import { contiguousStates, objectOf, readTopology } from "../../examples/data.ts";
import { checked, expectRefusal, totalArea, warningOf } from "../support/invariants.js";
import { box, mapOf, polygon, row, states, valuesOf } from "../support/maps.js";

const everyThird = (map) => valuesOf(map).map((value, i) => (i % 3 === 0 ? value : 0));
const zeroLand = (map, values, ringArea) =>
  total(map.features.map((feature, i) => (values[i] === 0 ? areaOf(feature, ringArea) : 0)));

it.each([
  [
    "a far island",
    () => mapOf(...[box(0, 0, 4, 4), box(4, 0, 6, 4), box(200, 90, 203, 93)].map((ring) => polygon(ring))),
    [3, 1, 0],
  ],
  [
    "most of a small map",
    () => patchwork({ columns: 4, rows: 4, detail: 20 }),
    Array.from({ length: 16 }, (_, i) => [0, 0, 0, 0, 0, 500, 0, 0, 0, 0, 20][i] ?? 0),
  ],
])("brings zeros that are %s to their zeroScale", async (_, load, values) => {
  const { report } = await cartogram(load(), values, { zeroScale: 0.05 });
  expect(report.converged).toBe(true);
});

it("shrinks a zero that is stretched between several regions that swell", async () => {
  const world = objectOf(readTopology("world-atlas/countries-50m.json"), "countries");
  const map = {
    ...world,
    features: world.features.filter(({ properties }) => !/^(Ashmore|Antarctica)/.test(properties.name)),
  };
  // Tanzania borders the first three.
  const counts = { Uganda: 136, Kenya: 54, Burundi: 9, Pakistan: 185, Paraguay: 12 };
  const values = map.features.map(({ properties }) => counts[properties.name] ?? 0);
  const result = await cartogram(map, values);
  const kept = map.features.map((feature, i) => areaOf(result.features[i], onSphere) / areaOf(feature, onSphere));
  expect(Math.max(...kept.filter((_, i) => values[i] === 0))).toBeLessThan(0.01);
  expect(result.report.converged).toBe(true);
});

it("shrinks many zeros together, and says how far", async () => {
  const map = patchwork({ columns: 24, rows: 24, orders: 2, detail: 1, seed: 3 });
  const values = everyThird(map);
  const result = await checked(map, values);
  expect(result.report.zeroShare).toBeCloseTo(zeroLand(result, values) / totalArea(result), 9);
  expect(result.report.zeroShare).toBeLessThan(0.03);
  expect(warningOf(result, "zero-values").message).toMatch(/together to [\d.]+% of the land.*zeroScale/);
});

it.each([
  ["planar", states, inPlane, 0.25],
  ["planar", states, inPlane, 1],
  ["lon/lat", contiguousStates, onSphere, 0.25],
])("leaves the zeros of a %s map the share that zeroScale gives", async (_, load, ringArea, zeroScale) => {
  const map = load();
  const values = everyThird(load());
  const result = await checked(map, values, { zeroScale });
  const kept = zeroLand(result, values, ringArea) / zeroLand(map, values, ringArea);
  expect(Math.abs(kept / zeroScale - 1)).toBeLessThan(0.01);
  expect(totalArea(result, ringArea) / totalArea(map, ringArea)).toBeCloseTo(1, 1);
});

it("pools each frame's own zeros, and names the frame in its warning", async () => {
  const sets = [everyThird(states()), valuesOf(states()), valuesOf(states()).map((value, i) => value * (i % 2))];
  const { frames } = await cartogramSeries(states(), sets, { zeroScale: 0.5 });
  expect(frames.map(({ report }) => report.converged)).toEqual([true, true, true]);
  expect(frames[1].report.zeroShare).toBe(0);
  for (const frame of [0, 2]) {
    expect(zeroLand(frames[frame], sets[frame]) / zeroLand(states(), sets[frame])).toBeCloseTo(0.5, 2);
    expect(warningOf(frames[frame], "zero-values").message).toMatch(`In frame ${frame}, these regions are zero`);
  }
});

it.each([0, 1.5, "0.5"])("refuses a zeroScale of %j", (zeroScale) =>
  expectRefusal(cartogram(row("a", "b"), [0, 1], { zeroScale }), "invalid-option", /zeroScale/),
);
