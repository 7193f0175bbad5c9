/** Reads maps and their reports, and places them in one viewport. */

import { CartogramError, invalidOption, show, showList } from "../error.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { boundsOf } from "../geometry/paths.js";
import { asCollection, featureNamer, propertyNames, propertyOf } from "../input/map.js";
import { message, option } from "../message.js";
import { isLonLatMap } from "../projection/detect.js";
import type { MapFeature, RegionReport } from "../types.js";
import type { Accessor, Drawable, FramesOptions, StoredReport } from "./options.js";
import { featureAreas, type Outlines, outlinesOf } from "./outlines.js";
import { type View, viewOf } from "./view.js";

/** The viewport's rim, as a share of its shorter side. */
const RIM = 0.05;

export interface PlacedFrame {
  features: MapFeature[];
  report?: StoredReport;
  /** For each feature: its region, its value (`null` if it has none), and its area in the outlines. */
  regions: (RegionReport | undefined)[];
  values: (number | null | undefined)[];
  areas: Float64Array;
  /** The features with no value that lie outside the viewport, and reach into its rim at most. */
  outside: Set<number>;
  /** The map, and then the extra layers. */
  layers: Layer[];
  outlines: Outlines;
}

export function checkFrames(maps: unknown): void {
  if (Array.isArray(maps) && maps.length > 0 && maps.every((map) => map?.warp)) return;
  throw new CartogramError("invalid-map", `The frames are ${show(maps)}. Pass cartograms, such as a series' frames.`);
}

/** `extras` has each map's extra layers. */
export function placeFrames(
  maps: readonly Drawable[],
  extras: (index: number) => Drawable[],
  options: FramesOptions,
): { frames: PlacedFrame[]; view: View } {
  const featureLists = maps.map((map) => asCollection(map).features);
  if (featureLists.some(({ length }) => length !== featureLists[0].length)) {
    throw new CartogramError("invalid-map", "The frames have different numbers of features. Pass a series' frames.");
  }
  const view = frameView(maps, featureLists, options);
  const frames = featureLists.map((features, index): PlacedFrame => {
    const { report } = maps[index];
    const regions = features.map((_, feature) => report?.regions[report.regionOfFeature[feature]]);
    // With `missing: "zero"`, only the warning tells these from true zeros.
    const missing = new Set(report?.warnings?.find(({ code }) => code === "missing-values")?.keys);
    const values = regions.map((region) => (region?.value === 0 && missing.has(region.key) ? null : region?.value));
    const placed = extras(index).map((layer) => {
      const own = asCollection(layer).features;
      return view.place(geometriesOf(own), featureNamer(own));
    });
    const outlines = outlinesOf(view.maps[index], placed);
    const areas = featureAreas(outlines, features.length);
    const outside =
      report?.frame && !options.bbox ? featuresOutside(outlines, values, view.viewport) : new Set<number>();
    return { features, report, regions, values, areas, outside, layers: [view.maps[index], ...placed], outlines };
  });
  return { frames, view };
}

function featuresOutside(
  { coordinates, ends, owners }: Outlines,
  values: PlacedFrame["values"],
  [width, height]: View["viewport"],
): Set<number> {
  const leaving = new Set<number>();
  const entering = new Set<number>();
  const rim = RIM * Math.min(width, height);
  ends.forEach((end, path) => {
    if (values[owners[path]] !== null) return;
    let least = Infinity;
    let most = -Infinity;
    for (let i = 2 * (ends[path - 1] ?? 0); i < 2 * end; i += 2) {
      const depth = Math.min(coordinates[i], width - coordinates[i], coordinates[i + 1], height - coordinates[i + 1]);
      least = Math.min(least, depth);
      most = Math.max(most, depth);
    }
    if (least < -rim / 2) leaving.add(owners[path]);
    if (most > rim) entering.add(owners[path]);
  });
  // Beside land that is cut off and shown, leaving one out would make a coast where there is none.
  return [...leaving].some((feature) => entering.has(feature)) ? new Set() : leaving;
}

const geometriesOf = (features: MapFeature[]): MapFeature["geometry"][] =>
  features.map((feature) => feature.geometry ?? null);

function frameView(maps: readonly Drawable[], featureLists: MapFeature[][], options: FramesOptions): View {
  const { projection, yAxis, bbox } = options;
  const { report, crs } = maps[0] as Drawable & { crs?: unknown };
  if (report?.projection === "custom" && report.coordinates === "lonlat" && !projection) {
    throw invalidOption(
      message`This cartogram was made for a projection of your own. Pass it as ${option("projection")}.`,
    );
  }
  const name = featureNamer(featureLists[0]);
  const layers = featureLists.map((features) => flatten(geometriesOf(features), name));
  return viewOf(layers, name, {
    isLonLat: report ? report.coordinates === "lonlat" : isLonLatMap(boundsOf(layers[0].paths.coordinates), crs),
    projection: projection ?? (report?.projection === "mercator" ? "mercator" : "equal-area"),
    yAxis: yAxis ?? (report?.layout === "page" || (crs && !projection) ? "up" : undefined),
    bounds: bbox ?? report?.frame,
  });
}

/** What an option that names a property, or is a function, gives for each feature. */
export function readAccessor(features: MapFeature[], accessor: Accessor, optionName: string): unknown[] {
  if (typeof accessor === "function") return features.map((feature, index) => accessor(feature, index));
  const names = propertyNames(features);
  if (names.includes(accessor)) return features.map((feature) => propertyOf(feature, accessor));
  if (accessor === "id") return features.map((feature) => feature.id);
  throw invalidOption(
    message`${option(optionName)} is ${show(accessor)}, which no feature has. They have ${showList(["id", ...names])}.`,
  );
}
