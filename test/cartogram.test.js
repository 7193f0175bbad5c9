import { cartogram, loadWarp } from "diffusion-cartogram";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { areaOf, inPlane, onSphere, ringsOf, total, vertexCount } from "../bench/measures.ts";
import { patchwork } from "../bench/synthetic.ts";
import { allStates, contiguousStates, countries } from "../examples/data.ts";
import { seededRandom } from "../examples/dots.ts";
import { expectNoFold } from "./support/folds.js";
import { checked, expectNoNewCrossing, outlineCount, totalArea } from "./support/invariants.js";
import {
  box,
  circle,
  collection,
  distance,
  feature,
  line,
  mapOf,
  PLANAR,
  planarCounties,
  point,
  polygon,
  reversed,
  row,
  states,
  turn,
  valuesOf,
  world,
} from "./support/maps.js";
import { centroid, meanOutlineChange } from "./support/shapes.js";

describe("real maps", () => {
  it.each([
    ["states", states, inPlane],
    ["world", world, inPlane],
    ["counties", planarCounties, inPlane],
    ["states in lon/lat", allStates, onSphere],
  ])("%s: exact areas, whole borders, few new vertices", async (_, load, ringArea) => {
    const map = load();
    const result = await checked(map, "value");
    expect(result.report.regions.map(({ value }) => value)).toEqual(valuesOf(map));
    // In lon/lat, an Aleutian island may come to lie across 180°, and is cut there.
    expect(outlineCount(result)).toBeLessThanOrEqual(outlineCount(map) + Number(ringArea === onSphere));
    expect(vertexCount(result)).toBeLessThanOrEqual(3 * vertexCount(map));
    expect(totalArea(result, ringArea) / totalArea(map, ringArea)).toBeCloseTo(1, 3);
  });

  it("reaches a tolerance of 1e-8, in the plane and on the globe", async () => {
    expect((await checked(states(), "value", { tolerance: 1e-8 })).report.maxError).toBeLessThan(1e-8);
    expect((await checked(allStates(), "value", { tolerance: 1e-8 })).report.maxError).toBeLessThan(1e-8);
  });

  it("gives the same bits again, in a worker or not", async () => {
    const first = await cartogram(states(), "value", { worker: false });
    await cartogram(countries("110m"), "value", { worker: false });
    for (const worker of [false, true])
      expect(JSON.stringify(await cartogram(states(), "value", { worker })) === JSON.stringify(first)).toBe(true);
  });
});

it("holds its invariants on random maps with values over six orders of magnitude", async () => {
  const side = fc.integer({ min: 1, max: 8 });
  await fc.assert(
    fc.asyncProperty(
      side,
      side,
      fc.integer({ min: 1, max: 1e9 }),
      fc.integer({ min: 1, max: 6 }),
      async (columns, rows, seed, detail) => {
        const result = await checked(patchwork({ columns, rows, seed, detail, orders: 6 }), "value");
        expect(outlineCount(result)).toBe(1);
      },
    ),
    { seed: 2004, numRuns: 25 },
  );
});

it("holds its invariants on random maps whose values are sparse and skewed, as counts are", async () => {
  const side = fc.integer({ min: 2, max: 7 });
  const zeroScale = fc.constantFrom(undefined, undefined, 0.1, 1);
  await fc.assert(
    fc.asyncProperty(
      side,
      side,
      fc.integer({ min: 1, max: 1e9 }),
      zeroScale,
      async (columns, rows, seed, zeroScale) => {
        const map = patchwork({ columns, rows, seed, detail: 3, orders: 1 });
        // Pareto's tail, rounded down: most are zero, and a few are in the hundreds.
        const values = valuesOf(map).map((value, i) => Math.floor(0.3 / Math.log10(value) ** 1.5) + Number(i === 0));
        const result = await checked(map, values, { zeroScale });
        expect(outlineCount(result)).toBe(1);
        if (!zeroScale) expect(result.report.zeroShare).toBeLessThan(0.01);
      },
    ),
    { seed: 2020, numRuns: 12 },
  );
});

