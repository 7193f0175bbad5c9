/** The data that an HTML document stores for its player, as JSON that compresses well. */

import type { Outlines } from "../svg/outlines.js";
import type { Picture } from "../svg/picture.js";

export interface Contents {
  pictures: Picture[];
  frameNames: string[];
  /** One for each picture, and last the plain map. */
  keyframes: Outlines[];
}

interface Packed {
  /** Each has only what differs from the first. */
  pictures: Partial<Picture>[];
  frameNames: string[];
  /** Coordinates are whole numbers of steps, with this many in a pixel. */
  steps: number;
  lengths: number[];
  kinds: number[];
  owners: number[];
  /** How each edge differs from the same edge in the keyframe before, in steps. */
  changes: number[][];
}

export function packContents({ pictures, frameNames, keyframes }: Contents, steps: number): string {
  const [{ ends, kinds, owners }] = keyframes;
  const edges = keyframes.map(({ coordinates }) =>
    Array.from(coordinates, (value, i) => Math.round(value * steps) - Math.round((coordinates[i - 2] ?? 0) * steps)),
  );
  const isNew = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(pictures[0][key as keyof Picture]);
  const packed: Packed = {
    pictures: pictures.map((picture, i) =>
      i === 0 ? picture : Object.fromEntries(Object.entries(picture).filter(isNew)),
    ),
    frameNames,
    steps,
    lengths: Array.from(ends, (end, path) => end - (ends[path - 1] ?? 0)),
    kinds: [...kinds],
    owners: Array.from(owners, (owner, path) => owner - (owners[path - 1] ?? 0)),
    changes: edges.map((own, frame) => own.map((edge, i) => edge - (edges[frame - 1]?.[i] ?? 0))),
  };
  return JSON.stringify(packed);
}

export function unpackContents(json: string): Contents {
  const { pictures, frameNames, steps, lengths, kinds, owners, changes }: Packed = JSON.parse(json);
  const paths = { ends: runningSums(lengths), kinds: Uint8Array.from(kinds), owners: runningSums(owners) };
  const edges = new Float64Array(changes[0].length);
  const keyframes = changes.map((own) => {
    const coordinates = new Float64Array(own.length);
    for (let i = 0; i < own.length; i++) {
      edges[i] += own[i];
      coordinates[i] = edges[i] + (i < 2 ? 0 : coordinates[i - 2]);
    }
    return { ...paths, coordinates: coordinates.map((value) => value / steps) };
  });
  return { pictures: pictures.map((picture) => ({ ...pictures[0], ...picture }) as Picture), frameNames, keyframes };
}

function runningSums(differences: number[]): Uint32Array {
  const sums = Uint32Array.from(differences);
  for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
  return sums;
}
