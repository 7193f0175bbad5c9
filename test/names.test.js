import { cartogram, renderSvg } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { featureNamer } from "../ts/input/map.ts";
import { displayNames } from "../ts/names.ts";
import { box, polygon } from "./support/maps.js";

/** Each is twice as wide as the one before. */
const mapWith = (...records) => ({
  type: "FeatureCollection",
  features: records.map((properties, i) => ({
    type: "Feature",
    properties,
    geometry: polygon(box(100 * 2 ** i, 0, 200 * 2 ** i, 100)),
  })),
});
const withColumns = (columns) =>
  mapWith(
    ...[0, 1, 2].map((i) => Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, cells[i]]))),
  );
const TREES = ["Alder", "Birch", "Cedar"];
const CODES = ["E01", "E02", "E03"];

it.each([
  [{ seatName: TREES }, undefined],
  [{ shortName: ["alder", "birch", "cedar"], DivisionNm: TREES }, undefined],
  [{ state_name: ["Ohio", "Ohio", "Ohio"], ward_name: TREES }, undefined],
  [{ Region: TREES }, "Region"],
  [{ name: ["Erle", "Birke", "Zeder"], english: TREES }, "english"],
  [{ code: CODES, name: TREES }, "code"],
  [{ state: ["Ohio", "Ohio", "Ohio"], county: TREES }, "state+county"],
])("finds the names in %j, joined on %s", (columns, joined) =>
  expect(displayNames(withColumns(columns).features, joined)).toEqual(TREES),
);

it("names a feature that has only a code by that", () =>
  expect(featureNamer(withColumns({ kind: ["x", "x", "x"], gss: CODES }).features)(1)).toBe(
    'Feature with the gss "E02"',
  ));

it("labels a picture by the property that was joined", async () => {
  const result = await cartogram(withColumns({ Region: TREES }), { Alder: 1, Birch: 2, Cedar: 3 });
  expect(renderSvg(result)).toMatch(/<text[^>]*>(<tspan[^>]*>)?Birch</);
});

it("names the largest region first", async () => {
  const map = withColumns({ Region: TREES });
  await expect(cartogram(map, { Alder: 1 })).rejects.toThrow(/^Feature "Cedar" has no value\. Nor have "Birch"\./);
  for (const missing of ["keep", "drop"]) {
    const { report } = await cartogram(map, { Alder: 1 }, { missing });
    expect(report.warnings).toMatchObject([
      { keys: ["Birch", "Cedar"], message: expect.stringMatching(/"Cedar", "Birch"/) },
    ]);
  }
});
