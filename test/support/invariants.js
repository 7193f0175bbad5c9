import { CartogramError, cartogram, loadWarp } from "diffusion-cartogram";
import { expect } from "vitest";
import { areaOf, crossingCount, edgesOf, inPlane, largest, onSphere, ringsOf, total } from "../../bench/measures.ts";

/** Makes a cartogram and checks all that every exact one promises. */
export async function checked(map, values, options = {}, { ringArea } = {}) {
  const before = JSON.stringify(map);
  const result = await cartogram(map, values, { worker: false, ...options });
  expect(JSON.stringify(map) === before, "the input is untouched").toBe(true);
  await expectInvariants(map, result, options, ringArea);
  return result;
}

export async function expectInvariants(map, result, { tolerance = 1e-4 } = {}, ringArea = undefined) {
  const { report } = result;
  const isLonLat = report.coordinates === "lonlat";
  const measure = ringArea ?? (isLonLat ? onSphere : inPlane);
  expect(report.warnings.filter(({ code }) => code === "not-converged")).toEqual([]);
  expect(report.converged).toBe(true);
  expect(ringsOf(result).flat(2).every(Number.isFinite), "all numbers are finite").toBe(true);
  expect(result.features.map(({ id, properties }) => [id, properties])).toEqual(
    map.features.map(({ id, properties }) => [id, properties]),
  );

  const areas = report.regions.map(() => 0);
  result.features.forEach((feature, index) => {
    if (report.regionOfFeature[index] >= 0) areas[report.regionOfFeature[index]] += areaOf(feature, measure);
  });
  const errors = report.regions.flatMap(({ value }, i) =>
    value > 0 ? [Math.abs(areas[i] / (value * report.areaPerValue) - 1)] : [],
  );
  expect(largest(errors), "the largest area error").toBeLessThanOrEqual(tolerance);
  expect(report.maxError).toBeGreaterThanOrEqual(largest(errors) - 1e-7);

  expectNoNewCrossing(map, result, isLonLat);
  // Loading refuses a mesh with a folded triangle.
  await expect(loadWarp(result.warp.toBytes())).resolves.toBeDefined();
}

export function expectNoNewCrossing(map, result, isLonLat = false) {
  expect(crossingCount(result, isLonLat), "crossings").toBeLessThanOrEqual(crossingCount(map, isLonLat));
}

/** How many closed outlines the unshared edges form. It grows if any shared border comes apart. */
export function outlineCount(map) {
  const parents = new Map();
  const root = (key) => {
    let top = key;
    while (parents.has(top)) top = parents.get(top);
    if (top !== key) parents.set(key, top);
    return top;
  };
  let loops = 0;
  for (const { from, to } of edgesOf(map).filter(({ uses }) => uses === 1)) {
    const a = root(String(from));
    const b = root(String(to));
    if (a === b) loops++;
    else parents.set(b, a);
  }
  return loops;
}

export const totalArea = (map, ringArea) => total(map.features.map((feature) => areaOf(feature, ringArea)));
export const warningOf = ({ report }, code) => report.warnings.find((warning) => warning.code === code);

/** `attempt` is a promise or a function. */
export async function expectRefusal(attempt, code, message) {
  const error = await (async () => (typeof attempt === "function" ? attempt() : attempt))().then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(CartogramError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}
