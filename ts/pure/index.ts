/** Gastner and Newman's method in plain TypeScript: no WebAssembly, and no area correction. */

import type { FeatureCollection, GeoJsonProperties, Geometry } from "geojson";
import { readOptions } from "../input/options.js";
import { makeFrames } from "../solve/frames.js";
import { drawInPlace } from "../solve/in-place.js";
import type { MapInput, Options, RegionValues, Report } from "../types.js";
import { pureEngine } from "./engine.js";

export { CartogramError } from "../error.js";
export { diffuse, type Schedule } from "./flow.js";
export { type Grid, rasterise } from "./grid.js";

export interface PureCartogram<G extends Geometry | null = Geometry, P = GeoJsonProperties>
  extends FeatureCollection<G, P> {
  readonly report: Omit<Report, "meanAngularDistortion">;
}

/** Moves every vertex with the diffusion, on the calling thread. The report gives the errors that remain. */
export async function cartogram<G extends Geometry | null = Geometry, P = GeoJsonProperties>(
  map: MapInput<G, P>,
  values: RegionValues<P>,
  options?: Omit<Options<P>, "preserveShape" | "detail" | "layout" | "insets">,
): Promise<PureCartogram<G, P>> {
  const { frames } = await makeFrames(
    map,
    [values],
    readOptions(options, ["scale", "preserveShape", "detail", "layout", "insets"]),
    pureEngine,
    drawInPlace,
  );
  // It is measured on the mesh, and there is none here.
  Reflect.deleteProperty(frames[0].report, "meanAngularDistortion");
  return frames[0] as unknown as PureCartogram<G, P>;
}
