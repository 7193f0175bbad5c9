import { geoEqualEarth, geoNaturalEarth1, geoOrthographic } from "d3-geo";
import { cartogram } from "diffusion-cartogram";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { areaOf, onSphere, polygonsOf, total } from "../../bench/measures.ts";
import { allStates, countries, objectOf, readTopology } from "../../examples/data.ts";
import { cutAtSeam } from "../../ts/projection/antimeridian.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, collection, mapOf, multiPolygon, polygon } from "../support/maps.js";
import { boundsOf, checkedPage, country, fill, islands, overlap, PAGE, territories } from "../support/page.js";

const keysOf = ({ report }) => report.insets.map(({ keys }) => keys.join()).sort();
const named = (map, name) => map.features.find(({ properties }) => properties.name === name);
const width = (bounds) => bounds[2] - bounds[0];
const middle = (bounds) => [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];

describe("the United States", () => {
  it("are upright and compact, with Alaska to the north-west and Hawaii to the south-west", async () => {
    const map = allStates();
    const result = await checkedPage(map, "value");
    expect(keysOf(result)).toEqual(["02", "15"]);
    expect(fill(result)).toBeGreaterThan(0.42);
    const centre = middle(result.report.frame);
    expect(
      result.report.insets.map(({ bbox }) => middle(bbox).map((value, k) => Math.sign(value - centre[k]))),
    ).toEqual([
      [-1, 1],
      [-1, -1],
    ]);
    const [south, north] = [35, 45].map(
      (phi) => result.warp.apply({ type: "Point", coordinates: [-96, phi] }, 0).coordinates,
    );
    expect(Math.abs(north[0] - south[0]) / (north[1] - south[1])).toBeLessThan(0.05);
    expect(
      total(result.features.map((f) => areaOf(f))) / total(map.features.map((f) => areaOf(f, onSphere))),
    ).toBeCloseTo(1, 3);
  });

  it("keep their territories small, however much those must grow", async () => {
    const result = await checkedPage(territories(), () => 1);
    expect(keysOf(result)).toEqual(["02", "15", "60", "66,69", "72,78"]);
    expect(fill(result)).toBeGreaterThan(0.25);
  });

  it("take the insets that are asked for, by key or name, even out of the mainland", async () => {
    const result = await checkedPage(allStates(), "value", {
      insets: [["alaska"], [15], ["Maryland"], ["District of Columbia"]],
    });
    expect(keysOf(result)).toEqual(["02", "11", "15", "24"]);
    expect(keysOf(await checkedPage(allStates(), "value", { insets: false }))).toEqual([]);
  });
});

describe("a country from world-atlas", () => {
  it.each([
    ["Norway", 2, 0.15],
    ["France", 4, 0.4],
    ["Portugal", 2, 0.3],
    ["Chile", 2, 0.1],
    ["Russia", 0, 0.4],
    ["Canada", 0, 0.35],
    ["Antarctica", 0, 0.4],
    ["Indonesia", 0, 0.15],
    ["Japan", 1, 0.1],
    ["Kiribati", 2, 0.01],
  ])("%s has %s insets", async (name, count, least) => {
    const result = await checkedPage(country(name), [1]);
    expect(result.report.insets).toHaveLength(count);
    expect(fill(result)).toBeGreaterThan(least);
  });
});

it("Europe is upright though Russia is in it", async () => {
  const { warp } = await checkedPage(
    country("Russia", "Germany", "France", "Poland", "Italy", "Spain", "Sweden", "Ukraine"),
    () => 1,
  );
  const [south, north] = [45, 55].map((phi) => warp.apply({ type: "Point", coordinates: [25, phi] }, 0).coordinates);
  expect(Math.abs(north[0] - south[0]) / (north[1] - south[1])).toBeLessThan(0.2);
});

describe("the world", () => {
  const atlas = objectOf(readTopology("world-atlas/countries-110m.json"), "countries");
  const whole = collection(...atlas.features.filter(({ id }) => id !== "010"));
  const cut = collection(...whole.features.map((own) => ({ ...own, geometry: cutAtSeam(own.geometry, -180) })));

  it.each([
    ["Equal Earth", undefined],
    ["Mercator", "mercator"],
    ["a d3 projection", geoNaturalEarth1()],
  ])("in %s has Russia and Fiji whole, and no seam in them", async (_, projection) => {
    const result = await checkedPage(cut, (own) => Math.sqrt(areaOf(own, onSphere)), { projection });
    expect(keysOf(result)).toEqual([]);
    for (const name of ["Russia", "Fiji"]) {
      expect(width(boundsOf(named(result, name))) / width(result.report.frame)).toBeLessThan(0.5);
      expect(polygonsOf(named(result, name).geometry)).toHaveLength(polygonsOf(named(whole, name).geometry).length);
    }
    expect(boundsOf(named(result, "Norway"))[1]).toBeGreaterThan(boundsOf(named(result, "Chile"))[3]);
  });

  it("keeps the meridian of a projection that the caller has turned", async () => {
    const result = await checkedPage(countries("110m"), "value", { projection: geoEqualEarth().rotate([-150, 0]) });
    expect(boundsOf(named(result, "Brazil"))[0]).toBeGreaterThan(boundsOf(named(result, "India"))[2]);
  });

  it("is refused in a projection that hides part of it", () =>
    expectRefusal(
      cartogram(countries("110m"), "value", { ...PAGE, projection: geoOrthographic() }),
      "projection",
      /left out/,
    ));
});

