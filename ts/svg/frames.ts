/** Reads maps and their reports, and places them in one viewport. */

import { CartogramError, invalidOption, show, showList } from "../error.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { boundsOf } from "../geometry/paths.js";
import { asCollection, featureNamer, propertyNames, propertyOf } from "../input/map.js";
import { message, option } from "../message.js";
import { isLonLatMap } from "../projection/detect.js";
import type { MapFeature } from "../types.js";
import type { Warp } from "../warp/warp.js";
import { matchFeatures, type Origins } from "./match.js";
import type { Accessor, Drawable, FramesOptions, SeriesFrame, StoredRegion, StoredReport } from "./options.js";
import { featureAreas, type Outlines, outlinesOf } from "./outlines.js";
import { type View, viewOf } from "./view.js";

/** The width of the band just inside the viewport's edge, as a share of its shorter side. */
const RIM = 0.05;

/** A map, or one frame of a series, in pixels and matched with its report. */
export interface PlacedFrame {
  features: MapFeature[];
  report?: StoredReport;
  origins: Origins;
  /**
   * For each feature: its index in the report's regions or -1, that region, its value (`null` if missing), and its
   * area in the outlines.
   */
  regionIndices: number[];
  regions: (StoredRegion | undefined)[];
  values: (number | null | undefined)[];
  areas: Float64Array;
  /** The features with no value that lie outside the viewport, and reach into its rim at most. */
  outside: Set<number>;
  /** The map, and then the extra layers. */
  layers: Layer[];
  /** The features of each extra layer. */
  layerFeatures: MapFeature[][];
  outlines: Outlines;
}

export function checkFrames(maps: unknown): void {
  if (Array.isArray(maps) && maps.length > 0 && maps.every((map) => map?.warp || map?.report)) return;
  throw new CartogramError(
    "invalid-map",
    `The frames are ${show(maps)}. Pass cartograms, such as a series' frames. A copy needs the report and the warp added to it.`,
  );
}

/** A frame's warp, which only some pictures need. */
export function warpOf({ warp }: SeriesFrame): Warp {
  if (warp) return warp;
  throw new CartogramError(
    "invalid-map",
    "A frame has no warp, which layers and HTML need. Spreading a cartogram or saving it as JSON leaves its warp out, so add it to the copy.",
  );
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
  const view = sharedView(maps, featureLists, options);
  const frames = featureLists.map((features, index): PlacedFrame => {
    const { report } = maps[index];
    const layerFeatures = extras(index).map((layer) => asCollection(layer).features);
    const placed = layerFeatures.map((own) => view.place(geometriesOf(own), featureNamer(own)));
    const outlines = outlinesOf(view.maps[index], placed);
    const areas = featureAreas(outlines, features.length);
    const origins = report ? matchFeatures(features, areas, report) : [...features.keys()];
    const regionIndices = origins.map((origin) => report?.regionOfFeature[origin] ?? -1);
    const regions = regionIndices.map((region) => report?.regions[region]);
    const isMissing = missingTest(report);
    const values = regions.map((region) => (region && isMissing(region) ? null : region?.value));
    const outside =
      report?.frame && !options.bbox ? featuresOutside(outlines, values, view.viewport) : new Set<number>();
    const layers = [view.maps[index], ...placed];
    return {
      features,
      report,
      origins,
      regionIndices,
      regions,
      values,
      areas,
      outside,
      layers,
      layerFeatures,
      outlines,
    };
  });
  return { frames, view };
}

function missingTest(report: StoredReport | undefined): (region: StoredRegion) => boolean {
  if (report?.regions[0]?.status) return ({ status }) => status === "missing";
  // A report that an earlier release stored has no status, and only its warning tells missing values from zeros.
  const keys = new Set(report?.warnings?.find(({ code }) => code === "missing-values")?.keys);
  return ({ key, value }) => value === 0 && keys.has(key);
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
  // If some of this land is well in view, hiding its neighbours would draw a false coast, so hide none.
  return [...leaving].some((feature) => entering.has(feature)) ? new Set() : leaving;
}

const geometriesOf = (features: MapFeature[]): MapFeature["geometry"][] =>
  features.map((feature) => feature.geometry ?? null);

function sharedView(maps: readonly Drawable[], featureLists: MapFeature[][], options: FramesOptions): View {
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
    yAxis: yAxis ?? report?.yAxis ?? (report?.layout === "page" || (crs && !projection) ? "up" : undefined),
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
