import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { CartogramError, invalidOption, messageOf, show, showList } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import { checkLimit } from "../limits.js";
import { message, option } from "../message.js";

export type AnyObject = Topology["objects"][string];

const invalidTopology = (problem: string, cause?: unknown): CartogramError =>
  new CartogramError("invalid-map", `The topology ${problem}. Export it again, or pass GeoJSON.`, { cause });

export function checkTopology({ objects, arcs }: Topology): void {
  if (typeof objects !== "object" || objects === null || !Array.isArray(arcs))
    throw invalidTopology("lacks objects or arcs");
  const broken = arcs.findIndex((arc) => !Array.isArray(arc));
  if (broken >= 0) throw invalidTopology(`has ${show(arcs[broken])} as arc ${broken}`);
}

/** One object of a topology, as features. */
export function topologyFeatures(topology: Topology, name: string | undefined): Collection {
  checkTopology(topology);
  const names = Object.keys(topology.objects);
  if (names.length === 0) throw invalidTopology("has no objects");
  if (name === undefined ? names.length > 1 : !names.includes(name)) {
    const problem = name === undefined ? "has several objects" : `has no object ${show(name)}`;
    throw invalidOption(message`The topology ${problem}. Set ${option("object")} to one of ${showList(names)}.`);
  }
  const object = topology.objects[name ?? names[0]];
  checkSize(topology, object);
  const decoded = decoding(() => feature(topology, object));
  const { crs } = topology as { crs?: unknown };
  return {
    type: "FeatureCollection",
    ...(crs ? { crs } : {}),
    features: decoded.type === "Feature" ? [decoded] : decoded.features,
  };
}

/** Runs a step that does not check the topology, and turns whatever it throws into an error about the map. */
export function decoding<T>(step: () => T): T {
  try {
    return step();
  } catch (cause) {
    if (cause instanceof CartogramError) throw cause;
    throw invalidTopology(`cannot be decoded (${messageOf(cause)})`, cause);
  }
}

/** Arcs can be used many times over, so a small file may decode to a huge one. */
function checkSize({ arcs }: Topology, root: AnyObject): void {
  let vertices = 0;
  let parts = 0;
  function countArcs(nested: unknown, depth: number, owner: AnyObject): void {
    checkLimit("parts", ++parts);
    if (Array.isArray(nested) && depth < 3) {
      for (const inner of nested) countArcs(inner, depth + 1, owner);
      return;
    }
    const arc = typeof nested === "number" ? arcs[nested < 0 ? ~nested : nested] : undefined;
    if (!arc) throw invalidTopology(`has no arc ${show(nested)}, which the geometry with id ${show(owner.id)} uses`);
    vertices += Math.max(arc.length - 1, 0);
    checkLimit("vertices", vertices);
  }
  function count(object: AnyObject | null, nesting: number): void {
    checkLimit("parts", ++parts);
    checkLimit("nesting", nesting - 1);
    if (object?.type === "GeometryCollection" && Array.isArray(object.geometries)) {
      checkLimit("features", object.geometries.length);
      for (const part of object.geometries) count(part, nesting + 1);
    } else if (object && typeof object === "object" && "arcs" in object) {
      countArcs(object.arcs, 0, object);
    }
  }
  count(root, 0);
}
