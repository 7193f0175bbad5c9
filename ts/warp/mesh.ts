/**
 * Calls the core on stored meshes.
 *
 * A warp owns only its bytes, so nothing has to be freed by hand. The few used last stay unpacked
 * in the core.
 */

import { instanceGeneration, withCore } from "../engine/instance.js";
import { takeFrames } from "../engine/lines.js";
import { invalidOption, show } from "../error.js";
import { MeshWarp } from "../generated/core.js";
import type { CoordinateSystem, Paths } from "../geometry/paths.js";
import { corrupt } from "./fields.js";

const KEPT_UNPACKED = 8;

/** Least recently used first. */
const unpacked = new Map<Uint8Array, MeshWarp>();
let generation = 0;

function unpack(mesh: Uint8Array): MeshWarp {
  if (generation !== instanceGeneration()) {
    unpacked.clear();
    generation = instanceGeneration();
  }
  const warp = unpacked.get(mesh) ?? load(mesh);
  unpacked.delete(mesh);
  unpacked.set(mesh, warp);
  for (const [oldest, stale] of unpacked) {
    if (unpacked.size <= KEPT_UNPACKED) break;
    unpacked.delete(oldest);
    stale.free();
  }
  return warp;
}

function load(mesh: Uint8Array): MeshWarp {
  try {
    return MeshWarp.load(mesh);
  } catch (reason) {
    throw typeof reason === "string" ? corrupt(reason) : reason;
  }
}

export function checkMesh(mesh: Uint8Array): void {
  withCore(() => unpack(mesh));
}

/** A mesh, with the coordinates that it takes and gives. */
export interface PlacedMesh {
  mesh: Uint8Array;
  system: CoordinateSystem;
}

export const warpPoints = (
  points: Float64Array,
  { mesh, system }: PlacedMesh,
  direction: "forward" | "inverse",
): Float64Array => withCore(() => unpack(mesh)[direction](points, system));

/** Warps paths `t` of the way to `mesh`, from the map or from another frame's mesh. */
export function warpPaths(paths: Paths, { mesh, system }: PlacedMesh, t: number, from?: Uint8Array): Paths {
  return withCore(() => {
    const end = unpack(mesh);
    const warp = t === 1 ? end : from ? end.morphFrom(unpack(from), t) : end.morphFromMap(t);
    const lines = warp.apply(paths.coordinates, paths.ends, paths.sourceIndices !== undefined, system);
    if (warp !== end) warp.free();
    return takeFrames(lines, 1, paths)[0];
  });
}

export function checkTime(t: unknown, last: number): void {
  if (typeof t === "number" && t >= 0 && t <= last) return;
  throw invalidOption(`The argument t is ${show(t)}. It must be a number from 0 to ${last}.`);
}
