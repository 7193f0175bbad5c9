/**
 * Brings lon/lat geometry within one range of 360° of longitude, and cuts it where it crosses the seam.
 *
 * An edge that spans more than 180° goes the short way, across the seam. A polygon is cut into
 * arcs that end on the rim of the flat world, and these are joined along the rim. That also closes
 * a ring that goes round a pole.
 */

import type { Geometry, Position } from "geojson";
import { placeHoles, ringArea } from "../geometry/rings.js";
import { isOpen, type Polygon, reshape } from "../geometry/walk.js";
import { OVERSHOOT, shortWay, wrapLongitude } from "./planes.js";

/** Whether `cutAtSeam` would change the path from point `start` up to `end`. */
export function leavesRange(coordinates: Float64Array, start: number, end: number, west: number): boolean {
  for (let i = 2 * start; i < 2 * end; i += 2) {
    const lambda = coordinates[i];
    if (lambda < west || lambda > west + 360) return true;
    if (i > 2 * start && Math.abs(lambda - coordinates[i - 2]) > 180) return true;
  }
  return false;
}

export function cutAtSeam(geometry: Geometry | null, west: number): Geometry | null {
  const point = (position: Position): Position => {
    const lambda = wrapLongitude(position[0], west);
    return lambda === position[0] ? position : [lambda, ...position.slice(1)];
  };
  const ring = (path: Position[]): Position[] =>
    splitFullTurns(isOpen(path) ? [...path, path[0]] : path, true).map(point);
  return reshape(geometry, {
    point,
    line: (line) => cutLine(splitFullTurns(line, false).map(point), west),
    polygons: (polygons) => polygons.flatMap((rings) => cutPolygon(rings.map(ring), west)),
  });
}

const jumps = (from: Position, to: Position): boolean => Math.abs(to[0] - from[0]) > 180;
const hasJump = (path: Position[]): boolean => path.some((to, i) => i > 0 && jumps(path[i - 1], to));
const between = (from: Position, to: Position, t: number): Position =>
  from.slice(0, to.length).map((value, axis) => (t === 1 ? to[axis] : value + t * (to[axis] - value)));

/**
 * An edge from -180° to 180° is usually a step across the seam. In a box around the world, or as
 * the whole of a line, it means the long way, and gets points in between to say so.
 */
function splitFullTurns(path: Position[], isRing: boolean): Position[] {
  if (!hasJump(path)) return path;
  const count = isRing ? path.length - 1 : path.length;
  const rise = (index: number, step: number): number => {
    for (let k = 1; k < count; k++) {
      const other = path[isRing ? (index + step * k + count) % count : index + step * k];
      if (!other || Math.abs(other[0] - path[index][0]) > OVERSHOOT) break;
      if (other[1] !== path[index][1]) return other[1] - path[index][1];
    }
    return 0;
  };
  const split = path.slice(0, 1);
  for (let i = 1; i < path.length; i++) {
    const isFullTurn = Math.abs(Math.abs(path[i][0] - path[i - 1][0]) - 360) <= 2 * OVERSHOOT;
    if (isFullTurn && (path.length === 2 || rise(i - 1, -1) * rise(i, 1) > 0))
      split.push(...[0.25, 0.5, 0.75].map((t) => between(path[i - 1], path[i], t)));
    split.push(path[i]);
  }
  return split;
}

function cutLine(line: Position[], west: number): Position[][] {
  const pieces = [line.slice(0, 1)];
  const add = (position: Position): void => {
    pieces[pieces.length - 1].push(position);
  };
  for (let i = 1; i < line.length; i++) {
    const from = line[i - 1];
    const to = line[i];
    if (jumps(from, to)) {
      // Always from the eastern end, so that both sides of a border get the same point.
      const [eastern, western] = from[0] > to[0] ? [from, to] : [to, from];
      const before = west + 360 - eastern[0];
      const after = western[0] - west;
      const rest = between(eastern, western, before === 0 ? 0 : before / (before + after)).slice(1);
      const [exit, entry] = from === eastern ? [west + 360, west] : [west, west + 360];
      if (from[0] !== exit || from[1] !== rest[0]) add([exit, ...rest]);
      pieces.push(to[0] !== entry || to[1] !== rest[0] ? [[entry, ...rest]] : []);
    }
    add(to);
  }
  const lines = pieces.filter((piece) => piece.length > 1);
  return lines.length > 0 ? lines : [line.map(() => line[0])];
}

function cutPolygon(rings: Polygon, west: number): Polygon[] {
  if (!rings.some(hasJump)) return [rings];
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
  const shapes = rings.map((ring) => {
    let turned = 0;
    let moment = 0;
    const unwrapped = ring.map((to, i) => {
      const from = ring[Math.max(i - 1, 0)];
      turned += shortWay(to[0] - from[0]);
      moment += (shortWay(to[0] - from[0]) * (from[1] + to[1])) / 2;
      return [turned, to[1]];
    });
    return { turns: Math.round(turned / 360), latitude: moment / turned, area: ringArea(unwrapped) };
  });
  const round = shapes.filter((shape) => shape.turns !== 0);
  return shapes.map((shape, index) => {
    if (shape.turns === 0) return shape.area < 0 === (index === 0);
    // One such ring holds the nearer pole, and two hold the band between them.
    const other = round.find((ring) => ring !== shape);
    const landIsNorth = other ? other.latitude > shape.latitude : shape.latitude > 0 === (index === 0);
    return shape.turns > 0 !== landIsNorth;
  });
}

/** The stretches of a ring that are off the rim, or `undefined` if all of it is. */
function arcsOf(ring: Position[], west: number): Position[][] | undefined {
  const onRim = (from: Position, to: Position): boolean =>
    (from[0] === to[0] && (to[0] === west || to[0] === west + 360)) || (from[1] === to[1] && Math.abs(to[1]) >= 90);
  const breaksAt = ring.findIndex((to, i) => i > 0 && (jumps(ring[i - 1], to) || onRim(ring[i - 1], to)));
  if (breaksAt < 0) return undefined;
  const arcs: Position[][] = [];
  for (const piece of cutLine(ring, west)) {
    arcs.push([piece[0]]);
    for (let i = 1; i < piece.length; i++) {
      if (onRim(piece[i - 1], piece[i])) arcs.push([]);
      arcs[arcs.length - 1].push(piece[i]);
    }
  }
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
