import {
  geoAlbersUsa,
  geoArea,
  geoConicConformal,
  geoEqualEarth,
  geoMercator,
  geoNaturalEarth1,
  geoOrthographic,
  geoPath,
} from "d3-geo";
import { cartogram } from "diffusion-cartogram";
import { describe, expect, it } from "vitest";
import {
  areaErrors,
  areaOf,
  inPlane,
  largest,
  onSphere,
  polygonsOf,
  ringsOf,
  vertexCount,
} from "../../bench/measures.ts";
import { allStates, contiguousStates, countries, objectOf, readTopology } from "../../examples/data.ts";
import { cutAtSeam } from "../../ts/projection/antimeridian.ts";
import { checked, expectInvariants, expectRefusal, warningOf } from "../support/invariants.js";
import {
  box,
  collection,
  mapOf,
  multiPolygon,
  polygon,
  reversed,
  ring,
  row,
  states,
  transform,
  valuesOf,
} from "../support/maps.js";

function expectNoStreaks(map, west = -180) {
  const points = ringsOf(map).flat();
  expect(points.filter(([lambda, phi]) => lambda < west || lambda > west + 360 || Math.abs(phi) > 90)).toEqual([]);
  expect(
    largest(ringsOf(map).flatMap((path) => path.slice(1).map((to, i) => Math.abs(to[0] - path[i][0])))),
  ).toBeLessThanOrEqual(90);
}

/** For clockwise maps: d3-geo must see the same regions, not their complements. */
function expectSameInD3(map) {
  for (const feature of map.features)
    expect((geoArea(feature) * 6371.0072 ** 2) / areaOf(feature, onSphere), feature.id).toBeCloseTo(1, 1);
}

const latitudesAt = (feature, lambda) =>
  [
    ...new Set(
      polygonsOf(feature.geometry)
        .flat(2)
        .filter(([x]) => x === lambda)
        .map(([, y]) => y),
    ),
  ].sort();
const withCut = (map, west) =>
  collection(...map.features.map((feature) => ({ ...feature, geometry: cutAtSeam(feature.geometry, west) })));

describe("the whole world", () => {
  it.each([
    ["that jumps the antimeridian", () => countries(), -180],
    ["that is cut there", () => withCut(countries("110m"), -180), -180],
    ["from 0 to 360", () => transform(countries("110m"), ([x, y]) => [x < 0 ? x + 360 : x, y]), 0],
  ])("%s", async (_, load, west) => {
    const map = load();
    const result = await checked(map, "value");
    expectNoStreaks(result, west);
    expectSameInD3(result);
    expect(vertexCount(result)).toBeLessThan(4 * vertexCount(map));
    const divided = result.features.filter((feature) => latitudesAt(feature, west).length > 1);
    expect(divided.map(({ properties }) => properties.name)).toContain(west === 0 ? "France" : "Russia");
    for (const feature of divided) {
      const [western, eastern] = [west, west + 360].map((lambda) => latitudesAt(feature, lambda));
      for (const pick of [Math.min, Math.max]) expect(pick(...western)).toBeCloseTo(pick(...eastern), 1);
    }
    for (const phi of [-17, 66])
      expect(result.warp.forward([west, phi])[1]).toBe(result.warp.forward([west + 360, phi])[1]);
  });

  it.each([
    ["110m", 0],
    ["110m", 1e9],
    ["50m", 1e6],
  ])("at %s with Antarctica worth %s", async (scale, value) => {
    const antarctica = objectOf(readTopology(`world-atlas/countries-${scale}.json`), "countries").features.find(
      ({ id }) => id === "010",
    );
    const map = collection(...countries(scale).features, { ...antarctica, properties: { value } });
    const result = await cartogram(map, "value");
    await expectInvariants(map, result);
    expectNoStreaks(result);
    expectSameInD3(result);
    expect(result.report.regions.at(-1).area).toBeLessThan(value ? 2e7 : 1.3e5);
  });

  it("with no sea at all", async () => {
    const bands = mapOf(
      polygon(box(-180, -90, 180, -20)),
      polygon(box(-180, -20, 180, 30)),
      polygon(box(-180, 30, 180, 90)),
    );
    expectNoStreaks(await checked(bands, [1, 5, 2]));
  });

  it("cannot hold more land than there is globe", () =>
    expectRefusal(cartogram(countries("110m"), "value", { areaPerValue: 1 }), "invalid-option", /areaPerValue.*globe/));
});

