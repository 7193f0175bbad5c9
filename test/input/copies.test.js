import { cartogram, cartogramSeries, pointDensity } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { areaOf } from "../../bench/measures.ts";
import { box, collection, feature, mapOf, point, polygon, row, states } from "../support/maps.js";

const codesOf = ({ report }) => report.warnings.map(({ code }) => code);

describe("an exact copy of a feature", () => {
  const [alder, birch] = ["Alder", "Birch"].map((name, i) =>
    feature(polygon(box(100 * i, 0, 100 * i + 100, 100)), name[0], { name, people: 1 + 2 * i }),
  );
  const map = collection(birch, alder, structuredClone(birch));

  it.each([
    ["in order", [3, 1, 3], {}],
    ["by property", "people", {}],
    ["by property and key", "people", { key: "name" }],
    ["by key", { A: 1, B: 3 }, {}],
    ["with missing values dropped", "people", { missing: "drop" }],
  ])("counts once, with values %s", async (_, values, options) => {
    const result = await cartogram(map, values, options);
    expect(result.report.regions.map(({ value }) => value)).toEqual([3, 1]);
    expect(result.features.map(({ id }) => id)).toEqual(["B", "A", "B"]);
    expect(areaOf(result.features[0]) / 15_000).toBeCloseTo(1, 2);
    expect([result.features[2].geometry, map.features[2].geometry]).toEqual([null, birch.geometry]);
    expect(result.report.warnings).toMatchObject([
      { code: "duplicate-features", message: expect.stringContaining("Birch"), keys: ["B"] },
    ]);
  });

  it("counts once under a density, and in a series", async () => {
    const byPoints = await cartogram(map, pointDensity([feature(point(50, 50)), feature(point(150, 50))]));
    expect(byPoints.report.regions.map(({ value }) => value)).toEqual([1, 1]);
    const { frames } = await cartogramSeries(map, ["people", [2, 1, 2]]);
    expect(frames.map(codesOf)).toEqual([["duplicate-features"], ["duplicate-features"]]);
  });

  it("may have another row number", async () => {
    const numbered = map.features.map((own, id) => ({ ...own, id, properties: { ...own.properties, OBJECTID: id } }));
    expect(codesOf(await cartogram(collection(...numbered), "people"))).toEqual(["duplicate-features"]);
  });

  it.each([
    ["value", birch, [3, 1, 4]],
    ["id", { ...birch, id: "C" }, "people"],
    ["name", { ...birch, properties: { name: "Cedar", people: 3 } }, "people"],
  ])("is none if it has another %s", (_, twin, values) =>
    expect(cartogram(collection(birch, alder, twin), values)).rejects.toMatchObject({ code: "overlap" }),
  );
});

describe("an overlap", () => {
  const overlapping = (width) =>
    mapOf(polygon(box(0, 0, 100, 100)), polygon(box(100 - width, 0, 200, 100)), polygon(box(200, 0, 300, 100)));

  it.each([{}, { blur: 10 }])("that is large gets a warning that names the pair once, with %j", async (options) => {
    const { report } = await cartogram(overlapping(30), [1, 2, 3], options);
    expect(report.warnings).toMatchObject([{ code: "overlap", keys: ["a", "b"] }]);
    expect(report.warnings[0].message).toMatch(/: "a" with "b"\.$/);
  });

  it("is measured against the smaller region", async () => {
    const map = row("a", "b");
    map.features.push(feature(polygon(box(20, 97, 24, 103)), "c"));
    expect((await cartogram(map, [1, 2, 0.01])).report.warnings).toMatchObject([{ code: "overlap", keys: ["a", "c"] }]);
  });

  it("that is slight gets none, nor does a clean map", async () => {
    expect(codesOf(await cartogram(overlapping(5), [1, 2, 3]))).toEqual([]);
    expect(codesOf(await cartogram(states(), "value"))).toEqual([]);
  });
});
