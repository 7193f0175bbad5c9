import { showList } from "../error.js";
import type { Region } from "../input/regions.js";
import type { Warning } from "../types.js";
import { notice, showRegions } from "../warnings.js";

/** Takes pairs of a region and one that covers a large share of it. Two regions that cover each other are named once. */
export function overlapWarnings(pairs: number[][], regions: Region[]): Warning[] {
  if (pairs.length === 0) return [];
  const ordered = pairs.map((pair) => pair.toSorted((a, b) => a - b));
  const distinct = [...new Map(ordered.map((pair) => [String(pair), pair])).values()];
  const names = showList(distinct, (pair) => pair.map((region) => showRegions([regions[region]])).join(" with "));
  const keys = [...new Set(distinct.flat())].map((region) => regions[region].key);
  const problem = "These regions overlap widely, so one hides a part of the other, and that land counts for both";
  return [notice("overlap", `${problem}: ${names}.`, keys)];
}
