import { show, showList } from "./error.js";
import { type Message, message, partsOf, withFacts } from "./message.js";
import { featureLabeller } from "./names.js";
import type { Key, MapFeature, Warning, WarningCode } from "./types.js";

/** A warning about the map as a whole, unless it has `keys`. */
export const notice = (code: WarningCode, content: Message, keys: Key[] = []): Warning => ({
  code,
  ...withFacts(content, { keys }),
});

/** A list with one warning that names the keys, or an empty list if there are no keys. */
export const warning = (
  code: WarningCode,
  problem: Message,
  keys: Key[],
  showKey: (key: Key) => string = show,
): Warning[] => (keys.length === 0 ? [] : [notice(code, message`${problem}: ${showList(keys, showKey)}.`, keys)]);

/** What it takes to name a region. */
export interface Named {
  key: Key;
  /** Its feature's name, if it has only one. A region of several features is named by the key that they share. */
  label?: () => string | undefined;
  /** Its values and its area say how much it matters. */
  values?: number[];
  area?: number;
}

/** By their largest values, and then by their areas. A message names only the first few of a list. */
export function largestFirst<T extends Named>(regions: T[]): T[] {
  const largestValue = ({ values = [] }: Named): number => Math.max(0, ...values.filter((value) => value > 0));
  return [...regions].sort((a, b) => largestValue(b) - largestValue(a) || (b.area ?? 0) - (a.area ?? 0));
}

export const showRegions = (regions: Named[]): string =>
  showList(largestFirst(regions), ({ key, label }) => label?.() ?? show(key));

/** A warning whose message has the regions' names, and whose `keys` have their keys. */
export function regionWarning(code: WarningCode, problem: Message, regions: Named[]): Warning[] {
  const keys = regions.map(({ key }) => key);
  return keys.length === 0 ? [] : [notice(code, message`${problem}: ${showRegions(regions)}.`, keys)];
}

export function featureWarning(
  code: WarningCode,
  problem: Message,
  features: MapFeature[],
  indices: number[],
): Warning[] {
  const labelOf = featureLabeller(features);
  const named = indices.map((index) => ({ key: features[index].id ?? index, label: () => labelOf(index) }));
  return regionWarning(code, problem, named);
}

/** The same warning, about one frame of a series. */
export const warningInFrame = (own: Warning, frame: number | undefined): Warning => ({
  ...own,
  ...withFacts(partsOf(own), { ...own, frame }),
});

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
