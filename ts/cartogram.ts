import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { wasmEngine } from "./engine/engine.js";
import { CartogramError, show } from "./error.js";
import type { Paths } from "./geometry/paths.js";
import { withGeometries } from "./geometry/rebuild.js";
import type { Density } from "./input/density.js";
import { readOptions, type Settings } from "./input/options.js";
import { checkLimit } from "./limits.js";
import { writeGeometries } from "./projection/space.js";
import { withDetail } from "./solve/detail.js";
import { type Frames, makeFrames, withHidden } from "./solve/frames.js";
import { drawInPlace } from "./solve/in-place.js";
import { drawOnPage } from "./solve/on-page.js";
import type { MapInput, Options, RegionValues, Report, SeriesOptions } from "./types.js";
import { checkTime } from "./warp/mesh.js";
import { warpPanels } from "./warp/page-transform.js";
import { betweenInPlace } from "./warp/transform.js";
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
  const { layer, plane, meshes, frames, onPage } = made.drawing;
  const between = (before: number, t: number): Paths =>
    onPage
      ? warpPanels(onPage.layer, onPage.page, meshes[before + 1], t, meshes[before])
      : betweenInPlace(layer, plane, [meshes[before][0], meshes[before + 1][0]], t);
  return {
    frames: withWarps<G, P>(made),
    at(t) {
      checkTime(t, frames.length - 1);
      const paths = Number.isInteger(t) ? frames[t] : between(Math.floor(t), t % 1);
      return withGeometries(made.collection, [...writeGeometries(layer, paths, plane)]) as FeatureCollection<G, P>;
    },
  };
}

function framesOf(map: unknown, valueSets: unknown[], settings: Settings): Promise<Frames> {
  const engine = wasmEngine(settings);
  const { layout, detail, tolerance, projection } = settings;
  const inFull = layout === "page" ? drawOnPage(settings) : drawInPlace;
  const draw = detail ? withDetail(inFull, { width: detail, tolerance, projection, simplify: engine }) : inFull;
  return makeFrames(map, valueSets, settings, engine, draw);
}

function withWarps<G extends Geometry | null, P>({ frames, drawing }: Frames): Cartogram<G, P>[] {
  const { meshes, plane, onPage } = drawing;
  return frames.map(
    (frame, index) =>
      withHidden(frame, "warp", createWarp({ meshes: meshes[index], plane, page: onPage?.page })) as Cartogram<G, P>,
  );
}
