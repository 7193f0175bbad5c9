import { CartogramError } from "../error.js";
import type { Layer } from "../geometry/layer.js";
import { planarArea, regionAreas } from "../geometry/paths.js";
import { message, setOption } from "../message.js";
import type { MapFeature } from "../types.js";
import { regionWarning } from "../warnings.js";
import { groupFeatures, isPointOrLine } from "./regions.js";
import type { Column } from "./values.js";

/**
 * Leaves out the regions with no value. All frames have the same features, so a region that lacks a value in one
 * frame is left out of all. Points and lines need no value, and stay.
 */
export function dropMissing(
  features: MapFeature[],
  columns: Column[],
  layer: Layer,
): { features: MapFeature[]; columns: Column[] } {
  // The areas only put the warning's list in order, so square degrees will do.
  const areas = regionAreas(layer.paths, layer.ringRegions, features.length, planarArea);
  const regions = groupFeatures(features, areas, columns.find(({ keys }) => keys)?.keys, columns[0].join?.mapKey);
  const dropped = regions.filter(
    (region) =>
      columns.some(({ values }) => region.features.every((index) => Number.isNaN(values[index]))) &&
      !region.features.every((index) => isPointOrLine(features[index])),
  );
  if (dropped.length === 0) return { features, columns };
  const gone = new Set(dropped.flatMap((region) => region.features));
  const stays = (_: unknown, index: number): boolean => !gone.has(index);
  const rest = features.filter(stays);
  const isSeries = columns.length > 1;
  if (rest.every(isPointOrLine)) {
    const remedy = isSeries ? message` in every frame. ${setOption("missing", "keep", "zero")}` : "";
    throw new CartogramError("missing-value", message`No region has a value${remedy}.`, {
      keys: dropped.map(({ key }) => key),
    });
  }
  const problem = isSeries
    ? "These regions lack a value in at least one frame, and were left out of all"
    : "These regions have no value and were left out";
  const warnings = regionWarning("missing-values", problem, dropped);
  return {
    features: rest,
    columns: columns.map((column) => ({
      ...column,
      values: column.values.filter(stays),
      keys: column.keys?.filter(stays),
      warnings: [...column.warnings, ...warnings],
    })),
  };
}
