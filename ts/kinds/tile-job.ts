/** States the core's job for one frame: how many tiles each piece gets, and which pieces belong together. */

import type { TileJob } from "../engine/job.js";
import { type Paths, sum } from "../geometry/paths.js";
import { groupBy } from "../group-by.js";
import { Sets } from "../layout/linkage.js";
import type { TrueShapes } from "./bearings.js";
import { distinctPairs, type Extent, measurePieces, type Pieces } from "./pieces.js";

/** An island gets tiles of its own if it is worth this much of one. Otherwise its region's other land gets its share. */
const LEAST_ISLAND = 0.6;
/** Up to this many tiles of a group join the rest of it, across a gap of up to `WIDEST_JOINED_GAP` tiles. */
const MOST_JOINED_TILES = 3;
const WIDEST_JOINED_GAP = 3;
/** Small islands may join each other first, and the mainland only in a later round. */
const JOINING_ROUNDS = 3;

/** `paths` are in tile spacings. `counts` and `groups` are for each region. A body is a group's connected pieces. */
export function tileJob(
  paths: Paths,
  all: Pieces,
  truth: TrueShapes,
  counts: number[],
  groups: number[] | undefined,
): { job: Omit<TileJob, "isHexagonal" | "previous">; bodies: number[][] } {
  const { pieces, piecesOfRegion } = all;
  const extents = measurePieces(paths, all);
  const tiles = pieces.map(() => 0);
  // A piece that gets no tile passes its neighbours on to the largest piece of its region.
  const standIns = [...pieces.keys()];
  piecesOfRegion.forEach((own, region) => {
    const largest = apportion(own, counts[region], truth.areas, extents, tiles);
    for (const piece of own) if (tiles[piece] === 0) standIns[piece] = largest;
  });
  const pairs = distinctPairs(all.neighbours.map((pair) => pair.map((piece) => standIns[piece])));

  const bodies = new Sets(pieces.length);
  if (groups) {
    const groupOf = pieces.map(({ region, panel }) => `${groups[region]} ${panel}`);
    for (const [a, b] of pairs) if (groupOf[a] === groupOf[b]) bodies.join(a, b);
    for (let round = 0; round < JOINING_ROUNDS; round++) joinIslands(bodies, groupOf, tiles, extents, pairs);
  }
  const landmasses = new Sets(pieces.length);
  for (const [a, b] of pairs) landmasses.join(a, b);
  const tiled = pairs.filter(([a, b]) => tiles[a] > 0 && tiles[b] > 0);
  const job = {
    paths,
    ringPieces: all.ringPieces.map((ringPiece) => ringPiece >> 1),
    pieces: Uint32Array.from(
      tiles.flatMap((count, piece) => [count, landmasses.root(piece), groups ? bodies.root(piece) : 0]),
    ),
    hasGroups: groups !== undefined,
    neighbours: Float64Array.from(tiled.flatMap(([a, b]) => [a, b, ...truth.bearing(a, b)])),
  };
  return { job, bodies: groups ? bodies.all() : [] };
}

/** Shares a region's tiles among its pieces, by their areas on the cartogram. Returns the largest piece. */
function apportion(own: number[], count: number, trueAreas: number[], extents: Extent[], tiles: number[]): number {
  const least = (LEAST_ISLAND * sum(own.map((piece) => trueAreas[piece]))) / count;
  const [largest, ...others] = own.toSorted((a, b) => trueAreas[b] - trueAreas[a]);
  const islands = others.filter((piece) => trueAreas[piece] >= least);
  const tilesPerArea = count / sum([largest, ...islands].map((piece) => extents[piece].area));
  // Rounding the running total keeps the sum right.
  let quota = 0;
  let given = 0;
  for (const piece of islands) {
    quota += tilesPerArea * extents[piece].area;
    tiles[piece] = Math.max(0, Math.min(Math.round(quota), count - 1) - given);
    given += tiles[piece];
  }
  tiles[largest] = count - given;
  return largest;
}

/** Makes each small body a neighbour of the nearest other land of its group, if that is near enough. */
function joinIslands(bodies: Sets, groupOf: string[], tiles: number[], extents: Extent[], pairs: number[][]): void {
  const members = groupBy(groupOf.keys(), (piece) => (tiles[piece] > 0 ? groupOf[piece] : undefined));
  const gapBetween = (a: number, b: number): number => {
    const x = extents[a].centre[0] - extents[b].centre[0];
    const y = extents[a].centre[1] - extents[b].centre[1];
    return Math.sqrt(x * x + y * y) - Math.sqrt(tiles[a] / Math.PI) - Math.sqrt(tiles[b] / Math.PI);
  };
  for (const body of bodies.all()) {
    if (sum(body.map((piece) => tiles[piece])) > MOST_JOINED_TILES) continue;
    let nearest: number[] | undefined;
    let least = WIDEST_JOINED_GAP;
    for (const a of body.filter((piece) => tiles[piece] > 0)) {
      for (const b of members.get(groupOf[a]) ?? []) {
        const gap = gapBetween(a, b);
        if (gap >= least || bodies.root(a) === bodies.root(b)) continue;
        nearest = [a, b];
        least = gap;
      }
    }
    if (!nearest) continue;
    bodies.join(nearest[0], nearest[1]);
    pairs.push(nearest);
  }
}
