import type { Feature, FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import type { Topology } from "topojson-specification";

export type Key = string | number;
export type MapFeature<P = GeoJsonProperties> = Feature<Geometry | null, P>;
export type MapInput<G extends Geometry | null = Geometry | null, P = GeoJsonProperties> =
  FeatureCollection<G, P> | Topology;

/** A number, a number as text, or a missing value. */
export type Value = number | bigint | string | null | undefined;

export type RegionValues<P = GeoJsonProperties> =
  | ArrayLike<Value>
  | Readonly<Record<string, Value>>
  | ReadonlyMap<Key, Value>
  | string
  | ((feature: MapFeature<P>, index: number) => Value);
