import type { Position } from "geojson";
import { contains, ringArea } from "./rings.js";

const place = (at: Position): string => `${at[0]} ${at[1]}`;

/**
 * The shell without a ring that lies inside it along one stretch of its vertices, as simplifying leaves a sliver on
 * its neighbour. `undefined` if they lie any other way.
 */
export function notched(shell: Position[], ring: Position[]): Position[] | undefined {
  const isAlike = ringArea(shell) > 0 === ringArea(ring) > 0;
  const [outer, inner] = [shell, isAlike ? ring : [...ring].reverse()].map((path) =>
    path.filter((at, i) => place(at) !== place(path.at(i - 1) ?? [])),
  );
  const indices = new Map(outer.map((at, index) => [place(at), index]));
  const onShell = inner.map((at) => indices.get(place(at)) ?? -1);
  const isShared = onShell.map(
    (index, i) => index >= 0 && onShell[(i + 1) % inner.length] === (index + 1) % outer.length,
  );
  const starts = isShared.flatMap((shared, i) => (shared && !isShared.at(i - 1) ? [i] : []));
  if (starts.length !== 1) return undefined;
  const from = <T>(items: T[], start: number): T[] => [...items.slice(start), ...items.slice(0, start)];
  const edges = isShared.filter(Boolean).length;
  const inland = from(inner, starts[0]).slice(edges + 1);
  if (!contains(shell, inland).every(Boolean) || inland.some((at) => indices.has(place(at)))) return undefined;
  const [first, ...rest] = from(outer, onShell[starts[0]]);
  const result = [first, ...inland.reverse(), ...rest.slice(edges - 1), first];
  return Math.abs(ringArea(result)) < Math.abs(ringArea(shell)) ? result : undefined;
}
