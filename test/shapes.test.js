import { geoAzimuthalEqualArea } from "d3-geo";
import { cartogram } from "diffusion-cartogram";
import { expect, it } from "vitest";
import { countries, project } from "../examples/data.ts";
import { checked, totalArea } from "./support/invariants.js";
import { collection, distance, states, world } from "./support/maps.js";
import { centroid, mainOutline, meanOutlineChange, outlineChange } from "./support/shapes.js";

it("keeps the states more recognisable the higher preserveShape is, and near their places", async () => {
  const results = await Promise.all([0, 0.5, 1].map((preserveShape) => checked(states(), "value", { preserveShape })));
  const [none, half, full] = results.map((result) => meanOutlineChange(states(), result));
  expect(full).toBeLessThanOrEqual(0.36);
  expect(half).toBeGreaterThan(full + 0.02);
  expect(half).toBeLessThan(none - 0.02);
  expect(results[2].report.meanAngularDistortion).toBeLessThan(0.7 * results[0].report.meanAngularDistortion);
  for (const [i, feature] of results[2].features.entries()) {
    const moved = distance(centroid(mainOutline(feature)), centroid(mainOutline(results[0].features[i])));
    expect(moved / Math.sqrt(totalArea(states()))).toBeLessThan(0.3);
  }
});

it("keeps the countries recognisable, and only scales Australia", async () => {
  const result = await checked(world(), "value", { preserveShape: 1 });
  const australia = world().features.findIndex(({ properties }) => properties.name === "Australia");
  expect(meanOutlineChange(world(), result)).toBeLessThanOrEqual(0.42);
  expect(outlineChange(world().features[australia], result.features[australia])).toBeLessThanOrEqual(0.2);
});

it("gives a lon/lat world the shapes that it has on the globe", async () => {
  const map = countries("110m");
  const result = await checked(map, "value", { preserveShape: 1 });
  const index = map.features.findIndex(({ properties }) => properties.name === "Iceland");
  // The solver's plane shows Iceland a fifth as high as it is.
  const [before, after] = [map, result].map(({ features }) => {
    const [lambda, phi] = centroid(mainOutline(features[index]));
    return project(collection(features[index]), geoAzimuthalEqualArea().rotate([-lambda, -phi])).features[0];
  });
  expect(outlineChange(before, after)).toBeLessThan(0.45);
});

it("keeps a continent near its place when the zeros that tie it down shrink", async () => {
  const map = countries("110m");
  const isTropical = (feature) => Math.abs(centroid(mainOutline(feature))[1]) < 20;
  const values = map.features.map((feature) => (isTropical(feature) ? feature.properties.value : 0));
  const brazil = map.features.findIndex(({ properties }) => properties.name === "Brazil");
  const [plain, shaped] = await Promise.all([0, 1].map((preserveShape) => cartogram(map, values, { preserveShape })));
  expect(distance(...[plain, shaped].map(({ features }) => centroid(mainOutline(features[brazil]))))).toBeLessThan(25);
});
