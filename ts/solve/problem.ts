/** Joins the values to the map, and states what is wanted of each region. */

import type { Goal } from "../engine/job.js";
import { invalidOption } from "../error.js";
import { NO_REGION, regionAreas, sum } from "../geometry/paths.js";
import { type Density, isDensity } from "../input/density.js";
import { keysBy } from "../input/keys.js";
import type { Settings } from "../input/options.js";
import { groupFeatures, type Region, readRegions } from "../input/regions.js";
import { checkGrowth, frameTargets, type Targets } from "../input/targets.js";
import { chooseTileValues, isTiled, tilesFor } from "../input/tile-counts.js";
import type { Column } from "../input/values.js";
import { message, option } from "../message.js";
import { sphericalArea } from "../projection/areas.js";
import type { JoinReport, Warning } from "../types.js";
import type { BaseMap } from "./base-map.js";
import { automaticBlur, massesOf } from "./masses.js";

export interface Problem {
  regions: Region[];
  /** For each feature. */
  regionOf: Int32Array;
  /** For each region, whether it has a value in any frame. */
  hasValue: boolean[];
  /** With areas by the base map's measure, and the blur as the user gave it. */
  goal: Goal;
  /** For each frame. A density has none until its mass is counted. */
  targets: Targets[];
  /** For each frame of hexagons or squares, the value of one tile. */
  tileValues?: number[];
  /** For each frame. */
  warnings: Warning[][];
  /** For each frame. */
  joins: (JoinReport | null)[];
}

export function stateProblem(base: BaseMap, values: Column[] | Density, settings: Settings): Problem {
  if (isDensity(values)) return densityProblem(base, values, settings);
  const { regions, warnings } = readRegions(base.collection.features, base.areas, values, settings);
  const tileValues = isTiled(settings) ? chooseTileValues(regions, settings) : undefined;
  // Tiles are laid out from a cartogram in which each region has room for its whole number of them.
  const inWholeTiles = (region: Region): Region => ({
    ...region,
    values: tileValues?.map((own, frame) => own * tilesFor(region.values[frame], own)) ?? region.values,
  });
  const targets = frameTargets(tileValues ? regions.map(inWholeTiles) : regions, settings);
  const endToEnd = <T extends Float64Array | Uint8Array>(all: T, pick: (target: Targets) => T): T => {
    for (const [frame, target] of targets.entries()) all.set(pick(target), frame * regions.length);
    return all;
  };
  const length = regions.length * targets.length;
  const areas = endToEnd<Float64Array>(new Float64Array(length), (target) => target.areas);
  const goal: Goal = settings.blur
    ? { kind: "blurred", targets: areas, blur: settings.blur }
    : {
        kind: "exact",
        targets: areas,
        tolerances: endToEnd<Float64Array>(new Float64Array(length), (target) => target.tolerances),
        pooled: endToEnd<Uint8Array>(new Uint8Array(length), (target) => target.pooled),
        preserveShape: settings.preserveShape,
      };
  const hasValue = regions.map(({ isMissing }) => isMissing.includes(false));
  const joins = values.map((column) => column.join ?? null);
  return { regions, regionOf: regionOfFeatures(base, regions), hasValue, goal, targets, tileValues, warnings, joins };
}

function densityProblem(base: BaseMap, density: Density, settings: Settings): Problem {
  if (settings.kind !== "contiguous")
    throw invalidOption(
      message`A map of ${settings.kind} needs values by region, and not a density. Leave out ${option("kind")}.`,
    );
  if (settings.preserveShape)
    throw invalidOption(
      message`${option("preserveShape")} is for values by region. With a density, raise ${option("blur")}.`,
    );
  if (settings.zeroScale)
    throw invalidOption(message`${option("zeroScale")} is for values by region, and not for a density.`);
  const { features } = base.collection;
  const keys = settings.key === undefined ? undefined : keysBy(features, settings.key);
  const regions = groupFeatures(features, base.areas, keys).filter((region) => region.area > 0);
  const isLonLat = base.west !== undefined;
  const { paths, ringRegions } = base.cutLayer;
  const trueAreas = isLonLat ? regionAreas(paths, ringRegions, features.length, sphericalArea) : base.areas;
  const blur = settings.blur ?? automaticBlur(density, sum(trueAreas), isLonLat);
  const masses = massesOf(density, base.land(), blur, isLonLat);
  const growth = settings.areaPerValue && (settings.areaPerValue * sum(masses.weights)) / sum(base.areas);
  if (growth) checkGrowth([growth], settings.areaPerValue);
  const hasValue = regions.map(() => true);
  const goal: Goal = { kind: "masses", masses, areaPerMass: settings.areaPerValue, blur };
  return {
    regions,
    regionOf: regionOfFeatures(base, regions),
    hasValue,
    goal,
    targets: [],
    warnings: [[]],
    joins: [null],
  };
}

function regionOfFeatures({ areas }: BaseMap, regions: Region[]): Int32Array {
  const regionOf = new Int32Array(areas.length).fill(NO_REGION);
  regions.forEach((region, index) => {
    for (const feature of region.features) if (areas[feature] > 0) regionOf[feature] = index;
  });
  return regionOf;
}
