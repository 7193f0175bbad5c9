/** Finds the features that a map has twice, as happens when layers are merged or a join repeats a row. */

import { show } from "../error.js";
import { fingerprintOf } from "../geometry/fingerprint.js";
import type { MapFeature, Warning } from "../types.js";
import { featureWarning } from "../warnings.js";
import { isPointOrLine } from "./regions.js";
import type { Column } from "./values.js";

/** GIS programs number their rows in these properties, so a copy differs from its original in them. */
const ROW_NUMBER = /^(ogc_)?fid$|^objectid/i;

/**
 * Takes the geometry and the value from each copy of an earlier feature, so that it counts once. The copy keeps its
 * place in the list, since callers match the result's features to their own by index.
 */
export function emptyCopies(
  features: MapFeature[],
  columns: Column[],
): { features: MapFeature[]; columns: Column[]; warnings: Warning[] } {
  const copies = findCopies(features, columns);
  if (copies.size === 0) return { features, columns, warnings: [] };
  const ids = new Set([...copies].map((index) => String(features[index].id)));
  const isExplained = ({ code, keys }: Warning): boolean =>
    code === "duplicate-ids" && keys.every((key) => ids.has(String(key)));
  const problem = "These features are on the map more than once. Each counts once, and its copies have no geometry";
  return {
    features: features.map((feature, index) => (copies.has(index) ? { ...feature, geometry: null } : feature)),
    columns: columns.map((column) => ({
      ...column,
      values: column.values.map((value, index) => (copies.has(index) ? Number.NaN : value)),
      warnings: column.warnings.filter((warning) => !isExplained(warning)),
    })),
    warnings: featureWarning("duplicate-features", problem, features, [...copies]),
  };
}

/** The polygons that have an earlier one's geometry, id, properties, key and values. */
function findCopies(features: MapFeature[], columns: Column[]): Set<number> {
  // GeoPandas and ArcGIS write each row's number as its id.
  const firstId = Number(features[0].id);
  const idsAreRowNumbers = firstId <= 1 && features.every(({ id }, index) => String(id) === String(firstId + index));
  const identityOf = (index: number): string => {
    const { id, geometry, properties } = features[index];
    return JSON.stringify([
      geometry,
      idsAreRowNumbers || show(id),
      Object.entries(properties ?? {}).map(([name, value]) => ROW_NUMBER.test(name) || [name, show(value)]),
      columns.map(({ keys, values }) => [keys?.[index], values[index]]),
    ]);
  };
  const firstByFingerprint = new Map<number, number>();
  const identities = new Set<string>();
  const copies = new Set<number>();
  features.forEach((feature, index) => {
    if (!feature.geometry || isPointOrLine(feature)) return;
    const fingerprint = fingerprintOf(feature.geometry);
    const first = firstByFingerprint.get(fingerprint);
    if (first === undefined) firstByFingerprint.set(fingerprint, index);
    else {
      const identity = identityOf(index);
      if (identities.add(identityOf(first)).has(identity)) copies.add(index);
      identities.add(identity);
    }
  });
  return copies;
}
