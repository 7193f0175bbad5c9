import type { GeoJsonProperties } from "geojson";
import type { Key, MapFeature } from "./input.js";

/** d3-geo's stream interface. */
export interface GeoStream {
  point(x: number, y: number, z?: number): void;
  lineStart(): void;
  lineEnd(): void;
  polygonStart(): void;
  polygonEnd(): void;
  sphere?(): void;
}

/** A function from longitude and latitude to a plane, such as a d3 projection. */
export interface ProjectionFunction {
  (point: [number, number]): ArrayLike<number> | null;
  /** Used where there is one, so that the projection cuts and clips. */
  stream?(sink: GeoStream): GeoStream;
  /** The page layout's `warp.inverse` needs it. */
  invert?(point: [number, number]): ArrayLike<number> | null;
}

export type Phase = "read" | "mesh" | "diffusion" | "correction" | "layout" | "write" | "done";

export interface Progress {
  phase: Phase;
  /** Rises from 0 to 1 over the whole call. */
  fraction: number;
}

export type Kind = "contiguous" | "hexagons" | "squares" | "circles";

export interface Options<P = GeoJsonProperties> {
  /** Default "contiguous". The others imply the page layout. */
  kind?: Kind;
  /** For hexagons and squares. By default 1 for whole numbers such as seats, and otherwise a round number. */
  valuePerTile?: number;
  /** A property's name or a function. A group's tiles or circles stay together, and a picture outlines and names it. */
  group?: string | ((feature: MapFeature<P>, index: number) => Key | null | undefined);
  /** The largest relative area error of any region. Default 1e-4. */
  tolerance?: number;
  /** The paper's σ, in km for lon/lat and in map units otherwise. Turns the area correction off. */
  blur?: number;
  /** From 0, diffusion's look and the default, to 1, outlines as recognisable as exact areas allow. */
  preserveShape?: number;
  /** What identifies a region: a property's name or a function. */
  key?: string | ((feature: MapFeature<P>, index: number) => Key | null | undefined);
  /** What a region with no value gets. Default "error". */
  missing?: "error" | "keep" | "zero" | "drop";
  /** The share of its area, up to 1, that the land with a zero keeps, taken together. By default, next to none. */
  zeroScale?: number;
  /** Default "auto". */
  coordinates?: "auto" | "lonlat" | "planar";
  /** For lon/lat, the plane in which areas come out true. Default "equal-area". */
  projection?: "equal-area" | "mercator" | ProjectionFunction;
  /** With "page", a lon/lat map is laid out for a picture, and the result is planar, in km, with y up. Default "none". */
  layout?: "none" | "page";
  /** With the page layout: `false` for none, or the keys of each inset. Default "auto". */
  insets?: "auto" | false | readonly (readonly Key[])[];
  /** A fixed scale, in km² for lon/lat. By default the map keeps its total area. */
  areaPerValue?: number;
  /** The width in pixels at which the result will be seen. It is simplified and rounded for that. */
  detail?: number;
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
