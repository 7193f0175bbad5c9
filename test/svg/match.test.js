import { cartogram, cartogramSeries, renderSvg, renderSvgFrames } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { inPlane, total } from "../../bench/measures.ts";
import { patchwork } from "../../bench/synthetic.ts";
import { allStates } from "../../examples/data.ts";
import { matchFeatures } from "../../ts/svg/match.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, collection, feature, point, polygon, row, states } from "../support/maps.js";
import { regionsIn, textsIn } from "../support/svg.js";

const tooltipsOf = (map, options) => regionsIn(renderSvg(map, options)).map(({ tooltip }) => tooltip);
const saved = (result) => JSON.parse(JSON.stringify({ ...result, report: result.report }));
const withFeatures = (map, change) => ({ ...map, report: map.report, features: change(map.features) });
const reversed = (map) => withFeatures(map, (features) => features.toReversed());
const filtered = (map) => withFeatures(map, (features) => features.slice(1));
const eachRing = (coordinates, change) =>
  typeof coordinates[0][0] === "number" ? change(coordinates) : coordinates.map((part) => eachRing(part, change));
const withRings = (map, change) =>
  withFeatures(map, (features) =>
    features.map(({ geometry, ...rest }) => ({
      ...rest,
      geometry: { ...geometry, coordinates: eachRing(geometry.coordinates, change) },
    })),
  );
const rounded = (map) => withRings(map, (ring) => ring.map((xy) => xy.map((value) => Number(value.toFixed(1)))));
const moved = (map) => withRings(map, (ring) => ring.map(([x, y]) => [3 * x + 7, 3 * y]));
const simplified = (map) =>
  withRings(map, (ring) => [...ring.filter((_, i) => ring.length < 40 || i % 8 === 0), ring[0]]);

function storedEarlier({ report: { fingerprints: _, regions, ...report }, ...map }) {
  return { ...map, report: { ...report, regions: regions.map(({ status: _, neighbours: __, ...region }) => region) } };
}

const withIds = (map, idOf) =>
  withFeatures(map, (features) => features.map((own, i) => ({ ...own, id: idOf(own, i) })));
const nameOf = ({ properties }) => properties.name;

describe.each([
  ["names as ids", (map) => withIds(map, nameOf), {}],
  ["row numbers as ids", (map) => withIds(map, (_, i) => i + 1), {}],
  ["a property as key", (map) => withIds(map, () => undefined), { key: "name" }],
  ["no keys", (map) => withIds(map, () => undefined), {}],
])("a result with %s", async (kind, prepare, options) => {
  const result = saved(await cartogram(prepare(states()), "value", options));
  const tooltips = tooltipsOf(result);

  it("keeps its values when it is filtered and sorted", () => {
    expect(tooltips).toContain("California\n39,250,017");
    expect(tooltipsOf(reversed(filtered(result)))).toEqual(tooltips.slice(1).reverse());
  });

  it.each([rounded, moved, simplified, storedEarlier])("is never drawn wrongly after %o", async (change) => {
    const changed = change(result);
    expect(tooltipsOf(changed)).toEqual(tooltips);
    if (kind !== "no keys") {
      expect(tooltipsOf(reversed(changed))).toEqual(tooltips.toReversed());
      expect(tooltipsOf(filtered(changed))).toEqual(tooltips.slice(1));
      return;
    }
    for (const reorder of [reversed, filtered]) {
      await expectRefusal(() => renderSvg(reorder(changed)), "invalid-map", /cannot be matched/);
    }
  });
});

it("finds one swap by the areas, and does not take a rank for the keys", async () => {
  const map = withIds(states(), () => undefined);
  for (const [i, { properties }] of map.features.entries()) properties.rank = map.features.length - 1 - i;
  const result = saved(await cartogram(map, "value"));
  expect(tooltipsOf(rounded(result))).toEqual(tooltipsOf(result));
  const swapped = withFeatures(storedEarlier(result), ([a, b, ...rest]) => [b, a, ...rest]);
  await expectRefusal(() => renderSvg(swapped), "invalid-map", /cannot be matched/);
});

