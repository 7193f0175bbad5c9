/** Writes a solved map as GeoJSON. */

import type { Geometry } from "geojson";
import type { ProgressListener } from "../engine/job.js";
import type { Paths } from "../geometry/paths.js";
import { type Collection, withGeometries } from "../geometry/rebuild.js";
import { lonLatPlane } from "../layout/panel.js";
import { writeGeometries } from "../projection/seams.js";
import type { Pace } from "../solve/pace.js";
import type { SolvedMap } from "../solve/solved-map.js";
import type { Report } from "../types.js";
import { withCrsOf } from "./crs.js";
import { reportOf } from "./report.js";

/** Adds a member that `JSON.stringify` and the spread operator leave out. */
export const withHidden = <T, K extends string, V>(object: T, key: K, value: V): T & Record<K, V> =>
  Object.defineProperty(object, key, { value, configurable: true }) as T & Record<K, V>;

/** Each frame with its report. A large map is written in slices, between which the event loop gets its turns. */
export async function writeFrames(
  solved: SolvedMap,
  pace: Pace,
  onProgress: ProgressListener,
): Promise<(Collection & { report: Report })[]> {
  const written = [];
  for (const [index, frame] of solved.frames.entries()) {
    onProgress("write", index / solved.frames.length);
    await pace.pause();
    const geometries = [];
    for (const geometry of geometriesOf(solved, frame.paths)) {
      geometries.push(geometry);
      const turn = pace.pause();
      if (turn) await turn;
    }
    written.push(withHidden(collectionOf(solved, geometries), "report", reportOf(solved, frame, geometries)));
  }
  onProgress("done", 1);
  return written;
}

/** `paths` are those of a frame, or others that are cut as they are. */
export const geometriesOf = ({ source, layout }: SolvedMap, paths: Paths): Iterable<Geometry | null> =>
  writeGeometries(source, paths, lonLatPlane(layout));

export const collectionOf = ({ collection, layout }: SolvedMap, geometries: (Geometry | null)[]): Collection =>
  withCrsOf(layout, withGeometries(collection, geometries));
