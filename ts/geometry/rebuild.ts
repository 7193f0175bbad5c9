import type { BBox, Feature, FeatureCollection, Geometry, Position } from "geojson";
import { unionOnGlobe } from "./boxes.js";
import type { Layer } from "./layer.js";
import { type Bounds, emptyBounds, extend, type Paths } from "./paths.js";
import { forEachPath } from "./walk.js";

/** A layer's geometries with the points of `paths`, which has the same paths in the same order. */
export const rebuild = (layer: Layer, paths: Paths): (Geometry | null)[] =>
  layer.geometries.map(rebuilder(layer, paths));

/** The same, to be called on each of the layer's geometries in turn. */
export function rebuilder(
  { positions }: Layer,
  { coordinates, ends, sourceIndices }: Paths,
): (geometry: Geometry | null) => Geometry | null {
  let path = 0;
  const next = (): Position[] => {
    const start = path === 0 ? 0 : ends[path - 1];
    const line = readPath(coordinates, start, ends[path++]);
    if (positions && sourceIndices) {
      for (let i = 0; i < line.length; i++) addExtras(line[i], positions, sourceIndices[start + i]);
    }
    return line;
  };
  const build = (geometry: Geometry | null): Geometry | null => {
    switch (geometry?.type) {
      case "Point":
        return { ...geometry, coordinates: next()[0] ?? [] };
      case "MultiPoint":
        return { ...geometry, coordinates: geometry.coordinates.map(() => next()[0]) };
      case "LineString":
        return { ...geometry, coordinates: next() };
      case "MultiLineString":
      case "Polygon":
        return { ...geometry, coordinates: geometry.coordinates.map(next) };
      case "MultiPolygon":
        return { ...geometry, coordinates: geometry.coordinates.map((polygon) => polygon.map(next)) };
      case "GeometryCollection":
        return { ...geometry, geometries: geometry.geometries.map(build) as Geometry[] };
      default:
        return null;
    }
  };
  return build;
}

function readPath(coordinates: Float64Array, start: number, end: number): Position[] {
  const line = new Array<Position>(end - start);
  for (let i = start; i < end; i++) line[i - start] = [coordinates[2 * i], coordinates[2 * i + 1]];
  return line;
}

/** Third and later coordinates are kept, and interpolated at new points. */
function addExtras(position: Position, inputs: Position[], sourceIndex: number): void {
  const from = inputs[Math.floor(sourceIndex)];
  const to = inputs[Math.ceil(sourceIndex)];
  for (let axis = 2; axis < Math.min(from.length, to.length); axis++) {
    position.push(from[axis] === to[axis] ? from[axis] : from[axis] + (sourceIndex % 1) * (to[axis] - from[axis]));
  }
}

/** Recomputes the `bbox` of an object that has one. */
export function refreshBounds<T extends { bbox?: BBox }>(object: T, geometries: (Geometry | null)[]): T {
  if (object.bbox === undefined) return object;
  const low: number[] = [];
  const high: number[] = [];
  const dimensions = object.bbox?.length === 6 ? 3 : 2;
  for (const geometry of geometries) {
    forEachPath(geometry, (path) => {
      for (const position of path) {
        for (let axis = 0; axis < Math.min(dimensions, position.length); axis++) {
          low[axis] = Math.min(low[axis] ?? Infinity, position[axis]);
          high[axis] = Math.max(high[axis] ?? -Infinity, position[axis]);
        }
      }
    });
  }
  const wasAcross = object.bbox?.[0] > object.bbox?.[dimensions];
  if (wasAcross && low[0] >= -180 && high[0] <= 180) [low[0], high[0]] = shortestSpan(geometries);
  if (low.length > 0) object.bbox = [...low, ...high] as BBox;
  else delete object.bbox;
  return object;
}

/** West is above east for geometry that lies across the antimeridian (RFC 7946, 5.2). */
function shortestSpan(geometries: (Geometry | null)[]): [west: number, east: number] {
  const stretches: Bounds[] = [];
  for (const geometry of geometries) {
    forEachPath(geometry, (path) => {
      path.forEach(([x, y], i) => {
        // An edge that jumps the antimeridian does not cover the longitudes between its ends.
        if (i === 0 || Math.abs(x - path[i - 1][0]) > 180) stretches.push(emptyBounds());
        extend(stretches[stretches.length - 1], x, y);
      });
    });
  }
  const [west, , east] = unionOnGlobe(stretches);
  // Taken from the geometry, since adding and taking away a turn would round it.
  const exactEast = stretches.find((stretch) => stretch[2] + 360 === east)?.[2];
  return [west, east > 180 ? (exactEast ?? east - 360) : east];
}

export function refreshGeometryBounds(geometry: Geometry | null): Geometry | null {
  if (geometry?.type === "GeometryCollection") geometry.geometries.forEach(refreshGeometryBounds);
  return geometry && refreshBounds(geometry, [geometry]);
}

export function withGeometry(feature: Feature<Geometry | null>, geometry: Geometry | null): Feature<Geometry | null> {
  const copy = { ...feature, geometry: refreshGeometryBounds(geometry) };
  if (feature.properties) copy.properties = { ...feature.properties };
  return refreshBounds(copy, [geometry]);
}

export type Collection = FeatureCollection<Geometry | null>;

export function withGeometries(collection: Collection, geometries: (Geometry | null)[]): Collection {
  const features = collection.features.map((feature, index) => withGeometry(feature, geometries[index]));
  return refreshBounds({ ...collection, features }, geometries);
}
