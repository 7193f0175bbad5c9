/** Land masses and the gaps between them, for single-linkage clustering. */

import type { Land, Part } from "../projection/land.js";
import { EARTH_RADIUS } from "../projection/planes.js";
import { specimenOf } from "../specimen.js";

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
  static readonly specimen: Sets = /* @__PURE__ */ specimenOf(() => new Sets(1));

  private readonly parents: number[];

  constructor(count: number) {
    this.parents = [...Array(count).keys()];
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
  return [...masses.values()].filter((mass) => mass.parts.length > 0);
}

/** Prim's algorithm, a land mass at a time. */
export function shortestTree(land: Land, masses: Group[]): Link[] {
  const clouds = masses.map((mass) => cloudOf(land, mass));
  const outside = masses.slice(1).map((_, i): Link => ({ ends: [0, i + 1], gap: Infinity }));
  const links: Link[] = [];
  for (let newest = 0; outside.length > 0; newest = links[links.length - 1].ends[1]) {
    let next = 0;
    for (let i = 0; i < outside.length; i++) {
      const link = outside[i];
      const gap = gapBetween(clouds[newest], clouds[link.ends[1]], link.gap);
      if (gap < link.gap) outside[i] = { ends: [newest, link.ends[1]], gap };
      if (outside[i].gap < outside[next].gap) next = i;
    }
    links.push(...outside.splice(next, 1));
  }
  return links;
}

/** A group's samples as x, y and z in km, and how far they reach from the first. */
export interface Cloud {
  points: Float64Array;
  radius: number;
}

export function cloudOf({ samples }: Land, group: Group): Cloud {
  const cloud = { points: new Float64Array(3 * group.samples.length), radius: 0 };
  for (let i = 0; i < group.samples.length; i++) {
    const { direction } = samples[group.samples[i]];
    for (let axis = 0; axis < 3; axis++) cloud.points[3 * i + axis] = EARTH_RADIUS * direction[axis];
    cloud.radius = Math.max(cloud.radius, distance(cloud.points, 0, cloud.points, 3 * i));
  }
  return cloud;
}

function distance(one: Float64Array, i: number, other: Float64Array, j: number): number {
  const x = one[i] - other[j];
  const y = one[i + 1] - other[j + 1];
  const z = one[i + 2] - other[j + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The least distance between two clouds, or `most` if it is larger. The radii rule most pairs of points out. */
export function gapBetween(one: Cloud, other: Cloud, most = Infinity): number {
  const large = one.radius > other.radius ? one.points : other.points;
  const small = one.radius > other.radius ? other : one;
  if (distance(large, 0, small.points, 0) - one.radius - other.radius >= most) return most;
  let least = most;
  for (let i = 0; i < large.length; i += 3) least = Math.min(least, distance(large, i, small.points, 0));
  for (let i = 0; i < large.length && small.radius > 0; i += 3) {
    if (distance(large, i, small.points, 0) - small.radius >= least) continue;
    for (let j = 3; j < small.points.length; j += 3) least = Math.min(least, distance(large, i, small.points, j));
  }
  return least;
}

/** An estimate: go from any sample to the furthest one, and measure from there to the furthest again. */
export function diameterOf({ points }: Cloud): number {
  let end = 0;
  let diameter = 0;
  for (let sweep = 0, from = 0; sweep < 2; sweep++, from = end) {
    for (let i = 0; i < points.length; i += 3) {
      const length = distance(points, from, points, i);
      if (length > diameter) [end, diameter] = [i, length];
    }
  }
  return diameter;
}
