import { polygonsOf } from "../../bench/measures.ts";
import { albers, contiguousStates, counties, countries, equalEarth, project } from "../../examples/data.ts";

const once = (make) => {
  let made;
  return () => {
    made ??= make();
    return made;
  };
};

export const states = once(() => project(contiguousStates(), albers()));
export const world = once(() => project(countries(), equalEarth()));
export const planarCounties = once(() => project(counties(), albers()));

export const PLANAR = { coordinates: "planar" };

export const collection = (...features) => ({ type: "FeatureCollection", features });
export const feature = (geometry, id, properties = {}) => ({ type: "Feature", id, properties, geometry });
export const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
export const multiPolygon = (...coordinates) => ({ type: "MultiPolygon", coordinates });
export const point = (...coordinates) => ({ type: "Point", coordinates });
export const line = (...coordinates) => ({ type: "LineString", coordinates });
export const valuesOf = (map) => map.features.map(({ properties }) => properties.value);

/** A closed ring from x, y, x, y, ... */
export function ring(...numbers) {
  const points = numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]));
  return [...points, points[0]];
}

export const box = (left, bottom, right, top) => ring(left, bottom, right, bottom, right, top, left, top);
export const reversed = (path) => [...path].reverse();
export const mapOf = (...geometries) =>
  collection(...geometries.map((geometry, i) => feature(geometry, "abcdefgh"[i])));

/** Squares side by side, out of the range of lon/lat. */
export const row = (...ids) =>
  collection(...ids.map((id, i) => feature(polygon(box(100 * i, 0, 100 * i + 100, 100)), id)));

export function circle(radius, count = 240) {
  const angles = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);
  return ring(...angles.flatMap((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]));
}

export function transform(map, move) {
  const moved = (geometry) => multiPolygon(...polygonsOf(geometry).map((rings) => rings.map((path) => path.map(move))));
  return collection(...map.features.map((region) => ({ ...region, geometry: moved(region.geometry) })));
}

export const turn = (map, angle) =>
  transform(map, ([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)]);
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
