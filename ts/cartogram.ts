import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { wasmEngine } from "./engine/engine.js";
import { CartogramError, show } from "./error.js";
import type { Density } from "./input/density.js";
import { readOptions, type Settings } from "./input/options.js";
import { readInput } from "./input/read.js";
import { checkLimit } from "./limits.js";
import { collectionOf, geometriesOf, withHidden, writeFrames } from "./output/geojson.js";
import { simplifyMap } from "./solve/detail.js";
import { Pace, stepOf } from "./solve/pace.js";
import { planLayout } from "./solve/plan-layout.js";
import { solveMap } from "./solve/solve-map.js";
import type { SolvedMap } from "./solve/solved-map.js";
import type { MapInput, Options, RegionValues, Report, SeriesOptions } from "./types.js";
import { checkTime } from "./warp/mesh.js";
import { warpPanels } from "./warp/transform.js";
import { createWarp, type Warp } from "./warp/warp.js";

/** The share of the progress at which each step starts. */
const STARTS = { solve: 0.03, simplify: 0.86, write: 0.95 };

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
  return (await makeCartograms<G, P>(map, [values], settings)).frames[0];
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
  const { solved, frames } = await makeCartograms<G, P>(map, Array.from(valueSets), settings);
  return {
    frames,
    at(t) {
      checkTime(t, frames.length - 1);
      const before = solved.frames[Math.floor(t)];
      const after = { layout: solved.layout, meshes: solved.frames[Math.ceil(t)].meshes };
      const paths = Number.isInteger(t) ? before.paths : warpPanels(solved.source, after, t % 1, before.meshes);
      return collectionOf(solved, [...geometriesOf(solved, paths)]) as FeatureCollection<G, P>;
    },
  };
}

async function makeCartograms<G extends Geometry | null, P>(
  map: unknown,
  valueSets: unknown[],
  settings: Settings,
): Promise<{ solved: SolvedMap; frames: Cartogram<G, P>[] }> {
  const { detail, projection } = settings;
  const engine = wasmEngine(settings);
  const pace = new Pace(settings);
  pace.onProgress("read", 0);
  // All is read before the first pause, so the user may change the map and the values once the call has returned.
  const input = readInput(map, valueSets, settings);

  const solving = stepOf(pace.onProgress, STARTS.solve, detail ? STARTS.simplify : STARTS.write);
  let solved = await solveMap(input, settings, { engine, plan: planLayout }, pace, solving);
  if (detail)
    solved = await simplifyMap(
      solved,
      detail,
      projection,
      engine,
      stepOf(pace.onProgress, STARTS.simplify, STARTS.write),
    );

  const written = await writeFrames(solved, pace, stepOf(pace.onProgress, STARTS.write, 1));
  const frames = solved.frames.map(({ meshes }, index) =>
    withHidden(written[index], "warp", createWarp({ layout: solved.layout, meshes })),
  );
  return { solved, frames: frames as Cartogram<G, P>[] };
}
