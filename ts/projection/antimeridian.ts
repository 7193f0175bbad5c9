/**
 * Brings lon/lat geometry within one range of 360° of longitude, and cuts it where it crosses the seam.
 *
 * An edge that spans more than 180° goes the short way, across the seam. A polygon is cut into
 * arcs that end on the rim of the flat world, and these are joined along the rim. That also closes
 * a ring that goes round a pole.
 */

import type { Geometry, Position } from "geojson";
import { planarArea } from "../geometry/paths.js";
import { placeHoles } from "../geometry/rings.js";
import { isOpen, type Polygon, reshape } from "../geometry/walk.js";
import { OVERSHOOT, shortWay, wrapLongitude } from "./planes.js";

export function cutAtSeam(geometry: Geometry | null, west: number): Geometry | null {
  const point = (position: Position): Position => {
    const lambda = wrapLongitude(position[0], west);
    return lambda === position[0] ? position : [lambda, ...position.slice(1)];
  };
  const inRange = (path: Position[], isRing: boolean): Position[] =>
    staysInRange(path, west) ? path : splitFullTurns(path, isRing).map(point);
  const ring = (path: Position[]): Position[] => inRange(isOpen(path) ? [...path, path[0]] : path, true);
  return reshape(geometry, {
    point,
    line: (line) => cutLine(inRange(line, false), west),
    polygons: (polygons) => polygons.flatMap((rings) => cutPolygon(rings.map(ring), west)),
  });
}

/** Whether a path has no longitude to wrap, and no edge that jumps. */
function staysInRange(path: Position[], west: number): boolean {
  for (let i = 0, last = path[0]?.[0]; i < path.length; i++) {
    const lambda = path[i][0];
    if (lambda < west || lambda > west + 360 || Math.abs(lambda - last) > 180) return false;
    last = lambda;
  }
  return true;
}

/** The index of the end of each edge that jumps across the seam. */
function jumpsOf(path: Position[]): number[] {
  const jumps: number[] = [];
  for (let i = 1; i < path.length; i++) if (Math.abs(path[i][0] - path[i - 1][0]) > 180) jumps.push(i);
  return jumps;
}

/** What is left of a path without the edges that end at some ascending indices. */
const piecesBetween = (path: Position[], edges: number[]): Position[][] =>
  [0, ...edges].map((start, k) => path.slice(start, edges[k]));

const between = (from: Position, to: Position, t: number): Position =>
  from.slice(0, to.length).map((value, axis) => (t === 1 ? to[axis] : value + t * (to[axis] - value)));

/**
 * An edge from -180° to 180° is usually a step across the seam. In a box around the world, or as
 * the whole of a line, it means the long way, and gets points in between to say so.
 */
function splitFullTurns(path: Position[], isRing: boolean): Position[] {
  const count = isRing ? path.length - 1 : path.length;
  const rise = (index: number, step: number): number => {
    for (let k = 1; k < count; k++) {
      const other = path[isRing ? (index + step * k + count) % count : index + step * k];
      if (!other || Math.abs(other[0] - path[index][0]) > OVERSHOOT) break;
      if (other[1] !== path[index][1]) return other[1] - path[index][1];
    }
    return 0;
  };
  const turns = jumpsOf(path).filter((i) => {
    const isFullTurn = Math.abs(Math.abs(path[i][0] - path[i - 1][0]) - 360) <= 2 * OVERSHOOT;
    return isFullTurn && (path.length === 2 || rise(i - 1, -1) * rise(i, 1) > 0);
  });
  if (turns.length === 0) return path;
  const pointsOn = (i: number): Position[] => [0.25, 0.5, 0.75].map((t) => between(path[i - 1], path[i], t));
  return piecesBetween(path, turns).flatMap((piece, k) => (k === 0 ? piece : [...pointsOn(turns[k - 1]), ...piece]));
}

function cutLine(line: Position[], west: number): Position[][] {
  const jumps = jumpsOf(line);
  const pieces = piecesBetween(line, jumps);
  jumps.forEach((i, k) => {
    const from = line[i - 1];
    const to = line[i];
    // Always from the eastern end, so that both sides of a border get the same point.
    const [eastern, western] = from[0] > to[0] ? [from, to] : [to, from];
    const before = west + 360 - eastern[0];
    const after = western[0] - west;
    const rest = between(eastern, western, before === 0 ? 0 : before / (before + after)).slice(1);
    const [exit, entry] = from === eastern ? [west + 360, west] : [west, west + 360];
    if (from[0] !== exit || from[1] !== rest[0]) pieces[k].push([exit, ...rest]);
    if (to[0] !== entry || to[1] !== rest[0]) pieces[k + 1].unshift([entry, ...rest]);
  });
  const lines = pieces.filter((piece) => piece.length > 1);
  return lines.length > 0 ? lines : [line.map(() => line[0])];
}

