import { looseKey } from "../../input/keys.js";
import { shortLabels } from "../../input/short-labels.js";
import type { Key, MapFeature } from "../../types.js";
import type { PlacedFrame } from "../frames.js";
import type { Accessor } from "../options.js";

/** Where readers know another short form better than the code. */
const FAMILIAR = new Map([
  ["GBR", "UK"],
  ["ARE", "UAE"],
  ["COD", "DRC"],
]);

/** On a map with more features than this, readers would not know the codes. */
const MOST_CODED = 2000;

/** For each feature: its label, and then shorter ones. Only names are shortened or replaced by codes. */
export function labelTexts(
  features: MapFeature[],
  names: string[],
  label: Accessor | undefined,
  rename: (text: string) => string,
): string[][] {
  const areNames = label === undefined || (typeof label === "string" && /nam|nom|admin|country|state/i.test(label));
  const codes = areNames && features.length <= MOST_CODED ? shortLabels(features) : [];
  return names.map((name, index) => {
    const shortened = areNames ? shorten(name) : "";
    // A code with digits, such as "DE24", tells a reader nothing.
    const code = codes[index] && !/\d/.test(codes[index]) ? codes[index] : "";
    const texts = name ? [name] : [];
    for (const text of [shortened, rename(FAMILIAR.get(code) ?? code)]) {
      if (text && !texts.includes(text)) texts.push(text);
    }
    return texts;
  });
}

/** Keeps the labels of the features that `wanted` has by key, id, name or code. `originals` are the names as read. */
export function chooseLabels(
  { features, regions }: PlacedFrame,
  labels: string[][],
  originals: unknown[],
  wanted: readonly Key[],
): { labels: string[][]; unmatched: string[] } {
  const keys = new Set(wanted.map(looseKey));
  const codes = shortLabels(features);
  const matched = new Set<string>();
  const chosen = labels.map((texts, i) => {
    const own = [regions[i]?.key, features[i].id, originals[i], codes[i], ...texts].filter((key) => key != null);
    const matches = own.map((key) => looseKey(String(key))).filter((key) => keys.has(key));
    for (const key of matches) matched.add(key);
    return matches.length > 0 ? texts : [];
  });
  return { labels: chosen, unmatched: wanted.filter((key) => !matched.has(looseKey(key))).map(String) };
}

export function shorten(name: string): string {
  if (!name.includes(" ")) return name;
  return name
    .replace(/^(N)orth |^(S)outh |^(W)est |^(E)ast /, "$1$2$3$4. ")
    .replace(/ (County|Parish|Province|Region)$| \(.*\)$/, "")
    .replace(/^(Commonwealth|Republic|Kingdom) of (the )?/, "")
    .replace(/^United States (?!of)/, "US ")
    .replace("United States of America", "United States");
}
