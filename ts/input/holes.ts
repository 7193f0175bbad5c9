import type { Geometry } from "geojson";
import { type NestedRing, nestRings } from "../geometry/nesting.js";
import { type Polygon, reshape } from "../geometry/walk.js";

const hasSeveralRings = (geometry: Geometry | null): boolean =>
  geometry?.type === "GeometryCollection" ||
  (geometry?.type === "Polygon" && geometry.coordinates.length > 1) ||
  (geometry?.type === "MultiPolygon" && (geometry.coordinates.length > 1 || geometry.coordinates[0]?.length > 1));

/**
 * Sorts rings into shells and holes by how they nest: a ring directly inside a shell is a hole, and any other is a shell.
 * Returns the geometry itself if they are listed that way already.
 */
export function mendHoles(geometry: Geometry | null): Geometry | null {
  if (!hasSeveralRings(geometry)) return geometry;
  let isMended = false;
  const mended = reshape(geometry, {
    polygons(polygons) {
      const rings = nestRings(polygons);
      if (rings.every(isInPlace)) return polygons;
      isMended = true;
      return assemble(rings);
    },
  });
  return isMended ? mended : geometry;
}

const isInPlace = ({ isHole, polygon, holder }: NestedRing): boolean =>
  isHole ? holder?.ring === polygon[0] : (holder?.isHole ?? true);

/** Shells are wound like the largest, and holes the other way, as renderers need them. */
function assemble(rings: NestedRing[]): Polygon[] {
  const shells = new Map<NestedRing | undefined, Polygon>();
  for (const nested of rings) {
    const host = shells.get(nested.holder);
    const isLikeLargest = nested.area > 0 === rings[0].area > 0;
    const ring = isLikeLargest === !host ? nested.ring : [...nested.ring].reverse();
    if (host) host.push(ring);
    else shells.set(nested, [ring]);
  }
  return [...shells].sort(([a], [b]) => (a?.place ?? 0) - (b?.place ?? 0)).map(([, polygon]) => polygon);
}
