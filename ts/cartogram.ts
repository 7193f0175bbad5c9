import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { wasmEngine } from "./engine/engine.js";
import type { ProgressListener } from "./engine/job.js";
import { CartogramError, show } from "./error.js";
import type { Density } from "./input/density.js";
import { readOptions, type Settings } from "./input/options.js";
import { readInput } from "./input/read.js";
import { isTiled } from "./input/tile-counts.js";
import { CIRCLE_FILL, circleBetween, polygonsOfCircle } from "./kinds/circles.js";
import { layOutKind } from "./kinds/kinds.js";
import { checkLimit } from "./limits.js";
import { geometriesOf, resultOf, withHidden, writeFrames } from "./output/geojson.js";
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
const STARTS = { solve: 0.03, shapes: 0.3, simplify: 0.86, write: 0.95 };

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
      return resultOf(solved, [...geometriesOf(solved, frameAt(solved, t))]) as FeatureCollection<G, P>;
    },
  };
}

/** Borders and circles move between frames. Tiles cannot, and are those of the nearest frame. */
function frameAt({ frames, source, layout, kind }: SolvedMap, t: number): Parameters<typeof geometriesOf>[1] {
  if (Number.isInteger(t) || isTiled({ kind })) return frames[Math.round(t)];
  const before = frames[Math.floor(t)];
  const after = frames[Math.ceil(t)];
  const regions = before.regions.map(({ circle: from }, i) => {
    const to = after.regions[i].circle;
    return { polygons: from && to && polygonsOfCircle(circleBetween(from, to, t % 1)) };
  });
  return { paths: warpPanels(source, { layout, meshes: after.meshes }, t % 1, before.meshes), regions };
}

async function makeCartograms<G extends Geometry | null, P>(
  map: unknown,
  valueSets: unknown[],
  settings: Settings,
): Promise<{ solved: SolvedMap; frames: Cartogram<G, P>[] }> {
  const { kind, detail, projection, areaPerValue } = settings;
  const isContiguous = kind === "contiguous";
  const engine = wasmEngine(settings);
  const pace = new Pace(settings);
  const step = (from: number, to: number): ProgressListener => stepOf(pace.onProgress, from, to);
  pace.onProgress("read", 0);
  // All is read before the first pause, so the user may change the map and the values once the call has returned.
  const input = readInput(map, valueSets, settings);

  // Circles need a contiguous cartogram that is larger than they are.
  const solving =
    kind === "circles" && areaPerValue ? { ...settings, areaPerValue: areaPerValue / CIRCLE_FILL } : settings;
  const solveEnd = !isContiguous ? STARTS.shapes : detail ? STARTS.simplify : STARTS.write;
  let solved = await solveMap(input, solving, { engine, plan: planLayout }, pace, step(STARTS.solve, solveEnd));
  if (!isContiguous) solved = await layOutKind(solved, engine, step(solveEnd, STARTS.write));
  if (detail) solved = await simplifyMap(solved, detail, projection, engine, step(solveEnd, STARTS.write));

  const written = await writeFrames(solved, pace, step(STARTS.write, 1));
  const frames = solved.frames.map(({ meshes }, index) => {
    const stored = { layout: solved.layout, meshes };
    const warp = createWarp(stored);
    if (!isContiguous)
      warp.plainMap = () =>
        resultOf(solved, [...geometriesOf(solved, { paths: warpPanels(solved.source, stored, 0) })]);
    return withHidden(written[index], "warp", warp);
  });
  return { solved, frames: frames as Cartogram<G, P>[] };
}
