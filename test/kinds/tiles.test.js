import { cartogram, cartogramSeries, pointDensity } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import { areaOf, total } from "../../bench/measures.ts";
import { contiguousStates, counties, countries } from "../../examples/data.ts";
import { expectRefusal } from "../support/invariants.js";
import { expectTiles, partsBy, randomMap, seeded, shareOfNeighbours, surveyTiles } from "../support/kinds.js";
import { box, collection, feature, mapOf, point, polygon, ring, row, valuesOf } from "../support/maps.js";
import { boundsOf, fill, holds, islands, overlap, territories } from "../support/page.js";

const HEXAGONS = { kind: "hexagons", worker: false };
const seatsOf = (map) => valuesOf(map).map((people) => 2 + Math.ceil(people / 8e5));
const countsOf = ({ report }) => report.regions.map(({ tiles }) => tiles.length);

describe.each(["hexagons", "squares"])("%s", (kind) => {
  const options = { kind, valuePerTile: 1, worker: false };

  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])("keep their promises on a random map (seed %i)", async (seed) => {
    const random = seeded(seed);
    const map = randomMap(random, 2 + (seed % 6) * 2);
    const most = [1, 4, 60][seed % 3];
    const counts = map.features.map((_, i) => (i > 0 && random() < 0.1 ? 0 : Math.ceil(most * random() ** 3)));
    expectTiles(map, counts, await cartogram(map, counts, options));
  });

  it("keep the states' neighbours", async () => {
    const map = contiguousStates();
    const result = await cartogram(map, seatsOf(map), options);
    const { tiles } = expectTiles(map, seatsOf(map), result);
    const touch = (a, b) => tiles.some((tile) => tile.region === a && tile.beside.some(({ region }) => region === b));
    expect(shareOfNeighbours(result, touch)).toBeGreaterThan(0.95);
  });

  it.each([1, 2, 3, 4])("keep each group together (seed %i)", async (seed) => {
    const random = seeded(seed);
    const map = randomMap(random, 12, 0);
    const counts = map.features.map(({ properties }) => Math.ceil(random() * (properties.column < 3 ? 2 * seed : 1)));
    const group = ({ properties }) => `${properties.column >> 1} ${properties.row >> 2}`;
    const result = await cartogram(map, counts, { ...options, group });
    const { tiles } = expectTiles(map, counts, result);
    expect(result.report.regions.map((region) => region.group)).toEqual(map.features.map(group));
    expect([...partsBy(tiles, ({ region }) => group(map.features[region])).values()]).toEqual(Array(18).fill(1));
  });

  it("fill a lake that would be only two or three tiles", async () => {
    const map = mapOf(polygon(box(0, 0, 1000, 1000), box(375, 450, 625, 550)));
    expect((await cartogram(map, [100], options)).features[0].geometry.coordinates).toHaveLength(1);
  });

  it("keep an island off the mainland, and surround an enclave", async () => {
    const enclave = box(400, 400, 600, 600);
    const map = mapOf(polygon(box(0, 0, 1000, 1000), enclave), polygon(enclave), polygon(box(1010, 300, 1300, 600)));
    const { tiles } = expectTiles(map, [60, 3, 6], await cartogram(map, [60, 3, 6], options));
    const besideOf = (own) =>
      new Set(tiles.filter(({ region }) => region === own).flatMap(({ beside }) => beside.map(({ region }) => region)));
    expect([besideOf(1), besideOf(2)]).toEqual([new Set([0, 1]), new Set([2])]);
  });
});

it("puts the states about where they belong, with a tile each", async () => {
  const map = contiguousStates();
  const { report } = await cartogram(map, () => 1, HEXAGONS);
  const at = (name) => report.regions[map.features.findIndex(({ properties }) => properties.name === name)].tiles[0];
  const isRising = (axis, ...names) => names.slice(1).every((name, i) => at(name)[axis] > at(names[i])[axis]);
  expect(isRising(0, "California", "Colorado", "Illinois", "Ohio", "New Jersey", "Maine")).toBe(true);
  expect(isRising(1, "Florida", "Georgia", "Kentucky", "Michigan", "Maine")).toBe(true);
});

