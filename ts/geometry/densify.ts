import type { Paths } from "./paths.js";

/**
 * Splits each segment into as many equal parts as `partsOf` asks for its extent. New points are
 * counted from the lexicographically smaller end, so that both sides of a border get the same.
 */
export function densify(paths: Paths, partsOf: (dx: number, dy: number) => number): Paths {
  const { coordinates: known, sourceIndices } = paths;
  const parts = new Uint32Array(known.length / 2).fill(1);
  let start = 0;
  let count = 0;
  const ends = paths.ends.map((end) => {
    for (let i = start; i + 1 < end; i++) {
      parts[i] = Math.max(1, Math.ceil(partsOf(known[2 * i + 2] - known[2 * i], known[2 * i + 3] - known[2 * i + 1])));
    }
    for (; start < end; start++) count += parts[start];
    return count;
  });
  if (count === parts.length) return paths;

  const spread = (values: Float64Array, width: number): Float64Array => {
    const all = new Float64Array(width * count);
    for (let i = 0, at = 0; i < parts.length; i++) {
      for (let axis = 0; axis < width; axis++) all[at++] = values[width * i + axis];
      if (parts[i] === 1) continue;
      const isBackwards = (known[2 * i] - known[2 * i + 2] || known[2 * i + 1] - known[2 * i + 3]) > 0;
      const [from, to] = isBackwards ? [width * (i + 1), width * i] : [width * i, width * (i + 1)];
      for (let part = 1; part < parts[i]; part++) {
        const t = (isBackwards ? parts[i] - part : part) / parts[i];
        for (let axis = 0; axis < width; axis++)
          all[at++] = values[from + axis] + t * (values[to + axis] - values[from + axis]);
      }
    }
    return all;
  };
  return { coordinates: spread(known, 2), ends, sourceIndices: sourceIndices && spread(sourceIndices, 1) };
}
