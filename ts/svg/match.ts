/** Matches a map's features with its report, although they may have been filtered, sorted, copied or edited since. */

import { CartogramError } from "../error.js";
import { fingerprintOf } from "../geometry/fingerprint.js";
import { sum } from "../geometry/paths.js";
import { idsOf, isRowNumbers, propertyKeys } from "../input/keys.js";
import { featureNamer, propertyNames } from "../input/map.js";
import type { Key, MapFeature } from "../types.js";
import type { StoredReport } from "./options.js";

/** Rounding coordinates changes most areas by less than this share. */
const ROUNDING = 0.01;
/** Ids that could be mere row numbers are believed if their misfit is less than this. */
const PLAUSIBLE_MISFIT = 0.1;
/** No simplifying gives this misfit. Above it, features count as reordered if sorting cuts it by this factor. */
const GROSS_MISFIT = 0.5;
const GROSS_FACTOR = 12;

/** For each feature, the index that it had when the report was made, or -1 if that is not known. */
export type Origins = number[];

/**
 * Features are recognised by their fingerprints, then by their keys, and last by their places in the list.
 * `areas` are the features' areas on any scale. A feature is left unmatched only if it was added, or if it has no area
 * and the others have moved.
 */
export function matchFeatures(features: MapFeature[], areas: Float64Array, report: StoredReport): Origins {
  const origins = matchShapes(features, areas, report);
  // Features without a tile or a circle, such as zeros, all look alike. If the others kept their places, so did these.
  const isUnmoved =
    origins.length === report.regionOfFeature.length && origins.every((origin, i) => origin < 0 || origin === i);
  return isUnmoved ? origins.map((_, i) => i) : origins;
}

/** Matches at least the features that have an area. */
function matchShapes(features: MapFeature[], areas: Float64Array, report: StoredReport): Origins {
  const count = report.regionOfFeature.length;
  const firstUnknown = (origins: Origins): number => origins.findIndex((origin, i) => origin < 0 && areas[i] > 0);
  const isComplete = (origins: Origins): boolean => firstUnknown(origins) < 0 || new Set(origins).add(-1).size > count;

  const recognised = byFingerprint(features, report);
  if (isComplete(recognised)) return recognised;
  const origins = byKey(features, areas, report, recognised);
  if (isComplete(origins)) return origins;
  const byPlace = features.map((_, i) => (i < count ? i : -1));
  if (features.length >= count && isInPlace(origins, report) && !areReordered(areaPairs(byPlace, areas, report))) {
    return byPlace;
  }
  const feature = featureNamer(features)(firstUnknown(origins));
  throw new CartogramError(
    "invalid-map",
    `${feature} cannot be matched with a region of the report: the features were filtered or reordered, and neither its coordinates nor its id say which it is. Draw the cartogram's own features with their coordinates unchanged, or give each its region's key as its id.`,
  );
}

/** Whether each feature that is matched has the region that its place in the list would give it. */
const isInPlace = (origins: Origins, { regionOfFeature }: StoredReport): boolean =>
  origins.every((origin, i) => origin < 0 || regionOfFeature[origin] === regionOfFeature[i]);

/**
 * Looks up the features' `labels` among those of the original features. A label that several regions have matches
 * none.
 */
function lookUp<T>(labels: T[], originalLabels: T[], { regionOfFeature }: StoredReport): Origins {
  const firsts = new Map<T, number>();
  // By their first origins, the few labels that several features have.
  const repeats = new Map<number, { origins: Origins; uses: number; isAmbiguous: boolean }>();
  originalLabels.forEach((label, origin) => {
    if (label === undefined) return;
    const first = firsts.get(label);
    if (first === undefined) {
      firsts.set(label, origin);
      return;
    }
    const repeat = repeats.get(first) ?? { origins: [first], uses: 0, isAmbiguous: false };
    repeats.set(first, repeat);
    repeat.origins.push(origin);
    repeat.isAmbiguous ||= regionOfFeature[origin] !== regionOfFeature[first];
  });
  return labels.map((label) => {
    const first = firsts.get(label) ?? -1;
    const repeat = repeats.get(first);
    if (!repeat) return first;
    return repeat.isAmbiguous ? -1 : repeat.origins[repeat.uses++ % repeat.origins.length];
  });
}