function cutPolygon(rings: Polygon, west: number): Polygon[] {
  if (rings.every((ring) => jumpsOf(ring).length === 0)) return [rings];
  const reversed = reversals(rings);
  const arcs: Position[][] = [];
  const shells: Position[][] = [];
  const holes: Position[][] = [];
  rings.forEach((original, index) => {
    const ring = reversed[index] ? [...original].reverse() : original;
    const pieces = arcsOf(ring, west);
    if (pieces) arcs.push(...pieces);
    else (index === 0 ? shells : holes).push(ring);
  });
  const polygons = [...shells, ...joinAlongRim(arcs, west)].map((shell) => [shell]);
  for (const stray of placeHoles(polygons, holes)) polygons[0]?.push(stray);
  return reversed[0] ? polygons.map((polygon) => polygon.map((ring) => [...ring].reverse())) : polygons;
}

/** For each ring, whether it must be reversed to have the polygon on its left. */
function reversals(rings: Polygon): boolean[] {
  const shapes = rings.map(unwrappedShape);
  const round = shapes.filter((shape) => shape.turns !== 0);
  return shapes.map((shape, index) => {
    if (shape.turns === 0) return shape.area < 0 === (index === 0);
    // One such ring holds the nearer pole, and two hold the band between them.
    const other = round.find((ring) => ring !== shape);
    const landIsNorth = other ? other.latitude > shape.latitude : shape.latitude > 0 === (index === 0);
    return shape.turns > 0 !== landIsNorth;
  });
}

/** A ring's turns round the globe, its mean latitude, and its area once its longitudes run on across the seam. */
function unwrappedShape(ring: Position[]): { turns: number; latitude: number; area: number } {
  const unwrapped = new Float64Array(2 * ring.length);
  let turned = 0;
  let moment = 0;
  for (let i = 0, from = ring[0]; i < ring.length; from = ring[i++]) {
    const to = ring[i];
    const across = shortWay(to[0] - from[0]);
    turned += across;
    moment += (across * (from[1] + to[1])) / 2;
    unwrapped[2 * i] = turned;
    unwrapped[2 * i + 1] = to[1];
  }
  return { turns: Math.round(turned / 360), latitude: moment / turned, area: planarArea(unwrapped, 0, ring.length) };
}

/** The index of the end of each edge that runs along the rim. */
function rimEdgesOf(path: Position[], west: number): number[] {
  const edges: number[] = [];
  for (let i = 1; i < path.length; i++) {
    const from = path[i - 1];
    const to = path[i];
    const isOnSide = from[0] === to[0] && (to[0] === west || to[0] === west + 360);
    if (isOnSide || (from[1] === to[1] && Math.abs(to[1]) >= 90)) edges.push(i);
  }
  return edges;
}

/** The stretches of a ring that are off the rim, or `undefined` if all of it is. */
function arcsOf(ring: Position[], west: number): Position[][] | undefined {
  if (jumpsOf(ring).length === 0 && rimEdgesOf(ring, west).length === 0) return undefined;
  const arcs = cutLine(ring, west).flatMap((piece) => piecesBetween(piece, rimEdgesOf(piece, west)));
  // The ring's own start is no break, unless it is on the rim.
  const [lambda, phi] = ring[0];
  if (lambda !== west && lambda !== west + 360 && Math.abs(phi) < 90) {
    arcs[0] = [...(arcs.pop() ?? []), ...arcs[0].slice(1)];
  }
  return arcs.filter((arc) => arc.length > 1);
}

/** Leads each arc counter-clockwise along the rim to the start of the next. */
function joinAlongRim(arcs: Position[][], west: number): Position[][] {
  const east = west + 360;
  const alongRim = ([lambda, phi]: Position): number => {
    if (lambda === east) return 450 + phi;
    if (lambda === west) return 990 - phi;
    return phi < 0 ? lambda - west : 540 + east - lambda;
  };
  const ahead = (from: Position, to: Position): number => (alongRim(to) - alongRim(from) + 1080) % 1080;
  const waypoints = [-90, 90].flatMap((phi) => [0, 90, 180, 270, 360].map((offset) => [west + offset, phi]));
  const unused = new Set(arcs);
  const rings: Position[][] = [];
  for (const first of unused) {
    const parts: Position[][] = [];
    let arc = first;
    do {
      const end = arc[arc.length - 1];
      const next = [...unused].reduce((a, b) => (ahead(end, b[0]) < ahead(end, a[0]) ? b : a));
      const passed = waypoints.filter((point) => ahead(end, point) > 0 && ahead(end, point) < ahead(end, next[0]));
      parts.push(
        arc,
        passed.sort((a, b) => ahead(end, a) - ahead(end, b)).map((point) => [...point, ...end.slice(2)]),
      );
      unused.delete(next);
      arc = next;
    } while (arc !== first);
    rings.push(([] as Position[]).concat(...parts, [[...first[0]]]));
  }
  return rings;
}
