import type { Geometry, Position } from "geojson";
import { contains, innerPoint, placeHoles, ringArea } from "../geometry/rings.js";
import { type Polygon, reshape } from "../geometry/walk.js";

const hasHoles = (geometry: Geometry | null): boolean =>
  geometry?.type === "GeometryCollection" ||
  (geometry?.type === "Polygon" && geometry.coordinates.length > 1) ||
  (geometry?.type === "MultiPolygon" && geometry.coordinates.some((rings) => rings.length > 1));

/**
 * Rearranges a geometry with a hole outside its shell into what renderers draw: the ring is a hole
 * of the polygon that it lies in, or else land. Returns the geometry itself if nothing is wrong.
 */
export function mendHoles(geometry: Geometry | null): Geometry | null {
  if (!hasHoles(geometry)) return geometry;
  let isMended = false;
  const mended = reshape(geometry, {
    polygons(polygons) {
      const strays = new Set(polygons.flatMap(strayHoles));
      if (strays.size === 0) return polygons;
      isMended = true;
      return rehouse(polygons, strays);
    },
  });
  return isMended ? mended : geometry;
}

function strayHoles([shell, ...rings]: Polygon): Position[][] {
  const holes = rings.filter((ring) => ringArea(ring) !== 0);
  if (holes.length === 0) return [];
  const inside = contains(shell, holes.map(innerPoint));
  const shellArea = Math.abs(ringArea(shell));
  return holes.filter((hole, i) => !inside[i] || Math.abs(ringArea(hole)) > shellArea);
}

function rehouse(polygons: Polygon[], strays: Set<Position[]>): Polygon[] {
  const kept = polygons.map((rings) => rings.filter((ring) => !strays.has(ring)));
  const islands = placeHoles(kept, [...strays]).map((ring) => [ring]);
  // A shell that lies in a former hole was listed in the wrong order.
  const bare = kept.filter((rings) => rings.length === 1);
  const stillShells = new Set(placeHoles(islands, bare.flat()));
  return [...kept.filter((rings) => rings.length !== 1 || stillShells.has(rings[0])), ...islands];
}
