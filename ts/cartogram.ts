import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { wasmEngine } from "./engine/engine.js";
import { CartogramError, show } from "./error.js";
import { withGeometries } from "./geometry/rebuild.js";
import type { Density } from "./input/density.js";
import { readOptions, type Settings } from "./input/options.js";
import { checkLimit } from "./limits.js";
import { withDetail } from "./pipeline/detail.js";
import { type Frames, makeFrames, withHidden } from "./pipeline/frames.js";
import { drawInPlace } from "./pipeline/in-place.js";
import { systemOf, writeGeometries } from "./projection/space.js";
import type { MapInput, Options, RegionValues, Report, SeriesOptions } from "./types.js";
import { checkTime, warpPaths } from "./warp/mesh.js";
import { createWarp, type Warp } from "./warp/warp.js";

export type Values<P = GeoJsonProperties> = RegionValues<P> | Density;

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

/** Redraws a map so that each region's area is proportional to its value. */
export async function cartogram<G extends Geometry | null = Geometry, P = GeoJsonProperties>(
  map: MapInput<G, P>,
  values: Values<P>,
  options?: Options<P>,
): Promise<Cartogram<G, P>> {
  const settings = readOptions(options, ["scale"]);
  return withWarps<G, P>(await framesOf(map, [values], settings))[0];
}

/** Cartograms of one map for several sets of values, with the same vertices in every frame. */
export async function cartogramSeries<G extends Geometry | null = Geometry, P = GeoJsonProperties>(
  map: MapInput<G, P>,
  valueSets: readonly RegionValues<P>[],
  options?: SeriesOptions<P>,
): Promise<Series<G, P>> {
  const settings = readOptions(options, []);
  if (!Array.isArray(valueSets) || valueSets.length === 0) {
    throw new CartogramError("invalid-values", `The frames are ${show(valueSets)}. Pass an array of sets of values.`);
  }
  checkLimit("frames", valueSets.length);
  const made = await framesOf(map, Array.from(valueSets), settings);
  const { layer, plane, meshes, frames } = made.drawing;
  const { collection } = made.base;
  return {
    frames: withWarps<G, P>(made),
    at(t) {
      checkTime(t, frames.length - 1);
      const [before, after] = [Math.floor(t), Math.ceil(t)];
      const paths =
        t === before
          ? frames[t]
          : warpPaths(layer.paths, { mesh: meshes[after], system: systemOf(plane) }, t - before, meshes[before]);
      return withGeometries(collection, [...writeGeometries(layer, paths, plane)]) as FeatureCollection<G, P>;
    },
  };
}

function framesOf(map: unknown, valueSets: unknown[], settings: Settings): Promise<Frames> {
  const [engine, { detail, tolerance }] = [wasmEngine(settings), settings];
  const draw = detail ? withDetail(drawInPlace, { width: detail, tolerance, simplify: engine }) : drawInPlace;
  return makeFrames(map, valueSets, settings, engine, draw);
}

function withWarps<G extends Geometry | null, P>({ frames, drawing }: Frames): Cartogram<G, P>[] {
  const { meshes, plane } = drawing;
  return frames.map((frame, index) => withHidden(frame, "warp", createWarp(meshes[index], plane)) as Cartogram<G, P>);
}
