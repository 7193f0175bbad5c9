/** Writes a solved map as GeoJSON. */

import type { Geometry } from "geojson";
import type { ProgressListener } from "../engine/job.js";
import { NO_REGION, type Paths, planarArea, regionAreas } from "../geometry/paths.js";
import { type Collection, withGeometries } from "../geometry/rebuild.js";
import { lonLatPlane } from "../layout/panel.js";
import { writeGeometries } from "../projection/seams.js";
import type { Pace } from "../solve/pace.js";
import type { SolvedMap, SolvedRegion } from "../solve/solved-map.js";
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
    for (const geometry of geometriesOf(solved, frame)) {
      geometries.push(geometry);
      const turn = pace.pause();
      if (turn) await turn;
    }
    written.push(withHidden(resultOf(solved, geometries), "report", reportOf(solved, frame, geometries)));
  }
  onProgress("done", 1);
  return written;
}

/** `paths` are those of a frame, or others that are cut as they are. Tiles and circles take their regions' place. */
export function geometriesOf(
  solved: SolvedMap,
  { paths, regions }: { paths: Paths; regions?: Pick<SolvedRegion, "polygons">[] },
): Iterable<Geometry | null> {
  const { source, layout, regionOfFeature } = solved;
  const contiguous = writeGeometries(source, paths, lonLatPlane(layout));
  if (!regions?.[0].polygons) return contiguous;
  // Points and lines stay where the contiguous cartogram put them.
  const others = regionOfFeature.includes(NO_REGION) ? [...contiguous] : [];
  // Of a region's features, the largest gets its shapes.
  const areas = regionAreas(source.paths, source.ringRegions, regionOfFeature.length, planarArea);
  const largest: number[] = [];
  regionOfFeature.forEach((region, feature) => {
    if (region !== NO_REGION && !(areas[largest[region]] >= areas[feature])) largest[region] = feature;
  });
  return Array.from(regionOfFeature, (region, feature): Geometry | null => {
    if (region === NO_REGION) return others[feature];
    const polygons = (largest[region] === feature && regions[region].polygons) || [];
    return polygons.length === 1
      ? { type: "Polygon", coordinates: polygons[0] }
      : { type: "MultiPolygon", coordinates: polygons };
  });
}

export const resultOf = ({ collection, layout }: SolvedMap, geometries: (Geometry | null)[]): Collection =>
  withCrsOf(layout, withGeometries(collection, geometries));