describe("the paper's claims", () => {
  it("even density moves nothing", async () => {
    const result = await cartogram(states(), (region) => 3 * areaOf(region));
    expect(result.features).toEqual(states().features);
  });

  it("a disc in a ring stays round, at the radius that its mass gives", async () => {
    const result = await checked(mapOf(polygon(circle(300)), polygon(circle(1000), reversed(circle(300)))), [1, 1]);
    const [disc, rim] = ringsOf(result);
    for (const [path, radius] of [
      [disc, 1000 / Math.SQRT2],
      [rim, 1000],
    ]) {
      for (const [x, y] of path) expect(Math.abs(Math.hypot(x, y) / radius - 1)).toBeLessThan(0.01);
    }
  });

  it.each([0.6, 1.1, 2.5])("turning the states by %s rad hardly changes their shapes", async (angle) => {
    const turned = turn(await cartogram(turn(states(), angle), "value"), -angle);
    expect(meanOutlineChange(await cartogram(states(), "value"), turned)).toBeLessThanOrEqual(0.06);
  });
});

describe("extremes", () => {
  /** A circle has 1, a regular hexagon 0.91, a square 0.79 and a triangle 0.6 at most. */
  function roundness(region) {
    const [outline] = region.geometry.coordinates;
    const length = total(outline.slice(1).map((position, i) => distance(position, outline[i])));
    return (4 * Math.PI * areaOf(region)) / length ** 2;
  }

  it("every country worth 1", () => checked(world(), () => 1));

  it("a tiny, dense, remote island", () =>
    checked(
      mapOf(polygon(box(0, 0, 100, 100)), polygon(box(100, 0, 200, 100)), polygon(box(900, 700, 900.01, 700.01))),
      [1, 1, 3],
    ));

  it.each([0, 0.3])("a long thin region that grows 300 times, at %s rad", async (angle) => {
    const strips = turn(
      mapOf(polygon(box(0, 0, 1000, 500)), polygon(box(0, 500, 1000, 501)), polygon(box(0, 501, 1000, 1000))),
      angle,
    );
    const result = await checked(strips, [35, 30, 35]);
    expect(areaOf(result.features[1]) / areaOf(strips.features[1])).toBeCloseTo(300, 1);
  });

  it("the District of Columbia at a quarter of the map", async () => {
    const third = total(valuesOf(states())) / 3;
    const result = await checked(states(), ({ id, properties }) => (id === "11" ? third : properties.value));
    expect(areaOf(result.features.find(({ id }) => id === "11")) / totalArea(result)).toBeCloseTo(0.25, 2);
  });

  it("a speck that grows a thousandfold is round, and shows no mesh", async () => {
    const map = patchwork({ columns: 40, rows: 40, orders: 0 });
    const result = await checked(map, (_, i) => (i === 820 ? 3000 : 1));
    expect(roundness(result.features[820])).toBeGreaterThan(0.92);
  });

  it("regions that grow among many zeros become cells, and not shards", async () => {
    const isCity = (_, i) => i % 53 === 45;
    const map = patchwork({ columns: 40, rows: 40, orders: 0 });
    const cities = (await cartogram(map, (_, i) => (isCity(_, i) ? 1 + (i % 3) : 0))).features.filter(isCity);
    expect(total(cities.map(roundness)) / cities.length).toBeGreaterThan(0.79);
  });

  it("one state with nearly all the value", () => checked(states(), ({ id }) => (id === "20" ? 1 : 1e-4)));

  it.each([
    ["states", 6, states, 7919],
    ["countries", 5, world, 7919],
    ["countries", 5, world, 8 * 7919],
  ])("%s with random values over %i orders of magnitude (case %#)", (_, orders, load, seed) => {
    const random = seededRandom(seed);
    random();
    return checked(load(), () => 10 ** (orders * random()));
  });

  it("makes slivers exact in lon/lat, though they are thinner than ordinary chords sag", async () => {
    const random = seededRandom(7919);
    await checked(contiguousStates(), () => 10 ** (6 * random()));
  });

  it("finishes the other regions in lon/lat, and does not try again one that is out of reach", async () => {
    const values = ({ id, properties }) => (id === "20" ? 1e-30 : properties.value);
    const { report } = await cartogram(contiguousStates(), values);
    expect(report.regions.filter(({ error }) => error > 1e-4).map(({ key }) => key)).toEqual(["20"]);
  });

  it("says by how much the zeros miss, though maxError leaves them out", async () => {
    const { report } = await cartogram(row("a", "b", "c"), [1, 0, 1], { zeroScale: 1e-6, areaPerValue: 1e18 });
    expect(report.maxError).toBeLessThan(1e-4);
    const { message } = report.warnings.find(({ code }) => code === "not-converged");
    expect(Number.parseFloat(message.match(/up to (\S+)%/)[1].replaceAll(",", ""))).toBeGreaterThan(1);
  });

  it("values near the ends of the number range", async () => {
    await checked(row("a", "b"), [1e307, 1.7e308]);
    await checked(row("a", "b"), [1e-300, 3e-300]);
  });

  it("resolves with its best fold-free map when the areas cannot be reached", async () => {
    const map = row("a", "b", "c");
    const result = await cartogram(map, [1, 1e-60, 1]);
    const { report } = result;
    expectNoFold(map, result.warp);
    expectNoNewCrossing(map, result);
    await expect(loadWarp(result.warp.toBytes()), "loading tests every triangle").resolves.toBeDefined();
    expect(report.converged).toBe(false);
    expect(report.warnings[0]).toMatchObject({ code: "not-converged", keys: ["b"] });
    expect(report.regions[1].area / report.regions[0].area).toBeLessThan(1e-4);
  });
});

