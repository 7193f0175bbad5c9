import { show, showList } from "./error.js";
import { featureLabel } from "./names.js";
import type { Key, MapFeature, Warning, WarningCode } from "./types.js";

/** A warning that lists the keys, or none if there are none. */
export const warning = (
  code: WarningCode,
  problem: string,
  keys: Key[],
  showKey: (key: Key) => string = show,
): Warning[] => (keys.length === 0 ? [] : [{ code, message: `${problem}: ${showList(keys, showKey)}.`, keys }]);

/** What it takes to name a region. */
export interface Named {
  key: Key;
  /** Its one feature. A region of several is known by the key that they share. */
  namesake?: MapFeature;
}

export const showRegions = (regions: Named[]): string =>
  showList(regions, ({ key, namesake }) => (namesake && featureLabel(namesake)) ?? show(key));

/** A warning whose message has the regions' names, and whose `keys` have their keys. */
export const regionWarning = (code: WarningCode, problem: string, regions: Named[]): Warning[] =>
  regions.length === 0
    ? []
    : [{ code, message: `${problem}: ${showRegions(regions)}.`, keys: regions.map(({ key }) => key) }];

export const featureWarning = (
  code: WarningCode,
  problem: string,
  features: MapFeature[],
  indices: number[],
): Warning[] =>
  regionWarning(
    code,
    problem,
    indices.map((index) => ({ key: features[index].id ?? index, namesake: features[index] })),
  );

/** A warning about the map as a whole. */
export const notice = (code: WarningCode, message: string): Warning => ({ code, message, keys: [] });

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
