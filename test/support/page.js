import { cartogram, loadWarp } from "diffusion-cartogram";
import { expect } from "vitest";
import { areaOf, crossingCount, largest, onSphere, polygonsOf, ringsOf, total } from "../../bench/measures.ts";
import { objectOf, readTopology } from "../../examples/data.ts";
import { contains } from "../../ts/geometry/rings.ts";
import { box, collection, mapOf, multiPolygon, polygon } from "./maps.js";

export const PAGE = { layout: "page", worker: false };

/** Two regions side by side, a far island of the second, and a third region far to the south-west. */
export const islands = () =>
  mapOf(
    polygon(box(0, 40, 10, 50)),
    multiPolygon([box(10, 40, 20, 50)], [box(60, 42, 62, 44)]),
    polygon(box(-40, 0, -36, 3)),
  );

export const territories = () => objectOf(readTopology("us-atlas/states-10m.json"), "states");

let atlas;
export function country(...names) {
  atlas ??= objectOf(readTopology("world-atlas/countries-50m.json"), "countries");
  return collection(...atlas.features.filter(({ properties }) => names.includes(properties.name)));
}

export function boundsOf(...features) {
  const points = ringsOf({ features }).flat();
  return [0, 1, 2, 3].map((k) => (k < 2 ? -1 : 1) * largest(points.map((point) => (k < 2 ? -1 : 1) * point[k % 2])));
}

export const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
export const holds = ({ geometry }, point) =>
  polygonsOf(geometry)
    .flat()
    .filter((ring) => contains(ring, [point])[0]).length %
    2 ===
  1;
export const fill = ({ features, report: { frame } }) =>
  total(features.map((feature) => areaOf(feature))) / ((frame[2] - frame[0]) * (frame[3] - frame[1]));

/** Lays a map out, and checks all that every exact page promises. */
export async function checkedPage(map, values, options = {}) {
  const result = await cartogram(map, values, { ...PAGE, ...options });
  await expectPage(map, values, result);
  return result;
}

function inputValue(feature, index, values) {
  if (typeof values === "function") return values(feature, index);
  return typeof values === "string" ? feature.properties[values] : values[index];
}

/** Holds each area to the value that was passed in, at the one scale that the areas themselves show. */
function expectAreas(map, values, { features, report }) {
  expect(features).toHaveLength(map.features.length);
  const scales = map.features.flatMap((feature, index) => {
    const value = inputValue(feature, index, values);
    return value > 0 ? [areaOf(features[index]) / value] : [];
  });
  const most = largest(scales);
  const least = -largest(scales.map((scale) => -scale));
  expect((most - least) / (most + least), "the largest area error").toBeLessThanOrEqual(1e-4);
  const offScale = scales.map((scale) => Math.abs(scale / report.areaPerValue - 1));
  expect(largest(offScale), "the error against the reported scale").toBeLessThanOrEqual(1e-4);
  const keptErrors = map.features.flatMap((feature, index) =>
    inputValue(feature, index, values) === null
      ? [Math.abs(areaOf(features[index]) / areaOf(feature, onSphere) - 1)]
      : [],
  );
  expect(largest(keptErrors), "the change in area of a region with no value").toBeLessThanOrEqual(1e-4);
}

/** `values` is a property's name, a function or an array, with one value for each feature. */
export async function expectPage(map, values, result) {
  const { report, features } = result;
  expect(report).toMatchObject({ converged: true, layout: "page", coordinates: "planar" });
  expectAreas(map, values, result);
  expect(crossingCount(result), "crossings").toBeLessThanOrEqual(crossingCount(map, true));
  report.insets.forEach(({ bbox }, index) => {
    expect(report.insets.slice(0, index).filter((other) => overlap(bbox, other.bbox))).toEqual([]);
    const own = ({ keys }) => keys.map((key) => report.regions.findIndex((region) => region.key === key));
    const others = features.filter((_, i) => !own(report.insets[index]).includes(report.regionOfFeature[i]));
    expect(
      others.filter((feature) => holds(feature, [bbox[0], bbox[1]])),
      "land under an inset",
    ).toEqual([]);
  });
  if (report.projection !== "custom") await expect(loadWarp(result.warp.toBytes())).resolves.toBeDefined();
}
