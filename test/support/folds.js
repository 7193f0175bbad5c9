import { expect } from "vitest";
import { edgesOf, inPlane, largest, ringsOf } from "../../bench/measures.ts";
import { distance } from "./maps.js";

const LATTICE = 60;
/** A probe's side over the map's. So small a triangle almost never straddles an edge of the mesh. */
const PROBE = 1e-7;

/**
 * Looks for folds with tiny triangles, on a lattice over the map and beside each of its edges. Where a warp folds, it
 * turns them over. `move` takes a GeoJSON MultiPoint and returns the moved one.
 */
export function foldsOf(map, move) {
  const vertices = ringsOf(map).flat();
  const [left, bottom] = [0, 1].map((axis) => -largest(vertices.map((vertex) => -vertex[axis])));
  const [right, top] = [0, 1].map((axis) => largest(vertices.map((vertex) => vertex[axis])));
  const lattice = Array.from({ length: LATTICE ** 2 }, (_, i) => [
    left + ((right - left) * ((i % LATTICE) + Math.SQRT1_2)) / LATTICE,
    bottom + ((top - bottom) * (Math.floor(i / LATTICE) + 1 / Math.PI)) / LATTICE,
  ]);
  const onEdges = edgesOf(map).map(({ from, to }) => from.map((start, axis) => start + (to[axis] - start) / Math.E));
  const places = [...lattice, ...onEdges];
  const side = PROBE * (right - left);
  const corners = places.flatMap(([x, y]) => [
    [x, y],
    [x + side, y],
    [x, y + side],
  ]);
  const moved = move({ type: "MultiPoint", coordinates: corners }).coordinates;
  return places.filter((_, i) => !keepsItsSide(moved.slice(3 * i, 3 * i + 3)));
}

/** A triangle that is squeezed thinner than its coordinates' rounding has no side to keep, and passes. */
function keepsItsSide([a, b, c]) {
  const rounding = 4 * Number.EPSILON * Math.hypot(...a);
  return inPlane([a, b, c]) >= -rounding * (distance(a, b) + distance(a, c));
}

/** `t` is how far the warp goes, from 0 for the map to 1 for the cartogram. */
export function expectNoFold(map, warp, t = 1) {
  expect(
    foldsOf(map, (points) => warp.apply(points, t)),
    "the places that are turned over",
  ).toEqual([]);
}
