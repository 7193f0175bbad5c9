/** Finds what each inset of a page layout holds, and what to call it. */

import { holds, padded } from "../geometry/boxes.js";
import { boundsOf, pathStart, sum } from "../geometry/paths.js";
import { stateCode, stateName } from "../input/codes.js";
import { propertyNames, propertyOf } from "../input/map.js";
import type { MapFeature } from "../types.js";
import type { PlacedFrame } from "./frames.js";
import { isCode } from "./labels/label.js";
import { FEW } from "./labels/regions.js";
import { HOLE, ringSize, SHELL } from "./outlines.js";
import type { Picture, PictureGroups, PictureInset } from "./picture.js";
import { isIdeographic } from "./text.js";
import type { View } from "./view.js";

/** How far outside an inset's bbox its land may lie, in pixels, to allow for rounding. */
const SLACK = 0.5;
/** A caption lists at most this many names. */
const MOST_NAMED = 3;

/** What the picture calls its features and groups. */
interface InsetNaming extends Pick<Picture, "labels" | "groups"> {
  names: string[];
}

export function findInsets(
  frame: PlacedFrame,
  view: View,
  { names, labels, groups }: InsetNaming,
  given: readonly string[] = [],
): PictureInset[] {
  const { outlines, regions, report } = frame;
  const insets = (report?.insets ?? []).map(({ keys, bbox }, index) => {
    const box = padded(boundsOf(view.placePoints(Float64Array.from(bbox))), SLACK);
    const wanted = new Set(keys);
    const paths = [...outlines.ends.keys()].filter((path) => {
      const region = regions[outlines.owners[path]];
      const first = 2 * pathStart(outlines, path);
      const isOwn = outlines.kinds[path] <= HOLE && region !== undefined && wanted.has(region.key);
      return isOwn && holds(box, outlines.coordinates[first], outlines.coordinates[first + 1]);
    });
    const group = groups && groupOf(frame, paths, groups);
    const own = groups && group !== undefined ? groups.names[group] : captionsOf(frame, paths, names, labels);
    // A region with no name is known by its index or its code, which would tell a reader nothing.
    const captions = own.filter((caption) => /\p{L}/u.test(caption) && !/^\p{Lu}{0,2}\d{3}/u.test(caption));
    return { names: index < given.length ? [given[index]] : captions, paths, group };
  });
  // Among few tiles or circles, each has a label, and a lone one needs no box to show that it is not in its true place.
  const isPlain = (report?.kind ?? "contiguous") !== "contiguous" && labels.length > 0 && labels.length <= FEW;
  const isLone = (paths: number[]): boolean => new Set(paths.map((path) => outlines.owners[path])).size === 1;
  return insets.filter(({ paths }, index) => paths.length > 0 && !(isPlain && index >= given.length && isLone(paths)));
}

/** The group that an inset is, if it has no other and holds most of that one's area. */
function groupOf({ outlines, areas }: PlacedFrame, paths: number[], { ofFeature }: PictureGroups): number | undefined {
  const group = ofFeature[outlines.owners[paths[0]]];
  if (!(group >= 0) || paths.some((path) => ofFeature[outlines.owners[path]] !== group)) return undefined;
  const held = sum(paths.map((path) => ringSize(outlines, path)));
  return held > sum(areas.filter((_, feature) => ofFeature[feature] === group)) / 2 ? group : undefined;
}

/** The possible captions of an inset, the best first. */
function captionsOf(frame: PlacedFrame, paths: number[], names: string[], labels: string[][]): string[] {
  const { kinds, owners } = frame.outlines;
  const areas = new Map<number, number>();
  for (const path of paths.filter((path) => kinds[path] === SHELL)) {
    areas.set(owners[path], (areas.get(owners[path]) ?? 0) + ringSize(frame.outlines, path));
  }
  const all = [...areas].sort((a, b) => b[1] - a[1]).map(([feature]) => feature);
  const members = all.some((feature) => frame.values[feature]) ? all.filter((feature) => frame.values[feature]) : all;
  const own = [...new Map(members.map((i) => [names[i], labels[i]?.length ? labels[i] : [names[i]]])).values()];
  // If all features have one name, such as their country, it would tell the reader nothing.
  if (own.length === 0 || names.every((name) => name === names[0])) return [];
  const shortName = (texts: string[]): string => texts.findLast((text) => !isCode(text)) ?? texts[0];
  const lists = [own.map(([name]) => name), own.map(shortName), own.map((texts) => texts.at(-1))].map((list) =>
    list.join(isIdeographic(list[0] ?? "") ? "、" : ", "),
  );
  const shared =
    new Set(all.map((i) => names[i])).size > 1 ? (stateOf(frame, members) ?? commonName(frame, all)) : undefined;
  const captions = [...(shared ?? []), ...(own.length <= MOST_NAMED ? lists : [])];
  return [...new Set(own.length > 1 ? [...captions, `${own[0][0]} + ${own.length - 1}`] : captions)];
}

/** The state of US counties, from the first two digits of their FIPS codes. */
function stateOf({ features }: PlacedFrame, members: number[]): string[] | undefined {
  const fipsOf = ({ id }: MapFeature): string => /^(\d\d?)\d{3}$/.exec(String(id))?.[1] ?? "";
  if (!features.every((feature) => stateCode(fipsOf(feature)))) return undefined;
  const codes = [...new Set(members.map((member) => fipsOf(features[member])))];
  return [stateName, stateCode].map((spell) => codes.map(spell).join(", "));
}

/**
 * A property that these features share and few others have, such as their state. The longest comes first, as it is
 * more likely a name than a code.
 */
function commonName({ features }: PlacedFrame, members: number[]): string[] | undefined {
  const shared = propertyNames([features[members[0]]]).flatMap((property) => {
    const text = propertyOf(features[members[0]], property);
    const isShared = members.every((member) => propertyOf(features[member], property) === text);
    if (!isShared || typeof text !== "string" || !/^\p{L}[^\d]+$/u.test(text)) return [];
    return features.filter((feature) => propertyOf(feature, property) === text).length <= 1.2 * members.length
      ? text
      : [];
  });
  return shared.length > 0 ? shared.sort((a, b) => b.length - a.length) : undefined;
}
