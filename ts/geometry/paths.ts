/** Every ring, line and point of a layer, end to end. A ring repeats its first point. */
export interface Paths {
  /** x and y, interleaved. */
  coordinates: Float64Array;
  /** The index after each path's last point. */
  ends: Uint32Array;
  /** Where a layer has third coordinates: each point's fractional index among the input's points. */
  sourceIndices?: Float64Array;
}

/** Tells the core what the coordinates of paths are. It is empty for a planar map. */
export type CoordinateSystem = Float64Array;

export type Bounds = [left: number, bottom: number, right: number, top: number];

export const pathStart = ({ ends }: Paths, path: number): number => (path === 0 ? 0 : ends[path - 1]);

/** One path's x and y, interleaved, and not copied. */
export const pointsOfPath = (paths: Paths, path: number): Float64Array =>
  paths.coordinates.subarray(2 * pathStart(paths, path), 2 * paths.ends[path]);

export const emptyBounds = (): Bounds => [Infinity, Infinity, -Infinity, -Infinity];

export function extend(bounds: Bounds, x: number, y: number): void {
  if (x < bounds[0]) bounds[0] = x;
  if (y < bounds[1]) bounds[1] = y;
  if (x > bounds[2]) bounds[2] = x;
  if (y > bounds[3]) bounds[3] = y;
}

/** Of the points from `start` up to `end`. */
export const boundsOf = (coordinates: Float64Array, start = 0, end = coordinates.length / 2): Bounds =>
  measureRing(coordinates, start, end).bounds;

/** The value at a fractional index. */
export function valueAt(values: ArrayLike<number>, index: number): number {
  const whole = Math.floor(index);
  return whole === index ? values[whole] : values[whole] + (index - whole) * (values[whole + 1] - values[whole]);
}

/** The area of the closed ring from point `start` up to `end`, of either sign. */
export type RingArea = (coordinates: Float64Array, start: number, end: number) => number;

export const planarArea: RingArea = (coordinates, start, end) => {
  // Measured from the first point, so that a small ring far from the origin keeps its digits.
  const x0 = coordinates[2 * start];
  const y0 = coordinates[2 * start + 1];
  let twice = 0;
  for (let i = 2 * start + 4; i < 2 * end; i += 2) {
    twice += (coordinates[i - 2] - x0) * (coordinates[i + 1] - y0) - (coordinates[i] - x0) * (coordinates[i - 1] - y0);
  }
  return twice / 2;
};

export interface RingMeasure {
  bounds: Bounds;
  /** Planar, and positive when counter-clockwise. */
  area: number;
  /** The largest change of x along one edge. In lon/lat, an edge of more than 180° goes across the antimeridian. */
  widestEdge: number;
}

/**
 * Measures every path in one pass, for all the steps that need its box or its area. In a first call each loop over
 * the vertices runs slowly until the engine has optimised it, so it pays to share this one.
 */
export const measureRings = (paths: Paths): RingMeasure[] =>
  [...paths.ends].map((end, path) => measureRing(paths.coordinates, pathStart(paths, path), end));

/** The area is that of `planarArea`, bit for bit. */
function measureRing(coordinates: Float64Array, start: number, end: number): RingMeasure {
  const x0 = coordinates[2 * start];
  const y0 = coordinates[2 * start + 1];
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  let twice = 0;
  let widestEdge = 0;
  for (let i = 2 * start, fromX = x0, fromY = y0; i < 2 * end; i += 2) {
    const x = coordinates[i];
    const y = coordinates[i + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
    const width = Math.abs(x - fromX);
    if (width > widestEdge) widestEdge = width;
    twice += (fromX - x0) * (y - y0) - (x - x0) * (fromY - y0);
    fromX = x;
    fromY = y;
  }
  return { bounds: [left, bottom, right, top], area: twice / 2, widestEdge };
}

/** The most area that rounding can give a ring which encloses none, such as one that retraces its steps. */
export const roundingArea: RingArea = (coordinates, start, end) => {
  let area = 0;
  for (let i = 2 * start + 2; i < 2 * end; i += 2) {
    const length = Math.abs(coordinates[i] - coordinates[i - 2]) + Math.abs(coordinates[i + 1] - coordinates[i - 1]);
    area += length * (Math.abs(coordinates[i]) + Math.abs(coordinates[i + 1]) + length);
  }
  return 4 * Number.EPSILON * area;
};

/** For each path: twice its region, plus one for a hole, or `NO_REGION`. */
export type RingRegions = Int32Array;
export const NO_REGION = -1;
export const isShell = (ringRegion: number): boolean => ringRegion !== NO_REGION && ringRegion % 2 === 0;

export function regionAreas(paths: Paths, ringRegions: RingRegions, count: number, ringArea: RingArea): Float64Array {
  const areas = new Float64Array(count);
  const { coordinates, ends } = paths;
  for (let path = 0; path < ringRegions.length; path++) {
    const ringRegion = ringRegions[path];
    if (ringRegion === NO_REGION) continue;
    const area = Math.abs(ringArea(coordinates, pathStart(paths, path), ends[path]));
    areas[ringRegion >> 1] += ringRegion & 1 ? -area : area;
  }
  return areas;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** Gives the rings of each region to another, or to none. */
export const renumber = (ringRegions: RingRegions, successors: Int32Array): RingRegions =>
  ringRegions.map((ringRegion) =>
    ringRegion === NO_REGION || successors[ringRegion >> 1] === NO_REGION
      ? NO_REGION
      : 2 * successors[ringRegion >> 1] + (ringRegion & 1),
  );

/** The paths from `first` up to `end`. */
export interface PathRun {
  paths: Paths;
  first: number;
  end: number;
}

/** Copies some runs of paths into one list. */
export function gatherPaths(runs: PathRun[]): Paths {
  const pointCount = sum(runs.map(({ paths, first, end }) => pathStart(paths, end) - pathStart(paths, first)));
  const coordinates = new Float64Array(2 * pointCount);
  const ends = new Uint32Array(sum(runs.map(({ first, end }) => end - first)));
  const sourceIndices = runs[0]?.paths.sourceIndices && new Float64Array(pointCount);
  let pointsTaken = 0;
  let pathsTaken = 0;
  for (const { paths, first, end } of runs) {
    const from = pathStart(paths, first);
    const to = pathStart(paths, end);
    coordinates.set(paths.coordinates.subarray(2 * from, 2 * to), 2 * pointsTaken);
    if (paths.sourceIndices) sourceIndices?.set(paths.sourceIndices.subarray(from, to), pointsTaken);
    for (let path = first; path < end; path++) ends[pathsTaken++] = paths.ends[path] - from + pointsTaken;
    pointsTaken += to - from;
  }
  return { coordinates, ends, sourceIndices };
}
