/** Reads the map and the values at the start of a call, since the caller may change them while it runs. */

import { CartogramError, errorInFrame } from "../error.js";
import { flatten, type Layer } from "../geometry/layer.js";
import { NO_REGION } from "../geometry/paths.js";
import type { Collection } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import type { Key, MapFeature, Warning } from "../types.js";
import { emptyCopies } from "./copies.js";
import { type Density, isDensity } from "./density.js";
import { dropMissing } from "./drop.js";
import { keysBy } from "./keys.js";
import { asCollection, featureNamer } from "./map.js";
import type { Settings } from "./options.js";
import { isPointOrLine } from "./regions.js";
import { type Column, columnReader } from "./values.js";

export interface FlatMap {
  collection: Collection;
  name: Namer;
  layer: Layer;
}

export interface Input extends FlatMap {
  /** A column for each frame, or a density. */
  values: Column[] | Density;
  /** With the option `group`, each feature's group. */
  groups?: Map<MapFeature, Key | undefined>;
  /** About the map itself, and so about every frame. */
  warnings: Warning[];
}

export function readInput(map: unknown, valueSets: unknown[], settings: Settings): Input {
  const collection = asCollection(map, settings.object);
  // A copy, which the caller's later changes to the list do not reach.
  const flat = flattenMap(collection, [...collection.features]);
  const { features } = flat.collection;
  const values = readValueSets(features, valueSets, settings);
  const groupKeys = settings.group === undefined ? undefined : keysBy(features, settings.group, "group");
  const groups = groupKeys && new Map(features.map((feature, index) => [feature, groupKeys[index]]));
  const columns = isDensity(values) ? [] : values;
  const drops = settings.missing === "drop" && !isDensity(values);
  const valued = drops ? dropMissing(features, columns, flat.layer) : { features, columns };
  const rest = emptyCopies(valued.features, valued.columns);
  return {
    ...(rest.features === features ? flat : flattenMap(collection, rest.features)),
    values: isDensity(values) ? values : rest.columns,
    warnings: rest.warnings,
    groups,
  };
}

function flattenMap(input: Collection, features: MapFeature[]): FlatMap {
  const name = featureNamer(features);
  const layer = flatten(
    features.map((feature) => feature.geometry ?? null),
    name,
  );
  if (layer.ringRegions.every((ringRegion) => ringRegion === NO_REGION)) throw noPolygons();
  return { collection: { ...input, features }, name, layer };
}

function readValueSets(features: MapFeature[], valueSets: unknown[], settings: Settings): Column[] | Density {
  const [first] = valueSets;
  if (valueSets.length === 1 && isDensity(first)) return first;
  if (valueSets.some(isDensity)) {
    throw new CartogramError(
      "invalid-values",
      "A series takes values by region. Make a cartogram of each density instead.",
    );
  }
  const isSized = (index: number): boolean => !isPointOrLine(features[index]);
  const read = columnReader(features, settings.key, isSized);
  return valueSets.map((values, frame) => {
    try {
      return read(values);
    } catch (error) {
      if (!(error instanceof CartogramError) || valueSets.length === 1) throw error;
      throw errorInFrame(error, frame);
    }
  });
}

export const noPolygons = (): CartogramError =>
  new CartogramError("no-area", "The map has no polygon with an area. A cartogram needs at least one.");
