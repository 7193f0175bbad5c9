import { cartogram, pointDensity, rasterDensity } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { areaOf, onSphere, total } from "../bench/measures.ts";
import { seededRandom } from "../examples/dots.ts";
import { expectNoFold } from "./support/folds.js";
import { expectNoNewCrossing, expectRefusal, warningOf } from "./support/invariants.js";
import { box, collection, distance, feature, mapOf, point, polygon, row, states } from "./support/maps.js";

const weighted = (...triples) =>
  pointDensity(collection(...triples.map(([x, y, weight]) => feature(point(x, y), undefined, { weight }))), "weight");
const valuesIn = ({ report }) => report.regions.map(({ value }) => value);

/** The share of a unit Gaussian between two points, by Simpson's rule. */
function gaussianShare(from, to) {
  if (from > 6 || to < -6) return 0;
  const height = (k) => Math.exp(-((from + (k / 20) * (to - from)) ** 2) / 2);
  return (
    (total(Array.from({ length: 10 }, (_, k) => height(2 * k) + 4 * height(2 * k + 1) + height(2 * k + 2))) *
      (to - from)) /
    60 /
    Math.sqrt(2 * Math.PI)
  );
}

describe("the paper's equation 1", () => {
  it("holds within 5% for cells 2σ wide, beside a city with half the people", async () => {
    const random = seededRandom(7);
    const blur = 8;
    const villages = Array.from({ length: 900 }, () => [500 * random(), 500 * random(), 10 ** (2 * random())]);
    const city = Array.from({ length: 50 }, () => [240 + 20 * random(), 240 + 20 * random(), 400]);
    const people = [...villages, ...city];
    const { warp, report } = await cartogram(mapOf(polygon(box(0, 0, 500, 500))), weighted(...people), { blur });
    expect(report).toMatchObject({ converged: true, blur, warnings: [] });

    const corners = Array.from({ length: 26 * 26 }, (_, i) => [42 + 16 * (i % 26), 42 + 16 * Math.floor(i / 26)]);
    const cells = collection(...corners.map(([x, y]) => feature(polygon(box(x, y, x + 16, y + 16)))));
    const warped = warp.apply(cells);
    const share = (start, centre) => gaussianShare((start - centre) / blur, (start + 16 - centre) / blur);
    const expected = corners.map(
      ([x, y]) => report.areaPerValue * total(people.map(([px, py, weight]) => weight * share(x, px) * share(y, py))),
    );
    const peopled = expected.map((area, i) => [area, areaOf(warped.features[i])]).filter(([area]) => area > 0.1 * 256);
    expect(peopled.length).toBeGreaterThan(500);
    expect(Math.max(...expected) / 256).toBeGreaterThan(100);
    for (const [area, found] of peopled) expect(Math.abs(found / area - 1)).toBeLessThan(0.05);
    expectNoNewCrossing(cells, warped);
  });
});

describe("blur", () => {
  it("trades accuracy for less distortion, and reports the errors that remain", async () => {
    const [narrow, broad] = await Promise.all([40, 300].map((blur) => cartogram(states(), "value", { blur })));
    expect(narrow.report.meanError).toBeGreaterThan(0.01);
    expect(broad.report.meanError).toBeGreaterThan(2 * narrow.report.meanError);
    expect(broad.report.meanAngularDistortion).toBeLessThan(narrow.report.meanAngularDistortion);
    const { targetArea, error } = broad.report.regions[0];
    expect(error).toBeCloseTo(Math.abs(areaOf(broad.features[0]) / targetArea - 1), 9);
    expectNoNewCrossing(states(), narrow);
  });

  it("is raised, with a warning, where no grid resolves it", async () => {
    const result = await cartogram(row("a", "b"), [1, 1.05], { blur: 1e-9 });
    expect(warningOf(result, "blur-raised")).toBeDefined();
    expect(result.report.maxError).toBeLessThan(1e-3);
  });
});

it("under a blur, converged says nothing of the areas", async () => {
  const { report } = await cartogram(row("a", "b"), [1, 9], { blur: 50 });
  expect(report.converged).toBe(true);
  expect(report.maxError).toBeGreaterThan(0.5);
});

