import { pathStart } from "../../geometry/paths.js";
import { HOLE, type Outlines } from "../outlines.js";

const POLITICAL = ["#9cc3e0", "#f6cf8f", "#a9d4a8", "#eeaaa2", "#c6b6de", "#8fd0cb"];
/** Within a cell of this many pixels, regions look like neighbours whether or not they touch. */
const CELL = 2;
const SIDE = 1024;

/** Neighbours differ, and the features of one group are alike. A feature of no group parts no others. */
export function politicalColours(outlines: Outlines, groups: (number | undefined)[], colours = POLITICAL): string[] {
  const neighbours = neighboursOf(outlines, groups);
  const chosen = new Map<number, number>();
  for (const [group, around] of [...neighbours].sort((a, b) => b[1].size - a[1].size)) {
    const clashes = colours.map(() => 0);
    around.forEach((contact, other) => {
      if (chosen.has(other)) clashes[chosen.get(other) as number] += contact;
    });
    // Of the colours that clash least, each gets its turn.
    const least = Math.min(...clashes);
    const next = clashes.indexOf(least, chosen.size % colours.length);
    chosen.set(group, next < 0 ? clashes.indexOf(least) : next);
  }
  return groups.map((group) => colours[chosen.get(group ?? Number.NaN) ?? 0]);
}

/** For each group, how often it meets each other one. */
function neighboursOf(outlines: Outlines, groups: (number | undefined)[]): Map<number, Map<number, number>> {
  const neighbours = new Map(groups.map((group) => [group ?? Number.NaN, new Map<number, number>()]));
  const meet = (group: number, other: number): void => {
    const around = neighbours.get(group);
    around?.set(other, (around.get(other) ?? 0) + 1);
  };
  // A grid that wraps round, for what lies outside the viewport.
  const visitors = new Int32Array(SIDE * SIDE).fill(-1);
  const { coordinates, ends, kinds, owners } = outlines;
  ends.forEach((end, path) => {
    const group = groups[owners[path]];
    if (kinds[path] > HOLE || group === undefined) return;
    for (let i = pathStart(outlines, path), last = -1; i < end; i++) {
      const cell = ((coordinates[2 * i] / CELL) & (SIDE - 1)) * SIDE + ((coordinates[2 * i + 1] / CELL) & (SIDE - 1));
      if (cell === last) continue;
      last = cell;
      const other: number = visitors[cell] < 0 ? group : (groups[visitors[cell]] as number);
      visitors[cell] = owners[path];
      if (other === group) continue;
      meet(group, other);
      meet(other, group);
    }
  });
  return neighbours;
}
