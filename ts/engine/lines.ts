import type { Lines } from "../generated/core.js";
import { type Paths, valueAt } from "../geometry/paths.js";

/** Copies what the core has made of `input` out of it, and frees it there. */
export function takeFrames(lines: Lines, count: number, input: Paths): Paths[] {
  const ends = lines.ends();
  const known = input.sourceIndices;
  const sourceIndices = known && lines.sourceIndices()?.map((index) => valueAt(known, index));
  const frames = Array.from({ length: count }, (_, frame) => ({
    coordinates: lines.frame(frame),
    ends,
    sourceIndices,
  }));
  lines.free();
  return frames;
}
