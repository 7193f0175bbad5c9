import type { Geometry } from "geojson";
import { CartogramError, show } from "../error.js";
import { checkLimit } from "../limits.js";

/** Names the geometry at an index, for a message. */
export type Namer = (index: number) => string;

/** How many arrays lie around each of a type's paths. A point's own array counts as its path. */
const PATH_DEPTHS = new Map([
  ["Point", 0],
  ["MultiPoint", 1],
  ["LineString", 0],
  ["MultiLineString", 1],
  ["Polygon", 1],
  ["MultiPolygon", 2],
]);

/** Checks everything above the positions, and the limits, without reading a coordinate. */
export function checkGeometries(geometries: (Geometry | null)[], name: Namer): { paths: number; points: number } {
  const counts = { paths: 0, points: 0 };
  let parts = 0;
  const refuse = (index: number, problem: string): CartogramError =>
    new CartogramError("invalid-geometry", `${name(index)} has ${problem}. Mend or remove that geometry.`);

  function count(nested: unknown, depth: number, type: string, index: number): void {
    if (!Array.isArray(nested)) throw refuse(index, `${show(nested)} where a ${type} has an array of coordinates`);
    checkLimit("parts", ++parts);
    if (depth > 0) {
      for (const inner of nested) count(inner, depth - 1, type, index);
      return;
    }
    counts.paths++;
    counts.points += type.endsWith("Point") ? 1 : nested.length;
    checkLimit("vertices", counts.points);
  }

  function check(geometry: Geometry | null, nesting: number, index: number): void {
    if (geometry == null) return;
    checkLimit("parts", ++parts);
    if (geometry.type === "GeometryCollection") {
      checkLimit("nesting", nesting + 1, () => name(index));
      if (!Array.isArray(geometry.geometries)) throw refuse(index, "a GeometryCollection with no geometries array");
      for (const part of geometry.geometries) check(part, nesting + 1, index);
      return;
    }
    const depth = PATH_DEPTHS.get(geometry.type);
    if (depth === undefined) throw refuse(index, `${show(geometry)} as its geometry, which is no GeoJSON geometry`);
    count(geometry.coordinates, depth, geometry.type, index);
  }

  for (let index = 0; index < geometries.length; index++) check(geometries[index], 0, index);
  return counts;
}
