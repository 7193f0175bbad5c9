/** Carries a topology through a function on geometries, arc by arc. */

import type { Feature, Geometry, LineString, MultiLineString, Position } from "geojson";
import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { refreshBounds } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { type AnyObject, checkTopology, decoding } from "../input/topology.js";
import { checkLimit } from "../limits.js";

export type GeometryMap = (geometries: (Geometry | null)[], name: Namer) => (Geometry | null)[];

/** On a page, arcs whose ends are further apart than this do not meet. It is a metre for a lon/lat map. */
const JOINT = 1e-3;

type Nested<T> = T | Nested<T>[];

/** A line that was cut at the antimeridian, as one line that steps across it. */
export function rejoin(geometry: Geometry | null): Position[] {
  const line = geometry as LineString | MultiLineString;
  return line.type === "LineString" ? line.coordinates : line.coordinates.flat();
}

/** The result is not quantised, since rounding would undo exact areas and could cross borders. */
export function mapTopology(topology: Topology, map: GeometryMap, isPage: boolean): Topology {
  checkTopology(topology);
  const decode = (object: AnyObject): Geometry => decoding(() => (feature(topology, object) as Feature).geometry);
  const lines = topology.arcs.map((_, arc) => decode({ type: "LineString", arcs: [arc] }));
  const points: Geometry[] = [];
  const copies: AnyObject[] = [];
  const withArcs: AnyObject[] = [];
  function copy(original: AnyObject, nesting: number): AnyObject {
    checkLimit("nesting", nesting - 1);
    const { bbox: _stale, ...object } = original;
    if (object.type === "GeometryCollection")
      return { ...object, geometries: object.geometries.map((part) => copy(part, nesting + 1)) };
    if (object.type === "Point" || object.type === "MultiPoint") {
      points.push(decode(object));
      copies.push(object);
    }
    if ("arcs" in object) withArcs.push(object);
    return object;
  }
  const objects = decoding(() => Object.entries(topology.objects).map(([name, object]) => [name, copy(object, 0)]));
  const warped = map([...lines, ...points], (index) => (index < lines.length ? `Arc ${index}` : "A point"));
  copies.forEach((object, index) => {
    Object.assign(object, { coordinates: (warped[lines.length + index] as LineString).coordinates });
  });
  const arcs = warped.slice(0, lines.length).map(rejoin);
  // On a page, a geometry that is cut gets arcs of its own.
  const isCut = (arc: number): boolean => warped[arc]?.type !== "LineString" || arcs[arc].length === 0;
  const broken = isPage
    ? withArcs.filter((object) => decoding(() => isBroken((object as { arcs: Nested<number> }).arcs, arcs, isCut)))
    : [];
  const remade = broken.length > 0 ? map(broken.map(decode), () => "A geometry") : [];
  const toArcs = (nested: Nested<Position>): Nested<number> =>
    typeof (nested as Position[])[0]?.[0] === "number"
      ? [arcs.push(nested as Position[]) - 1]
      : (nested as Position[][]).map(toArcs);
  for (const [index, object] of broken.entries()) {
    const { type, coordinates } = remade[index] as MultiLineString;
    Object.assign(object, { type, arcs: toArcs(coordinates) });
  }
  const { transform: _quantisation, ...rest } = topology;
  return refreshBounds({ ...rest, objects: Object.fromEntries(objects), arcs }, warped);
}

/** Whether any line or ring has an arc that is cut, or two that no longer meet. */
function isBroken(nested: Nested<number>, arcs: Position[][], isCut: (arc: number) => boolean): boolean {
  const list = nested as Nested<number>[];
  if (typeof list[0] !== "number") return list.some((inner) => isBroken(inner, arcs, isCut));
  const own = list as number[];
  if (own.some((arc) => isCut(arc < 0 ? ~arc : arc))) return true;
  const startOf = (arc: number): Position => (arc < 0 ? arcs[~arc][arcs[~arc].length - 1] : arcs[arc][0]);
  return own
    .slice(1)
    .some((arc, i) => [0, 1].some((axis) => Math.abs(startOf(arc)[axis] - startOf(~own[i])[axis]) > JOINT));
}
