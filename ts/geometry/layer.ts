import type { Geometry, Position } from "geojson";
import { CartogramError, show } from "../error.js";
import { gatherPaths, NO_REGION, type Paths, pathStart, type RingRegions } from "./paths.js";
import { checkGeometries, type Namer } from "./validate.js";
import { forEachPath, isOpen } from "./walk.js";

/** Squares of larger coordinates would overflow. */
const LARGEST_COORDINATE = 1e100;

/** Geometries as flat arrays, with what it takes to put them together again. */
export interface Layer {
  geometries: (Geometry | null)[];
  paths: Paths;
  /** With each geometry as a region of its own. */
  ringRegions: RingRegions;
  /** The input's position for each point, where any has more than two coordinates. */
  positions?: Position[];
}

/** Checks the geometries and flattens them. Open rings are closed. */
export function flatten(geometries: (Geometry | null)[], name: Namer): Layer {
  const counts = checkGeometries(geometries, name);
  const coordinates = new Float64Array(2 * (counts.points + counts.paths));
  const ends = new Uint32Array(counts.paths);
  const ringRegions = new Int32Array(counts.paths);
  let pointCount = 0;
  let pathCount = 0;
  let dimensions = 2;
  geometries.forEach((geometry, index) => {
    forEachPath(geometry, (path, kind) => {
      const isRing = kind === "shell" || kind === "hole";
      dimensions = Math.max(dimensions, copyPath(path, coordinates, pointCount, name, index));
      const start = pointCount;
      pointCount += path.length;
      if (isRing && isOpen(path)) coordinates.copyWithin(2 * pointCount++, 2 * start, 2 * start + 2);
      ringRegions[pathCount] = isRing ? 2 * index + Number(kind === "hole") : NO_REGION;
      ends[pathCount++] = pointCount;
    });
  });
  const paths: Paths = { coordinates: coordinates.subarray(0, 2 * pointCount), ends };
  if (dimensions === 2) return { geometries, paths, ringRegions };
  paths.sourceIndices = new Float64Array(pointCount).map((_, index) => index);
  return { geometries, paths, ringRegions, positions: listPositions(geometries) };
}

/** Tests the path from point `start` up to `end`. */
export type PathTest = (coordinates: Float64Array, start: number, end: number) => boolean;

/** The indices of the geometries with a path that passes the test. */
export function geometriesWhere({ geometries, paths }: Layer, test: PathTest): Set<number> {
  const passes = paths.ends.map((end, path) => Number(test(paths.coordinates, pathStart(paths, path), end)));
  const found = new Set<number>();
  if (!passes.includes(1)) return found;
  let path = 0;
  geometries.forEach((geometry, index) => {
    forEachPath(geometry, () => passes[path++] && found.add(index));
  });
  return found;
}

/** Changes the geometries with a path that passes the test. Returns the layer itself if none changes. */
export function reshapeLayer(
  layer: Layer,
  test: PathTest,
  change: (geometry: Geometry | null) => Geometry | null,
  name: Namer,
): Layer {
  const geometries = [...layer.geometries];
  for (const index of geometriesWhere(layer, test)) geometries[index] = change(geometries[index]);
  return withGeometriesChanged(layer, geometries, name);
}

/** The layer for a list in which some of its geometries are replaced. The others' points are copied in bulk. */
export function withGeometriesChanged(layer: Layer, geometries: (Geometry | null)[], name: Namer): Layer {
  const isChanged = (index: number): boolean => geometries[index] !== layer.geometries[index];
  if (!geometries.some((_, index) => isChanged(index))) return layer;
  if (layer.positions) return flatten(geometries, name);
  const changed = flatten(
    geometries.map((geometry, index) => (isChanged(index) ? geometry : null)),
    name,
  );
  const sources: [Paths, path: number][] = [];
  const ringRegions: number[] = [];
  let oldPath = 0;
  let newPath = 0;
  const take = (from: Layer, path: number): void => {
    sources.push([from.paths, path]);
    ringRegions.push(from.ringRegions[path]);
  };
  geometries.forEach((geometry, index) => {
    forEachPath(layer.geometries[index], () => (isChanged(index) ? oldPath++ : take(layer, oldPath++)));
    if (isChanged(index)) forEachPath(geometry, () => take(changed, newPath++));
  });
  return { geometries, paths: gatherPaths(sources), ringRegions: Int32Array.from(ringRegions) };
}

/** Returns the length of the longest position. */
function copyPath(path: Position[], coordinates: Float64Array, start: number, name: Namer, index: number): number {
  let dimensions = 2;
  for (let i = 0; i < path.length; i++) {
    const position = path[i];
    if (!isPosition(position)) {
      const problem = `${name(index)} has the position ${show(position)}`;
      throw new CartogramError("invalid-geometry", `${problem}. Each position must be [x, y] in finite numbers.`);
    }
    coordinates[2 * (start + i)] = position[0];
    coordinates[2 * (start + i) + 1] = position[1];
    if (position.length > dimensions) dimensions = position.length;
  }
  return dimensions;
}

export const isPosition = (position: Position | undefined): position is Position =>
  typeof position?.[0] === "number" &&
  typeof position[1] === "number" &&
  Math.abs(position[0]) + Math.abs(position[1]) < LARGEST_COORDINATE;

function listPositions(geometries: (Geometry | null)[]): Position[] {
  const positions: Position[] = [];
  for (const geometry of geometries) {
    forEachPath(geometry, (path, kind) => {
      for (const position of path) positions.push(position);
      if (kind !== "line" && isOpen(path)) positions.push(path[0]);
    });
  }
  return positions;
}