const byFingerprint = (features: MapFeature[], report: StoredReport): Origins =>
  lookUp(
    features.map(({ geometry }) => fingerprintOf(geometry)),
    report.fingerprints ?? [],
    report,
  );

/** Adds to `recognised` what the ids say, or the property that matches the regions' keys best. */
function byKey(features: MapFeature[], areas: Float64Array, report: StoredReport, recognised: Origins): Origins {
  const { regions, regionOfFeature } = report;
  const asText = (key: Key | undefined): string | undefined => key?.toString();
  const originalKeys = regionOfFeature.map((region) => asText(regions[region]?.key));
  const misfitOf = (origins: Origins): number => misfit(areaPairs(origins, areas, report));
  const agrees = (origin: number, i: number): boolean =>
    origin < 0 || recognised[i] < 0 || regionOfFeature[origin] === regionOfFeature[recognised[i]];

  // Keys such as 1, 2, 3 also match a rank or a row number by chance, so the areas must confirm them.
  const needsAreas = isRowNumbers(regions.map(({ key }) => key));
  const mayBeWhole = features.length >= regionOfFeature.length;
  const mostMisfit = mayBeWhole ? misfitOf([...features.keys()]) / 2 : PLAUSIBLE_MISFIT;
  const properties = needsAreas && !mayBeWhole ? [] : propertyNames(features);
  const leastMatched = areas.filter((area) => area > 0).length / 2;

  const candidates = [idsOf(features), ...properties.map((name) => propertyKeys(features, name))]
    .map((keys) => lookUp(keys.map(asText), originalKeys, report))
    .map((origins) => ({ origins, matched: new Set(origins).add(-1).size - 1 }))
    .filter(({ origins, matched }) => matched > leastMatched && origins.every(agrees))
    .map((candidate) => ({ ...candidate, misfit: misfitOf(candidate.origins) }))
    .filter((candidate) => !needsAreas || candidate.misfit < mostMisfit)
    .sort(
      (a, b) =>
        b.matched - a.matched ||
        Number(isInPlace(b.origins, report)) - Number(isInPlace(a.origins, report)) ||
        a.misfit - b.misfit,
    );
  return recognised.map((origin, i) => (origin >= 0 ? origin : (candidates[0]?.origins[i] ?? -1)));
}

/** A region's share of the matched land, as it is drawn and as the report has it. */
type AreaPair = [drawn: number, reported: number];

function areaPairs(origins: Origins, areas: Float64Array, { regions, regionOfFeature }: StoredReport): AreaPair[] {
  const drawn = new Map<number, number>();
  origins.forEach((origin, i) => {
    const region = regionOfFeature[origin];
    if (region >= 0) drawn.set(region, (drawn.get(region) ?? 0) + areas[i]);
  });
  const allDrawn = sum([...drawn.values()]);
  const allReported = sum([...drawn.keys()].map((region) => regions[region].area));
  return [...drawn].map(([region, area]) => [area / allDrawn, regions[region].area / allReported]);
}

/** 0 if all areas agree with the report, and at most 2. */
const misfit = (pairs: AreaPair[]): number => sum(pairs.map(([drawn, reported]) => Math.abs(drawn - reported)));

/** Whether the regions whose areas differ from the report's have each other's areas. */
function areReordered(pairs: AreaPair[]): boolean {
  const differing = pairs.filter(([drawn, reported]) => Math.abs(drawn - reported) > ROUNDING * reported);
  const drawn = Float64Array.from(differing, (pair) => pair[0]).sort();
  const reported = Float64Array.from(differing, (pair) => pair[1]).sort();
  const misfitBySize = misfit(differing.map((_, rank) => [drawn[rank], reported[rank]]));
  // Pairing n areas by size also hides random errors, such as simplifying makes, but only by a factor of about √n.
  const byChance = 3 + 2 * Math.sqrt(differing.length);
  const asGiven = misfit(differing);
  return asGiven > misfitBySize * (asGiven > GROSS_MISFIT ? Math.min(byChance, GROSS_FACTOR) : byChance);
}
