import { cartogram } from "diffusion-cartogram";
import { topology } from "topojson-server";
import { describe, expect, it } from "vitest";
import { areaOf, ringsOf } from "../../bench/measures.ts";
import { patchwork } from "../../bench/synthetic.ts";
import { checked, expectRefusal, warningOf } from "../support/invariants.js";
import {
  box,
  collection,
  feature,
  mapOf,
  multiPolygon,
  point,
  polygon,
  reversed,
  ring,
  row,
  transform,
  valuesOf,
} from "../support/maps.js";

const LEFT = box(0, 0, 100, 100);
const RIGHT = polygon(box(100, 0, 200, 100));
const HOLE = box(30, 30, 60, 60);

describe("a region beside a square", () => {
  it.each([
    ["wound the other way", polygon(reversed(LEFT))],
    ["with a hole wound like its shell", polygon(LEFT, HOLE)],
    ["unclosed", polygon(LEFT.slice(0, -1))],
    ["with repeated points", polygon(LEFT.flatMap((position) => [position, position]))],
    ["with rings of no area", multiPolygon([LEFT, ring(5, 5, 9, 9)], [ring(-9, 0, -5, 0, -7, 0)], [[]], [])],
    ["in a GeometryCollection", { type: "GeometryCollection", geometries: [point(5, 5), polygon(LEFT)] }],
    [
      "with extra vertices on its side of the border",
      polygon(ring(0, 0, 100, 0, 100, 13, 100, 58.7, 100, 100, 0, 100)),
    ],
    ["with a ring that touches itself", polygon(ring(0, 0, 50, 50, 100, 0, 100, 100, 50, 50, 0, 100))],
    [
      "with a ring that crosses itself a little",
      polygon(ring(0, 0, 100, 0, 100, 100, 0, 100, -2, 103, 0, 103, -1, 99)),
    ],
    ["that overlaps it slightly", polygon(box(0, 0, 101, 100))],
    ["with a slight gap", polygon(box(0, 0, 99.99, 100))],
  ])("%s is sized, in the plane and on the globe", async (_, geometry) => {
    for (const values of [
      [1, 9],
      [9, 1],
    ]) {
      const result = await checked(mapOf(geometry, RIGHT), values);
      expect(result.features[0].geometry.type).toBe(geometry.type);
      for (const path of ringsOf(result)) expect(path.at(-1)).toEqual(path[0]);
      await checked(
        transform(mapOf(geometry, RIGHT), ([x, y]) => [x / 10, 40 + y / 10]),
        values,
      );
    }
  });
});

it("keeps a third coordinate, and interpolates it", async () => {
  const sloping = LEFT.map(([x, y]) => [x, y, 2 * x]);
  const result = await checked(mapOf(polygon(sloping), RIGHT), [1, 4]);
  for (const position of ringsOf(result)[0]) expect(position[2]).toBeCloseTo(2 * result.warp.inverse(position)[0], 8);
  expect(ringsOf(result)[1].every((position) => position.length === 2)).toBe(true);
  const onGlobe = await checked(
    mapOf(polygon(box(0, 40, 9, 49).map(([x, y]) => [x, y, x])), polygon(box(9, 40, 18, 49))),
    [1, 4],
  );
  for (const position of ringsOf(onGlobe)[0]) expect(position[2]).toBeCloseTo(onGlobe.warp.inverse(position)[0], 1);
});

it("sizes an enclave", () => checked(mapOf(polygon(LEFT, reversed(HOLE)), polygon(HOLE), RIGHT), [1, 50, 2]));

it("passes null geometry through when it has no value", async () => {
  const result = await checked(mapOf(polygon(LEFT), null, RIGHT), [1, null, 2]);
  expect(result.features[1].geometry).toBeNull();
});

it("takes a hole outside its shell as the island that it is drawn as", async () => {
  const result = await checked(mapOf(polygon(LEFT, box(-60, 0, -10, 50)), RIGHT), [1, 3]);
  expect(result.features[0].geometry.coordinates.map((rings) => rings.length)).toEqual([1, 1]);
  expect(result.report.areaPerValue).toBe(22_500 / 4);
  expect(warningOf(result, "repaired-geometry").keys).toEqual(["a"]);
});

it("puts right a hole that is listed before its shell, or under another", async () => {
  for (const geometry of [polygon(HOLE, LEFT), multiPolygon([LEFT], [ring(-9, 0, -5, 0, -7, 0), HOLE])]) {
    const result = await checked(mapOf(geometry, RIGHT), [1, 1]);
    expect(result.report.areaPerValue).toBe(19_100 / 2);
  }
});

it("warns of a ring that is largely inside out", async () => {
  const result = await checked(mapOf(polygon(ring(0, 30, 100, 100, 100, 0, 0, 70)), RIGHT), [1, 2]);
  expect(warningOf(result, "self-crossing").keys).toEqual(["a"]);
});

it("loses no accuracy at an offset of 1e7 with regions a few metres wide", async () => {
  const map = transform(patchwork({ columns: 5, rows: 5, orders: 2 }), ([x, y]) => [1e7 + 3 * x, 1e7 + 3 * y]);
  await checked(map, "value", { tolerance: 1e-6 });
});