describe("a region across the antimeridian", () => {
  const east = polygon(box(170, -20, 176, -10));

  it.each([
    [
      "jumping it",
      polygon(ring(176, -20, -176, -20, -176, -10, 176, -10), box(177, -16, 178, -15), box(-178, -16, -177, -15)),
      -180,
    ],
    ["cut there", multiPolygon([box(176, -20, 180, -10)], [box(-180, -20, -176, -10)]), -180],
    ["running past 180", polygon(box(176, -20, 184, -10)), 0],
    ["that only grows across it", polygon(box(176, -20, 179.9, -10)), -180],
  ])("%s", async (_, geometry, west) => {
    const result = await checked(mapOf(east, geometry), [1, 6]);
    expectNoStreaks(result, west);
    expect(latitudesAt(result.features[1], 180).length > 0).toBe(west === -180);
    expect(latitudesAt(result.features[1], -180)).toEqual(latitudesAt(result.features[1], 180));
    for (const [shell] of polygonsOf(result.features[1].geometry)) expect(inPlane(shell)).toBeGreaterThan(0);
  });

  it("the Aleutians", async () => {
    const result = await checked(allStates(), ({ id, properties }) => (id === "02" ? 3e7 : properties.value));
    expectNoStreaks(result);
    expectSameInD3(result);
  });
});

describe("polar caps", () => {
  const parallel = (phi) => ring(...Array.from({ length: 36 }, (_, i) => [-175 + 10 * i, phi]).flat());

  it.each([1, -1])("a ring round the pole holds it, and two hold a band (hemisphere %s)", async (sign) => {
    const clockwise = (phi) => (sign > 0 ? reversed(parallel(phi)) : parallel(-phi));
    const result = await cartogram(
      mapOf(polygon(clockwise(80)), polygon(clockwise(70), reversed(clockwise(80)))),
      [3, 1],
    );
    expectNoStreaks(result);
    expectSameInD3(result);
    const cap = 2 * Math.PI * 6371.0072 ** 2 * (1 - Math.sin((70 * Math.PI) / 180));
    expect(result.features.map((feature) => Number((areaOf(feature, onSphere) / cap).toFixed(3)))).toEqual([
      0.75, 0.25,
    ]);
  });

  it("sectors that meet at the pole", async () => {
    expectNoStreaks(
      await checked(mapOf(...[-180, -90, 0, 90].map((west) => polygon(box(west, -90, west + 90, -70)))), [1, 2, 3, 9]),
    );
  });

  it("a regional map that reaches the pole is solved about its own centre, and stays symmetric", async () => {
    const map = mapOf(
      polygon(box(-130, 50, -110, 90)),
      polygon(box(-110, 50, -90, 90)),
      polygon(box(-90, 50, -70, 90)),
    );
    const { warp } = await checked(map, [1, 4, 1]);
    const [west, east] = [-120, -80].map((lambda) => warp.forward([lambda, 60]));
    expect((west[0] + east[0]) / 2).toBeCloseTo(-100, 0);
    // On a cylinder, the pole could not move.
    expect(warp.forward([-100, 90])[1]).toBeLessThan(89.99);
  });

  it("Antarctica by itself has no slit where the file cut it", async () => {
    const halves = mapOf(
      multiPolygon([box(90, -90, 180, -70)], [box(-180, -90, -90, -70)]),
      polygon(box(-90, -90, 90, -70)),
    );
    const { features } = await checked(halves, [1, 3]);
    expect(polygonsOf(features[0].geometry)).toHaveLength(2);
    expect(latitudesAt(features[0], 180)).toHaveLength(2);
  });

  it("a region that grows over the pole", async () => {
    expectNoStreaks(await checked(mapOf(polygon(box(-30, 84, 30, 88)), polygon(box(-30, 60, 30, 84))), [9, 1]));
  });
});

