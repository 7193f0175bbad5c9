import { geoNaturalEarth1 } from "d3-geo";
import { cartogram, cartogramSeries } from "diffusion-cartogram";
import { cartogram as pureCartogram } from "diffusion-cartogram/pure";
import { describe, expect, it } from "vitest";
import { areaOf, inPlane, largest, onSphere, ringsOf, vertexCount } from "../bench/measures.ts";
import { patchwork } from "../bench/synthetic.ts";
import { allStates, contiguousStates, countries } from "../examples/data.ts";
import { checked, expectInvariants, expectNoNewCrossing, expectRefusal, outlineCount } from "./support/invariants.js";
import { box, collection, feature, line, mapOf, point, polygon, states, transform, valuesOf } from "./support/maps.js";
import { meanOutlineChange } from "./support/shapes.js";

const bytesOf = (map) => JSON.stringify(map).length;
const wavy = () => patchwork({ columns: 4, rows: 3, detail: 60 });
const ringLengths = (map) => ringsOf(map).map((ring) => ring.length);
const directions = (map, ringArea) => ringsOf(map).map((ring) => Math.sign(ringArea(ring)));

/** Checks the promises of a cartogram, and those of `detail` against the full one. */
async function bothOf(map, { detail, ...options }, measures = {}) {
  const full = await cartogram(map, "value", { worker: false, ...options });
  const small = await checked(map, "value", { detail, ...options }, measures);
  const ringArea = small.report.coordinates === "lonlat" ? onSphere : inPlane;
  expect(outlineCount(small), "outlines of unshared edges").toBe(outlineCount(full));
  expect(directions(small, ringArea)).toEqual(directions(full, ringArea));
  expect(ringsOf(small).every((ring) => ring.length >= 4 && String(ring[0]) === String(ring.at(-1)))).toBe(true);
  return { full, small, share: bytesOf(small) / bytesOf(full) };
}

describe("a result with detail", () => {
  it.each([
    ["the planar states", states, 0.2],
    ["the states in lon/lat", contiguousStates, 0.2],
    ["the world", () => countries("110m"), 0.3],
  ])("is a fraction of the size for %s, and keeps every promise", async (_, load, most) => {
    expect((await bothOf(load(), { detail: 1000 })).share).toBeLessThan(most);
  });

  it("keeps the shapes, and more of them the wider it is seen", async () => {
    const narrow = await bothOf(wavy(), { detail: 100 });
    const wide = await bothOf(wavy(), { detail: 1000 });
    expect(vertexCount(narrow.small)).toBeLessThan(vertexCount(wide.small) / 2);
    expect(meanOutlineChange(wide.full, wide.small)).toBeLessThan(0.005);
  });

  it("strays by at most half a pixel", async () => {
    const { full, small } = await bothOf(wavy(), { detail: 200 });
    const xs = ringsOf(full).flatMap((ring) => ring.map(([x]) => x));
    const pixel = (Math.max(...xs) - Math.min(...xs)) / 200;
    const toEdge = ([x, y], [x0, y0], [x1, y1]) => {
      const share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
      const t = Math.max(0, Math.min(1, share));
      return Math.hypot(x0 + t * (x1 - x0) - x, y0 + t * (y1 - y0) - y);
    };
    const strays = (from, to) =>
      ringsOf(from).flatMap((ring, i) => {
        const other = ringsOf(to)[i];
        return ring.map((vertex) => Math.min(...other.slice(1).map((end, k) => toEdge(vertex, other[k], end))));
      });
    const furthest = largest([...strays(full, small), ...strays(small, full)]) / pixel;
    expect(furthest).toBeLessThanOrEqual(0.5);
    expect(furthest).toBeGreaterThan(0.25);
  });

  it.each([1e-11, 1e-7, 0.1])("holds a tolerance of %d", async (tolerance) => {
    const { full, small } = await bothOf(wavy(), { detail: 500, tolerance });
    expect(vertexCount(small)).toBeLessThan(vertexCount(full) / 3);
  });

  it.each([1, 1e12])("holds at a width of %d", async (detail) => {
    expect((await bothOf(wavy(), { detail })).share).toBeLessThan(1);
  });

  it("reports the areas that it has", async () => {
    const { features, report } = await cartogram(states(), "value", { detail: 500 });
    features.forEach((region, i) => {
      expect(report.regions[i].area / areaOf(region)).toBeCloseTo(1, 12);
    });
  });

  it("is the same in a worker", async () => {
    const make = async (worker) =>
      JSON.stringify(await cartogram(contiguousStates(), "value", { detail: 800, worker }));
    expect(await make(true)).toBe(await make(false));
  });

  it.each([0, -5, Number.NaN, Infinity, "wide"])("is refused for a width of %s", (detail) =>
    expectRefusal(cartogram(wavy(), "value", { detail }), "invalid-option", /detail.*width in pixels/),
  );

  it("is refused by the pure subpath", () =>
    expectRefusal(() => pureCartogram(wavy(), "value", { detail: 500 }), "invalid-option", /detail/));
});

