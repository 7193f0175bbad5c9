/** Colours a map as a political atlas does, so that neighbours differ. */

import { pathStart } from "../../geometry/paths.js";
import type { PlacedFrame } from "../frames.js";
import { firstVisits, HOLE, type Outlines } from "../outlines.js";

const POLITICAL = ["#9cc3e0", "#f6cf8f", "#a9d4a8", "#eeaaa2", "#c6b6de", "#8fd0cb"];
/** Regions with vertices in one cell of this many pixels look like neighbours, even across a strait or a zero. */
const CELL = 2;
/** Cells along each side of a grid that covers the viewport. What lies outside wraps round. */
const SIDE = 512;
/** A shared border counts as this many near misses, so that it always comes first. */
const BORDER_WEIGHT = 1e6;

/** For each feature of a frame, a number that it shares with those that get the same colour. `undefined` is ignored. */
export type Groups = (number | undefined)[];
type Contact = (feature: number, other: number, weight: number) => void;

/** Each feature's colour in each frame. A group has one colour in all frames. */
export function politicalColours(frames: PlacedFrame[], groups: Groups[], colours = POLITICAL): string[] {
  const all = ([] as Groups).concat(...groups);
  const contacts = new Map<number | undefined, Map<number, number>>();
  for (const group of all) if (!contacts.has(group)) contacts.set(group, new Map());
  frames.forEach((frame, index) => {
    const own = groups[index];
    if (index > 0 && own.every((group, i) => group === groups[0][i])) return;
    const around = own.map((group) => contacts.get(group) as Map<number, number>);
    const addContact: Contact = (feature, other, weight) => {
      const a = own[feature];
      const b = own[other];
      if (a === b || a === undefined || b === undefined) return;
      const total = (around[feature].get(b) ?? 0) + weight;
      around[feature].set(b, total);
      around[other].set(a, total);
    };
    forEachBorder(frame, addContact);
    forEachNearMiss(frame, own, addContact);
  });

  const chosen = new Map<number | undefined, number>();
  const clashes = new Float64Array(colours.length);
  const addClash = (weight: number, other: number): void => {
    const colour = chosen.get(other);
    if (colour !== undefined) clashes[colour] += weight;
  };
  const busiestFirst = Array.from(contacts, ([group, around]) => ({ group, around, count: around.size }));
  for (const { group, around } of busiestFirst.sort((a, b) => b.count - a.count)) {
    clashes.fill(0);
    around.forEach(addClash);
    // Rotate among the colours that clash least, so that all are used about equally.
    let best = chosen.size % colours.length;
    for (let step = 1; step < colours.length; step++) {
      const colour = (chosen.size + step) % colours.length;
      if (clashes[colour] < clashes[best]) best = colour;
    }
    chosen.set(group, best);
  }
  return all.map((group) => colours[chosen.get(group) ?? 0]);
}

/** Neighbours are those that the report lists, or among tiles or without such a list those that share a vertex. */
function forEachBorder({ report, regions, regionIndices, outlines }: PlacedFrame, visit: Contact): void {
  if (!report?.tile && regions.some((region) => region?.neighbours)) {
    const featureOf = new Map<number, number>();
    for (let feature = 0; feature < regionIndices.length; feature++) featureOf.set(regionIndices[feature], feature);
    regions.forEach((region, feature) => {
      for (const neighbour of region?.neighbours ?? [])
        visit(feature, featureOf.get(neighbour) ?? feature, BORDER_WEIGHT);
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
      if (other !== last) visit(feature, other, BORDER_WEIGHT);
      last = other;
    }
  });
}

/** The weight is the number of cells in which a feature follows the other. */
function forEachNearMiss({ outlines }: PlacedFrame, groups: Groups, visit: Contact): void {
  // Each cell has its last feature plus one, so that 0 is none.
  const cells = new Int32Array(SIDE * SIDE);
  const { kinds, owners } = outlines;
  for (let path = 0; path < kinds.length; path++) {
    if (kinds[path] <= HOLE && groups[owners[path]] !== undefined) markCells(outlines, path, cells, visit);
  }
}

function markCells(outlines: Outlines, path: number, cells: Int32Array, visit: Contact): void {
  const { coordinates } = outlines;
  const feature = outlines.owners[path];
  const end = 2 * outlines.ends[path];
  let last = feature;
  let times = 0;
  for (let i = 2 * pathStart(outlines, path); i < end; i += 2) {
    const cell = ((coordinates[i] / CELL) & (SIDE - 1)) * SIDE + ((coordinates[i + 1] / CELL) & (SIDE - 1));
    const other = cells[cell] - 1;
    if (other === feature) continue;
    cells[cell] = feature + 1;
    if (other < 0) continue;
    if (other !== last) {
      visit(feature, last, times);
      last = other;
      times = 0;
    }
    times++;
  }
  visit(feature, last, times);
}
