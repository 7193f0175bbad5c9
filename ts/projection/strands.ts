import type { Paths } from "../geometry/paths.js";
import { mapPoints, type PointMap } from "./planes.js";

/** Paths before and after a map, frame by frame. A segment has the index of its first point. */
export interface Strands {
  sources: Float64Array[];
  images: Float64Array[];
  ends: Uint32Array;
  stations?: Float64Array;
  /** How far each segment's chord may be from its curve. */
  sags: Float32Array;
  /** Segments whose sag is not known yet. */
  isNew: Uint8Array;
  /** Segments, with their points, that have not been checked for intruders. */
  isUnchecked: Uint8Array;
}

export interface Split {
  segment: number;
  /** Counted from the lexicographically smaller end, so that both sides of a border agree to the bit. */
  t: number;
  /** A point that lies on the segment, to be used as it is. */
  point?: number;
}

export function strandsOf(frames: Paths[], map: PointMap): Strands {
  const count = frames[0].coordinates.length / 2;
  return {
    sources: frames.map((frame) => frame.coordinates),
    images: frames.map((frame) => mapPoints(frame.coordinates, map)),
    ends: frames[0].ends,
    stations: frames[0].stations,
    sags: new Float32Array(count),
    isNew: new Uint8Array(count).fill(1),
    isUnchecked: new Uint8Array(count).fill(1),
  };
}

/** Whether a segment runs from its lexicographically larger end. */
export const isBackwards = (coordinates: Float64Array, segment: number): boolean =>
  (coordinates[2 * segment] - coordinates[2 * segment + 2] ||
    coordinates[2 * segment + 1] - coordinates[2 * segment + 3]) > 0;

export function splitStrands(old: Strands, allSplits: Split[], map: PointMap): Strands {
  const splits = inPathOrder(allSplits, old.sources[0]);
  const spread = <T extends Float64Array | Float32Array | Uint8Array>(values: T, width: number): T => {
    const wider = new (values.constructor as new (length: number) => T)(values.length + width * splits.length);
    let from = 0;
    for (let k = 0; k <= splits.length; k++) {
      const to = k < splits.length ? width * (splits[k].segment + 1) : values.length;
      if (to > from) wider.set(values.subarray(from, to), from + width * k);
      from = to;
    }
    return wider;
  };
  let before = 0;
  const strands: Strands = {
    sources: old.sources.map((source) => spread(source, 2)),
    images: old.images.map((image) => spread(image, 2)),
    stations: old.stations && spread(old.stations, 1),
    sags: spread(old.sags, 1),
    isNew: spread(old.isNew, 1),
    isUnchecked: spread(old.isUnchecked, 1),
    ends: old.ends.map((end) => {
      while (before < splits.length && splits[before].segment < end) before++;
      return end + before;
    }),
  };
  splits.forEach(({ segment, t, point }, k) => {
    const at = segment + k + 1;
    const [from, to] = isBackwards(old.sources[0], segment) ? [segment + 1, segment] : [segment, segment + 1];
    old.sources.forEach((known, frame) => {
      const source = strands.sources[frame];
      for (let axis = 0; axis < 2; axis++) {
        const start = known[2 * from + axis];
        source[2 * at + axis] =
          point === undefined ? start + t * (known[2 * to + axis] - start) : known[2 * point + axis];
      }
      map(source[2 * at], source[2 * at + 1], strands.images[frame], 2 * at);
    });
    if (old.stations && strands.stations) {
      strands.stations[at] = old.stations[from] + t * (old.stations[to] - old.stations[from]);
    }
    strands.isNew.fill(1, at - 1, at + 1);
    strands.isUnchecked.fill(1, at - 1, at + 1);
  });
  return strands;
}

/** Sorted along the paths, without repeats. */
function inPathOrder(splits: Split[], coordinates: Float64Array): Split[] {
  splits.sort((a, b) => a.segment - b.segment || (isBackwards(coordinates, a.segment) ? b.t - a.t : a.t - b.t));
  return splits.filter((split, k) => k === 0 || split.segment !== splits[k - 1].segment || split.t !== splits[k - 1].t);
}
