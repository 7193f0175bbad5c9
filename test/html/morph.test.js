import { expect, it } from "vitest";
import { morphBetween } from "../../ts/html/morph.ts";
import { featureAreas, HOLE, LINE, POINT, ringSize, SHELL } from "../../ts/svg/outlines.ts";
import { box, reversed } from "../support/maps.js";

/** Each path is its owner, its points and its kind. */
function outlines(...paths) {
  let end = 0;
  return {
    coordinates: Float64Array.from(paths.flatMap(([, points]) => points.flat())),
    ends: Uint32Array.from(paths, ([, points]) => (end += points.length)),
    kinds: Uint8Array.from(paths, ([, , kind = SHELL]) => kind),
    owners: Uint32Array.from(paths, ([owner]) => owner),
  };
}

const circle = (x, y, r, turn = 0) =>
  Array.from({ length: 65 }, (_, i) => turn + (2 * Math.PI * (i % 64)) / 64).map((angle) => [
    x + r * Math.cos(angle),
    y + r * Math.sin(angle),
  ]);
const areas = (own, count) => Array.from(featureAreas(own, count), (area) => Math.round(area));
const sizes = (own) => Array.from(own.ends, (_, path) => Math.round(ringSize(own, path)));

it("starts and ends at the two shapes, with their corners", () => {
  const from = outlines([0, box(0, 0, 300, 100)], [0, box(20, 20, 60, 60), HOLE]);
  const to = outlines([0, circle(400, 200, 100)]);
  const morph = morphBetween(from, to, false);
  expect(featureAreas(morph(0), 1)[0] / 28_400).toBeCloseTo(1, 2);
  expect(featureAreas(morph(1), 1)[0] / featureAreas(to, 1)[0]).toBeCloseTo(1, 3);
});

it.each([0, 1, 2, 3, 4, 5])("does not twist a ring that starts %i radians further on, either way round", (turn) => {
  const from = outlines([0, circle(0, 0, 100)]);
  for (const ring of [circle(500, 300, 100, turn), reversed(circle(500, 300, 100, turn))]) {
    const halfway = morphBetween(from, outlines([0, ring]), false)(0.5);
    expect(ringSize(halfway, 0) / ringSize(from, 0)).toBeGreaterThan(0.99);
  }
});

it("turns an island into the tile near it, and shrinks one that has none", () => {
  const from = outlines([0, box(900, 0, 940, 40)], [0, box(0, 0, 100, 100)], [0, box(120, 0, 140, 20)]);
  const to = outlines([0, box(0, 300, 80, 380)], [0, box(110, 300, 140, 330)]);
  const morph = morphBetween(from, to, false);
  expect([0, 0.5, 1].map((share) => sizes(morph(share)))).toEqual([
    [10_000, 1600, 400],
    [8100, 400, 625],
    [6400, 0, 900],
  ]);
});

it("grows a region from a point, and shrinks another to one", () => {
  const morph = morphBetween(outlines([0, box(0, 0, 40, 40)]), outlines([1, box(100, 0, 120, 20)]), false);
  expect([0, 0.5, 1].map((share) => areas(morph(share), 2))).toEqual([
    [1600, 0],
    [400, 100],
    [0, 400],
  ]);
});

it("moves lines and points in their order", () => {
  const at = (y, xs) => outlines([0, xs.map((x) => [x, y]), LINE], [0, [[5, y]], POINT]);
  const { coordinates } = morphBetween(at(0, [0, 100]), at(10, [0, 50, 100]), false)(0.5);
  expect([...coordinates]).toEqual([0, 5, 50, 5, 100, 5, 5, 5]);
});

it("does not pile up points when morphs interrupt each other", () => {
  let shown = outlines([0, box(0, 0, 20, 20)]);
  for (let i = 0; i < 100; i++) shown = morphBetween(shown, outlines([0, circle(i, 0, 10, i)]), false)(0.3);
  expect(shown.ends[0]).toBeLessThan(2 * Math.PI * 10 + 2);
});
