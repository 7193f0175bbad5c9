import { cartogram, cartogramSeries, loadWarp, pointDensity } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { areaOf } from "../../bench/measures.ts";
import { box, collection, feature, line, mapOf, point, polygon } from "../support/maps.js";
import { boundsOf, checkedPage, fill, holds, PAGE } from "../support/page.js";

const KM = 1000;
const square = (x, y, side) => polygon(box(x * KM, y * KM, (x + side) * KM, (y + side) * KM));
/** In metres: a mainland of two regions, and an island far to the north. */
const withIsland = (crs) => ({ ...mapOf(square(400, 5000, 100), square(500, 5000, 100), square(480, 6200, 30)), crs });
const ISLAND = [495 * KM, 6215 * KM];

it.each([
  ["by itself if it declares its crs", "EPSG:32632", {}],
  ["where they are asked for", undefined, { insets: [["c"]] }],
])("a projected map gets insets %s", async (_, crs, options) => {
  const page = await checkedPage(withIsland(crs), [3, 2, 1], options);
  expect(page.report).toMatchObject({ insets: [{ keys: ["c"] }], projection: null, yAxis: "up" });
  expect(page.crs).toBe(crs);
  expect(fill(page)).toBeGreaterThan(0.4);
  expect(boundsOf(page.features[2])[1]).toBeGreaterThan(boundsOf(page.features[0])[1]);
});

it.each([
  ["no crs", undefined, {}],
  ["the crs of a saved page", 'LOCAL_CS["Cartogram page"]', {}],
  ["insets turned off", "EPSG:32632", { insets: false }],
])("a planar map with %s stays as it is", async (_, crs, options) => {
  const plain = await cartogram(withIsland(crs), [3, 2, 1]);
  const paged = await cartogram(withIsland(crs), [3, 2, 1], { ...PAGE, ...options });
  expect([paged.features, paged.report.layout]).toEqual([plain.features, "none"]);
});

it("a projected world keeps its continents where they are", async () => {
  const world = {
    ...mapOf(square(-12000, -3000, 6000), square(0, -2000, 8000), square(12000, -4000, 2500)),
    crs: "EPSG:8857",
  };
  expect((await cartogram(world, [2, 8, 1], PAGE)).report.insets).toEqual([]);
});

it("a map in pixels keeps its y down", async () => {
  const map = mapOf(polygon(box(0, 0, 400, 300)), polygon(box(400, 0, 800, 300)), polygon(box(0, 900, 50, 950)));
  expect((await checkedPage(map, [3, 2, 1], { insets: [["c"]] })).report.yAxis).toBe("down");
});

it("the warp of a planar page takes points and lines to their panels, and back", async () => {
  const page = await cartogram(withIsland("EPSG:32632"), [3, 2, 1], PAGE);
  const warp = await loadWarp(page.warp.toBytes());
  const moved = warp.forward(ISLAND);
  expect(moved).toEqual(page.warp.forward(ISLAND));
  expect(holds(page.features[2], moved)).toBe(true);
  expect(warp.inverse(moved).map(Math.round)).toEqual(ISLAND);
  expect(warp.apply(line([450 * KM, 5050 * KM], ISLAND)).coordinates).toHaveLength(2);
  expect(warp.apply(withIsland(), 0).features.map((own) => Math.round(areaOf(own) / KM ** 2))).toEqual([1e4, 1e4, 900]);
});

it("a series and a density work on a planar page", async () => {
  const map = withIsland("EPSG:32632");
  const series = await cartogramSeries(
    map,
    [
      [3, 2, 1],
      [1, 2, 3],
    ],
    PAGE,
  );
  const [before, between, after] = [0, 0.5, 1].map((t) => areaOf(series.at(t).features[2]));
  expect([between > before, between < after]).toEqual([true, true]);

  const towns = [[450 * KM, 5050 * KM], [550 * KM, 5050 * KM], ISLAND].map((place) => feature(point(...place)));
  const { report } = await cartogram(map, pointDensity(collection(...towns)), { ...PAGE, blur: 30 * KM });
  expect(report.regions.map(({ value }) => value)).toEqual([1, 1, 1]);
  expect(report.regions[2].error).toBeLessThan(1e-6);
});
