/** Gastner and Newman's method in plain TypeScript: no WebAssembly, and no area correction. */

import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { readOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import { writeFrames } from "../output/geojson.js";
import { Pace, stepOf } from "../solve/pace.js";
import { planInPlace } from "../solve/plan-layout.js";
import { solveMap } from "../solve/solve-map.js";
import type { MapInput, Options, RegionValues, Report } from "../types.js";
import { pureEngine } from "./engine.js";

export { CartogramError } from "../error.js";
export { diffuse, type Schedule } from "./flow.js";
export { type Grid, rasterise } from "./grid.js";

/** The share of the progress at which writing starts. */
const WRITE_START = 0.95;

export interface PureCartogram<G extends Geometry | null = Geometry, P = GeoJsonProperties>
  extends FeatureCollection<G, P> {
  readonly report: Omit<Report, "meanAngularDistortion">;
}

/** Moves every vertex with the diffusion, on the calling thread. The report gives the errors that remain. */
export async function cartogram<G extends Geometry | null = Geometry, P = GeoJsonProperties>(
  map: MapInput<G, P>,
  values: RegionValues<P>,
  options?: Omit<Options<P>, "preserveShape" | "detail" | "layout" | "insets" | "kind" | "valuePerTile">,
): Promise<PureCartogram<G, P>> {
  const settings = readOptions(options, [
    "scale",
    "preserveShape",
    "detail",
    "layout",
    "insets",
    "kind",
    "valuePerTile",
  ]);
  const pace = new Pace(settings);
  pace.onProgress("read", 0);
  const input = readInput(map, [values], settings);
  const solver = { engine: pureEngine, plan: planInPlace };
  const solved = await solveMap(input, settings, solver, pace, stepOf(pace.onProgress, 0, WRITE_START));
  const [result] = await writeFrames(solved, pace, stepOf(pace.onProgress, WRITE_START, 1));
  // Distortion is measured on the mesh, and there is none here.
  Reflect.deleteProperty(result.report, "meanAngularDistortion");
  return result as unknown as PureCartogram<G, P>;
}
