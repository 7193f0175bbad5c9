/** Groups features into regions, and gives each its value in every frame. */

import { CartogramError, show } from "../error.js";
import type { Namer } from "../geometry/validate.js";
import { message, option, partsOf, setOption } from "../message.js";
import { featureLabeller } from "../names.js";
import type { MapFeature, Warning } from "../types.js";
import { largestFirst, type Named, regionWarning, showRegions } from "../warnings.js";
import { featureNamer } from "./map.js";
import type { Settings } from "./options.js";
import type { Column } from "./values.js";

export interface Region extends Named {
  /** Indices of its features. */
  features: number[];
  area: number;
  /** For each frame. NaN where the region keeps its area. */
  values: number[];
  /** For each frame: whether it had no value, and so keeps its area or counts as zero. */
  isMissing: boolean[];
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

export function groupFeatures(
  features: MapFeature[],
  areas: Float64Array,
  keys: Column["keys"],
  joined?: string | null,
): Region[] {
  const labelOf = featureLabeller(features, joined);
  const regions: Region[] = [];
  const byKey = new Map<string, Region>();
  features.forEach((feature, index) => {
    const key = keys?.[index];
    let region = key === undefined ? undefined : byKey.get(String(key));
    if (!region) {
      region = {
        key: key ?? feature.id ?? index,
        label: () => labelOf(index),
        features: [],
        area: 0,
        values: [],
        isMissing: [],
      };
      regions.push(region);
      if (key !== undefined) byKey.set(String(key), region);
    } else region.label = undefined;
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
  const joined = columns[0].join?.mapKey;
  const name = featureNamer(features, joined);
  const all = groupFeatures(features, areas, columns.find((column) => column.keys)?.keys, joined);
  const regions = all.filter((region) => region.area > 0);

  const warnings = columns.map((column, frame) => {
    const seriesFrame = columns.length > 1 ? frame : undefined;
    for (const region of all) {
      const value = sharedValue(region, column.values, name, seriesFrame);
      region.values.push(value);
      region.isMissing.push(Number.isNaN(value));
    }

    const unsized = all.filter((region) => !(region.area > 0) && region.values[frame] > 0);
    const isPointsOrLines = (region: Region): boolean =>
      region.features.every((index) => isPointOrLine(features[index]));
    const collapsed = unsized.filter((region) => !isPointsOrLines(region));
    if (collapsed.length > 0 && settings.missing === "error") {
      const [first, ...rest] = largestFirst(collapsed);
      const problem = `${name(first.features[0])} has the value ${first.values[frame]} but no area`;
      const others = rest.length > 0 ? ` The same goes for ${showRegions(rest)}.` : "";
      const remedy = message`Give it a polygon, remove it or its value, or ${setOption("missing", "keep")}`;
      throw new CartogramError("no-area", message`${problem}, so it cannot be sized.${others} ${remedy}.`, {
        keys: collapsed.map(({ key }) => key),
        frame: seriesFrame,
      });
    }

    const missing = regions.filter((region) => region.isMissing[frame]);
    if (missing.length > 0 && settings.missing === "error") {
      const [first, ...rest] = largestFirst(missing);
      const others = rest.length > 0 ? ` Nor have ${showRegions(rest)}.` : "";
      const feature = name(first.features[0]);
      const key = column.join && !feature.includes(show(first.key)) ? `, with the key ${show(first.key)},` : "";
      const problem = `${feature}${key} has no value.`;
      const remedy = message`Give it one, or ${setOption("missing", "drop", "keep", "zero")}.`;
      // A misspelled key is the likely cause. For a table, `joinTable` has already warned of it.
      const isRecord = column.join?.tableKey === null;
      const unmatched = isRecord && column.warnings.find(({ code }) => code === "unmatched-values");
      const likelyCause = unmatched ? message` ${partsOf(unmatched)}` : "";
      throw new CartogramError("missing-value", message`${problem}${others} ${remedy}${likelyCause}`, {
        keys: missing.map(({ key }) => key),
        frame: seriesFrame,
      });
    }
    if (settings.missing === "zero") for (const region of missing) region.values[frame] = 0;

    const fate = settings.missing === "zero" ? "count as zero" : "keep their areas";
    return [
      ...column.warnings,
      ...regionWarning(
        "ignored-values",
        "Points and lines have no area, so these values are not used",
        unsized.filter(isPointsOrLines),
      ),
      ...regionWarning("ignored-values", "These regions have no area, so their values are not used", collapsed),
      ...regionWarning("missing-values", `These regions have no value and ${fate}`, missing),
    ];
  });

  if (!regions.some((region) => region.values.some((value) => value > 0))) {
    throw new CartogramError("all-zero", "Every value is zero or missing. At least one region needs a value above 0.");
  }
  return { regions, warnings };
}

/** The one value that the features of a region have, or NaN if none of them has any. */
function sharedValue(region: Region, values: Float64Array, name: Namer, frame?: number): number {
  if (region.features.length === 1) return values[region.features[0]];
  const [first, ...rest] = region.features.filter((index) => !Number.isNaN(values[index]));
  const other = rest.find((index) => values[index] !== values[first]);
  if (other === undefined) return values[first] ?? Number.NaN;
  const problem = `${name(first)} and ${name(other)} share the key ${show(region.key)}, so they are one region`;
  const remedy = message`Give them one value, or leave out ${option("key")} to size each by itself`;
  throw new CartogramError(
    "invalid-value",
    message`${problem}, but their values are ${values[first]} and ${values[other]}. ${remedy}.`,
    { keys: [region.key], frame },
  );
}
