/** Finds out what coordinates a map has, repairs its rings, and measures its features. */

import { CartogramError } from "../error.js";
import { unionOf, unionOnGlobe } from "../geometry/boxes.js";
import { flatten, type Layer, withGeometriesChanged } from "../geometry/layer.js";
import {
  type Bounds,
  isShell,
  measureRings,
  NO_REGION,
  planarArea,
  type RingMeasure,
  regionAreas,
  roundingArea,
  sum,
} from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import { cutEnclaves } from "../input/enclaves.js";
import { mendHoles } from "../input/holes.js";
import type { Settings } from "../input/options.js";
import { type FlatMap, type Input, noPolygons } from "../input/read.js";
import { detectLonLat, looksLikePixels } from "../projection/detect.js";
import { westOf } from "../projection/extent.js";
import { chooseMeasure, type Measure, PLANAR } from "../projection/measure.js";
import { fitToRange } from "../projection/seams.js";
import type { Warning } from "../types.js";
import { featureWarning } from "../warnings.js";

/** A planar area under this times the square of the largest coordinate is only rounding. */
const ROUNDING_AREA = 1e-24;
/** Only a feature with less than this share of the map is tested for having collapsed. */
const SUSPECT_SHARE = 1e-6;

export interface BaseMap extends Omit<FlatMap, "layer"> {
  /** The layer, cut at the antimeridian so that point-in-polygon tests work. */
  cutLayer: Layer;
  /** For each of its paths. */
  rings: RingMeasure[];
  /** Where the map's longitudes start. Absent for a planar map. */
  west?: number;
  crs: unknown;
  yAxis: "up" | "down";
  /** Finds the box around the land, which few calls need. In lon/lat its east may pass 180°. */
  land(): Bounds;
  measure: Measure;
  /** Each feature's area, by the measure. */
  areas: Float64Array;
  warnings: Warning[];
}

export function surveyMap(map: Omit<Input, "values">, settings: Settings): BaseMap {
  const { collection, name, layer } = map;
  const { features } = collection;
  let rings = measureRings(layer.paths);
  const bounds = unionOf(rings.map((ring) => ring.bounds));
  const { crs } = collection as { crs?: unknown };
  const { isLonLat, warnings } = detectLonLat(bounds, crs, settings);
  const west = isLonLat ? westOf(bounds) : undefined;

  let cutLayer = west === undefined ? layer : fitToRange(layer, west, name, rings);
  if (cutLayer !== layer) rings = measureRings(cutLayer.paths);
  const mended = mendHoles(cutLayer, rings);
  const repaired = [...mended.keys()];
  cutLayer = withGeometriesChanged(cutLayer, mended, name);
  if (repaired.length > 0) rings = measureRings(cutLayer.paths);
  warnings.push(
    ...map.warnings,
    ...featureWarning(
      "repaired-geometry",
      "These features' rings were sorted anew into shells and holes",
      features,
      repaired,
    ),
  );

  const land = (): Bounds =>
    isLonLat
      ? unionOnGlobe(rings.filter((_, path) => isShell(cutLayer.ringRegions[path])).map((shell) => shell.bounds))
      : bounds;
  // On a page, regions get their areas on the globe, whatever the projection.
  const measure = isLonLat
    ? chooseMeasure(settings.layout === "page" ? "equal-area" : settings.projection, land)
    : PLANAR;
  const least = isLonLat ? 0 : ROUNDING_AREA * Math.max(...bounds.map(Math.abs)) ** 2;
  const measured = regionAreas(cutLayer.paths, cutLayer.ringRegions, features.length, measure.ringArea);
  checkProjected(measured, name, "the map");
  const collapsed = collapsedFeatures(cutLayer, measured);
  const areas = measured.map((area, index) => (area <= least || collapsed.has(index) ? 0 : area));
  if (!areas.some((area) => area > 0)) throw noPolygons();
  const yAxis = !isLonLat && !crs && looksLikePixels(bounds) ? "down" : "up";
  return { collection, name, cutLayer, rings, west, crs, yAxis, land, measure, areas, warnings };
}

/** Quantising can flatten a small island into a ring that encloses nothing, and has an area only by rounding. */
function collapsedFeatures({ paths, ringRegions }: Layer, areas: Float64Array): Set<number> {
  const suspect = SUSPECT_SHARE * sum(areas);
  const shells = ringRegions.map((own) => (isShell(own) && areas[own >> 1] < suspect ? own : NO_REGION));
  const collapsed = new Set<number>();
  const enclosed = regionAreas(paths, shells, areas.length, planarArea);
  regionAreas(paths, shells, areas.length, roundingArea).forEach((rounding, index) => {
    if (rounding > 0 && enclosed[index] <= rounding) collapsed.add(index);
  });
  return collapsed;
}

/** The map with holes cut for the enclaves among pairs of overlapping regions, if there are any. */
export function withEnclavesCut(base: BaseMap, pairs: [number[], number[]][], settings: Settings): BaseMap | undefined {
  const repair = cutEnclaves(base.cutLayer.geometries, pairs);
  if (!repair) return undefined;
  const problem = "These features lay on top of another, in which a hole was cut";
  const warnings = [
    ...base.warnings,
    ...featureWarning("repaired-geometry", problem, base.collection.features, repair.enclaves),
  ];
  return { ...surveyMap({ ...base, layer: flatten(repair.geometries, base.name) }, settings), warnings };
}

export function checkProjected(areas: Float64Array, name: Namer, where: string): void {
  const index = areas.findIndex((area) => !Number.isFinite(area));
  if (index < 0) return;
  const problem = `${name(index)} is torn or left out by the projection, where it lies on ${where}`;
  throw new CartogramError(
    "projection",
    `${problem}. Leave it out, choose another projection, or project the map first and pass it as planar.`,
  );
}
