import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { largest, onSphere, ringsOf } from "../bench/measures.ts";
import { patchwork } from "../bench/synthetic.ts";
import { contiguousStates, countries } from "../examples/data.ts";
import { expectNoFold } from "./support/folds.js";
import { expectInvariants, expectNoNewCrossing, expectRefusal, totalArea, warningOf } from "./support/invariants.js";
import { distance, row, states, valuesOf } from "./support/maps.js";
import { meanOutlineChange } from "./support/shapes.js";

const ringLengths = (map) => ringsOf(map).map((ring) => ring.length);
const grown = (map, rate) => valuesOf(map).map((value, i) => value * (1 + rate * (i % 5)));

it.each([
  ["planar", states],
  ["lon/lat", contiguousStates],
  ["whole-world", () => countries("110m")],
])("gives %s frames the same vertices and one scale", async (_, load) => {
  const map = load();
  const { frames } = await cartogramSeries(map, ["value", grown(map, 0.02), grown(map, 0.5)]);
  for (const frame of frames) {
    await expectInvariants(map, frame);
    expect(ringLengths(frame)).toEqual(ringLengths(frames[0]));
    expect(frame.report.areaPerValue).toBe(frames[0].report.areaPerValue);
  }
});

it("lets the largest frame keep the map's area, or every frame", async () => {
  const areas = async (scale) =>
    (
      await cartogramSeries(
        row("a", "b"),
        [
          [1, 1],
          [2, 6],
        ],
        { scale },
      )
    ).frames.map((frame) => Math.round(totalArea(frame) / 10));
  expect(await areas("common")).toEqual([500, 2000]);
  expect(await areas("each")).toEqual([2000, 2000]);
});

it("does not jitter: even steps of the values give even steps of the map, with a single call's look", async () => {
  const valueSets = Array.from({ length: 12 }, (_, step) => grown(states(), 0.008 * step));
  const { frames } = await cartogramSeries(states(), valueSets, { scale: "each" });
  const points = frames.map((frame) => ringsOf(frame).flat());
  const steps = points
    .slice(1)
    .map((frame, k) => largest(frame.map((position, i) => distance(position, points[k][i]))));
  expect(largest(steps)).toBeLessThan(3 * Math.min(...steps));
  const drift = meanOutlineChange(frames[11], await cartogram(states(), valueSets[11]));
  expect(drift).toBeLessThan(meanOutlineChange(frames[0], frames[11]) / 3);
});

it.each([
  ["planar", states, undefined],
  ["whole-world", () => countries("110m"), onSphere],
])("draws an all-zero %s frame tiny, with a warning", async (_, load, ringArea) => {
  const { frames } = await cartogramSeries(load(), [() => 0, "value"]);
  expect(totalArea(frames[0], ringArea) / totalArea(frames[1], ringArea)).toBeLessThan(0.01);
  expect(frames.map((frame) => Boolean(warningOf(frame, "all-zero-frame")))).toEqual([true, false]);
  expect(frames[0].report).toMatchObject({ converged: true, maxError: 0 });
});

it("scales a world that shrinks a thousandfold, and keeps its look", async () => {
  const map = countries("110m");
  const { frames } = await cartogramSeries(map, [valuesOf(map).map((value) => value / 1000), "value"]);
  for (const frame of frames) await expectInvariants(map, frame);
  expect(frames[0].report.meanAngularDistortion).toBeLessThan(frames[1].report.meanAngularDistortion + 3);
});

it("morphs between very different frames without a fold", async () => {
  const [map, other] = [1, 2].map((seed) => patchwork({ columns: 6, rows: 6, orders: 4, detail: 8, seed }));
  const series = await cartogramSeries(map, ["value", valuesOf(other)], { scale: "each" });
  expect([series.at(0), series.at(1)].map(({ features }) => features)).toEqual(
    series.frames.map(({ features }) => features),
  );
  const [start, end] = series.frames.map((frame) => ringsOf(frame)[14][0]);
  for (const t of [0.1, 0.3, 0.5, 0.7, 0.9]) {
    expect(ringLengths(series.at(t))).toEqual(ringLengths(series.frames[0]));
    expect(distance(ringsOf(series.at(t))[14][0], start) / distance(end, start)).toBeCloseTo(t, 1);
    expectNoNewCrossing(map, series.at(t));
    expectNoNewCrossing(map, series.frames[0].warp.apply(map, t));
    expectNoFold(map, series.frames[0].warp, t);
  }
});

it("refuses what is no series, and names the frame at fault", async () => {
  await expectRefusal(cartogramSeries(row("a"), []), "invalid-values", /array of sets/);
  await expectRefusal(cartogramSeries(row("a"), [[0], [0]]), "all-zero", /zero/);
  await expectRefusal(
    cartogramSeries(row("a", "b"), [
      [1, 1],
      [1, null],
    ]),
    "missing-value",
    /^In frame 1, .*"b"/,
  );
  await expectRefusal(
    async () => (await cartogramSeries(row("a"), [[1], [2]])).at(1.5),
    "invalid-option",
    /1\.5.*0 to 1/,
  );
});
