import { inPlane, polygonsOf, total } from "../../bench/measures.ts";
import { contains } from "../../ts/geometry/rings.ts";

export const mainOutline = ({ geometry }) =>
  polygonsOf(geometry)
    .map(([shell]) => shell)
    .sort((a, b) => Math.abs(inPlane(b)) - Math.abs(inPlane(a)))[0];

export function centroid(ring) {
  const moment = (axis) =>
    total(ring.slice(1).map((to, i) => (ring[i][0] * to[1] - to[0] * ring[i][1]) * (ring[i][axis] + to[axis])));
  return [0, 1].map((axis) => moment(axis) / (6 * inPlane(ring)));
}

/** The area in only one of two outlines, each centred and of unit area, counted on a lattice. */
export function outlineChange(before, after) {
  const outlines = [before, after].map(mainOutline).map((ring) => {
    const [x0, y0] = centroid(ring);
    const size = Math.sqrt(Math.abs(inPlane(ring)));
    return ring.map(([x, y]) => [(x - x0) / size, (y - y0) / size]);
  });
  const reach = outlines.flat(2).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const side = 160;
  const lattice = Array.from({ length: side * side }, (_, i) =>
    [i % side, Math.floor(i / side)].map((k) => reach * ((2 * k + 1) / side - 1)),
  );
  const [first, second] = outlines.map((ring) => contains(ring, lattice));
  return first.filter((inside, i) => inside !== second[i]).length * ((2 * reach) / side) ** 2;
}

export const meanOutlineChange = (before, after) =>
  total(before.features.map((feature, i) => outlineChange(feature, after.features[i]))) / before.features.length;
