/** Colours a map as a political atlas does, so that neighbours differ. */

import { pathStart } from "../../geometry/paths.js";
import type { PlacedFrame } from "../frames.js";
import { firstVisits, HOLE } from "../outlines.js";

const POLITICAL = ["#9cc3e0", "#f6cf8f", "#a9d4a8", "#eeaaa2", "#c6b6de", "#8fd0cb"];
/** Regions with vertices in one cell of this many pixels look like neighbours, even across a strait or a zero. */
const CELL = 2;
/** Cells along each side of a grid that covers the viewport. What lies outside wraps round. */
const SIDE = 512;
/** A shared border counts as this many near misses, so that it always comes first. */
const BORDER_WEIGHT = 1e6;

/** For each feature of a frame, a number that it shares with those that get the same colour. `undefined` is ignored. */
export type Groups = (number | undefined)[];
type Contact = (feature: number, other: number) => void;

/** Each feature's colour in each frame. A group has one colour in all frames. */
export function politicalColours(frames: PlacedFrame[], groups: Groups[], colours = POLITICAL): string[] {
  const contacts = new Map(groups.flat().map((group) => [group, new Map<number, number>()]));
  frames.forEach((frame, index) => {
    const own = groups[index];
    if (index > 0 && own.every((group, i) => group === groups[0][i])) return;
    const addContact =
      (weight: number): Contact =>
      (feature, other) => {
        const a = own[feature];
        const b = own[other];
        if (a === b || a === undefined || b === undefined) return;
        const total = (contacts.get(a)?.get(b) ?? 0) + weight;
        contacts.get(a)?.set(b, total);
        contacts.get(b)?.set(a, total);
      };
    forEachBorder(frame, addContact(BORDER_WEIGHT));
    forEachNearMiss(frame, own, addContact(1));
  });

  const chosen = new Map<number | undefined, number>();
  for (const [group, around] of [...contacts].sort((a, b) => b[1].size - a[1].size)) {
    const clashes = colours.map(() => 0);
    around.forEach((weight, other) => {
      if (chosen.has(other)) clashes[chosen.get(other) as number] += weight;
    });
    // Rotate among the colours that clash least, so that all are used about equally.
    const least = Math.min(...clashes);
    const next = clashes.indexOf(least, chosen.size % colours.length);
    chosen.set(group, next < 0 ? clashes.indexOf(least) : next);
  }
  return groups.flat().map((group) => colours[chosen.get(group) ?? 0]);
}

/** Neighbours are those that the report lists, or among tiles or without such a list those that share a vertex. */
function forEachBorder({ report, regions, regionIndices, outlines }: PlacedFrame, visit: Contact): void {
  if (!report?.tile && regions.some((region) => region?.neighbours)) {
    const featureOf = new Map(regionIndices.map((region, feature) => [region, feature]));
    regions.forEach((region, feature) => {
      for (const neighbour of region?.neighbours ?? []) visit(feature, featureOf.get(neighbour) ?? feature);
    });
    return;
  }
  const firsts = firstVisits(outlines.coordinates);
  const featureAt = new Uint32Array(firsts.length);
  outlines.ends.forEach((end, path) => {
    const start = pathStart(outlines, path);
    const feature = outlines.owners[path];
    featureAt.fill(feature, start, end);
    if (outlines.kinds[path] > HOLE) return;
    for (let i = start, last = feature; i < end; i++) {
      const other = featureAt[firsts[i]];
      if (other !== last) visit(feature, other);
      last = other;
    }
  });
}

function forEachNearMiss({ outlines }: PlacedFrame, groups: Groups, visit: Contact): void {
  const lastFeatureIn = new Int32Array(SIDE * SIDE).fill(-1);
  const { coordinates, ends, kinds, owners } = outlines;
  ends.forEach((end, path) => {
    if (kinds[path] > HOLE || groups[owners[path]] === undefined) return;
    for (let i = pathStart(outlines, path); i < end; i++) {
      const cell = ((coordinates[2 * i] / CELL) & (SIDE - 1)) * SIDE + ((coordinates[2 * i + 1] / CELL) & (SIDE - 1));
      const other = lastFeatureIn[cell];
      if (other >= 0 && other !== owners[path]) visit(owners[path], other);
      lastFeatureIn[cell] = owners[path];
    }
  });
}
