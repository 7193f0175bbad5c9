/** Which groups touch which, and how much. The groups are numbered from 0. */

import { specimenOf } from "../../specimen.js";

// The numbers of one contact.
const OTHER = 0;
const WEIGHT = 1;
const NEXT = 2;
const FIELDS = 3;
const NONE = -1;

/** Each group has a linked list, and all lists share one array, which is faster than a `Map` for each. */
export class Contacts {
  static readonly specimen: Contacts = /* @__PURE__ */ specimenOf(() => new Contacts(0));

  /** For each group, where its latest contact is in `entries`. */
  private readonly heads: Int32Array;
  private entries: Int32Array;
  private length = 0;

  constructor(count: number) {
    this.heads = new Int32Array(count).fill(NONE);
    this.entries = new Int32Array(FIELDS * (1024 + 16 * count));
  }

  /** A pair may be added many times. `weight` is a whole number. */
  add(group: number, other: number, weight: number): void {
    const at = this.length;
    if (at === this.entries.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.entries);
      this.entries = larger;
    }
    const { entries, heads } = this;
    entries[at + OTHER] = other;
    entries[at + WEIGHT] = weight;
    entries[at + NEXT] = heads[group];
    heads[group] = at;
    this.length = at + FIELDS;
  }

  /** The groups, by how many others they touch. */
  busiestFirst(): number[] {
    const lastCountedFor = new Int32Array(this.heads.length).fill(NONE);
    const byCount: number[][] = [];
    for (let group = 0; group < this.heads.length; group++) {
      const count = this.countOthers(group, lastCountedFor);
      byCount[count] ??= [];
      byCount[count].push(group);
    }
    return byCount.reverse().flat();
  }

  private countOthers(group: number, lastCountedFor: Int32Array): number {
    const { entries } = this;
    let count = 0;
    for (let at = this.heads[group]; at !== NONE; at = entries[at + NEXT]) {
      if (lastCountedFor[entries[at + OTHER]] !== group) count++;
      lastCountedFor[entries[at + OTHER]] = group;
    }
    return count;
  }

  /** Sets `sums` to the weight of a group's contacts with each colour. `colours` has each group's, or -1. */
  sumByColour(group: number, colours: Int32Array, sums: Float64Array): void {
    const { entries } = this;
    sums.fill(0);
    for (let at = this.heads[group]; at !== NONE; at = entries[at + NEXT]) {
      const colour = colours[entries[at + OTHER]];
      if (colour >= 0) sums[colour] += entries[at + WEIGHT];
    }
  }
}
