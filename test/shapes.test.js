import { expect, it } from "vitest";
import { checked, totalArea } from "./support/invariants.js";
import { distance, states, world } from "./support/maps.js";
import { centroid, mainOutline, meanOutlineChange, outlineChange } from "./support/shapes.js";

it("keeps the states more recognisable the higher preserveShape is, and near their places", async () => {
  const results = await Promise.all([0, 0.5, 1].map((preserveShape) => checked(states(), "value", { preserveShape })));
  const [none, half, full] = results.map((result) => meanOutlineChange(states(), result));
  expect(full).toBeLessThanOrEqual(0.42);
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
  expect(meanOutlineChange(world(), result)).toBeLessThanOrEqual(0.5);
  expect(outlineChange(world().features[australia], result.features[australia])).toBeLessThanOrEqual(0.2);
});