describe("the frame", () => {
  const [west, east] = islands().features.map(({ geometry }) => polygon(polygonsOf(geometry)[0][0]));

  it.each(["auto", false])("is not decided by a remote speck, with insets: %s", async (insets) => {
    const [plain, withSpeck] = await Promise.all([
      checkedPage(mapOf(west, east), [1, 2]),
      checkedPage(mapOf(west, east, polygon(box(50, 20, 50.01, 20.01))), [1, 2, 1e-6], { insets }),
    ]);
    expect(width(withSpeck.report.frame) / width(plain.report.frame)).toBeLessThan(1.08);
  });

  const mainland = polygonsOf(east)[0];
  const farNorth = box(14, 51.5, 14.1, 52.1);

  it("is not stretched for a small region off the coast, which gets an inset", async () => {
    const result = await checkedPage(
      mapOf(
        west,
        east,
        ...Array.from({ length: 60 }, (_, i) => polygon(box(i / 3, 39.7, (i + 1) / 3, 40))),
        polygon(farNorth),
      ),
      (_, i) => (i < 2 ? 1000 : 1),
    );
    expect(result.report.insets.map(({ keys }) => keys)).toEqual([[result.report.regions.at(-1).key]]);
  });

  it.each([
    ["off the coast", farNorth],
    ["far away", box(50, 20, 50.01, 20.01)],
  ])("leaves out an islet %s that is a small part of its region", async (_, islet) => {
    const result = await checkedPage(mapOf(west, multiPolygon(mainland, [islet])), [1, 1]);
    const shown = { ...result.features[1], geometry: polygon(...polygonsOf(result.features[1].geometry)[0]) };
    expect(result.report.frame).toEqual(boundsOf(result.features[0], shown));
  });

  it("is not decided by land with no value, which is kept", async () => {
    const result = await checkedPage(mapOf(west, east, polygon(box(-70, -20, -30, 10))), [1, 2, null], {
      missing: "keep",
    });
    expect(result.report.frame).toEqual(boundsOf(...result.features.slice(0, 2)));
    expect(overlap(boundsOf(result.features[2]), result.report.frame)).toBe(false);
  });
});

it("lays out any scatter of boxes", () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(fc.tuple(fc.integer({ min: -9, max: 8 }), fc.integer({ min: -4, max: 3 }), fc.nat(3), fc.nat(4)), {
        minLength: 1,
        maxLength: 6,
        selector: ([x, y]) => `${x},${y}`,
      }),
      async (cells) => {
        const boxes = cells.map(([x, y, size]) =>
          polygon(box(20 * x, 20 * y, 20 * x + 20 / 4 ** size, 20 * y + 20 / 4 ** size)),
        );
        await checkedPage(
          mapOf(...boxes),
          cells.map((cell) => 4 ** cell[3]),
        );
      },
    ),
    { seed: 5, numRuns: 25 },
  ));

it.each([undefined, "EPSG:4326"])("says that a saved page is planar, however small it is (crs %s)", async (crs) => {
  const small = { ...mapOf(polygon(box(6, 49, 6.2, 49.2)), polygon(box(6.2, 49, 6.4, 49.2))), crs };
  const page = await cartogram(small, [1, 2], PAGE);
  for (const saved of [page, page.warp.apply(small)].map((map) => JSON.parse(JSON.stringify(map)))) {
    expect((await cartogram(saved, [2, 1])).report).toMatchObject({ coordinates: "planar", warnings: [] });
  }
});

it.each([
  [{ insets: [["a"]] }, /layout to "page"/],
  [{ ...PAGE, insets: ["a"] }, /lists of keys/],
  [{ ...PAGE, insets: [["z"]] }, /"z", which is no region/],
  [{ ...PAGE, insets: [["a"], ["a"]] }, /two insets/],
  [{ ...PAGE, insets: [["a", "b", "c"]] }, /nothing for the main body/],
])("refuses %j", (options, message) =>
  expectRefusal(cartogram(islands(), [1, 2, 3], options), "invalid-option", message),
);
