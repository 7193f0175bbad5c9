import { cartogram } from "diffusion-cartogram";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { flatten } from "../../ts/geometry/layer.ts";
import { measureRings } from "../../ts/geometry/paths.ts";
import { refreshBounds } from "../../ts/geometry/rebuild.ts";
import { contains, spansAt } from "../../ts/geometry/rings.ts";
import { cutEnclaves } from "../../ts/input/enclaves.ts";
import { mendHoles } from "../../ts/input/holes.ts";
import { checked, warningOf } from "../support/invariants.js";
import { box, collection, feature, mapOf, multiPolygon, polygon, reversed, ring } from "../support/maps.js";

function mended(geometry) {
  const layer = flatten([geometry], String);
  return mendHoles(layer, measureRings(layer.paths)).get(0) ?? geometry;
}

const [LAND, LAKE, ISLAND, POND] = [0, 10, 20, 30].map((inset) => box(inset, inset, 100 - inset, 100 - inset));
const ASIDE = box(200, 0, 210, 10);

it("a ring holds the points that lie in its spans", () => {
  const places = (shift) =>
    fc.array(
      fc.tuple(
        fc.nat(9).map((x) => x + shift),
        fc.nat(9),
      ),
      { maxLength: 12 },
    );
  const agrees = (path, points) => {
    const inSpans = points.map(([x, y]) => spansAt([path], y).some(([left, right]) => left < x && x < right));
    expect(contains(path, points)).toEqual(inSpans);
  };
  fc.assert(fc.property(places(0), places(Math.SQRT1_2), agrees), { seed: 1, numRuns: 300 });
});

it("a polygon is mended behind the points and lines of its GeometryCollection", () => {
  const others = [
    { type: "MultiPoint", coordinates: ASIDE },
    { type: "LineString", coordinates: ASIDE },
    polygon(ASIDE),
  ];
  const { geometries } = mended({ type: "GeometryCollection", geometries: [...others, multiPolygon([LAND], [LAKE])] });
  expect(geometries).toEqual([...others, multiPolygon([LAND, reversed(LAKE)])]);
});

describe("rings are sorted by what holds what", () => {
  it.each([
    ["a second shell with its lake", polygon(ASIDE, LAND, LAKE), [[ASIDE], [LAND, reversed(LAKE)]]],
    ["a hole stored as a part", multiPolygon([LAND], [LAKE]), [[LAND, reversed(LAKE)]]],
    [
      "all in one polygon",
      polygon(LAND, POND, ISLAND, LAKE),
      [
        [LAND, reversed(LAKE)],
        [ISLAND, reversed(POND)],
      ],
    ],
    [
      "a pond in the wrong polygon",
      multiPolygon([LAND, LAKE, POND], [ISLAND]),
      [
        [LAND, reversed(LAKE)],
        [ISLAND, reversed(POND)],
      ],
    ],
  ])("%s", (_, geometry, polygons) => expect(mended(geometry).coordinates).toEqual(polygons));

  it.each([
    ["an island with a pond in a lake", multiPolygon([ISLAND, POND], [LAND, LAKE])],
    ["an island in a bay", multiPolygon([ring(0, 0, 100, 0, 100, 5, 5, 5, 5, 100, 0, 100)], [POND])],
    ["parts that overlap", multiPolygon([LAND], [box(80, 40, 105, 60)])],
    ["a part listed twice", multiPolygon([LAND], [LAND])],
    ["a lake a little over its shore", polygon(LAND, box(80, 40, 101, 60))],
  ])("%s is left as it is", (_, geometry) => expect(mended(geometry)).toBe(geometry));
});

describe("an enclave with no hole", () => {
  const cut = (rings, ...pairs) =>
    cutEnclaves(
      rings.map((shell) => polygon(shell)),
      pairs.map((pair) => pair.map((index) => [index])),
    );

  it("gets one, whichever of the pair it is", () => {
    const expected = { geometries: [polygon(LAND, reversed(POND)), polygon(POND)], enclaves: [1] };
    expect([cut([LAND, POND], [0, 1]), cut([LAND, POND], [1, 0])]).toEqual([expected, expected]);
  });

  it("gets it in the nearest host alone", () => {
    const { geometries } = cut([LAND, LAKE, POND], [2, 0], [1, 0], [2, 1]);
    expect(geometries).toEqual([polygon(LAND, reversed(LAKE)), polygon(LAKE, reversed(POND)), polygon(POND)]);
  });

  it("leaves its host the land in its own hole", () => {
    const { geometries } = cutEnclaves([polygon(LAND), polygon(LAKE, reversed(ISLAND))], [[[1], [0]]]);
    expect(geometries[0]).toEqual(multiPolygon([LAND, reversed(LAKE)], [ISLAND]));
  });

  it("is not a copy, nor a part along the border", () =>
    expect([cut([LAND, LAND], [0, 1]), cut([LAND, box(0, 0, 100, 50)], [1, 0])]).toEqual([undefined, undefined]));
});

describe("a bbox across the antimeridian", () => {
  it("keeps west above east", async () => {
    const halves = [box(170, 0, 180, 10), box(-180, 0, -170, 10)].map((shell) => feature(polygon(shell)));
    const { bbox } = await cartogram({ ...collection(...halves), bbox: [170, 0, -170, 10] }, [1, 2]);
    expect([bbox[0] > 160, bbox[2] < -160]).toEqual([true, true]);
  });

  it("is a plain one once the shape has left the antimeridian", () =>
    expect(refreshBounds({ bbox: [170, 0, -170, 10] }, [polygon(box(160, 0, 175, 9))]).bbox).toEqual([160, 0, 175, 9]));
});

it("sizes an enclave with no hole, and a hole stored as a part, with a warning", async () => {
  for (const host of [polygon(LAND), multiPolygon([LAND], [POND])]) {
    const result = await checked(mapOf(host, polygon(POND), polygon(ASIDE)), [4, 2, 1]);
    expect(result.features[0].geometry.coordinates.flat(host.type === "Polygon" ? 0 : 1)).toHaveLength(2);
    expect(result.report.areaPerValue).toBeCloseTo(10_100 / 7, 6);
    expect(warningOf(result, "repaired-geometry")).toBeDefined();
  }
});
