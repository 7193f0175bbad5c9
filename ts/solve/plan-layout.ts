/** Plans the panels for a map, its values and the options. */

import { loadCore } from "../engine/module.js";
import { invalidOption, show } from "../error.js";
import { NO_REGION, sum } from "../geometry/paths.js";
import { idsOf, nearMisses, plainKey } from "../input/keys.js";
import type { Settings } from "../input/options.js";
import { type PageRequest, type Plan, planPage } from "../layout/plan.js";
import { message, option } from "../message.js";
import { displayNames } from "../names.js";
import { choosePlane } from "../projection/choose.js";
import { crsIsLocal, crsIsLonLat } from "../projection/crs.js";
import { type Part, surveyLand } from "../projection/land.js";
import type { Key } from "../types.js";
import type { BaseMap } from "./base-map.js";
import type { Problem } from "./problem.js";

export async function planLayout(base: BaseMap, problem: Problem, settings: Settings): Promise<Plan> {
  const { west, cutLayer, crs } = base;
  const { insets, projection } = settings;
  // A planar map without a projected crs may be laid out already, as the usual Albers maps of the US are.
  const isProjected = crsIsLonLat(crs) === false && !crsIsLocal(crs);
  const mayHaveInsets = Array.isArray(insets) || (insets === "auto" && isProjected);
  if (settings.layout !== "page" || (west === undefined && !mayHaveInsets)) return planInPlace(base, problem);

  const land = surveyLand(cutLayer, west !== undefined, base.rings);
  land.parts = land.parts.filter(({ feature }) => problem.regionOf[feature] !== NO_REGION);
  const weightOf = weights(problem, land.parts);
  const plan = planPage(land, { insets, projection, west, weightOf, featuresOf: featureFinder(base, problem) });
  // The core adds the vertices that a custom projection needs, on this thread.
  if (plan.custom) await loadCore();
  return west === undefined && plan.panels.length === 1 ? planInPlace(base, problem) : plan;
}

/** One panel, whose result is in the map's own coordinates. */
export function planInPlace({ west, cutLayer, rings, areas, measure }: BaseMap, { targets }: Problem): Plan {
  const growth = Math.max(1, ...targets.map((target) => sum(target.areas) / sum(areas)));
  const { isMercator } = measure;
  const plane =
    west === undefined
      ? undefined
      : choosePlane(surveyLand(cutLayer, true, rings), { west, isMercator, isPage: false, growth });
  return { panels: [{ plane, outline: [], parts: [], bearing: [0, 0] }], isPage: false };
}

/**
 * A region weighs the mean of its share of the value and its share of the regions, so that one odd value does not
 * change the layout. Its parts share that weight by area.
 */
function weights({ regions, regionOf, targets, hasValue }: Problem, parts: Part[]): PageRequest["weightOf"] {
  const ownAreas = new Float64Array(regions.length);
  for (const { feature, area } of parts) ownAreas[regionOf[feature]] += area;
  const counts = hasValue.map(Number);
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

/** Looks a key up among the regions' keys, then the features' ids, then their names. */
function featureFinder(
  { collection: { features } }: BaseMap,
  { regions, regionOf }: Problem,
): PageRequest["featuresOf"] {
  let spellings: (Key | undefined)[][] | undefined;
  return (key) => {
    spellings ??= [Array.from(regionOf, (region) => regions[region]?.key), idsOf(features), displayNames(features)];
    const wanted = plainKey(key);
    for (const keys of spellings) {
      const found = keys.flatMap((own, feature) =>
        own !== undefined && regionOf[feature] !== NO_REGION && plainKey(own) === wanted ? [feature] : [],
      );
      if (found.length > 0) return found;
    }
    const like = nearMisses(spellings[2].filter((name) => name !== undefined))(key);
    const remedy = like === undefined ? "Give a region's key, id or name." : `Did you mean ${show(like)}?`;
    throw invalidOption(message`${option("insets")} has ${show(key)}, which is no region of the map. ${remedy}`);
  };
}
