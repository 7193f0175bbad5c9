import type { Feature, FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import type { Topology } from "topojson-specification";
import type { Density } from "./input/density.js";
import type { Warp } from "./warp/warp.js";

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

export type Values<P = GeoJsonProperties> = RegionValues<P> | Density;

/** A function from longitude and latitude to a plane, such as a d3 projection. */
export type ProjectionFunction = (point: [number, number]) => ArrayLike<number> | null;

export type Phase = "read" | "mesh" | "diffusion" | "correction" | "write" | "done";

export interface Progress {
  phase: Phase;
  /** Rises from 0 to 1 over the whole call. */
  fraction: number;
}

export interface Options<P = GeoJsonProperties> {
  /** The largest relative area error of any region. Default 1e-4. */
  tolerance?: number;
  /** The paper's σ, in km for lon/lat and in map units otherwise. Turns the area correction off. */
  blur?: number;
  /** From 0, diffusion's look and the default, to 1, outlines as recognisable as exact areas allow. */
  preserveShape?: number;
  /** What identifies a region: a property's name or a function. */
  key?: string | ((feature: MapFeature<P>, index: number) => Key | null | undefined);
  /** What a region with no value gets. Default "error". */
  missing?: "error" | "keep" | "zero";
  /** Default "auto". */
  coordinates?: "auto" | "lonlat" | "planar";
  /** For lon/lat, the plane in which areas come out true. Default "equal-area". */
  projection?: "equal-area" | "mercator" | ProjectionFunction;
  /** A fixed scale, in km² for lon/lat. By default the map keeps its total area. */
  areaPerValue?: number;
  /** Which object of a topology is the map. */
  object?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** `false` computes on the calling thread. Default `true`. */
  worker?: boolean;
}

export interface SeriesOptions<P = GeoJsonProperties> extends Options<P> {
  /** With "common", the default, a unit of value has one area in all frames. With "each", all keep the map's area. */
  scale?: "common" | "each";
}

export type WarningCode =
  | "not-converged"
  | "unmatched-values"
  | "missing-values"
  | "zero-values"
  | "all-zero-frame"
  | "ignored-values"
  | "duplicate-ids"
  | "repaired-geometry"
  | "self-crossing"
  | "crs-ignored"
  | "blur-raised"
  | "uneven-projection"
  | "mass-moved"
  | "mass-left-out";

export interface Warning {
  code: WarningCode;
  message: string;
  keys: Key[];
}

export interface RegionReport {
  key: Key;
  /** `null` for a region that kept its area. */
  value: number | null;
  area: number;
  targetArea: number;
  /** |area / targetArea − 1|, and 0 for a value of zero. */
  error: number;
}

export interface Report {
  converged: boolean;
  maxError: number;
  meanError: number;
  areaPerValue: number;
  coordinates: "lonlat" | "planar";
  /** For lon/lat, where the areas are true. */
  projection: "equal-area" | "mercator" | "custom" | null;
  /** The σ that was used, if any. */
  blur: number | null;
  /** Tissot's largest change of angle, in degrees, averaged over the cartogram's land. */
  meanAngularDistortion: number;
  regions: RegionReport[];
  /** For each feature, its index in `regions`, or -1. */
  regionOfFeature: number[];
  warnings: Warning[];
}

export interface Cartogram<G extends Geometry | null = Geometry, P = GeoJsonProperties>
  extends FeatureCollection<G, P> {
  readonly report: Report;
  readonly warp: Warp;
}

export interface Series<G extends Geometry | null = Geometry, P = GeoJsonProperties> {
  readonly frames: Cartogram<G, P>[];
  /** The map at a fractional frame number, from 0 to `frames.length - 1`. */
  at(t: number): FeatureCollection<G, P>;
}
