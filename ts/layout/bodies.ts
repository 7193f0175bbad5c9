/** Sorts a map's land into the main body and the groups that lie far from it. */

import { isWithin } from "../geometry/boxes.js";
import { sum } from "../geometry/paths.js";
import type { Land, Part } from "../projection/land.js";
import { cloudOf, diameterOf, type Group, gapBetween, type Link, landMasses, Sets, shortestTree } from "./linkage.js";
import { boxesSeenFrom, findOutliers, notability } from "./outliers.js";

/** The main body has at least this share of the weight. */
const MAIN_WEIGHT = 0.6;
/** Land belongs to the main body across a gap of up to this share of its diameter. */
const NEAR = 0.12;
/** Across this larger gap it does too, if its far end is within `REACH`: Corsica belongs, and Alaska does not. */
const FAIRLY_NEAR = 0.17;
const REACH = 0.45;
/** A strait of up to this many km does not part a small country, if it is under `STRAIT_SHARE` of the diameter. */
const STRAIT = 130;
const STRAIT_SHARE = 0.4;
/** Open sea of more km than this always parts land, unless the main body is `CONTINENTS` km across. */
const OPEN_SEA = 600;
const CONTINENTS = 8000;
/** Remote groups are one inset if their gap is under this share of their distance from the main body, and under `REACH`. */
const TOGETHER = 0.25;
/** In an archipelago, gaps up to this many times those within the main body count as near. */
const LIKE_GAP = 1.5;
/** If there would be more insets, the nearest ones are merged. */
const MOST_INSETS = 16;
/** Each round takes in at least one group, and a chain of islands needs a few. */
const MOST_ROUNDS = 32;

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
  const groupOf = (some: Iterable<number>): Group => {
    const own = Array.from(some, (mass) => masses[mass]);
    return {
      parts: ([] as Part[]).concat(...own.map(({ parts }) => parts)),
      samples: ([] as number[]).concat(...own.map(({ samples }) => samples)),
    };
  };

  const core = linkedWithin(ownGap).find((cluster) => cluster.includes(seed)) ?? [];
  const main = new Set(core);
  let diameter = 0;
  for (let round = 0, size = 0; round < MOST_ROUNDS && size < main.size && main.size < masses.length; round++) {
    size = main.size;
    const body = groupOf(main);
    diameter = diameterOf(cloudOf(land, body));
    const widest = diameter < CONTINENTS ? OPEN_SEA : Infinity;
    const near = Math.max(
      Math.min(NEAR * diameter, widest),
      Math.min(STRAIT, STRAIT_SHARE * diameter),
      LIKE_GAP * ownGap,
    );
    const boxOf = boxesSeenFrom(land, body.parts);
    const box = boxOf(body);
    const gaps = new Map<number, number>();
    for (const { ends, gap } of links) {
      for (const side of [0, 1])
        if (main.has(ends[side])) gaps.set(ends[1 - side], Math.min(gap, gaps.get(ends[1 - side]) ?? gap));
    }
    for (const cluster of linkedWithin(near, main)) {
      const group = groupOf(cluster);
      const gap = Math.min(...cluster.map((mass) => gaps.get(mass) ?? Infinity));
      const isOffshore =
        gap <= Math.min(FAIRLY_NEAR * diameter, widest) && gap + diameterOf(cloudOf(land, group)) <= REACH * diameter;
      if (gap <= near || isOffshore || isWithin(boxOf(group), box)) for (const mass of cluster) main.add(mass);
    }
  }
  const outliers = new Set(findOutliers(land, masses, weights, core, [...main].slice(core.length), LIKE_GAP * ownGap));
  for (const mass of outliers) main.delete(mass);

  const body = cloudOf(land, groupOf(main));
  const distanceOf = (mass: number): number => gapBetween(body, cloudOf(land, masses[mass]));
  const sets = new Sets(masses.length);
  const between = links.filter(({ ends }) => !ends.some((end) => main.has(end)));
  const belongs = ({ ends, gap }: Link): boolean =>
    gap <= OPEN_SEA &&
    (gap <= FAIRLY_NEAR * diameter || (gap <= REACH * diameter && gap <= TOGETHER * distanceOf(ends[0])));
  const kept = between.filter(belongs);
  const others = between.filter((link) => !belongs(link));
  const excess = masses.length - main.size - kept.length - MOST_INSETS;
  for (const { ends } of [...kept, ...others.slice(0, Math.max(excess, 0))]) sets.join(...ends);
  const isNotable = notability(land, weightOf);
  const remote: Part[][] = [];
  for (const cluster of sets.all().filter(([mass]) => !main.has(mass))) {
    // Islets that no reader would miss stay where they are, and the viewport leaves them out.
    if (cluster.every((mass) => outliers.has(mass)) && !isNotable(groupOf(cluster).parts))
      for (const mass of cluster) main.add(mass);
    else remote.push(groupOf(cluster).parts);
  }
  return { main: groupOf(main).parts, remote };
}

/** The shortest links are made until one cluster is heavy enough. Gives a member of it, and the last link's gap. */
function heaviestCluster(ownWeights: number[], links: Link[]): { seed: number; gap: number } {
  const sets = new Sets(ownWeights.length);
  const weights = [...ownWeights];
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
