import { geoEqualEarth, geoOrthographic, geoPath } from "d3-geo";
import { expect, it } from "vitest";
import { allStates, countries } from "../../examples/data.ts";
import { flatten } from "../../ts/geometry/layer.ts";
import { planarArea, regionAreas } from "../../ts/geometry/paths.ts";
import { projector } from "../../ts/projection/display.ts";
import { expectRefusal } from "../support/invariants.js";
import { box, line, polygon } from "../support/maps.js";

const layerOf = (...geometries) => flatten(geometries, String);
const mapLayer = ({ features }) => layerOf(...features.map(({ geometry }) => geometry));

it.each([
  ["the 50 states", () => mapLayer(allStates()), -103, 6],
  ["a map that reaches the pole", () => layerOf(polygon(box(-140, 50, -60, 90))), -100, 1],
])("draws %s upright", (_, load, meridian, degrees) => {
  const map = load();
  const { coordinates } = projector(
    map,
    String,
    "equal-area",
  )(layerOf(line([meridian, 50], [meridian, 50.1])), String).paths;
  expect(Math.abs(Math.atan2(coordinates[2] - coordinates[0], coordinates[3] - coordinates[1]))).toBeLessThan(
    (degrees * Math.PI) / 180,
  );
});

it.each([geoEqualEarth().rotate([-150, 0]), geoOrthographic()])("cuts and clips as d3 does", (projection) => {
  const world = countries("110m");
  const map = mapLayer(world);
  const { paths, ringRegions } = projector(map, String, projection)(map, String);
  const areas = regionAreas(paths, ringRegions, world.features.length, planarArea);
  for (const [i, feature] of world.features.entries())
    expect(areas[i]).toBeCloseTo(geoPath(projection).area(feature), 1);
});

it("refuses a projection that shows nothing of the map", () => {
  const map = layerOf(polygon(box(130, -30, 140, -20)));
  return expectRefusal(() => projector(map, String, geoOrthographic())(map, String), "projection", /shows nothing/);
});
