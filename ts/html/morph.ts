/**
 * Gives two keyframes the same paths and points, so that one can glide into the other. A contiguous cartogram's have
 * them already. Tiles and circles share no point with the plain map, so their rings are matched and resampled.
 */

import { pathStart, planarArea } from "../geometry/paths.js";
import { HOLE, LINE, type Outlines, POINT, SHELL } from "../svg/outlines.js";

/** Two rings are compared at this many points to find their best start. More is smoother, at a quadratic cost. */
const SAMPLES = 32;
/**
 * Points that are closer than this many units in both paths count as one, which bounds their number when morphs
 * interrupt each other. A tiny ring may still have `POINTS_OF_TINY` points.
 */
const CLOSEST = 1;
const POINTS_OF_TINY = 16;
/** Apart from a feature's largest, rings are matched only if their centres are at most this many radii apart. */
const REACH = 4;
/** A ring with less than this share of its feature's largest is an islet, and does not turn into a tile. */
const ISLET = 0.002;

/** One path, as x, y, x, y… A ring's last point is its first. */
type Points = Float64Array;

interface Path {
  points: Points;
  /** Positive or negative, by the ring's direction. */
  area: number;
  x: number;
  y: number;
}

/** Returns a function that gives the outlines a share of the way from `from` to `to`. */
export function morphBetween(from: Outlines, to: Outlines, hasSamePoints: boolean): (share: number) => Outlines {
  const [start, end] = hasSamePoints ? [from, to] : withCommonPoints(from, to);
  return (share) => ({
    ...end,
    coordinates: start.coordinates.map((value, i) => value + share * (end.coordinates[i] - value)),
  });
}

function withCommonPoints(from: Outlines, to: Outlines): [Outlines, Outlines] {
  const before = pathsByOwner(from);
  const after = pathsByOwner(to);
  const starts: number[] = [];
  const finishes: number[] = [];
  const ends: number[] = [];
  const kinds: number[] = [];
  const owners: number[] = [];
  for (let owner = 0; owner < Math.max(before.length, after.length); owner++) {
    for (const kind of [SHELL, HOLE, LINE, POINT]) {
      const isRing = kind <= HOLE;
      const pairs = (isRing ? matchRings : matchInOrder)(before[owner]?.[kind] ?? [], after[owner]?.[kind] ?? []);
      for (const [a, b] of pairs) {
        resample(a.points, isRing ? leastTwisted(b, a) : b.points, starts, finishes);
        ends.push(starts.length / 2);
        kinds.push(kind);
        owners.push(owner);
      }
    }
  }
  const paths = { ends: Uint32Array.from(ends), kinds: Uint8Array.from(kinds), owners: Uint32Array.from(owners) };
  return [
    { ...paths, coordinates: Float64Array.from(starts) },
    { ...paths, coordinates: Float64Array.from(finishes) },
  ];
}

/** For each owner, and each kind of path. */
function pathsByOwner(outlines: Outlines): Path[][][] {
  const paths: Path[][][] = [];
  outlines.ends.forEach((end, path) => {
    const start = pathStart(outlines, path);
    if (start === end) return;
    const kind = outlines.kinds[path];
    const points = outlines.coordinates.subarray(2 * start, 2 * end);
    const area = planarArea(outlines.coordinates, start, end) || 0;
    // Such a ring had shrunk away in the morph that this one interrupts.
    if (kind <= HOLE && area === 0) return;
    const centre = [0, 0];
    for (let i = 0; i < points.length; i++) centre[i & 1] += points[i] / (end - start);
    paths[outlines.owners[path]] ??= [[], [], [], []];
    paths[outlines.owners[path]][kind].push({ points, area, x: centre[0], y: centre[1] });
  });
  return paths;
}

/** The point that a path without a partner grows from, or shrinks to. */
const pointAt = (x: number, y: number): Path => ({ points: Float64Array.of(x, y), area: 0, x, y });

function matchInOrder(before: Path[], after: Path[]): [Path, Path][] {
  return Array.from({ length: Math.max(before.length, after.length) }, (_, i) => [
    before[i] ?? pointAt(after[i].x, after[i].y),
    after[i] ?? pointAt(before[i].x, before[i].y),
  ]);
}