it.each(["hexagons", "squares"])("joins the two ends of a thin neck by a causeway of %s", async (kind) => {
  const dumbbell = polygon(
    ring(0, 0, 300, 0, 300, 145, 500, 145, 500, 0, 800, 0, 800, 300, 500, 300, 500, 155, 300, 155, 300, 300, 0, 300),
  );
  const map = mapOf(dumbbell);
  const result = await cartogram(map, [100], { kind });
  const { tiles } = expectTiles(map, [100], result);
  expect(
    Math.min(...[-1, 1].map((side) => tiles.filter(({ at }) => side * (at[0] - 400) > 100).length)),
  ).toBeGreaterThan(40);
});

it("says so where a group is too thin to stay together, and keeps every count", async () => {
  const map = mapOf(
    polygon(box(0, 0, 300, 300)),
    polygon(box(300, 149.9, 900, 150.1)),
    polygon(box(900, 0, 1200, 300)),
  );
  const result = await cartogram(map, [2500, 1, 2500], { ...HEXAGONS, valuePerTile: 1, group: () => "all" });
  expect(countsOf(result)).toEqual([2500, 1, 2500]);
  expect(result.report.warnings).toMatchObject([{ code: "split-tiles", keys: ["a", "b", "c"] }]);
});

it("keeps the counties of each state together", async () => {
  const map = counties();
  const stateOf = ({ id }) => Math.floor(id / 1000);
  const result = await cartogram(map, () => 1, { ...HEXAGONS, group: stateOf });
  const parts = partsBy(surveyTiles(result).tiles, ({ region }) => result.report.regions[region].group);
  // Michigan has two peninsulas, and New York has Long Island.
  expect([...parts].filter(([state, count]) => count > (state === "26" || state === "36" ? 2 : 1))).toEqual([]);
});

it("gives the same bits in a worker, tells its progress, and can be cancelled", async () => {
  const map = contiguousStates();
  const phases = new Set();
  const inWorker = await cartogram(map, seatsOf(map), {
    kind: "hexagons",
    onProgress: ({ phase }) => phases.add(phase),
  });
  expect(JSON.stringify(inWorker)).toBe(JSON.stringify(await cartogram(map, seatsOf(map), HEXAGONS)));
  expect(phases).toContain("layout");
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === "layout" && controller.abort("enough");
  await expect(cartogram(map, "value", { kind: "squares", signal: controller.signal, onProgress })).rejects.toBe(
    "enough",
  );
});

describe("the value of a tile", () => {
  it.each([
    [[3, 1, 40], 1],
    [[3e6, 1e6, 8e6], 25000],
    [[3e6, 5e3, 8e6], 2500],
    [[0.3, 0.1, 0.5], 0.002],
  ])("for %j is %d", async (values, tileValue) => {
    const result = await cartogram(row("a", "b", "c"), values, HEXAGONS);
    expect(result.report.tile.value).toBe(tileValue);
    expect(countsOf(result)).toEqual(values.map((value) => Math.round(value / tileValue)));
  });

  it("rounds the values, shows that as the error, and loses no region", async () => {
    const result = await cartogram(row("a", "b", "c"), [24, 1, 0], { ...HEXAGONS, valuePerTile: 10 });
    expect(result.report.regions).toMatchObject([
      { value: 24, error: expect.closeTo(1 / 6), status: "sized" },
      { value: 1, error: expect.closeTo(9), status: "sized" },
      { value: 0, area: 0, status: "zero" },
    ]);
    expect(result.features[2].geometry).toEqual({ type: "MultiPolygon", coordinates: [] });
    expect(result.report.warnings).toMatchObject([
      { code: "zero-values", keys: ["c"] },
      { code: "raised-to-a-tile", keys: ["b"], option: "valuePerTile" },
    ]);
  });

  it("is refused if there would be too many tiles, with one that would do", async () => {
    const error = await cartogram(row("a", "b"), [2e6, 3e6], { ...HEXAGONS, valuePerTile: 1 }).catch(
      (reason) => reason,
    );
    expect(error).toMatchObject({ code: "too-large", option: "valuePerTile" });
    expect(error.message).toMatch(/5,000,000 tiles.*300,000.* to 20 or more/);
  });
});

it("lays out the world, with no tile's land lost", async () => {
  const map = countries("110m");
  const result = await cartogram(map, "value", { kind: "squares", worker: false });
  const counts = valuesOf(map).map((value) => Math.max(1, Math.round(value / result.report.tile.value)));
  expectTiles(map, counts, result);
});