describe("detail in lon/lat", () => {
  it("keeps areas in a caller's projection", async () => {
    const projection = geoNaturalEarth1();
    const ringArea = (ring) => inPlane(ring.map(projection));
    expect((await bothOf(contiguousStates(), { detail: 1000, projection }, { ringArea })).share).toBeLessThan(0.2);
  });

  it("keeps areas in Mercator", async () => {
    const y = (phi) => 6371.0072 * Math.asinh(Math.tan((phi * Math.PI) / 180));
    // Simpson's rule, since an edge that is straight in lon/lat is a curve there.
    const under = ([x0, y0], [x1, y1]) => ((x0 - x1) * (y(y0) + 4 * y((y0 + y1) / 2) + y(y1))) / 6;
    const ringArea = (ring) =>
      (ring.slice(1).reduce((area, to, i) => area + under(ring[i], to), 0) * 6371.0072 * Math.PI) / 180;
    const { share } = await bothOf(contiguousStates(), { detail: 1000, projection: "mercator" }, { ringArea });
    expect(share).toBeLessThan(0.2);
  });

  it.each([
    ["across 180°", ([x, y]) => [((5 * (x - 1000) + 350) % 360) - 180, 5 * (y - 1000)]],
    ["from 0° to 360°", ([x, y]) => [5 * (x - 1000) + 190, 5 * (y - 1000)]],
  ])("takes the width of a map %s from its land", async (_, move) => {
    const { full, small } = await bothOf(transform(wavy(), move), { detail: 500 });
    expect(vertexCount(small)).toBeLessThan(vertexCount(full) / 3);
    expect(vertexCount(small)).toBeGreaterThan(vertexCount(full) / 10);
  });
});

describe("detail on the page layout", () => {
  it("simplifies the insets with the rest, and keeps them in their boxes", async () => {
    const { full, small, share } = await bothOf(allStates(), { detail: 1000, layout: "page" });
    expect(share).toBeLessThan(0.2);
    expect(small.report.insets).toHaveLength(full.report.insets.length);
    expect(small.report.insets.length).toBeGreaterThan(1);
    for (const { keys, bbox } of small.report.insets) {
      const vertices = ringsOf(collection(...small.features.filter(({ id }) => keys.includes(id)))).flat();
      expect(vertices.length).toBeGreaterThan(3);
      expect(vertices.every(([x, y]) => x >= bbox[0] && y >= bbox[1] && x <= bbox[2] && y <= bbox[3])).toBe(true);
    }
  });

  it("keeps the promises for the world", async () => {
    expect((await bothOf(countries("110m"), { detail: 500, layout: "page" })).share).toBeLessThan(0.25);
  });
});

describe("detail with other inputs and options", () => {
  it("gives the frames of a series the same vertices, and leaves the warps in full", async () => {
    const map = states();
    const values = ["value", valuesOf(map).map((value, i) => value * (1 + (i % 5)))];
    const full = await cartogramSeries(map, values);
    const small = await cartogramSeries(map, values, { detail: 600 });
    for (const frame of small.frames) await expectInvariants(map, frame);
    expect(ringLengths(small.frames[1])).toEqual(ringLengths(small.frames[0]));
    expect(bytesOf(small.frames)).toBeLessThan(0.2 * bytesOf(full.frames));
    expect(ringsOf(small.at(0.5))).toEqual(ringsOf(full.at(0.5)));
    expect(ringsOf(small.frames[0].warp.apply(map))).toEqual(ringsOf(full.frames[0].warp.apply(map)));
  });

  it.each([
    ["a blur", "value", { blur: 0.3 }],
    ["zeros and missing values", [0, 0, null, 1, 2, 3, 4, 0, 6, 7, null, 9], { missing: "keep" }],
  ])("keeps the areas of a map with %s", async (_, values, options) => {
    const full = await cartogram(wavy(), values, options);
    const small = await cartogram(wavy(), values, { ...options, detail: 500 });
    const changes = small.features.map((region, i) => Math.abs(areaOf(region) / areaOf(full.features[i]) - 1));
    // Zeros have a tolerance of their own.
    expect(largest(changes.filter((_, i) => values[i] !== 0))).toBeLessThan(1e-4);
    expect(small.report.converged).toBe(full.report.converged);
    expect(bytesOf(small)).toBeLessThan(bytesOf(full) / 4);
    expectNoNewCrossing(full, small);
  });

  it("interpolates heights along the border", async () => {
    const map = transform(wavy(), ([x, y]) => [x, y, 100 * (x - 1000)]);
    const small = await cartogram(map, "value", { detail: 300 });
    const errors = ringsOf(small).flatMap((ring) =>
      ring.map(([x, y, height]) => Math.abs(small.warp.inverse([x, y])[0] - 1000 - height / 100)),
    );
    expect(largest(errors)).toBeLessThan(0.02);
  });

  it("carries lines, points and empty geometries", async () => {
    const extras = [line([1000.5, 1000.5], [1003.5, 1002.5]), point(1001.7, 1001.7), polygon(), null];
    const map = collection(...wavy().features, ...extras.map((geometry, i) => feature(geometry, 100 + i)));
    const small = await cartogram(map, "value", { missing: "keep", detail: 500 });
    const [road, town, ...empty] = small.features.slice(-4).map(({ geometry }) => geometry);
    expect(road.coordinates.length).toBeLessThan(small.warp.apply(extras[0]).coordinates.length);
    expect(town.coordinates.map((value) => value.toFixed(2))).toEqual(
      small.warp.forward(extras[1].coordinates).map((value) => value.toFixed(2)),
    );
    expect(empty).toEqual(extras.slice(2));
  });

  it("opens no gap where a border has a vertex on one side only", async () => {
    const map = mapOf(
      ...[box(0, 0, 400, 200), box(0, 200, 170, 400), box(170, 200, 400, 400)].map((ring) => polygon(ring)),
    );
    const small = await checked(map, [1, 2, 5], { detail: 300 });
    const junction = small.warp.forward([170, 200]);
    const isThere = ([x, y]) => Math.hypot(x - junction[0], y - junction[1]) < 1e-9;
    expect(ringsOf(small).map((ring) => ring.some(isThere))).toEqual([false, true, true]);
  });
});
