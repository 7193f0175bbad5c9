/** Joins the values to the map, and states the problem for an engine. */

import type { Goal } from "../engine/job.js";
import { invalidOption } from "../error.js";
import type { Layer } from "../geometry/layer.js";
import { NO_REGION, type Roles, regionAreas, sum } from "../geometry/paths.js";
import { type Density, isDensity } from "../input/density.js";
import { keysBy } from "../input/join.js";
import type { Settings } from "../input/options.js";
import { groupFeatures, type Region, readRegions } from "../input/regions.js";
import { checkGrowth, frameTargets, type Targets } from "../input/targets.js";
import type { Column } from "../input/values.js";
import { choosePlane } from "../projection/choose.js";
import { type PlaneSpec, RADIANS } from "../projection/planes.js";
import { fitToPlane } from "../projection/space.js";
import type { Warning } from "../types.js";
import { automaticBlur, massesOf } from "./masses.js";
import type { Site } from "./site.js";

/** In lon/lat the solver aims this much tighter, since writing the coordinates adds an error. */
const LONLAT_MARGIN = 0.7;

export interface Plan {
  regions: Region[];
  /** For each feature. */
  regionOf: Int32Array;
  plane?: PlaneSpec;
  /** Cut where the plane is cut. */
  layer: Layer;
  roles: Roles;
  goal: Goal;
  /** By the measure, for each frame. A density has none until its mass is counted. */
  targets: Targets[];
  /** The solver's length for one unit of the caller's `blur`. */
  blurScale: number;
  /** For each frame. */
  warnings: Warning[][];
}

type Ground = Pick<Plan, "regions" | "regionOf" | "plane" | "layer" | "roles" | "blurScale"> & {
  planeAreas: Float64Array;
};

export function planSolve(site: Site, values: Column[] | Density, settings: Settings): Plan {
  if (isDensity(values)) return planDensity(site, values, settings);
  const { regions, warnings } = readRegions(site.collection.features, site.areas, values, settings);
  const targets = frameTargets(regions, settings);
  const growth = Math.max(...targets.map(({ areas }) => sum(areas))) / sum(site.areas);
  const ground = layOut(site, regions, growth);

  const aims = new Float64Array(regions.length * targets.length);
  const tolerances = new Float64Array(aims.length);
  const pooled = new Uint8Array(aims.length);
  targets.forEach((target, frame) => {
    pooled.set(target.pooled, frame * regions.length);
    regions.forEach(({ area }, i) => {
      aims[frame * regions.length + i] = target.areas[i] * (ground.planeAreas[i] / area);
      tolerances[frame * regions.length + i] = target.tolerances[i] * (ground.plane ? LONLAT_MARGIN : 1);
    });
  });
  const goal: Goal = settings.blur
    ? { kind: "blurred", targets: aims, blur: settings.blur * ground.blurScale }
    : { kind: "exact", targets: aims, tolerances, pooled, preserveShape: settings.preserveShape };
  return { ...ground, goal, targets, warnings };
}

function planDensity(site: Site, density: Density, settings: Settings): Plan {
  if (settings.preserveShape)
    throw invalidOption("The option preserveShape is for values by region. With a density, raise blur.");
  if (settings.zeroScale) throw invalidOption("The option zeroScale is for values by region, and not for a density.");
  const { features } = site.collection;
  const keys = settings.key === undefined ? undefined : keysBy(features, settings.key);
  const regions = groupFeatures(features, site.areas, keys).filter((region) => region.area > 0);
  const ground = layOut(site, regions, 1);
  const [isLonLat, planeArea] = [site.west !== undefined, sum(ground.planeAreas)];
  const blur = settings.blur ?? automaticBlur(density, planeArea / ground.blurScale ** 2, isLonLat);
  const masses = massesOf(density, site.land, blur, isLonLat);
  const growth = settings.areaPerValue && (settings.areaPerValue * sum(masses.weights)) / sum(site.areas);
  if (growth) checkGrowth([growth], settings.areaPerValue);
  const areaPerMass = settings.areaPerValue && (settings.areaPerValue * planeArea) / sum(site.areas);
  return {
    ...ground,
    goal: { kind: "masses", masses, areaPerMass, blur: blur * ground.blurScale },
    targets: [],
    warnings: [[]],
  };
}

function layOut(site: Site, regions: Region[], growth: number): Ground {
  const { west, measure, land } = site;
  const { paths, roles: ownRoles } = site.layer;
  const plane = west === undefined ? undefined : choosePlane(paths, ownRoles, land, west, measure.isMercator, growth);
  const layer = fitToPlane(site.layer, plane, site.name);
  const regionOf = new Int32Array(site.areas.length).fill(NO_REGION);
  regions.forEach((region, index) => {
    for (const feature of region.features) if (site.areas[feature] > 0) regionOf[feature] = index;
  });
  const roles = renumber(layer.roles, regionOf);
  const planeAreas =
    measure.planeArea === measure.ringArea
      ? Float64Array.from(regions, (region) => region.area)
      : regionAreas(layer.paths, roles, regions.length, measure.planeArea);
  const blurScale = plane && measure.isMercator ? 1 / Math.cos(plane.latitude * RADIANS) : 1;
  return { regions, regionOf, plane, layer, roles, planeAreas, blurScale };
}

/** Gives the rings of each region to another, or to none. */
export const renumber = (roles: Roles, successors: Int32Array): Roles =>
  roles.map((role) =>
    role === NO_REGION || successors[role >> 1] === NO_REGION ? NO_REGION : 2 * successors[role >> 1] + (role & 1),
  );
