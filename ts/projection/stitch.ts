/** Joins polygons that were cut at the antimeridian, for planes in which the cut would show as a border. */

import type { Position } from "geojson";
import { sum } from "../geometry/paths.js";
import { flatRing, ringArea } from "../geometry/rings.js";
import { isOpen, type Polygon } from "../geometry/walk.js";
import { sphericalArea } from "./areas.js";
import { OVERSHOOT } from "./planes.js";

/** A stretch of a shell from the seam back to the seam, with the land on its left. */
interface Arc {
  points: Position[];
  polygon: Polygon;
}

export const isOnSeam = (lambda: number, west: number): boolean =>
  Math.abs(Math.abs(lambda - west - 180) - 180) <= OVERSHOOT;

/** The polygons must lie within the 360° of longitude from `west`. Those that are joined jump across the seam. */
export function stitch(polygons: Polygon[], west: number): Polygon[] {
  const arcs = new Map(polygons.map((polygon) => [polygon, arcsOf(polygon, west)]));
  const allArcs = [...arcs.values()].flat();
  const following = ({ points }: Arc): Arc | undefined => {
    const [lambda, phi] = points[points.length - 1];
    return allArcs.find(
      ({ points: [start] }) => Math.abs(start[0] - lambda) > 359 && Math.abs(start[1] - phi) <= OVERSHOOT,
    );
  };
  const joined = new Set<Polygon>();
  return polygons.flatMap((first) => {
    if (joined.has(first)) return [];
    const group = new Set([first]);
    const rings = [] as Position[][];
    const used = new Set<Arc>();
    for (const polygon of group) {
      for (const start of arcs.get(polygon) ?? []) {
        const chain: Position[][] = [];
        let arc: Arc | undefined = start;
        for (; arc && !used.has(arc); arc = following(arc)) {
          used.add(arc);
          group.add(arc.polygon);
          chain.push(arc.points.slice(0, -1));
        }
        if (arc !== start) return [first];
        if (chain.length > 0) rings.push(([] as Position[]).concat(...chain, [start.points[0]]));
      }
    }
    if (rings.length === 0) return [first];
    const [shell, ...gaps] = rings.sort((a, b) => areaOf(b) - areaOf(a));
    // Joining must keep the area. It would not for a band round the equator, so that stays in pieces.
    const change = (areaOf(shell) - sum(gaps.map(areaOf))) / sum([...group].map(([ring]) => areaOf(ring))) - 1;
    if (!(Math.abs(change) < 1e-4)) return [first];
    for (const polygon of group) joined.add(polygon);
    const wound = [shell, ...gaps].map((ring) => (ringArea(first[0]) < 0 ? ring.reverse() : ring));
    return [[...wound, ...[...group].flatMap((polygon) => polygon.slice(1))]];
  });
}

const areaOf = (ring: Position[]): number => Math.abs(sphericalArea(flatRing(ring), 0, ring.length));

/** None if the shell has no edge along the seam. */
function arcsOf(polygon: Polygon, west: number): Arc[] {
  const [shell = []] = polygon;
  if (!shell.some((position) => isOnSeam(position[0], west))) return [];
  const ring = isOpen(shell) ? [...shell] : shell.slice(0, -1);
  if (ringArea(shell) < 0) ring.reverse();
  const endOf = (edge: number): Position => ring[(edge + 1) % ring.length];
  const seams: number[] = [];
  ring.forEach((from, edge) => {
    if (isOnSeam(from[0], west) && Math.abs(endOf(edge)[0] - from[0]) <= OVERSHOOT) seams.push(edge);
  });
  const start = seams.findIndex((edge) => ring[edge][1] !== endOf(edge)[1]);
  if (start < 0) return [];
  // Once round the ring, from that edge along the seam back to itself.
  const edges = [...seams.slice(start), ...seams.slice(0, start + 1).map((edge) => edge + ring.length)];
  const twice = ring.concat(ring);
  const stretches = edges.slice(1).map((edge, k) => twice.slice(edges[k] + 1, edge + 1));
  // A stretch along the pole is no border: it only closes a polar cap that was slit open.
  const isOffPole = ([, phi]: Position): boolean => Math.abs(phi) < 90 - OVERSHOOT;
  return stretches
    .filter((points) => points.length > 1 && points.some(isOffPole))
    .map((points) => ({ points, polygon }));
}
