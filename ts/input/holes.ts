import type { Geometry, Position } from "geojson";
import { type NestedRing, nestRings } from "../geometry/nesting.js";
import type { RingMeasure } from "../geometry/paths.js";
import { forEachPath, type Polygon, reshape } from "../geometry/walk.js";

/**
 * Sorts each geometry's rings into shells and holes by what holds what: a ring on land is a hole, and any other is a
 * shell. A geometry whose rings are listed that way already is returned itself. `measures` are for all their paths.
 */
export function mendHoles(geometries: (Geometry | null)[], measures: RingMeasure[]): (Geometry | null)[] {
  let next = 0;
  return geometries.map((geometry) => {
    const first = next;
    forEachPath(geometry, () => next++);
    if (next - first < 2) return geometry;
    const own = new Map<Position[], RingMeasure>();
    next = first;
    forEachPath(geometry, (path) => own.set(path, measures[next++]));
    let isMended = false;
    const mended = reshape(geometry, {
      polygons(polygons) {
        const rings = nestRings(polygons, (ring) => own.get(ring) as RingMeasure);
        if (rings.every(isInPlace)) return polygons;
        isMended = true;
        return assemble(rings);
      },
    });
    return isMended ? mended : geometry;
  });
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