describe("projections", () => {
  const through = (projection) => (path) => inPlane(path.map((position) => projection(position)));
  const withinMercator = () =>
    collection(...countries("110m").features.filter(({ properties }) => properties.name !== "Greenland"));

  it.each([
    ["states", contiguousStates],
    ["world", withinMercator],
  ])('"mercator" sizes the %s for a web map', async (_, load) => {
    const result = await cartogram(load(), "value", { projection: "mercator" });
    expect(result.report.converged).toBe(true);
    expect(largest(areaErrors(result, valuesOf(load()), through(geoMercator())))).toBeLessThan(1e-3);
    expect(largest(areaErrors(result, valuesOf(load()), onSphere))).toBeGreaterThan(0.1);
    expectNoStreaks(result);
  });

  it.each([
    ["conic conformal", contiguousStates, geoConicConformal().rotate([96, 0])],
    ["Mercator", contiguousStates, geoMercator()],
    ["Equal Earth", () => countries("110m"), geoEqualEarth()],
    ["Natural Earth", () => countries("110m"), geoNaturalEarth1()],
  ])("d3's %s gets true areas", async (_, load, projection) => {
    expectNoStreaks(await checked(load(), "value", { projection }, { ringArea: through(projection) }));
  });

  it("one that cuts regions in two has the areas of the pieces right", async () => {
    const projection = geoEqualEarth().rotate([-150, 0]);
    const { features, report } = await cartogram(countries("110m"), "value", { projection });
    const drawn = features.map(
      (feature) => geoPath(projection).area(feature) / (feature.properties.value * report.areaPerValue),
    );
    expect(largest(drawn.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(1e-4);
  });

  it.each([
    ["leaves regions out", () => countries("110m"), geoAlbersUsa()],
    ["has them on its far side", () => countries("110m"), geoOrthographic()],
    ["hides a part of one", contiguousStates, geoOrthographic().rotate([10, 0])],
    ["tears them, with no stream to cut them", contiguousStates, (point) => geoEqualEarth().rotate([-80, 0])(point)],
  ])("one that %s is refused", (_, load, projection) =>
    expectRefusal(cartogram(load(), "value", { projection }), "projection", /Feature ".*torn or left out.*planar/),
  );
});

describe('coordinates: "auto"', () => {
  const small = mapOf(polygon(box(0, 0, 10, 10)), polygon(box(10, 0, 20, 10)));
  const crs = (name) => ({ crs: { type: "name", properties: { name } } });

  it.each([
    ["degrees", () => small, "lonlat"],
    ["metres", () => transform(states(), ([x, y]) => [1000 * x, 1000 * y]), "planar"],
    ["feet", () => transform(small, ([x, y]) => [9e5 + 500 * x, 2e5 + 500 * y]), "planar"],
    ["pixels", () => objectOf(readTopology("us-atlas/states-albers-10m.json"), "states"), "planar"],
    ["a projected crs", () => ({ ...small, ...crs("urn:ogc:def:crs:EPSG::3857") }), "planar"],
    ["a geographic crs", () => ({ ...small, ...crs("urn:ogc:def:crs:OGC:1.3:CRS84") }), "lonlat"],
    ["NAD83", () => ({ ...small, ...crs("EPSG:4269") }), "lonlat"],
  ])("%s", async (_, load, expected) => {
    expect((await checked(load(), (_feature, index) => 1 + (index % 3))).report.coordinates).toBe(expected);
  });

  it("overrules a crs that the numbers contradict, and says so", async () => {
    expect(warningOf(await checked({ ...row("a", "b"), ...crs("EPSG:4326") }, [1, 2]), "crs-ignored")).toBeDefined();
  });
});

it("the inverse of a shrunken world takes the points outside it to its rim", async () => {
  const { warp } = await cartogram(countries("110m"), "value", { areaPerValue: 1e-4 });
  expect(warp.inverse(warp.forward([100, 30])).map(Math.round)).toEqual([100, 30]);
  expect(warp.inverse([100, 80])).toEqual([180, 90]);
});
