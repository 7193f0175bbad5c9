import { cartogram } from "diffusion-cartogram";
import * as pure from "diffusion-cartogram/pure";
import { expect, it } from "vitest";
import { largest, ringsOf } from "../../bench/measures.ts";
import { contiguousStates, countries } from "../../examples/data.ts";
import { seededRandom } from "../../examples/dots.ts";
import { withCore } from "../../ts/engine/instance.ts";
import { loadCore } from "../../ts/engine/module.ts";
import { diffuse } from "../../ts/generated/core.js";
import { Dct } from "../../ts/pure/dct.ts";
import { distance, states } from "../support/maps.js";

it.each([4, 8, 32])("the DCT of size %s agrees with the direct sum", (size) => {
  const cells = new Float32Array(size * size).map(seededRandom(size));
  const modes = cells.slice();
  new Dct(size).forward(modes);
  const wave = (k, i) => Math.cos((Math.PI * k * (i + 0.5)) / size);
  modes.forEach((mode, k) => {
    expect(mode).toBeCloseTo(
      cells.reduce(
        (sum, cell, i) => sum + cell * wave(k % size, i % size) * wave(Math.floor(k / size), Math.floor(i / size)),
        0,
      ),
      3,
    );
  });
});

it("rasterises with exact coverage", () => {
  const triangle = { coordinates: Float64Array.of(0, 0, 1, 0, 0, 0.5, 0, 0), ends: Uint32Array.of(4) };
  expect([...pure.rasterise(triangle, [4], 1, 2).cells]).toEqual([4, 2, 1, 1]);
});

it.each([
  [64, 0.9, 1.2],
  [256, 0.9, 1.2],
  [128, 0.5, 6],
])("the SIMD diffusion matches this one on %s² cells", async (size, step, cellsPerSigma) => {
  await loadCore();
  const random = seededRandom(size);
  const cells = new Float32Array(size * size).map(
    (_, i) => 0.2 + random() + (i % size < size / 3 && i < (size * size) / 2 ? 5 : 0),
  );
  const points = new Float64Array(2000).map(random);
  const blur = 1.5 / size;
  const expected = pure.diffuse({ size, cells }, points, { blur, step, cellsPerSigma });
  const found = withCore(() => diffuse(cells, points, blur, step, cellsPerSigma));
  expect(largest([...expected.map((value, i) => Math.abs(value - points[i]))])).toBeGreaterThan(0.1);
  expect(largest([...expected.map((value, i) => Math.abs(value - found[i]))])).toBeLessThan(2e-5);
});

it.each([
  ["planar", states, 100, 15],
  ["regional", contiguousStates, 100, 0.2],
  ["world", () => countries("110m"), 600, 1],
])("a blurred %s cartogram is the same in both", async (_, load, blur, within) => {
  const [plain, fast] = await Promise.all([
    pure.cartogram(load(), "value", { blur }),
    cartogram(load(), "value", { blur }),
  ]);
  const starts = (map) => map.features.map((feature) => ringsOf({ features: [feature] })[0][0]);
  expect(largest(starts(plain).map((position, i) => distance(position, starts(fast)[i])))).toBeLessThan(within);
});

it("has no area correction, and says how far off it is", async () => {
  const { report } = await pure.cartogram(states(), "value");
  expect(report.converged).toBe(false);
  expect(report.regions.find(({ key }) => key === "48").error).toBeLessThan(0.05);
  expect(report.maxError).toBeGreaterThan(0.1);
});