it("refuses many reordered regions whose areas are all a little off, but draws a plain map with a report", async () => {
  const map = withIds(patchwork({ columns: 30, rows: 30, orders: 2 }), () => undefined);
  const { report, ...result } = storedEarlier(saved(await cartogram(map, "value")));
  const regions = report.regions.map((region, i) => ({ ...region, area: region.area * (1 + 0.35 * Math.sin(i)) }));
  const options = { report: { ...report, regions }, label: false };
  expect(tooltipsOf(result, options)).toEqual(tooltipsOf(map, options));
  await expectRefusal(() => renderSvg(reversed(result), options), "invalid-map", /cannot be matched/);
});

it("follows a change in place, among null geometries and added features", async () => {
  const map = row("a", "b", "c");
  map.features.unshift(feature(null, "x"), feature(null, "y"));
  const result = await cartogram(map, { a: 7, b: 20, c: 300 });
  result.features.reverse().unshift(feature(point(1, 1)), feature(polygon(box(0, 0, 9, 9)), "note"));
  expect(tooltipsOf(result)).toEqual(["note", "c\n300", "b\n20", "a\n7"]);
});

it("tells missing values from zeros, without the warnings or in a report of an earlier release", async () => {
  const result = saved(await cartogram(row("a", "b", "c"), { a: 1, b: 0 }, { missing: "zero" }));
  for (const map of [{ ...result, report: { ...result.report, warnings: [] } }, storedEarlier(result)]) {
    expect(tooltipsOf(map)).toEqual(["a\n1", "b\n0", "c\nNo data"]);
  }
});

it("keeps the legend's square true for a subset, which may have part of a region", async () => {
  const parts = [..."aabc"].map((name, i) => feature(polygon(box(100 * i, 0, 100 * i + 100, 100)), i, { name }));
  const result = await cartogram(collection(...parts), { a: 500, b: 200, c: 900 }, { key: "name" });
  const svg = renderSvg(withFeatures(result, (features) => [features[2], features[0]]));
  const [, side, worth] = /width="([\d.]+)"[^>]*class="scale"[^>]*><text[^>]*>= ([\d.]+)/.exec(svg);
  const area = Math.abs(total(regionsIn(svg)[0].rings.map(inPlane)));
  expect(((area / side ** 2) * worth) / 200).toBeCloseTo(1, 1.7);
});

it("keeps the insets that a subset has, with their names", async () => {
  const result = await cartogram(allStates(), "value", { layout: "page" });
  const insetNames = result.report.insets.map(({ keys }) => `Inset ${keys}`);
  const subset = withFeatures(reversed(result), (features) => features.filter((own) => nameOf(own) !== "Alaska"));
  expect(textsIn(renderSvg(subset), "insets")).toEqual(["Hawaii"]);
  expect(textsIn(renderSvg(subset, { insetNames }), "insets")).toEqual(["Inset 15"]);
});

it("gives a region its values and one colour in frames that are sorted differently", async () => {
  const { frames } = await cartogramSeries(row("a", "b", "c"), [
    [1, 2, 3],
    [6, 5, 4],
  ]);
  const [early, late] = renderSvgFrames([frames[0], reversed(saved(frames[1]))]).map(regionsIn);
  expect(late.map(({ tooltip }) => tooltip)).toEqual(["c\n4", "b\n5", "a\n6"]);
  expect(late.map(({ fill }) => fill)).toEqual(early.map(({ fill }) => fill).reverse());
  await expectRefusal(() => renderSvgFrames(frames.map(saved), { layers: [row("x")] }), "invalid-map", /no warp/);
});

it("matches the features that have no circle, while the others are in their places", async () => {
  const result = await cartogram(row("a", "b", "c", "d"), [1, 0, 0, 2], { kind: "circles" });
  expect(matchFeatures(result.features, Float64Array.of(1, 0, 0, 2), result.report)).toEqual([0, 1, 2, 3]);
  expect(matchFeatures(result.features.toReversed(), Float64Array.of(2, 0, 0, 1), result.report)).toEqual([
    3, -1, -1, 0,
  ]);
});