describe("regions that cannot be sized", () => {
  it.each([null, polygon(ring(0, 0, 50, 50, 100, 100)), polygon(), polygon(ring(0, 0, 100, 100, 100, 0, 0, 100))])(
    "one with a value and no area: %j",
    (geometry) =>
      expectRefusal(
        cartogram(mapOf(RIGHT, geometry), [1, 7]),
        "no-area",
        /Feature with the id "b" has the value 7 but no area.*remove/,
      ),
  );

  it.each([[box(50, 0, 100, 100)], [LEFT]])("one on top of another: %j", (shell) =>
    expectRefusal(
      cartogram(mapOf(RIGHT, polygon(shell), polygon(LEFT)), [1, 2, 3]),
      "overlap",
      /"b" lies wholly on top of .*"c".*hole/,
    ),
  );

  it.each([(path) => path, (path) => [...path].reverse()])(
    "a sliver along its neighbour's border gets a notch",
    async (wind) => {
      const host = ring(0, 0, 40, 0, 50, 0, 60, 0, 100, 0, 100, 100, 0, 100);
      const result = await checked(
        mapOf(polygon(host), polygon(wind(ring(50, 0, 60, 0, 55, 4, 45, 4, 40, 0))), RIGHT),
        [2, 1, 2],
      );
      expect(result.report.warnings).toMatchObject([{ code: "repaired-geometry", keys: ["b"] }]);
      expect(result.report.areaPerValue).toBeCloseTo(20_000 / 5, 6);
    },
  );

  it("an outline with no value floats instead", async () => {
    const result = await checked(mapOf(polygon(box(0, 0, 200, 100)), polygon(LEFT), RIGHT), [null, 1, 3], {
      missing: "keep",
    });
    expect(areaOf(result.features[0])).toBeCloseTo(areaOf(result.features[1]) + areaOf(result.features[2]), 6);
  });
});

describe("TopoJSON", () => {
  const map = patchwork({ columns: 3, rows: 3, detail: 4 });

  it.each([undefined, 1e5])("is read with the quantisation %s", async (quantisation) => {
    const result = await cartogram(topology({ map }, quantisation), "value");
    const areas = result.features.map((region) => areaOf(region) / result.report.areaPerValue);
    for (const [i, value] of valuesOf(map).entries()) expect(areas[i] / value).toBeCloseTo(1, 3);
  });

  it("needs a name among several objects", async () => {
    const several = topology({ map, other: row("a") });
    expect((await cartogram(several, [1], { object: "other" })).features).toHaveLength(1);
    await expectRefusal(cartogram(several, "value"), "invalid-option", /object.*"map", "other"/);
    await expectRefusal(cartogram(several, "value", { object: "toString" }), "invalid-option", /no object "toString"/);
    await expectRefusal(cartogram({ ...several, arcs: [] }, [1], { object: "other" }), "invalid-map", /no arc/);
  });
});

describe("what is no map", () => {
  it.each([
    [null, "invalid-map", /null/],
    ["{}", "invalid-map", /JSON\.parse/],
    [feature(RIGHT), "invalid-map", /"Feature"/],
    [collection(7), "invalid-map", /Item 0/],
    [collection(), "no-area", /no polygon/],
    [mapOf(point(1, 2)), "no-area", /no polygon/],
    [mapOf({ type: "Circle" }), "invalid-geometry", /"a".*"Circle"/],
    [mapOf({ type: "Polygon" }), "invalid-geometry", /"a".*undefined/],
    [mapOf(polygon(...LEFT)), "invalid-geometry", /"a".*position 0/],
    [mapOf(polygon([LEFT])), "invalid-geometry", /"a".*position/],
    [mapOf(polygon(ring(0, 0, 1, Number.NaN, 1, 1))), "invalid-geometry", /\[1, NaN\]/],
    [mapOf(polygon(ring(0, 0, "1", 0, 1, 1))), "invalid-geometry", /\["1", 0\]/],
  ])("%j", (map, code, message) =>
    expectRefusal(
      cartogram(map, () => 1),
      code,
      message,
    ),
  );
});

describe("limits", () => {
  it("refuse too many features or vertices before reading any", async () => {
    await expectRefusal(
      cartogram({ type: "FeatureCollection", features: new Array(200_001) }, "value"),
      "too-large",
      /200,000 features/,
    );
    const sparse = new Array(1_000_000);
    await expectRefusal(
      cartogram(mapOf(polygon(...new Array(13).fill(sparse))), [1]),
      "too-large",
      /12,000,000 vertices/,
    );
    const bomb = {
      type: "Topology",
      arcs: [sparse],
      objects: { map: { type: "Polygon", arcs: [new Array(1000).fill(0)] } },
    };
    await expectRefusal(cartogram(bomb, [1]), "too-large", /vertices/);
  });

  it("refuse endless nesting", async () => {
    const loop = { type: "GeometryCollection", geometries: [] };
    loop.geometries.push(loop);
    await expectRefusal(cartogram(mapOf(loop), [1]), "too-large", /"a".*levels/);
    await expectRefusal(cartogram({ type: "Topology", arcs: [], objects: { loop } }, [1]), "too-large", /levels/);
  });
});
