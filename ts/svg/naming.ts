/** What a picture calls each feature, in its tooltip and in its label. */

import { displayNames, isWords } from "../names.js";
import { type PlacedFrame, readAccessor } from "./frames.js";
import { labelTexts } from "./labels/names.js";
import type { FramesOptions } from "./options.js";
import type { Picture, PictureGroups } from "./picture.js";

export interface Naming extends Pick<Picture, "labels" | "namesakes"> {
  /** As the map has them. */
  originals: unknown[];
  /** For a feature with no name, its key. */
  names: string[];
  /** The regions whose features have different names. No one of those names stands for the region's value. */
  mixedRegions: Set<number>;
}

export function nameFeatures(
  frame: PlacedFrame,
  label: FramesOptions["label"],
  groups: PictureGroups | undefined,
  rename: (text: string) => string,
): Naming {
  const { features, regions, regionIndices, report } = frame;
  const regionCount = report?.regions.length ?? 0;
  const originals = label ? readAccessor(features, label, "label") : displayNames(features, report?.join?.mapKey);
  const given = originals.map((name) => rename(String(name ?? "").trim()));
  const names = given.map((name, i) => name || String(regions[i]?.key ?? features[i].id ?? ""));
  const labels = label === false ? [] : labelTexts(features, given, label, rename);
  const namesakes = namesakesOf(regionIndices, names, regionCount);

  const members = membersOfMixed(regionIndices, namesakes, regionCount);
  const mixedRegions = new Set(members.keys());
  if (mixedRegions.size === 0 || (report?.kind ?? "contiguous") === "contiguous") {
    return { originals, names, labels, namesakes, mixedRegions };
  }

  // One feature has all of its region's tiles or its circle, so it must go by a name for the whole region.
  const wholeNames = new Map<number, { name: string; isGroup: boolean }>();
  for (const region of mixedRegions) {
    const [first, ...others] = members.get(region) ?? [];
    const group = groups?.ofFeature[first] ?? -1;
    const isGroup =
      group >= 0 && regionIndices.every((own, i) => (own === region) === (groups?.ofFeature[i] === group));
    const key = regions[first]?.key;
    const ofGroup = isGroup ? groups?.names[group][0] : undefined;
    const name = isWords(key) ? rename(String(key)) : (ofGroup ?? `${names[first]} + ${others.length}`);
    wholeNames.set(region, { name, isGroup: name === ofGroup });
  }
  regionIndices.forEach((region, i) => {
    const whole = wholeNames.get(region);
    if (!whole) return;
    names[i] = whole.name;
    if (label !== false) labels[i] = whole.isGroup ? [] : [whole.name];
  });
  return {
    originals,
    names,
    labels,
    namesakes: namesakesOf(regionIndices, names, regionCount),
    mixedRegions: new Set(),
  };
}

/** For each region whose features have different names, the first feature of each name. */
function membersOfMixed(regionIndices: number[], namesakes: number[], regionCount: number): Map<number, number[]> {
  const isFirstOfName = (feature: number): boolean => namesakes[feature] === feature && regionIndices[feature] >= 0;
  const nameCounts = new Uint32Array(regionCount);
  regionIndices.forEach((region, i) => {
    if (isFirstOfName(i)) nameCounts[region]++;
  });
  const members = new Map<number, number[]>();
  regionIndices.forEach((region, i) => {
    if (!isFirstOfName(i) || !(nameCounts[region] > 1)) return;
    if (!members.has(region)) members.set(region, []);
    members.get(region)?.push(i);
  });
  return members;
}

function namesakesOf(regionIndices: number[], names: string[], regionCount: number): number[] {
  // Most regions are one feature, and need no look-up by name.
  const firstOfRegion = new Int32Array(regionCount).fill(-1);
  const firstOfName = new Map<string, number>();
  return names.map((name, i) => {
    const region = regionIndices[i];
    if (region < 0) return i;
    if (firstOfRegion[region] < 0) firstOfRegion[region] = i;
    const first = firstOfRegion[region];
    if (names[first] === name) return first;
    const key = `${region} ${name}`;
    if (!firstOfName.has(key)) firstOfName.set(key, i);
    return firstOfName.get(key) ?? i;
  });
}