it("puts the tiles of insets in their boxes, all within the frame", async () => {
  const { report } = await cartogram(territories(), () => 2, HEXAGONS);
  const isIn = ([left, bottom, right, top], [x, y]) => x > left && x < right && y > bottom && y < top;
  expect(report.insets.length).toBeGreaterThan(3);
  for (const { keys, bbox } of report.insets) {
    const own = report.regions.filter(({ key }) => keys.includes(key));
    expect(own.every(({ tiles }) => tiles.every((centre) => isIn(bbox, centre)))).toBe(true);
  }
  expect(report.regions.every(({ tiles }) => tiles.every((centre) => isIn(report.frame, centre)))).toBe(true);
});

it.each(["squares", "circles"])(
  "brings %s into the picture where the contiguous cartogram leaves a speck out",
  async (kind) => {
    const map = mapOf(polygon(box(0, 40, 10, 50)), polygon(box(50, 20, 50.01, 20.01)));
    const result = await cartogram(map, [20000, 1], {
      kind,
      insets: false,
      valuePerTile: kind === "squares" ? 1 : undefined,
    });
    expect(fill(result)).toBeGreaterThan(0.5);
    expect(overlap(boundsOf(result.features[1]), result.report.frame)).toBe(true);
  },
);

it("gives a region of several features one outline, and carries points and the warp along", async () => {
  const parts = [box(0, 0, 100, 300), box(100, 0, 300, 300), box(300, 0, 600, 300)].map((ring, i) =>
    feature(polygon(ring), i, { key: i < 2 ? "west" : "east" }),
  );
  const map = collection(...parts, feature(point(450, 150), 3));
  const result = await cartogram(map, { west: 10, east: 30 }, { ...HEXAGONS, key: "key" });
  const tileArea = result.report.areaPerValue;
  expect(result.features.slice(0, 3).map((own) => Math.round(areaOf(own) / tileArea))).toEqual([0, 10, 30]);
  expect(result.features[1].geometry.type).toBe("Polygon");
  expect(result.features[3].geometry.coordinates).toEqual(result.warp.forward([450, 150]));
  expect(holds(result.features[2], result.warp.forward([450, 150]))).toBe(true);
});

it.each([
  ["keep", [10, 10, 10]],
  ["zero", [10, 0, 10]],
  ["drop", [10, 10]],
])("a missing value with missing: %s", async (missing, counts) => {
  expect(countsOf(await cartogram(row("a", "b", "c"), [10, null, 10], { ...HEXAGONS, missing }))).toEqual(counts);
});

it("keeps tiles still in a series, as far as the values let them", async () => {
  const map = contiguousStates();
  const seats = seatsOf(map);
  const changed = seats.map((count, i) => count + (i % 8 === 0 ? 1 : i % 8 === 4 ? -1 : 0));
  const series = await cartogramSeries(map, [seats, seats, changed, seats.map(() => 0)], HEXAGONS);
  const [first, same, next, empty] = series.frames;
  expect(same.features).toEqual(first.features);
  expectTiles(map, changed, next);
  const stayed = next.report.regions.map(
    ({ tiles }, i) =>
      tiles.filter((centre) => first.report.regions[i].tiles.some((old) => String(old) === String(centre))).length,
  );
  expect(total(stayed) / total(changed)).toBeGreaterThan(0.9);
  expect(total(countsOf(empty))).toBe(0);
  expect(series.at(1.8).features).toEqual(next.features);
});

it.each([
  [{ blur: 10 }, /blur is for contiguous/],
  [{ detail: 500 }, /detail is for contiguous/],
  [{ zeroScale: 0.5 }, /zeroScale is for contiguous/],
  [{ layout: "none" }, /always laid out as a page/],
  [{ kind: "circles", valuePerTile: 1 }, /valuePerTile is for tiles/],
  [{ kind: "triangles" }, /kind is "triangles"/],
  [{ group: "state" }, /group is "state", which no feature has/],
])("refuses %j", (options, cause) =>
  expectRefusal(cartogram(islands(), [1, 2, 3], { ...HEXAGONS, ...options }), "invalid-option", cause),
);

it("refuses a density, and land that is too far apart for its tiles", async () => {
  await expectRefusal(cartogram(islands(), pointDensity(point(5, 45)), HEXAGONS), "invalid-option", /not a density/);
  const apart = mapOf(polygon(box(0, 0, 10, 10)), polygon(box(1e5, 1e5, 1e5 + 10, 1e5 + 10)));
  await expectRefusal(cartogram(apart, [100, 100], HEXAGONS), "too-large", /too far apart/);
});