describe("the result", () => {
  it("is clean GeoJSON with the input's members and ring directions, and fresh bounds", async () => {
    const map = {
      ...mapOf(polygon(box(0, 0, 100, 100)), polygon(reversed(box(100, 0, 200, 100)))),
      name: "pair",
      bbox: [0, 0, 1, 1],
    };
    map.features[0].bbox = [0, 0, 1, 1];
    const result = await checked(map, [1, 5]);
    expect(Object.keys(JSON.parse(JSON.stringify(result))).sort()).toEqual(["bbox", "features", "name", "type"]);
    expect(ringsOf(result).map((ring) => Math.sign(inPlane(ring)))).toEqual([1, -1]);
    const along = (points, axis) => points.map((position) => position[axis]);
    const boundsOf = (points) =>
      [Math.min, Math.max].flatMap((pick) => [0, 1].map((axis) => pick(...along(points, axis))));
    expect(result.bbox).toEqual(boundsOf(ringsOf(result).flat()));
    expect(result.features[0].bbox).toEqual(boundsOf(ringsOf(result)[0]));
  });

  it("carries points and lines along, whatever values they hold", async () => {
    const map = collection(
      ...row("a", "b").features,
      feature(point(50, 50), "town"),
      feature(line([10, 10], [190, 90]), "road"),
    );
    const result = await checked(map, [1, 5, 700, "unpaved"]);
    expect(result.features[2].geometry.coordinates).toEqual(result.warp.forward([50, 50]));
    expect(result.features[3].geometry).toEqual(result.warp.apply(map.features[3].geometry));
    expect(result.report.regionOfFeature).toEqual([0, 1, -1, -1]);
    expect(result.report.warnings).toMatchObject([{ code: "ignored-values", keys: ["town"] }]);
  });

  it("reports each region", async () => {
    const { report } = await checked(row("a", "b"), [1, 3]);
    expect(report).toMatchObject({ areaPerValue: 5000, coordinates: "planar", blur: null, warnings: [] });
    expect(report.regions).toMatchObject([
      { key: "a", value: 1, targetArea: 5000 },
      { key: "b", value: 3, targetArea: 15000 },
    ]);
    expect(report.meanError).toBeCloseTo((report.regions[0].error + report.regions[1].error) / 2, 12);
  });

  it("takes a fixed scale, about the map's centre", async () => {
    const result = await checked(mapOf(polygon(box(10, 10, 20, 20))), [4], { ...PLANAR, areaPerValue: 100 });
    expect(areaOf(result.features[0])).toBeCloseTo(400, 8);
    expect(centroid(ringsOf(result)[0]).map(Math.round)).toEqual([15, 15]);
    expect(result.report.meanAngularDistortion).toBeCloseTo(0, 6);
  });
});
