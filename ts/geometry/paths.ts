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

export const emptyBounds = (): Bounds => [Infinity, Infinity, -Infinity, -Infinity];

export function extend(bounds: Bounds, x: number, y: number): void {
  if (x < bounds[0]) bounds[0] = x;
  if (y < bounds[1]) bounds[1] = y;
  if (x > bounds[2]) bounds[2] = x;
  if (y > bounds[3]) bounds[3] = y;
}

/** Of the points from `start` up to `end`. */
export function boundsOf(coordinates: Float64Array, start = 0, end = coordinates.length / 2): Bounds {
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (let i = 2 * start; i < 2 * end; i += 2) {
    const x = coordinates[i];
    const y = coordinates[i + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  return [left, bottom, right, top];
}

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
}

/** Measures every path once, for all the steps that need its box or its area. */
export const measureRings = (paths: Paths): RingMeasure[] =>
  Array.from(paths.ends, (end, path) => {
    const start = pathStart(paths, path);
    return { bounds: boundsOf(paths.coordinates, start, end), area: planarArea(paths.coordinates, start, end) };
  });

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
  ringRegions.forEach((ringRegion, path) => {
    if (ringRegion === NO_REGION) return;
    const area = Math.abs(ringArea(paths.coordinates, pathStart(paths, path), paths.ends[path]));
    areas[ringRegion >> 1] += ringRegion & 1 ? -area : area;
  });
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

/** Copies some paths, each given by its source and its index there, into one list. */
export function gatherPaths(sources: [Paths, path: number][]): Paths {
  let count = 0;
  const ends = Uint32Array.from(sources, ([paths, path]) => {
    count += paths.ends[path] - pathStart(paths, path);
    return count;
  });
  const gathered: Paths = {
    coordinates: new Float64Array(2 * count),
    ends,
    sourceIndices: sources[0]?.[0].sourceIndices && new Float64Array(count),
  };
  // Paths that follow each other are copied at once.
  for (let first = 0, last = 0; first < sources.length; first = ++last) {
    const [paths, path] = sources[first];
    while (sources[last + 1]?.[0] === paths && sources[last + 1][1] === sources[last][1] + 1) last++;
    const start = pathStart(paths, path);
    const end = paths.ends[sources[last][1]];
    const at = pathStart(gathered, first);
    gathered.coordinates.set(paths.coordinates.subarray(2 * start, 2 * end), 2 * at);
    if (paths.sourceIndices) gathered.sourceIndices?.set(paths.sourceIndices.subarray(start, end), at);
  }
  return gathered;
}
