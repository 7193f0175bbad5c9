/** What the command says of a run that went well. */

import { show, showList } from "../error.js";
import type { JoinReport, Report } from "../types.js";
import { percent } from "../warnings.js";

interface Outcome {
  name: string;
  map: { features: unknown[] };
  report?: Report;
}

const CODE_LISTS = { "iso-3166": "ISO 3166 codes", "us-fips": "US codes", "country-names": "countries' names" };

export function describeJoin(join: JoinReport): string {
  const through = join.codeList ? ` through ${CODE_LISTS[join.codeList]}` : "";
  const counts = `${join.matchedKeys} of ${join.keys} keys, ${join.matchedFeatures} of ${join.features} features`;
  return `joined the column ${show(join.tableKey)} to the map's ${show(join.mapKey)}${through}: ${counts}`;
}

export function summarise(results: Outcome[]): string {
  const [{ map, report }] = results;
  if (!report) return `${map.features.length} features warped`;
  const largest = Math.max(...results.map((result) => result.report?.maxError ?? 0));
  const frames = results.length > 1 ? `${results.length} frames of ` : "";
  const { length } = report.insets;
  const space =
    report.layout === "page" ? `on a page with ${length || "no"} inset${length === 1 ? "" : "s"}` : report.coordinates;
  return `${frames}${report.regions.length} regions (${space}), largest area error ${percent(largest)}`;
}

/** Each warning once. One that several frames have names them all. */
export function foldedWarnings(results: Outcome[]): string[] {
  const frames = new Map<string, string[]>();
  for (const { name, report } of results) {
    for (const { message } of report?.warnings ?? []) {
      const rest = message.replace(/^In frame \d+, /, "");
      frames.set(rest, rest === message ? [] : [...(frames.get(rest) ?? []), name]);
    }
  }
  return [...frames].map(([message, names]) => {
    if (names.length === 0) return message;
    return `In ${names.length === results.length ? "every frame" : showList(names, String)}, ${message}`;
  });
}
