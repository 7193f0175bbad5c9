import type { Geometry } from "geojson";
import type { Layer } from "../geometry/layer.js";
import { type NestedRing, nestRings } from "../geometry/nesting.js";
import type { RingMeasure } from "../geometry/paths.js";
import { forEachPath, type Polygon, reshape } from "../geometry/walk.js";

/**
 * Sorts each geometry's rings into shells and holes by what holds what: a ring on land is a hole, and any other is a
 * shell. Returns the geometries whose rings were not listed that way, by their indices.
 */
export function mendHoles({ geometries, paths, firstPaths }: Layer, measures: RingMeasure[]): Map<number, Geometry> {
  /** Returns the geometry itself if nothing is wrong with it. `first` is its first path. */
  function mend(geometry: Geometry, first: number): Geometry {
    if (geometry?.type === "GeometryCollection") {
      let next = first;
      const parts = geometry.geometries.map((part) => {
        const mended = mend(part, next);
        forEachPath(part, () => next++);
        return mended;
      });
      return parts.every((part, i) => part === geometry.geometries[i]) ? geometry : { ...geometry, geometries: parts };
    }
    if (geometry?.type !== "Polygon" && geometry?.type !== "MultiPolygon") return geometry;
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
    const rings = nestRings(polygons, paths, measures, first);
    return rings.every(isInPlace) ? geometry : (reshape(geometry, { polygons: () => assemble(rings) }) as Geometry);
  }

  const changes = new Map<number, Geometry>();
  geometries.forEach((geometry, index) => {
    if (!geometry || firstPaths[index + 1] - firstPaths[index] < 2) return;
    const mended = mend(geometry, firstPaths[index]);
    if (mended !== geometry) changes.set(index, mended);
  });
  return changes;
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
  return [...shells].sort(([a], [b]) => (a?.path ?? 0) - (b?.path ?? 0)).map(([, polygon]) => polygon);
}
