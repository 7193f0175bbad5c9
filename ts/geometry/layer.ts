import type { Geometry, Position } from "geojson";
import { CartogramError, show } from "../error.js";
import {
  gatherPaths,
  measureRings,
  NO_REGION,
  type PathRun,
  type Paths,
  type RingMeasure,
  type RingRegions,
} from "./paths.js";
import { checkGeometries, type Namer } from "./validate.js";
import { forEachPath, isOpen, type PathKind } from "./walk.js";

/** Squares of larger coordinates would overflow. */
const LARGEST_COORDINATE = 1e100;

/** Geometries as flat arrays, with what it takes to put them together again. */
export interface Layer {
  geometries: (Geometry | null)[];
  paths: Paths;
  /** The index of each geometry's first path, and last of all the number of paths. */
  firstPaths: Uint32Array;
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
  const firstPaths = new Uint32Array(geometries.length + 1);
  let pointCount = 0;
  let pathCount = 0;
  let dimensions = 2;
  let index = 0;
  const addPath = (path: Position[], kind: PathKind): void => {
    const isRing = kind === "shell" || kind === "hole";
    dimensions = Math.max(dimensions, copyPath(path, coordinates, pointCount, name, index));
    const start = pointCount;
    pointCount += path.length;
    if (isRing && isOpen(path)) coordinates.copyWithin(2 * pointCount++, 2 * start, 2 * start + 2);
    ringRegions[pathCount] = isRing ? 2 * index + Number(kind === "hole") : NO_REGION;
    ends[pathCount++] = pointCount;
  };
  for (; index < geometries.length; index++) {
    forEachPath(geometries[index], addPath);
    firstPaths[index + 1] = pathCount;
  }
  const paths: Paths = { coordinates: coordinates.subarray(0, 2 * pointCount), ends };
  if (dimensions === 2) return { geometries, paths, firstPaths, ringRegions };
  paths.sourceIndices = new Float64Array(pointCount).map((_, point) => point);
  return { geometries, paths, firstPaths, ringRegions, positions: listPositions(geometries) };
}

export type PathTest = (measure: RingMeasure) => boolean;

/** The indices of the geometries with a path that passes the test. */
export function geometriesWhere(
  { paths, firstPaths }: Layer,
  test: PathTest,
  rings = measureRings(paths),
): Set<number> {
  const found = new Set<number>();
  for (let path = 0, index = 0; path < rings.length; path++) {
    if (!test(rings[path])) continue;
    while (firstPaths[index + 1] <= path) index++;
    found.add(index);
  }
  return found;
}

/** The layer with some geometries replaced, by their indices. The others' points are copied in bulk. */
export function withGeometriesChanged(layer: Layer, changes: Map<number, Geometry | null>, name: Namer): Layer {
  if (changes.size === 0) return layer;
  const geometries = [...layer.geometries];
  const onlyChanged = geometries.map((): Geometry | null => null);
  for (const [index, geometry] of changes) geometries[index] = onlyChanged[index] = geometry;
  if (layer.positions) return flatten(geometries, name);
  const changed = flatten(onlyChanged, name);
  const runs: PathRun[] = [];
  const ringRegions: number[] = [];
  const firstPaths = new Uint32Array(geometries.length + 1);
  for (let index = 0; index < geometries.length; index++) {
    const source = changes.has(index) ? changed : layer;
    const first = source.firstPaths[index];
    const end = source.firstPaths[index + 1];
    const last = runs.at(-1);
    if (last?.paths === source.paths) last.end = end;
    else runs.push({ paths: source.paths, first, end });
    for (let path = first; path < end; path++) ringRegions.push(source.ringRegions[path]);
    firstPaths[index + 1] = ringRegions.length;
  }
  return { geometries, paths: gatherPaths(runs), firstPaths, ringRegions: new Int32Array(ringRegions) };
}

/** Returns the length of the longest position. */
function copyPath(path: Position[], coordinates: Float64Array, start: number, name: Namer, index: number): number {
  let dimensions = 2;
  for (let i = 0, at = 2 * start; i < path.length; i++) {
    const position = path[i];
    const x = position?.[0];
    const y = position?.[1];
    if (!areCoordinates(x, y)) {
      const problem = `${name(index)} has the position ${show(position)}`;
      throw new CartogramError("invalid-geometry", `${problem}. Each position must be [x, y] in finite numbers.`);
    }
    coordinates[at++] = x;
    coordinates[at++] = y;
    if (position.length > dimensions) dimensions = position.length;
  }
  return dimensions;
}

const areCoordinates = (x: unknown, y: unknown): boolean =>
  typeof x === "number" && typeof y === "number" && Math.abs(x) + Math.abs(y) < LARGEST_COORDINATE;

export const isPosition = (position: Position | undefined): position is Position =>
  areCoordinates(position?.[0], position?.[1]);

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
