/** Finds what each inset of a page layout holds, and what to call it. */

import { type Bounds, boundsOf, pathStart } from "../geometry/paths.js";
import { propertyNames, propertyOf } from "../input/map.js";
import type { Frame } from "./frames.js";
import { HOLE, ringSize, SHELL } from "./outlines.js";
import type { Inset } from "./picture.js";
import { boxOf, type View } from "./view.js";

/** In pixels, for the rounding of a bbox. */
const SLACK = 0.5;
const MOST_NAMED = 3;

export function findInsets(frame: Frame, view: View, names: string[], given: readonly string[] = []): Inset[] {
  const { outlines, regions, report } = frame;
  return (report?.insets ?? []).map(({ keys, bbox }, index) => {
    const box = boundsOf(view.place([boxOf(bbox)], String).paths.coordinates);
    const wanted = new Set(keys);
    const paths = [...outlines.ends.keys()].filter((path) => {
      const [region, first] = [regions[outlines.owners[path]], 2 * pathStart(outlines, path)];
      const isOwn = outlines.kinds[path] <= HOLE && region !== undefined && wanted.has(region.key);
      return isOwn && holds(box, outlines.coordinates[first], outlines.coordinates[first + 1]);
    });
    return { name: given[index] ?? nameOf(frame, paths, names), paths };
  });
}

const holds = ([left, top, right, bottom]: Bounds, x: number, y: number): boolean =>
  x >= left - SLACK && x <= right + SLACK && y >= top - SLACK && y <= bottom + SLACK;

function nameOf(frame: Frame, paths: number[], names: string[]): string {
  const { kinds, owners } = frame.outlines;
  const areas = new Map<number, number>();
  for (const path of paths.filter((path) => kinds[path] === SHELL)) {
    areas.set(owners[path], (areas.get(owners[path]) ?? 0) + ringSize(frame.outlines, path));
  }
  const members = [...areas].sort((a, b) => b[1] - a[1]).map(([feature]) => feature);
  const own = [...new Set(members.map((feature) => names[feature]))];
  if (own.length <= 1) return own[0] ?? "";
  return commonName(frame, members) ?? (own.length <= MOST_NAMED ? own.join(", ") : `${own[0]} + ${own.length - 1}`);
}

/** A property that these features share and few others have, such as their state. Names are longer than codes. */
function commonName({ features }: Frame, members: number[]): string | undefined {
  const shared = propertyNames([features[members[0]]]).flatMap((property) => {
    const text = propertyOf(features[members[0]], property);
    const isShared = members.every((member) => propertyOf(features[member], property) === text);
    if (!isShared || typeof text !== "string" || !/^\p{L}[^\d]+$/u.test(text)) return [];
    return features.filter((feature) => propertyOf(feature, property) === text).length <= 1.2 * members.length
      ? text
      : [];
  });
  return shared.sort((a, b) => b.length - a.length)[0];
}