describe("points", () => {
  it("leave empty land small and unfolded", async () => {
    const result = await cartogram(row("a", "b", "c"), weighted([50, 50, 9]), { blur: 5 });
    expect(valuesIn(result)).toEqual([9, 0, 0]);
    expect(areaOf(result.features[0])).toBeGreaterThan(29_000);
    expectNoNewCrossing(row("a", "b", "c"), result);
    expectNoFold(row("a", "b", "c"), result.warp);
  });

  it("that are far sharper than the land is empty still move the map, and say what is given up", async () => {
    const result = await cartogram(row("a", "b"), weighted([50, 50, 1], [150, 50, 3]), { blur: 1 });
    expect(result.report.maxError).toBeLessThan(0.15);
    expect(warningOf(result, "not-converged").message).toMatch(/Raise the option blur/);
    expectNoNewCrossing(row("a", "b"), result);
  });

  it("just off the coast are moved ashore, and far ones are reported", async () => {
    const result = await cartogram(row("a", "b"), weighted([50, 50, 1], [201, 50, 4], [900, 50, 2]));
    expect(valuesIn(result)).toEqual([1, 4]);
    expect(warningOf(result, "mass-moved").message).toMatch(/^4 .*57%/);
    expect(warningOf(result, "mass-left-out").message).toMatch(/^2 .*29%/);
  });

  it("weigh 1 by default, and a MultiPoint shares its weight", async () => {
    const pair = collection(
      feature({
        type: "MultiPoint",
        coordinates: [
          [50, 50],
          [150, 50],
        ],
      }),
    );
    expect(valuesIn(await cartogram(row("a", "b"), pointDensity(pair)))).toEqual([1, 1]);
    expect(
      valuesIn(
        await cartogram(
          row("a", "b"),
          pointDensity(pair, () => 6),
        ),
      ),
    ).toEqual([3, 3]);
  });

  it("are refused by name when they are no density", async () => {
    await expectRefusal(() => pointDensity(row("a")), "invalid-density", /"a".*Polygon/);
    await expectRefusal(() => weighted([0, 0, -1]), "invalid-value", /Feature 0.*negative/);
    await expectRefusal(() => weighted([0, 0, null]), "invalid-density", /weight null/);
    await expectRefusal(cartogram(row("a"), weighted([5000, 0, 1])), "invalid-density", /None of the density/);
    await expectRefusal(cartogram(row("a"), weighted()), "invalid-density", /None of the density/);
    await expectRefusal(
      cartogram(mapOf(polygon(box(0, 0, 9, 9))), weighted([5e5, 4e6, 1])),
      "invalid-density",
      /same coordinates/,
    );
  });
});

describe("rasters", () => {
  const tall = mapOf(polygon(box(0, 0, 20, 30)), polygon(box(0, 30, 20, 60)));
  const raster = (data, more) => rasterDensity({ data, width: 1, height: data.length, bbox: [0, 0, 20, 60], ...more });

  it("have the north row first, and skip nodata", async () => {
    const [south, north] = valuesIn(await cartogram(tall, raster([5, -9999, Number.NaN, 2], { nodata: -9999 })));
    expect([south, north].map((value) => Number(value.toFixed(6)))).toEqual([2, 5]);
  });

  it("of even density move nothing, though lon/lat cells shrink towards the pole", async () => {
    const result = await cartogram(tall, raster([3, 3], { unit: "density" }), { blur: 150 });
    expect(valuesIn(result)[1] / areaOf(tall.features[1], onSphere)).toBeCloseTo(3, 3);
    expect(distance(result.warp.forward([10, 30]), [10, 30])).toBeLessThan(0.03);
  });

  it("of even counts enlarge the north", async () => {
    const result = await cartogram(tall, raster([3, 3]), { blur: 30 });
    expect(areaOf(result.features[1], onSphere) / areaOf(result.features[0], onSphere)).toBeCloseTo(1, 1);
  });

  it("larger than the map are clipped to it, however fine", async () => {
    for (const side of [30, 1500]) {
      const result = await cartogram(
        row("a", "b"),
        rasterDensity({
          data: new Float32Array(side * side).fill(1),
          width: side,
          height: side,
          bbox: [-50, -100, 250, 200],
        }),
      );
      expect(total(valuesIn(result)) / side ** 2).toBeCloseTo(2 / 9, 2);
      expect(warningOf(result, "mass-left-out").message).toMatch(/78%/);
      expect(result.report.maxError).toBeLessThan(0.01);
    }
  });

  it("keep all of a coastal cell's count", async () => {
    const result = await cartogram(
      row("a", "b"),
      rasterDensity({ data: [10, 30], width: 2, height: 1, bbox: [0, 0, 200, 103] }),
    );
    expect(total(valuesIn(result))).toBeCloseTo(40, 6);
  });

  it("are refused by name when malformed", async () => {
    await expectRefusal(() => raster([1, -5]), "invalid-density", /row 1, column 0 is -5.*nodata/);
    await expectRefusal(() => raster([1, 2], { width: 3 }), "invalid-density", /length 2.*need 6/);
    await expectRefusal(() => raster([1], { bbox: [5, 0, 0, 5] }), "invalid-density", /bbox/);
    await expectRefusal(() => raster([1], { unit: "people" }), "invalid-density", /"people"/);
    await expectRefusal(() => raster([1], { noData: 0 }), "invalid-density", /"noData"/);
  });
});
