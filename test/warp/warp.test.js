import { geoContains, geoGraticule10, geoPath } from "d3-geo";
import { cartogram } from "diffusion-cartogram";
import { feature as decode, merge } from "topojson-client";
import { topology } from "topojson-server";
import { beforeAll, describe, expect, it } from "vitest";
import { areaOf, edgesOf, ringsOf } from "../../bench/measures.ts";
import { patchwork } from "../../bench/synthetic.ts";
import { contiguousStates, countries, usTowns } from "../../examples/data.ts";
import { seededRandom } from "../../examples/dots.ts";
import { expectNoNewCrossing, expectRefusal } from "../support/invariants.js";
import {
  box,
  collection,
  distance,
  feature,
  line,
  mapOf,
  point,
  polygon,
  row,
  states,
  transform,
} from "../support/maps.js";

describe.each([
  ["planar", states, [-9000, -9000, 9000, 9000], 1e-8],
  ["regional", contiguousStates, [-179, -85, 179, 85], 1e-9],
  ["world", () => countries("110m"), [-179, -85, 179, 85], 1e-8],
])("a %s warp", (_, load, [left, bottom, right, top], rounding) => {
  let result;
  beforeAll(async () => {
    result = await cartogram(load(), "value");
  });

  it("goes there and back, in the box and beyond it", () => {
    const random = seededRandom(3);
    const anywhere = Array.from({ length: 2000 }, () => [
      left + random() * (right - left),
      bottom + random() * (top - bottom),
    ]);
    const onLand = ringsOf(load())
      .map((path) => path[1])
      .filter(([x]) => Math.abs(x) !== 180);
    for (const position of [...anywhere, ...onLand])
      expect(distance(result.warp.inverse(result.warp.forward(position)), position)).toBeLessThan(rounding);
  });

  it("is continuous on the way out of the box", () => {
    const step = (right - left) / 4000;
    const path = Array.from({ length: 1900 }, (_, i) => result.warp.forward([left + 60 * step + i * step, 0.43 * top]));
    for (let i = 1; i < path.length; i++) expect(distance(path[i], path[i - 1])).toBeLessThan(40 * step);
  });

  it("gives the cartogram when applied to the map, and the map at t = 0", () => {
    expect(JSON.stringify(result.warp.apply(load())) === JSON.stringify(result)).toBe(true);
    const start = result.warp.apply(load(), 0);
    expect(distance(ringsOf(start).at(-1)[0], ringsOf(load()).at(-1)[0])).toBeLessThan(rounding);
    expectNoNewCrossing(load(), result.warp.apply(load(), 0.5), result.report.coordinates === "lonlat");
  });
});

it("keeps cities in their states", async () => {
  const map = contiguousStates();
  const towns = usTowns().features.filter(({ properties }) => properties.population > 150_000);
  const result = await cartogram(map, "value");
  const homes = (regions, points) =>
    points.map(({ geometry }) => regions.features.findIndex((region) => geoContains(region, geometry.coordinates)));
  expect(towns.length).toBeGreaterThan(100);
  expect(homes(result, result.warp.apply(collection(...towns)).features)).toEqual(homes(map, towns));
});

it.each([
  ["planar", (position) => position],
  ["lon/lat", ([x, y]) => [x - 1000, y - 960]],
])("lays merged regions exactly on their parts' borders (%s)", async (_, move) => {
  const parts = transform(patchwork({ columns: 6, rows: 4, detail: 5, orders: 2 }), move);
  const result = await cartogram(parts, "value");
  const shared = topology({ parts });
  const half = merge(
    shared,
    shared.objects.parts.geometries.filter(({ id }) => id % 6 < 3),
  );
  const borders = new Set(edgesOf(result).map(({ from, to }) => String([from, to])));
  const outline = edgesOf(collection(feature(result.warp.apply(half))));
  expect(outline.length).toBeGreaterThan(100);
  expect(outline.filter(({ from, to }) => !borders.has(String([from, to])))).toEqual([]);
});

describe("apply", () => {
  let warp;
  beforeAll(async () => {
    ({ warp } = await cartogram(row("a", "b"), [1, 6]));
  });

  it("returns the type that it is given", () => {
    const road = line([10, 10], [190, 90]);
    expect(warp.apply(point(20, 30))).toEqual(point(...warp.forward([20, 30])));
    expect(warp.apply(feature(road, 7, { lanes: 2 }))).toEqual(feature(warp.apply(road), 7, { lanes: 2 }));
    expect(warp.apply({ type: "GeometryCollection", geometries: [road] }).geometries).toEqual([warp.apply(road)]);
    expect(warp.apply(collection())).toEqual(collection());
  });

  it("follows the warp exactly along a line that leaves the box", () => {
    const { coordinates } = warp.apply(line([-900, -400], [1500, 700]));
    for (let i = 1; i < coordinates.length; i++) {
      const [x, y] = warp.inverse([0, 1].map((axis) => (coordinates[i - 1][axis] + coordinates[i][axis]) / 2));
      expect(y).toBeCloseTo(-400 + ((x + 900) * 11) / 24, 8);
    }
  });

  it.each([undefined, 1e4])("warps a topology with the quantisation %s", (quantisation) => {
    const input = topology({ regions: row("a", "b"), towns: mapOf(point(50, 50)) }, quantisation);
    const before = structuredClone(input);
    const warped = warp.apply(input);
    expect(input).toEqual(before);
    const [small, large] = decode(warped, warped.objects.regions).features.map((region) => areaOf(region));
    expect(large / small).toBeCloseTo(6, 1);
    expect(
      distance(decode(warped, warped.objects.towns).features[0].geometry.coordinates, warp.forward([50, 50])),
    ).toBeLessThan(0.1);
  });

  it("refuses bad arguments", async () => {
    await expectRefusal(() => warp.apply(null), "invalid-map", /null/);
    await expectRefusal(() => warp.apply(point(0, 0), 2), "invalid-option", /t is 2/);
    await expectRefusal(() => warp.forward([Number.NaN, 0]), "invalid-geometry", /NaN/);
    await expectRefusal(() => warp.inverse(), "invalid-geometry", /undefined/);
  });

  it("streams to d3-geo what apply gives", () => {
    const layer = mapOf(polygon(box(10, 10, 150, 80)), line([0, 0], [200, 100]), point(30, 30));
    expect(geoPath(warp)(layer)).toBe(geoPath()(warp.apply(layer)));
  });
});

it("warps a world graticule with a regional warp, within the globe's range", async () => {
  const { warp } = await cartogram(contiguousStates(), "value");
  const points = warp.apply(geoGraticule10()).coordinates.flat();
  expect(points.filter(([lambda, phi]) => !(Math.abs(lambda) <= 180 && Math.abs(phi) <= 90))).toEqual([]);
  await expectRefusal(() => warp.forward([4e5, 5e6]), "invalid-geometry", /lon\/lat/);
});

it("keeps many warps usable at once", async () => {
  const results = await Promise.all(Array.from({ length: 12 }, (_, i) => cartogram(row("a", "b"), [1, i + 2])));
  for (const result of [...results, ...results]) expect(result.warp.forward([0, 0])).toEqual(ringsOf(result)[0][0]);
});
