/** Land masses and the gaps between them, for single-linkage clustering. */

import type { Direction, Land, Part } from "../projection/land.js";
import { EARTH_RADIUS } from "../projection/planes.js";

/** Parts that touch, or lie close to each other. */
export interface Group {
  parts: Part[];
  samples: number[];
}

/** An edge of the shortest tree that joins the groups. Lengths are chords, in km. */
export interface Link {
  ends: [number, number];
  gap: number;
}

/** Disjoint sets of the numbers below `count`. */
export class Sets {
  private readonly parents: number[];

  constructor(count: number) {
    this.parents = Array.from({ length: count }, (_, index) => index);
  }

  root(member: number): number {
    let top = member;
    for (; this.parents[top] !== top; top = this.parents[top]) this.parents[top] = this.parents[this.parents[top]];
    return top;
  }

  /** The first one's root stays. */
  join(one: number, other: number): void {
    this.parents[this.root(other)] = this.root(one);
  }

  all(): number[][] {
    const sets = this.parents.map((): number[] => []);
    for (let member = 0; member < sets.length; member++) sets[this.root(member)].push(member);
    return sets.filter((set) => set.length > 0);
  }
}

export function landMasses({ parts, samples }: Land): Group[] {
  const sets = new Sets(samples.length);
  for (const part of parts) for (const sample of part.samples) sets.join(part.samples[0], sample);
  const masses = new Map(sets.all().map((own): [number, Group] => [sets.root(own[0]), { parts: [], samples: own }]));
  for (const part of parts) masses.get(sets.root(part.samples[0]))?.parts.push(part);
  return [...masses.values()];
}

/** Prim's algorithm, a land mass at a time. */
export function shortestTree(land: Land, masses: Group[]): Link[] {
  const directions = masses.map((mass) => directionsOf(land, mass));
  const outside = new Map(masses.slice(1).map((_, i) => [i + 1, { from: 0, gap: Infinity }]));
  const links: Link[] = [];
  for (let newest = 0; outside.size > 0; ) {
    let [next, least] = [0, { from: 0, gap: Infinity }];
    for (const [mass, nearest] of outside) {
      const gap = gapBetween(directions[newest], directions[mass]);
      if (gap < nearest.gap) Object.assign(nearest, { from: newest, gap });
      if (nearest.gap < least.gap) [next, least] = [mass, nearest];
    }
    links.push({ ends: [least.from, next], gap: least.gap });
    outside.delete(next);
    newest = next;
  }
  return links;
}

export const directionsOf = ({ samples }: Land, group: Group): Float64Array =>
  Float64Array.from(group.samples.flatMap((sample) => samples[sample].direction));

export function gapBetween(one: Float64Array, other: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < one.length; i += 3) {
    for (let j = 0; j < other.length; j += 3) {
      const x = one[i] - other[j];
      const y = one[i + 1] - other[j + 1];
      const z = one[i + 2] - other[j + 2];
      if (x * x + y * y + z * z < least) least = x * x + y * y + z * z;
    }
  }
  return EARTH_RADIUS * Math.sqrt(least);
}

/** From any sample to the furthest, and from there to the furthest again. */
export function diameterOf({ samples }: Land, group: Group): number {
  const directions = group.samples.map((sample) => samples[sample].direction);
  const squared = (a: Direction, b: Direction): number =>
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
  const furthest = (from: Direction): Direction =>
    directions.reduce((a, b) => (squared(from, b) > squared(from, a) ? b : a));
  const end = furthest(directions[0]);
  return EARTH_RADIUS * Math.sqrt(squared(end, furthest(end)));
}
