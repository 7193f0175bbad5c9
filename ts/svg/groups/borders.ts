/** Finds the outlines of groups of polygons. */

import { pathStart } from "../../geometry/paths.js";
import { firstVisits, HOLE, LINE, type Outlines } from "../outlines.js";

/** Lines, all with the owner 0. */
export function linesOf(lines: number[][]): Outlines {
  let points = 0;
  const ends = Uint32Array.from(lines, ({ length }) => {
    points += length / 2;
    return points;
  });
  const kinds = new Uint8Array(lines.length).fill(LINE);
  return { coordinates: Float64Array.from(lines.flat()), ends, kinds, owners: new Uint32Array(lines.length) };
}

export interface GroupBorders {
  /** Where two groups meet. */
  between: Outlines;
  /** Where a group meets the sea, or land of no group. */
  outer: Outlines;
}

/** The edges that do not have the same group on both sides, each once. `groups` has -1 for a feature of none. */
export function groupBorders(outlines: Outlines, groups: number[]): GroupBorders {
  const { coordinates, ends, kinds, owners } = outlines;
  const firsts = firstVisits(coordinates);
  const edgeFrom = (point: number): number =>
    Math.min(firsts[point], firsts[point + 1]) * firsts.length + Math.max(firsts[point], firsts[point + 1]);
  const rings = [...ends.keys()].filter((path) => kinds[path] <= HOLE && groups[owners[path]] >= 0);

  // For each edge that is left: the point at which it is drawn, and its group, or -1 if it has one on each side.
  const edges = new Map<number, { point: number; group: number }>();
  for (const ring of rings) {
    const group = groups[owners[ring]];
    for (let point = pathStart(outlines, ring); point < ends[ring] - 1; point++) {
      if (firsts[point] === firsts[point + 1]) continue;
      const edge = edgeFrom(point);
      const twin = edges.get(edge);
      if (!twin) edges.set(edge, { point, group });
      else if (twin.group === group) edges.delete(edge);
      else twin.group = -1;
    }
  }

  const chain = (points: number[]): Outlines => {
    const lines: number[][] = [];
    points.forEach((point, i) => {
      if (points[i - 1] !== point - 1) lines.push([coordinates[2 * point], coordinates[2 * point + 1]]);
      lines[lines.length - 1].push(coordinates[2 * point + 2], coordinates[2 * point + 3]);
    });
    return linesOf(lines);
  };
  const left = [...edges.values()];
  return {
    between: chain(left.filter(({ group }) => group < 0).map(({ point }) => point)),
    outer: chain(left.filter(({ group }) => group >= 0).map(({ point }) => point)),
  };
}
