/** What the command says of a run that went well. */

import { sum } from "../geometry/paths.js";
import type { Warning } from "../types.js";
import { percent } from "../warnings.js";
import type { Result } from "./compute.js";
import { warn } from "./terminal.js";
import { wordForFrames, wordWarning } from "./wording.js";

export function summarise(results: Result[]): string {
  const [{ map, report }] = results;
  if (!report) return `${map.features.length} features warped`;
  const largest = Math.max(...results.map((result) => result.report?.maxError ?? 0));
  const frames = results.length > 1 ? `${results.length} frames of ` : "";
  const { length } = report.insets;
  const space =
    report.layout === "page" ? `on a page with ${length || "no"} inset${length === 1 ? "" : "s"}` : report.coordinates;
  const regions = `${frames}${report.regions.length} regions (${space})`;
  if (!report.tile) return `${regions}, largest area error ${percent(largest)}`;
  // A tile map's errors are only its rounding, which a warning names where it is large.
  const tiles = sum(report.regions.map((region) => region.tiles?.length ?? 0));
  const inFirst = results.length > 1 ? " in the first" : "";
  return `${regions}, ${tiles} ${report.kind} of ${report.tile.value.toLocaleString("en", { maximumSignificantDigits: 15 })} each${inFirst}`;
}

/** Says each warning of the reports once, with the names of all the frames that have it. */
export function warnOfResults(results: Result[]): void {
  const groups = new Map<string, { warning: Warning; frameNames: string[] }>();
  for (const { name, report } of results) {
    for (const warning of report?.warnings ?? []) {
      const gist = wordWarning(warning);
      groups.set(gist, { warning, frameNames: [...(groups.get(gist)?.frameNames ?? []), name] });
    }
  }
  for (const [gist, { warning, frameNames }] of groups) warn(wordForFrames(warning, frameNames, results.length), gist);
}
