/** Finds the islands that are near enough to belong to the main body, but would add too much empty sea to its picture. */

import { areaOfBounds, union } from "../geometry/boxes.js";
import { type Bounds, emptyBounds, extend, sum } from "../geometry/paths.js";
import { centreOf, directionOf, dot, type Land, type Part } from "../projection/land.js";
import { cloudOf, diameterOf, type Group, gapBetween } from "./linkage.js";

/** An island may enlarge the picture by this many times its weight, as Corsica does and Okinawa does not. */
const GROWTH_PER_WEIGHT = 20;
/** So may one that is across a gap of under this share of its own length, as Hokkaido is. */
const NARROW_GAP = 0.5;
/** All other islands together may enlarge the picture by this share. */
const FREE_GROWTH = 0.12;
/** Islets with less weight than this together are not missed in a picture, unless they are most of a feature. */
const LEAST_NOTABLE_WEIGHT = 0.003;

/** Returns a function that gives the upright rectangle around a group, as seen from above the centre of some parts. */
export function boxesSeenFrom(land: Land, parts: Part[]): (group: Group) => Bounds {
  const { longitude, latitude } = centreOf(land, parts);
  const east = directionOf(longitude + 90, 0);
  const north = directionOf(longitude, latitude + 90);
  const up = directionOf(longitude, latitude);
  return ({ samples }) => {
    const box = emptyBounds();
    for (const sample of samples) {
      const { direction } = land.samples[sample];
      // The far side of the globe must not seem to lie behind the near side.
      const stretch = dot(up, direction) < 0 ? 1e3 : 1;
      extend(box, stretch * dot(east, direction), stretch * dot(north, direction));
    }
    return box;
  };
}

/** `core` and `islands` are indices of `masses`. A gap of up to `ownGap` km is like those within the core. */
export function findOutliers(
  land: Land,
  masses: Group[],
  weights: number[],
  core: number[],
  islands: number[],
  ownGap: number,
): number[] {
  if (islands.length === 0) return [];
  const boxOf = boxesSeenFrom(
    land,
    core.flatMap((mass) => masses[mass].parts),
  );
  const shores = core.map((mass) => cloudOf(land, masses[mass]));
  let picture = core.map((mass) => boxOf(masses[mass])).reduce(union);
  const growthFor = (mass: number): number =>
    areaOfBounds(union(picture, boxOf(masses[mass]))) / areaOfBounds(picture) - 1;
  const left: number[] = [];
  for (const mass of islands.toSorted((a, b) => weights[b] - weights[a])) {
    const cloud = cloudOf(land, masses[mass]);
    const narrow = Math.max(ownGap, NARROW_GAP * diameterOf(cloud));
    const isWorthIt = growthFor(mass) <= GROWTH_PER_WEIGHT * weights[mass];
    if (isWorthIt || shores.some((shore) => gapBetween(shore, cloud, narrow) < narrow)) {
      picture = union(picture, boxOf(masses[mass]));
      shores.push(cloud);
    } else left.push(mass);
  }
  return left.filter((mass) => growthFor(mass) > FREE_GROWTH);
}

/** Returns a test of whether a reader would miss some parts. */
export function notability(land: Land, weightOf: (part: Part) => number): (parts: Part[]) => boolean {
  const largestAreas = new Map<number, number>();
  for (const { feature, area } of land.parts) largestAreas.set(feature, Math.max(area, largestAreas.get(feature) ?? 0));
  return (parts) =>
    sum(parts.map(weightOf)) >= LEAST_NOTABLE_WEIGHT ||
    parts.some((part) => weightOf(part) > 0 && part.area === largestAreas.get(part.feature));
}
