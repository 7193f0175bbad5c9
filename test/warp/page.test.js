import { readFileSync } from "node:fs";
import { geoNaturalEarth1, geoPath } from "d3-geo";
import { cartogram, loadWarp } from "diffusion-cartogram";
import { feature as decode } from "topojson-client";
import { beforeAll, describe, expect, it } from "vitest";
import { areaOf, crossingCount, largest, onSphere } from "../../bench/measures.ts";
import { allStates, countries, readTopology } from "../../examples/data.ts";
import { expectRefusal } from "../support/invariants.js";
import { distance, line, transform } from "../support/maps.js";
import { country, holds, islands, PAGE } from "../support/page.js";

describe("the states' page", () => {
  const map = allStates();
  let result;
  beforeAll(async () => {
    result = await cartogram(map, "value", PAGE);
  });

  it.each([
    ["02", [-147.72, 64.84]],
    ["02", [173.1, 52.9]],
    ["15", [-155.5, 19.6]],
    ["08", [-104.99, 39.74]],
  ])("takes a town of %s there and back", (id, town) => {
    const moved = result.warp.forward(town);
    expect(
      holds(
        result.features.find((state) => state.id === id),
        moved,
      ),
    ).toBe(true);
    expect(distance(result.warp.inverse(moved), town)).toBeLessThan(1e-8);
  });

  it("gives the cartogram when applied to the map, also once stored", async () => {
    const bytes = result.warp.toBytes();
    const loaded = await loadWarp(bytes);
    expect(JSON.stringify(loaded.apply(map)) === JSON.stringify(result)).toBe(true);
    expect(Buffer.compare(loaded.toBytes(), bytes)).toBe(0);
  });

  it("morphs from the map in true areas, and nothing crosses on the way", () => {
    const start = result.warp.apply(map, 0);
    expect(
      largest(start.features.map((state, i) => Math.abs(areaOf(state) / areaOf(map.features[i], onSphere) - 1))),
    ).toBeLessThan(1e-3);
    const [vertex, onMap] = [result, start].map(
      ({ features }) => features.find(({ id }) => id === "02").geometry.coordinates[0][0][0],
    );
    expect(distance(result.warp.rewind(Float64Array.from(vertex)), onMap)).toBeLessThan(1e-6);
    for (const t of [0, 0.2, 0.45, 0.7, 0.95]) expect(crossingCount(result.warp.apply(map, t))).toBe(0);
  });

  it("cuts a line that leaves an inset, in layers and in d3's stream", () => {
    const flight = line([-149.9, 61.2], [-122.3, 47.6], [-157.9, 21.3]);
    const { type, coordinates } = result.warp.apply(flight);
    expect([type, coordinates.length]).toEqual(["MultiLineString", 3]);
    expect([coordinates[0][0], coordinates[2].at(-1)]).toEqual(
      [0, 2].map((i) => result.warp.forward(flight.coordinates[i])),
    );
    expect(geoPath({ stream: result.warp.stream })(flight).match(/M/g)).toHaveLength(3);
    expect(geoPath({ stream: result.warp.stream }).area(map) / geoPath().area(result)).toBeCloseTo(1, 6);
  });

  it("shows each place of an image where the vectors have it", () => {
    const width = 360;
    const height = 180;
    const data = new Uint8ClampedArray(4 * width * height).map(
      (_, i) => [(i >> 2) % width, Math.floor(i / 4 / width), 0, 255][i % 4],
    );
    const image = result.warp.image({ data, width, height, bbox: [-180, -90, 180, 90] });
    const [left, bottom, right, top] = image.bbox;
    for (const town of [
      [-150, 64],
      [-155.5, 19.6],
      [-99, 31],
    ]) {
      const [x, y] = result.warp.forward(town);
      const pixel =
        4 *
        (Math.floor(((top - y) / (top - bottom)) * image.height) * image.width +
          Math.floor(((x - left) / (right - left)) * image.width));
      expect(distance([image.data[pixel] - 180, 90 - image.data[pixel + 1]], town)).toBeLessThan(4);
    }
  });
});

it("morphs without crossings where the sea shrinks a hundredfold", async () => {
  const map = country("Kiribati");
  const { warp } = await cartogram(map, [1], PAGE);
  for (let t = 0; t < 1; t += 0.1) expect(crossingCount(warp.apply(map, t))).toBe(0);
});

it("keeps heights", async () => {
  const { features } = await cartogram(
    transform(islands(), ([x, y]) => [x, y, 7]),
    [1, 2, 3],
    PAGE,
  );
  expect(
    new Set(features.flatMap(({ geometry }) => geometry.coordinates.flat(2).map((position) => position[2]))),
  ).toEqual(new Set([7]));
});

it("gives a topology's geometries arcs of their own where the page cuts them", async () => {
  const topology = readTopology("world-atlas/countries-110m.json");
  const { warp } = await cartogram(countries("110m"), "value", PAGE);
  const warped = warp.apply(topology);
  const found = decode(warped, warped.objects.countries);
  const expected = warp.apply(decode(topology, topology.objects.countries));
  expect(
    largest(found.features.map((own, i) => Math.abs(areaOf(own) / areaOf(expected.features[i]) - 1) || 0)),
  ).toBeLessThan(1e-4);
  expect(warped.arcs.length).toBeLessThan(1.3 * topology.arcs.length);
});

describe("a page in a d3 projection", () => {
  it("is stored without the projection, and loads only with the same", async () => {
    const { warp } = await cartogram(countries("110m"), "value", { ...PAGE, projection: geoNaturalEarth1() });
    const loaded = await loadWarp(warp.toBytes(), { projection: geoNaturalEarth1() });
    expect(loaded.forward([-175, 66])).toEqual(warp.forward([-175, 66]));
    expect(distance(loaded.inverse(warp.forward([-175, 66])), [-175, 66])).toBeLessThan(1e-6);
    await expectRefusal(loadWarp(warp.toBytes()), "projection", /loadWarp\(bytes, \{ projection \}\)/);
    await expectRefusal(
      loadWarp(warp.toBytes(), { projection: geoNaturalEarth1().scale(9) }),
      "projection",
      /not the one/,
    );
  });

  it("notices that the projection was changed", async () => {
    const projection = geoNaturalEarth1();
    const { warp } = await cartogram(islands(), [1, 2, 3], { ...PAGE, projection });
    projection.rotate([20, 0]);
    await expectRefusal(() => warp.forward([5, 45]), "projection", /not the one/);
  });
});

describe("format version 2", () => {
  // Stored by that version, for `islands` with the values 1, 3 and 2. Never replace it.
  const stored = readFileSync("test/fixtures/version-2.warp");

  it("opens", async () => {
    const warp = await loadWarp(stored);
    const areas = warp.apply(islands()).features.map((region) => areaOf(region));
    expect(areas.map((area) => Number((area / areas[0]).toFixed(3)))).toEqual([1, 3, 2]);
    expect(
      [
        [10, 45],
        [61, 43],
        [-38, 1],
      ].map((place) => warp.forward(place).map((km) => km.toFixed(6))),
    ).toEqual([
      ["-226.248648", "-17.667667"],
      ["836.516062", "33.872062"],
      ["-185.987045", "-1044.617776"],
    ]);
  });

  it("is written for a page alone", async () => {
    const versions = await Promise.all(
      [{}, PAGE].map(async (options) => (await cartogram(islands(), [1, 3, 2], options)).warp.toBytes()[4]),
    );
    expect(versions).toEqual([1, 2]);
  });
});
