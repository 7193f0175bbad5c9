/** Sorts a map's land into the main body and the groups that lie far from it. */

import { sum } from "../geometry/paths.js";
import { centreOf, type Direction, directionOf, dot, type Land, type Part } from "../projection/land.js";

/** The main body has at least this share of the weight. */
const MAIN_WEIGHT = 0.6;
/** Gaps as shares of the main body's diameter. Land this near belongs to it, as Okinawa does to Japan… */
const NEAR = 0.12;
/** …and land this near does if it reaches no further than `REACH`, as Corsica does and Alaska does not. */
const FAIRLY_NEAR = 0.17;
const REACH = 0.45;
/** In an archipelago, gaps up to this many times those within the main body count as near. */
const LIKE_GAP = 1.5;
/** With more, the nearest are put together. */
const MOST_INSETS = 16;
/** Each round takes in at least one group, and a chain of islands needs a few. */
const MOST_ROUNDS = 32;

/** Parts that touch, or lie close to each other. */
interface Group {
  parts: Part[];
  samples: number[];
}

/** An edge of the shortest tree that joins the groups. Lengths are chords of the unit sphere. */
interface Link {
  ends: [number, number];
  gap: number;
}

export interface Bodies {
  main: Part[];
  remote: Part[][];
}

/** `weightOf` sums to 1 over the parts. */
export function findBodies(land: Land, weightOf: (part: Part) => number): Bodies {
  const masses = landMasses(land);
  const links = shortestTree(land, masses).sort((a, b) => a.gap - b.gap);
  const weights = masses.map(({ parts }) => sum(parts.map(weightOf)));
  const { seed, gap: ownGap } = heaviestCluster(weights, links);
  const linkedWithin = (gap: number, except = new Set<number>()): number[][] => {
    const sets = new Sets(masses.length);
    for (const link of links) if (link.gap <= gap && !link.ends.some((end) => except.has(end))) sets.join(...link.ends);
    return sets.all().filter(([mass]) => !except.has(mass));
  };
  const groupOf = (some: Iterable<number>): Group => ({
    parts: [...some].flatMap((mass) => masses[mass].parts),
    samples: [...some].flatMap((mass) => masses[mass].samples),
  });

  const main = new Set(linkedWithin(ownGap).find((cluster) => cluster.includes(seed)));
  let diameter = 0;
  for (let round = 0, size = 0; round < MOST_ROUNDS && size < main.size && main.size < masses.length; round++) {
    size = main.size;
    const body = groupOf(main);
    diameter = diameterOf(land, body);
    const [near, holds] = [Math.max(NEAR * diameter, LIKE_GAP * ownGap), boxAround(land, body)];
    const gaps = new Map<number, number>();
    for (const { ends, gap } of links) {
      for (const side of [0, 1])
        if (main.has(ends[side])) gaps.set(ends[1 - side], Math.min(gap, gaps.get(ends[1 - side]) ?? gap));
    }
    for (const cluster of linkedWithin(near, main)) {
      const [group, gap] = [groupOf(cluster), Math.min(...cluster.map((mass) => gaps.get(mass) ?? Infinity))];
      const isOffshore = gap <= FAIRLY_NEAR * diameter && gap + diameterOf(land, group) <= REACH * diameter;
      if (gap <= near || isOffshore || holds(group)) for (const mass of cluster) main.add(mass);
    }
  }
  let remote = linkedWithin(FAIRLY_NEAR * diameter, main);
  for (const { gap } of links) {
    if (remote.length > MOST_INSETS && gap > FAIRLY_NEAR * diameter) remote = linkedWithin(gap, main);
  }
  return { main: groupOf(main).parts, remote: remote.map((cluster) => groupOf(cluster).parts) };
}

/** Disjoint sets of the numbers below `count`. */
class Sets {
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

function landMasses({ parts, samples }: Land): Group[] {
  const sets = new Sets(samples.length);
  for (const part of parts) for (const sample of part.samples) sets.join(part.samples[0], sample);
  const masses = new Map(sets.all().map((own): [number, Group] => [sets.root(own[0]), { parts: [], samples: own }]));
  for (const part of parts) masses.get(sets.root(part.samples[0]))?.parts.push(part);
  return [...masses.values()];
}

/** Prim's algorithm, a land mass at a time. */
function shortestTree({ samples }: Land, masses: Group[]): Link[] {
  const directions = masses.map((mass) =>
    Float64Array.from(mass.samples.flatMap((sample) => samples[sample].direction)),
  );
  const outside = new Map(masses.slice(1).map((_, i) => [i + 1, { from: 0, squared: Infinity }]));
  const links: Link[] = [];
  for (let newest = 0; outside.size > 0; ) {
    let [next, least] = [0, { from: 0, squared: Infinity }];
    for (const [mass, nearest] of outside) {
      const squared = squaredGap(directions[newest], directions[mass]);
      if (squared < nearest.squared) Object.assign(nearest, { from: newest, squared });
      if (nearest.squared < least.squared) [next, least] = [mass, nearest];
    }
    links.push({ ends: [least.from, next], gap: Math.sqrt(least.squared) });
    outside.delete(next);
    newest = next;
  }
  return links;
}

function squaredGap(one: Float64Array, other: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < one.length; i += 3) {
    for (let j = 0; j < other.length; j += 3) {
      const x = one[i] - other[j];
      const y = one[i + 1] - other[j + 1];
      const z = one[i + 2] - other[j + 2];
      if (x * x + y * y + z * z < least) least = x * x + y * y + z * z;
    }
  }
  return least;
}

/** The shortest links are made until one cluster is heavy enough. Gives a member of it, and the last link's gap. */
function heaviestCluster(ownWeights: number[], links: Link[]): { seed: number; gap: number } {
  const [sets, weights] = [new Sets(ownWeights.length), [...ownWeights]];
  let found = { seed: weights.indexOf(Math.max(...weights)), gap: 0 };
  for (const { ends, gap } of links) {
    if (weights[found.seed] >= MAIN_WEIGHT) break;
    const [one, other] = ends.map((end) => sets.root(end));
    sets.join(one, other);
    weights[one] += weights[other];
    found = { seed: one, gap };
  }
  return found;
}

/** From any sample to the furthest, and from there to the furthest again. */
function diameterOf({ samples }: Land, group: Group): number {
  const directions = group.samples.map((sample) => samples[sample].direction);
  const squared = (a: Direction, b: Direction): number =>
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
  const furthest = (from: Direction): Direction =>
    directions.reduce((a, b) => (squared(from, b) > squared(from, a) ? b : a));
  const end = furthest(directions[0]);
  return Math.sqrt(squared(end, furthest(end)));
}

/** Tests whether a group lies within the upright rectangle around a body, where it takes no more of the page. */
function boxAround(land: Land, body: Group): (group: Group) => boolean {
  const { longitude, latitude } = centreOf(land, body.parts);
  const axes = [
    directionOf(longitude + 90, 0),
    directionOf(longitude, latitude + 90),
    directionOf(longitude, latitude),
  ];
  const along = (group: Group, axis: Direction): number[] =>
    group.samples.map((sample) => dot(axis, land.samples[sample].direction));
  const ranges = axes.map((axis) => ((all) => [Math.min(...all), Math.max(...all)])(along(body, axis)));
  // The third axis only tells the near side of the globe from the far side.
  ranges[2] = [Math.min(ranges[2][0], 0), 1];
  return (group) =>
    axes.every((axis, k) => along(group, axis).every((value) => value >= ranges[k][0] && value <= ranges[k][1]));
}
