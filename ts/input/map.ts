import type { Topology } from "topojson-specification";
import { CartogramError, type CartogramErrorCode, invalidOption, show } from "../error.js";
import type { Collection } from "../geometry/rebuild.js";
import type { Namer } from "../geometry/validate.js";
import { checkLimit } from "../limits.js";
import { message, option } from "../message.js";
import { featureLabeller, identifier } from "../names.js";
import type { MapFeature } from "../types.js";
import { topologyFeatures } from "./topology.js";

/** The map as a FeatureCollection whose features are all objects. */
export function asCollection(input: unknown, object?: string): Collection {
  const map = input as Collection | Topology | null;
  if (map?.type === "Topology") return topologyFeatures(map, object);
  if (map?.type !== "FeatureCollection" || !Array.isArray(map.features)) {
    const remedy = typeof input === "string" ? "Parse it with JSON.parse first" : "Pass one of those";
    const problem = `The map is ${show(input)}, not a GeoJSON FeatureCollection with features or a TopoJSON Topology`;
    throw new CartogramError("invalid-map", `${problem}. ${remedy}.`);
  }
  if (object !== undefined)
    throw invalidOption(message`${option("object")} is for TopoJSON, and this map is GeoJSON. Leave it out.`);
  checkLimit("features", map.features.length);
  checkFeatures(map.features);
  return map;
}

export function checkFeatures(features: MapFeature[]): void {
  const isFeature = (item: MapFeature | null): boolean =>
    typeof item === "object" && item !== null && (item.type === "Feature" || "geometry" in item);
  const index = features.findIndex((item) => !isFeature(item));
  if (index >= 0) {
    throw new CartogramError("invalid-map", `Item ${index} of features is ${show(features[index])}, not a Feature.`);
  }
}

/** A feature's own property, never one that all objects inherit. */
export const propertyOf = ({ properties }: MapFeature, name: string): unknown =>
  properties && Object.hasOwn(properties, name) ? properties[name] : undefined;

export function propertyNames(features: MapFeature[]): string[] {
  const names = new Set<string>();
  for (const { properties } of features) for (const name of Object.keys(properties ?? {})) names.add(name);
  return [...names];
}

/** Names a feature in a message: by its name, or else by its id or a code, or else by its index. */
export function featureNamer(features: MapFeature[], joined?: string | null): Namer {
  const labelOf = featureLabeller(features, joined);
  return (index) => {
    const label = labelOf(index);
    const other = label ? undefined : identifier(features, index);
    return `Feature ${other ? `with ${other}` : (label ?? index)}`;
  };
}

/** An error about one feature. `problem` continues a sentence that starts with the feature's name. */
export const featureError = (
  code: CartogramErrorCode,
  features: MapFeature[],
  index: number,
  problem: string,
): CartogramError =>
  new CartogramError(code, `${featureNamer(features)(index)} ${problem}`, { keys: [features[index].id ?? index] });