/** The largest rings are partners. The others move along with those, and each takes the best that it then finds near. */
function matchRings(before: Path[], after: Path[]): [Path, Path][] {
  if (before.length === 0 || after.length === 0) return matchInOrder(before, after);
  const [[mainBefore, ...restBefore], [mainAfter, ...restAfter]] = [before, after].map((rings) =>
    rings.toSorted((a, b) => Math.abs(b.area) - Math.abs(a.area)),
  );
  const dx = mainAfter.x - mainBefore.x;
  const dy = mainAfter.y - mainBefore.y;
  const radius = ({ area }: Path): number => Math.sqrt(Math.abs(area) / Math.PI);
  const isIsland = (ring: Path, main: Path): boolean => Math.abs(ring.area / main.area) >= ISLET;
  const free = new Set(restAfter.filter((ring) => isIsland(ring, mainAfter)));
  const pairs: [Path, Path][] = [[mainBefore, mainAfter]];
  for (const ring of restBefore) {
    let partner = pointAt(ring.x + dx, ring.y + dy);
    let least = REACH;
    for (const other of isIsland(ring, mainBefore) ? free : []) {
      // Tiles may stay where they are while the largest ring's centre moves.
      const distance = Math.min(
        Math.hypot(ring.x + dx - other.x, ring.y + dy - other.y),
        Math.hypot(ring.x - other.x, ring.y - other.y),
      );
      const inRadii = distance / Math.max(radius(ring), radius(other));
      if (inRadii >= least) continue;
      partner = other;
      least = inRadii;
    }
    free.delete(partner);
    pairs.push([ring, partner]);
  }
  const taken = new Set(pairs.map(([, partner]) => partner));
  for (const ring of restAfter) if (!taken.has(ring)) pairs.push([pointAt(ring.x - dx, ring.y - dy), ring]);
  return pairs;
}

/** A path that can be read at any share of its length. The shares that are asked for must not decrease. */
class Walk {
  /** For each point, the share of the length that lies before it. */
  readonly shares: Float64Array;
  readonly length: number;
  /** The point that starts the edge which was read last. */
  edge = 0;

  constructor(private readonly points: Points) {
    const distances = new Float64Array(points.length / 2);
    for (let i = 1; i < distances.length; i++) {
      const dx = points[2 * i] - points[2 * i - 2];
      const dy = points[2 * i + 1] - points[2 * i - 1];
      distances[i] = distances[i - 1] + Math.sqrt(dx * dx + dy * dy);
    }
    this.length = distances[distances.length - 1];
    this.shares = distances.map((distance) => distance / this.length || 0);
  }

  /** Appends the x and y at a share of the length. */
  read(share: number, into: number[]): void {
    const { points, shares } = this;
    while (this.edge + 2 < shares.length && shares[this.edge + 1] <= share) this.edge++;
    const from = this.edge;
    const to = Math.min(from + 1, shares.length - 1);
    const along = shares[to] > shares[from] ? (share - shares[from]) / (shares[to] - shares[from]) : 0;
    const x = points[2 * from];
    const y = points[2 * from + 1];
    into.push(x + along * (points[2 * to] - x), y + along * (points[2 * to + 1] - y));
  }
}

/** Spreading typed arrays is slow, and thousands of rings are matched before a morph can start. */
function joined(...parts: ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function evenSamples(points: Points): number[] {
  const walk = new Walk(points);
  const samples: number[] = [];
  for (let i = 0; i < SAMPLES; i++) walk.read(i / SAMPLES, samples);
  return samples;
}

/** A ring in the direction of `model`, and from the start that gives their points the shortest ways to each other. */
function leastTwisted(ring: Path, model: Path): Points {
  if (ring.area === 0 || model.area === 0) return ring.points;
  const last = ring.points.length - 2;
  const points = ring.area * model.area > 0 ? ring.points : ring.points.map((_, i, all) => all[last - i + 2 * (i & 1)]);
  const own = evenSamples(points);
  const wanted = evenSamples(model.points);
  let best = 0;
  let least = Infinity;
  for (let shift = 0; shift < SAMPLES; shift++) {
    let squares = 0;
    for (let i = 0; i < wanted.length; i++) squares += (own[(i + 2 * shift) % own.length] - wanted[i]) ** 2;
    if (squares >= least) continue;
    best = shift;
    least = squares;
  }
  const walk = new Walk(points);
  const start: number[] = [];
  walk.read(best / SAMPLES, start);
  const next = 2 * (walk.edge + 1);
  return joined(start, points.subarray(next), points.subarray(2, next), start);
}

/** Appends both paths, with a point wherever either has one, so that both keep their corners. */
function resample(from: Points, to: Points, starts: number[], finishes: number[]): void {
  const before = new Walk(from);
  const after = new Walk(to);
  const closest = Math.min(CLOSEST / Math.max(before.length, after.length), 1 / POINTS_OF_TINY);
  const end = before.length + after.length > 0 ? 1 : 0;
  let last = -1;
  for (const share of joined(before.shares, after.shares).sort()) {
    if (share - last < closest && !(share === end && last < end)) continue;
    before.read(share, starts);
    after.read(share, finishes);
    last = share;
  }
}
