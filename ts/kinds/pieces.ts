/** Divides the regions into pieces of connected land, which is what tiles and circles are laid out from. */

import type { Vector } from "../geometry/boxes.js";
import { isShell, NO_REGION, type Paths, pathStart, planarArea, renumber } from "../geometry/paths.js";
import { Sets } from "../layout/linkage.js";
import type { SolvedFrame, SolvedMap } from "../solve/solved-map.js";

export interface Piece {
  region: number;
  panel: number;
}

export interface Pieces {
  pieces: Piece[];
  /** For each path: twice its piece, plus one for a hole, or `NO_REGION`. */
  ringPieces: Int32Array;
  /** For each region, its pieces. */
  piecesOfRegion: number[][];
  /** Pairs of pieces that share a border. A pair may come several times. */
  neighbours: number[][];
}

/** The polygons of a region that share a border, as those of its several features may, are one piece. */
export function findPieces({ source, regionOfFeature, neighbours, frames }: SolvedMap): Pieces {
  const ringRegions = renumber(source.ringRegions, regionOfFeature);
  const joined = new Sets(ringRegions.length);
  ringRegions.forEach((ringRegion, path) => {
    if (ringRegion !== NO_REGION && !isShell(ringRegion)) joined.join(path - 1, path);
  });
  for (const [a, b] of neighbours) if (ringRegions[a] >> 1 === ringRegions[b] >> 1) joined.join(a, b);

  const pieces: Piece[] = [];
  const piecesOfRegion = frames[0].regions.map((): number[] => []);
  const ringPieces = ringRegions.slice();
  for (const paths of joined.all().filter(([path]) => ringRegions[path] !== NO_REGION)) {
    const region = ringRegions[paths[0]] >> 1;
    for (const path of paths) ringPieces[path] = 2 * pieces.length + (ringRegions[path] & 1);
    piecesOfRegion[region].push(pieces.length);
    pieces.push({ region, panel: source.panelOfPath[paths[0]] });
  }
  const pairs = neighbours.map((pair) => pair.map((path) => ringPieces[path] >> 1));
  return { pieces, ringPieces, piecesOfRegion, neighbours: pairs.filter(([a, b]) => a !== b) };
}

export interface Extent {
  area: number;
  /** The centroid of its largest ring. */
  centre: Vector;
}

export function measurePieces(paths: Paths, { pieces, ringPieces }: Pieces): Extent[] {
  const { coordinates } = paths;
  const extents = pieces.map(() => ({ area: 0, centre: [0, 0] as Vector, largest: -1 }));
  ringPieces.forEach((ringPiece, path) => {
    const start = pathStart(paths, path);
    const end = paths.ends[path];
    if (ringPiece === NO_REGION || start === end) return;
    const extent = extents[ringPiece >> 1];
    const area = Math.abs(planarArea(coordinates, start, end));
    extent.area += isShell(ringPiece) ? area : -area;
    if (area > extent.largest) Object.assign(extent, { largest: area, centre: centroid(coordinates, start, end) });
  });
  return extents;
}

/**
 * A copy of a frame's paths, in which the pieces with a value that lie outside the viewport are moved to its edge.
 * The contiguous cartogram leaves such specks out of the picture, but no tile or circle should be lost.
 */
export function pathsInView({ viewport }: SolvedMap, { paths, regions }: SolvedFrame, all: Pieces): Paths {
  const coordinates = paths.coordinates.slice();
  const extents = measurePieces(paths, all);
  all.ringPieces.forEach((ringPiece, path) => {
    if (!viewport || ringPiece === NO_REGION || regions[all.pieces[ringPiece >> 1].region].value === null) return;
    const shift = extents[ringPiece >> 1].centre.map(
      (at, axis) => Math.max(viewport[axis], Math.min(viewport[axis + 2], at)) - at,
    );
    for (let i = 2 * pathStart(paths, path); i < 2 * paths.ends[path]; i++) coordinates[i] += shift[i & 1];
  });
  return { coordinates, ends: paths.ends };
}

/** Of a closed ring. One with no area has its first point. */
function centroid(coordinates: Float64Array, start: number, end: number): Vector {
  const x0 = coordinates[2 * start];
  const y0 = coordinates[2 * start + 1];
  let weight = 0;
  let x = 0;
  let y = 0;
  for (let i = 2 * start + 4; i < 2 * end; i += 2) {
    const cross =
      (coordinates[i - 2] - x0) * (coordinates[i + 1] - y0) - (coordinates[i] - x0) * (coordinates[i - 1] - y0);
    weight += 3 * cross;
    x += cross * (coordinates[i - 2] + coordinates[i] - 2 * x0);
    y += cross * (coordinates[i - 1] + coordinates[i + 1] - 2 * y0);
  }
  return weight === 0 ? [x0, y0] : [x0 + x / weight, y0 + y / weight];
}

/** Each pair once, with its lower number first. Pairs of a number with itself are left out. */
export function distinctPairs(pairs: number[][]): number[][] {
  const ordered = pairs.filter(([a, b]) => a !== b).map(([a, b]) => [Math.min(a, b), Math.max(a, b)]);
  return [...new Map(ordered.map((pair) => [pair[0] * 2 ** 26 + pair[1], pair])).values()];
}

/** A number for each region's group. Regions without a group have one in common. */
export function groupNumbers({ groups, frames }: SolvedMap): number[] {
  const numbers = new Map(groups?.map((group, region) => [group, region]));
  return frames[0].regions.map((_, region) => numbers.get(groups?.[region]) ?? 0);
}
