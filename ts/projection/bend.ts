/**
 * Carries polylines through a smooth map that keeps orientation.
 *
 * Straight segments become curves, and are written as chords again. A segment is split until its
 * chords follow the curve closely, and until no other vertex lies between chord and curve, since
 * that would be a new crossing. Several frames of the same paths are split alike.
 */

import type { Paths } from "../geometry/paths.js";
import { findIntruders } from "./intruders.js";
import { type PointMap, shortWay } from "./planes.js";
import { type Split, type Strands, splitStrands, strandsOf } from "./strands.js";

/** A chord's largest distance from its curve, over its length. Chords then turn by half a degree. */
const FLATNESS = 1e-3;
/** In degrees. Longer edges look different in viewers that draw great circles. */
const LONGEST_EDGE = 3;
/** In degrees. Near a pole curves never flatten, and chords this short are left alone. */
const SHORTEST_EDGE = 1e-4;
const MOST_PARTS = 32;
const MAX_ROUNDS = 12;

export type Direction = "to-plane" | "to-lonlat";

export function bend(frames: Paths[], map: PointMap, direction: Direction): Paths[] {
  let strands = strandsOf(frames, map);
  for (let round = 0; round < 2 * MAX_ROUNDS; round++) {
    let splits = measureNewSegments(strands, map, direction, round < MAX_ROUNDS);
    if (splits.length === 0) splits = findIntruders(strands);
    if (splits.length === 0) break;
    strands = splitStrands(strands, splits, map);
  }
  const { images, ends, stations } = strands;
  return images.map((coordinates) => ({ coordinates, ends, stations }));
}

/** Records how far each new segment's chord sags, and splits those that sag too far. */
function measureNewSegments(strands: Strands, map: PointMap, direction: Direction, maySplit: boolean): Split[] {
  const { sources, images, ends, sags, isNew } = strands;
  const splits: Split[] = [];
  const middle = new Float64Array(2);
  const toLonLat = direction === "to-lonlat";
  for (let path = 0, start = 0; path < ends.length; start = ends[path++]) {
    for (let segment = start; segment + 1 < ends[path]; segment++) {
      if (!isNew[segment]) continue;
      isNew[segment] = 0;
      const i = 2 * segment;
      let [parts, deepest] = [1, 0];
      for (let frame = 0; frame < sources.length; frame++) {
        const source = sources[frame];
        const image = images[frame];
        map((source[i] + source[i + 2]) / 2, (source[i + 1] + source[i + 3]) / 2, middle, 0);
        const x0 = toLonLat ? shortWay(image[i] - middle[0]) : image[i] - middle[0];
        const x1 = toLonLat ? shortWay(image[i + 2] - middle[0]) : image[i + 2] - middle[0];
        const y0 = image[i + 1] - middle[1];
        const y1 = image[i + 3] - middle[1];
        const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
        const sag = Math.abs(x0 * y1 - x1 * y0) / length || 0;
        const degrees = toLonLat
          ? length
          : Math.sqrt((source[i + 2] - source[i]) ** 2 + (source[i + 3] - source[i + 1]) ** 2);
        // A curve shaped like an S strays from its chord though its middle does not.
        deepest = Math.max(deepest, sag + 1e-4 * length * degrees);
        if (degrees > SHORTEST_EDGE) parts = Math.max(parts, sag / (FLATNESS * length) || 0, degrees / LONGEST_EDGE);
      }
      sags[segment] = deepest;
      const count = maySplit ? Math.min(Math.ceil(parts), MOST_PARTS) : 1;
      for (let part = 1; part < count; part++) splits.push({ segment, t: part / count });
    }
  }
  return splits;
}
