/** Colours a map as a political atlas does, so that neighbours differ. */

import { pathStart } from "../../geometry/paths.js";
import type { PlacedFrame } from "../frames.js";
import { firstVisits, HOLE, type Outlines } from "../outlines.js";
import { Contacts } from "./contacts.js";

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
  // The groups are numbered from 0, in the order in which they first come.
  const numbers = new Map<number | undefined, number>();
  const numberOf = (group: number | undefined): number => {
    const number = numbers.get(group) ?? numbers.size;
    numbers.set(group, number);
    return number;
  };
  const numbered = groups.map((own) => own.map(numberOf));
  const ignored = numbers.get(undefined) ?? -1;
  const contacts = new Contacts(numbers.size);
  frames.forEach((frame, index) => {
    const own = numbered[index];
    if (index > 0 && own.every((group, i) => group === numbered[0][i])) return;
    const addContact: Contact = (feature, other, weight) => {
      const a = own[feature];
      const b = own[other];
      if (a === b || a === ignored || b === ignored) return;
      contacts.add(a, b, weight);
      contacts.add(b, a, weight);
    };
    forEachBorder(frame, addContact);
    forEachNearMiss(frame, groups[index], addContact);
  });

  const chosen = chooseColours(contacts, colours.length);
  return ([] as number[]).concat(...numbered).map((group) => colours[chosen[group]]);
}

/** For each group, the index of its colour. Those with the most neighbours choose first. */
function chooseColours(contacts: Contacts, count: number): Int32Array {
  const busiestFirst = contacts.busiestFirst();
  const chosen = new Int32Array(busiestFirst.length).fill(-1);
  const clashes = new Float64Array(count);
  busiestFirst.forEach((group, turn) => {
    contacts.sumByColour(group, chosen, clashes);
    // Rotate among the colours that clash least, so that all are used about equally.
    let best = turn % count;
    for (let step = 1; step < count; step++) {
      const colour = (turn + step) % count;
      if (clashes[colour] < clashes[best]) best = colour;
    }
    chosen[group] = best;
  });
  return chosen;
}

/** Neighbours are those that the report lists, or among tiles or without such a list those that share a vertex. */
function forEachBorder({ report, regions, regionIndices, outlines }: PlacedFrame, visit: Contact): void {
  if (!report?.tile && regions.some((region) => region?.neighbours)) {
    const featureOf = new Int32Array(report?.regions.length ?? 0).fill(-1);
    regionIndices.forEach((region, feature) => {
      if (region >= 0) featureOf[region] = feature;
    });
    regions.forEach((region, feature) => {
      region?.neighbours?.forEach((neighbour) => {
        if (featureOf[neighbour] >= 0) visit(feature, featureOf[neighbour], BORDER_WEIGHT);
      });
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
