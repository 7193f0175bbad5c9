/** Groups features into regions, and gives each its value in every frame. */

import { CartogramError, show, showList } from "../error.js";
import { featureNamer } from "../input/map.js";
import type { Key, MapFeature, Warning } from "../types.js";
import { warning } from "../warnings.js";
import type { Settings } from "./options.js";
import type { Column } from "./values.js";

export interface Region {
  key: Key;
  /** Indices of its features. */
  features: number[];
  area: number;
  /** For each frame. NaN where the region keeps its area. */
  values: number[];
}

export interface Regions {
  /** Those that have an area. */
  regions: Region[];
  /** For each frame. */
  warnings: Warning[][];
}

export const isPointOrLine = ({ geometry }: MapFeature): boolean => {
  const lacksPolygons = (part: MapFeature["geometry"]): boolean =>
    part?.type === "GeometryCollection" ? part.geometries.every(lacksPolygons) : !part?.type.endsWith("Polygon");
  return geometry != null && lacksPolygons(geometry);
};

export function groupFeatures(features: MapFeature[], areas: Float64Array, keys: Column["keys"]): Region[] {
  const regions: Region[] = [];
  const byKey = new Map<string, Region>();
  features.forEach((feature, index) => {
    const key = keys?.[index];
    let region = key === undefined ? undefined : byKey.get(String(key));
    if (!region) {
      region = { key: key ?? feature.id ?? index, features: [], area: 0, values: [] };
      regions.push(region);
      if (key !== undefined) byKey.set(String(key), region);
    }
    region.features.push(index);
    region.area += areas[index];
  });
  return regions;
}

export function readRegions(
  features: MapFeature[],
  areas: Float64Array,
  columns: Column[],
  settings: Settings,
): Regions {
  const name = featureNamer(features);
  const all = groupFeatures(features, areas, columns.find((column) => column.keys)?.keys);
  const regions = all.filter((region) => region.area > 0);
  const keysOf = (some: Region[]): Key[] => some.map((region) => region.key);

  const warnings = columns.map((column, frame) => {
    const inFrame = columns.length > 1 ? ` in frame ${frame}` : "";
    for (const region of all) region.values.push(sharedValue(region, column.values, name));

    const unsized = all.filter((region) => !(region.area > 0) && region.values[frame] > 0);
    const flat = unsized.filter((region) => !region.features.every((index) => isPointOrLine(features[index])));
    if (flat.length > 0) {
      const problem = `${name(flat[0].features[0])} has the value ${flat[0].values[frame]}${inFrame} but no area`;
      const others = flat.length > 1 ? ` So have ${showList(keysOf(flat.slice(1)))}.` : "";
      throw new CartogramError(
        "no-area",
        `${problem}, so it cannot be sized.${others} Give it a polygon, or remove it or its value.`,
      );
    }

    const missing = regions.filter((region) => Number.isNaN(region.values[frame]));
    if (missing.length > 0 && settings.missing === "error") {
      const others = missing.length > 1 ? ` Nor have ${showList(keysOf(missing.slice(1)))}.` : "";
      const problem = `${name(missing[0].features[0])}, with the key ${show(missing[0].key)}, has no value${inFrame}.`;
      throw new CartogramError(
        "missing-value",
        `${problem}${others} Give it one, or set the option missing to "keep" or "zero".`,
      );
    }
    if (settings.missing === "zero") for (const region of missing) region.values[frame] = 0;

    const fate = settings.missing === "zero" ? "count as zero" : "keep their areas";
    return [
      ...column.warnings,
      ...warning("ignored-values", "Points and lines have no area, so these values are not used", keysOf(unsized)),
      ...warning("missing-values", `These regions have no value and ${fate}`, keysOf(missing)),
    ];
  });

  if (!regions.some((region) => region.values.some((value) => value > 0))) {
    throw new CartogramError("all-zero", "Every value is zero or missing. At least one region needs a value above 0.");
  }
  return { regions, warnings };
}

function sharedValue(region: Region, values: Float64Array, name: (index: number) => string): number {
  const [first, ...rest] = region.features.filter((index) => !Number.isNaN(values[index]));
  const other = rest.find((index) => values[index] !== values[first]);
  if (other === undefined) return values[first] ?? Number.NaN;
  const problem = `${name(first)} and ${name(other)} share the key ${show(region.key)}, so they are one region`;
  const remedy = "Give them one value, or drop the option key to size each by itself";
  throw new CartogramError(
    "invalid-value",
    `${problem}, but their values are ${values[first]} and ${values[other]}. ${remedy}.`,
  );
}
