/** What the page layout needs to know of the options and the values. */

import { invalidOption, show } from "../error.js";
import { NO_REGION, sum } from "../geometry/paths.js";
import { idsOf, nearMisses, plainKey } from "../input/keys.js";
import type { Settings } from "../input/options.js";
import type { Wishes } from "../layout/layout.js";
import { displayName } from "../names.js";
import type { Part } from "../projection/land.js";
import type { Key } from "../types.js";
import type { BaseMap } from "./base-map.js";
import type { Problem } from "./problem.js";

/** Whether each region has a value in any frame. One that counts as zero for want of a value has none. */
export function valuedRegions({ regions, warnings }: Problem): boolean[] {
  const missing = warnings.map((all) => new Set(all.find(({ code }) => code === "missing-values")?.keys));
  return regions.map(({ key, values }) => missing.some((keys, frame) => values[frame] > 0 || !keys.has(key)));
}

export function wishesOf(
  base: BaseMap,
  problem: Problem,
  parts: Part[],
  hasValue: boolean[],
  { insets, projection }: Settings,
): Wishes {
  return {
    insets,
    projection,
    west: base.west ?? -180,
    weightOf: weights(problem, parts, hasValue),
    featuresOf: finder(base, problem),
  };
}

/** Half by the share of the cartogram and half by that of the regions, so that one odd value does not turn the layout round. */
function weights({ regions, regionOf, targets }: Problem, parts: Part[], hasValue: boolean[]): Wishes["weightOf"] {
  const ownAreas = new Float64Array(regions.length);
  for (const { feature, area } of parts) ownAreas[regionOf[feature]] += area;
  const counts = ownAreas.map((_, region) => Number(hasValue[region]));
  const sizes = counts.map(
    (count, region) => count * (targets.length > 0 ? sum(targets.map(({ areas }) => areas[region])) : ownAreas[region]),
  );
  const count = sum(counts);
  const size = sum(sizes);
  return ({ feature, area }) => {
    const region = regionOf[feature];
    return (((counts[region] / count + sizes[region] / size) / 2) * area) / ownAreas[region];
  };
}

/** A region's key counts first, then a feature's id, then its name. */
function finder({ collection: { features } }: BaseMap, { regions, regionOf }: Problem): Wishes["featuresOf"] {
  let spellings: (Key | undefined)[][] | undefined;
  return (key) => {
    spellings ??= [Array.from(regionOf, (region) => regions[region]?.key), idsOf(features), features.map(displayName)];
    const wanted = plainKey(key);
    for (const keys of spellings) {
      const found = keys.flatMap((own, feature) =>
        own !== undefined && regionOf[feature] !== NO_REGION && plainKey(own) === wanted ? [feature] : [],
      );
      if (found.length > 0) return found;
    }
    const like = nearMisses(spellings[2].filter((name) => name !== undefined))(key);
    const remedy = like === undefined ? "Give a region's key, id or name" : `Did you mean ${show(like)}?`;
    throw invalidOption(
      `The option insets has ${show(key)}, which is no region of the map. ${remedy}${like === undefined ? "." : ""}`,
    );
  };
}
