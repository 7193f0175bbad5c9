/** The data that an HTML document stores for its player, as JSON that compresses well. */

import { pathStart } from "../geometry/paths.js";
import { type Outlines, SHELL } from "../svg/outlines.js";
import type { Picture } from "../svg/picture.js";
import type { Circle } from "../types.js";

/** Tiles' and circles' centres are stored in this many steps per pixel, which is as finely as they are drawn. */
const CENTRE_STEPS = 100;
/** The corners of the ring that stands for a circle in the outlines. */
const CORNERS = 64;

export interface Contents {
  pictures: Picture[];
  frameNames: string[];
  /** One for each picture, and last the plain map if it is known. */
  keyframes: Outlines[];
}

interface PackedPaths {
  lengths: number[];
  kinds: number[];
  owners: number[];
}

interface Packed {
  /** Each has only what differs from the first, and `null` for what only the first has. */
  pictures: Record<string, unknown>[];
  frameNames: string[];
  /** Coordinates are whole numbers of steps, with this many in a pixel. */
  steps: number;
  /** For each keyframe: its paths, or `null` if it has those of the keyframe before. */
  paths: (PackedPaths | null)[];
  /** Each edge in steps. Where the paths are those of the keyframe before, how it differs from the same edge there. */
  changes: number[][];
}

export function packContents({ pictures, frameNames, keyframes }: Contents, steps: number): string {
  const stored = keyframes.map((outlines, i) => replaceCircleRings(outlines, pictures[i]?.circles, () => []));
  const edges = stored.map(({ coordinates }) => differences(wholeSteps(coordinates, steps), 2));
  const paths = stored
    .map(({ ends, kinds, owners }) => ({ lengths: differences(ends), kinds: [...kinds], owners: differences(owners) }))
    .map((own, i, all) => (JSON.stringify(own) === JSON.stringify(all[i - 1]) ? null : own));
  const [first, ...others] = pictures.map(packPicture);
  const newIn = (picture: Picture): Record<string, unknown> =>
    Object.fromEntries(
      (Object.keys({ ...first, ...picture }) as (keyof Picture)[])
        .filter((key) => JSON.stringify(picture[key]) !== JSON.stringify(first[key]))
        .map((key) => [key, picture[key] ?? null]),
    );
  const packed: Packed = {
    pictures: [{ ...first }, ...others.map(newIn)],
    frameNames,
    steps,
    paths,
    changes: edges.map((own, frame) => (paths[frame] ? own : own.map((edge, i) => edge - edges[frame - 1][i]))),
  };
  return JSON.stringify(packed);
}

export function unpackContents(json: string): Contents {
  const packed: Packed = JSON.parse(json);
  const pictures = packed.pictures.map((own) => {
    const entries = Object.entries({ ...packed.pictures[0], ...own }).filter(([, value]) => value !== null);
    return unpackPicture(Object.fromEntries(entries) as unknown as Picture);
  });
  let paths: Omit<Outlines, "coordinates">;
  let edges: number[];
  const keyframes = packed.changes.map((changes, frame) => {
    const own = packed.paths[frame];
    if (own) {
      paths = {
        ends: Uint32Array.from(runningSums(own.lengths)),
        kinds: Uint8Array.from(own.kinds),
        owners: Uint32Array.from(runningSums(own.owners)),
      };
    }
    edges = own ? changes : changes.map((change, i) => edges[i] + change);
    const coordinates = Float64Array.from(runningSums(edges, 2)).map((value) => value / packed.steps);
    return replaceCircleRings({ ...paths, coordinates }, pictures[frame]?.circles, ringOf);
  });
  return { pictures, frameNames: packed.frameNames, keyframes };
}

/** The steps from one tile to the next are few and repeat, unlike the centres themselves. */
function packPicture(picture: Picture): Picture {
  const { tiling, circles } = picture;
  const rounded = (value: number): number => Math.round(value * CENTRE_STEPS) / CENTRE_STEPS;
  return {
    ...picture,
    tiling: tiling && {
      ...tiling,
      centres: tiling.centres.map((own) => differences(wholeSteps(own, CENTRE_STEPS), 2)),
    },
    circles: circles?.map((own) => own && { x: rounded(own.x), y: rounded(own.y), r: Number(own.r.toPrecision(4)) }),
  };
}

function unpackPicture(picture: Picture): Picture {
  const { tiling } = picture;
  const centres = tiling?.centres.map((own) => runningSums(own, 2).map((value) => value / CENTRE_STEPS));
  return tiling && centres ? { ...picture, tiling: { ...tiling, centres } } : picture;
}

/** A circle's ring follows from the picture's three numbers, so it is emptied to be stored and then filled again. */
function replaceCircleRings(
  outlines: Outlines,
  circles: Picture["circles"],
  pointsOf: (circle: Circle) => number[],
): Outlines {
  if (!circles) return outlines;
  const coordinates: number[] = [];
  const ends = outlines.ends.map((end, path) => {
    const circle = outlines.kinds[path] === SHELL && circles[outlines.owners[path]];
    const points = circle ? pointsOf(circle) : outlines.coordinates.subarray(2 * pathStart(outlines, path), 2 * end);
    for (const value of points) coordinates.push(value);
    return coordinates.length / 2;
  });
  return { ...outlines, coordinates: Float64Array.from(coordinates), ends };
}

/** A regular polygon with the circle's area, as in the cartogram's own geometry. */
function ringOf({ x, y, r }: Circle): number[] {
  const angle = (2 * Math.PI) / CORNERS;
  const reach = r * Math.sqrt(angle / Math.sin(angle));
  const angles = Array.from({ length: CORNERS + 1 }, (_, i) => angle * (i % CORNERS));
  return angles.flatMap((own) => [x + reach * Math.cos(own), y - reach * Math.sin(own)]);
}

const wholeSteps = (values: ArrayLike<number>, steps: number): number[] =>
  Array.from(values, (value) => Math.round(value * steps));

/** Each number less the one `stride` places before it. */
const differences = (values: ArrayLike<number>, stride = 1): number[] =>
  Array.from(values, (value, i) => (i < stride ? value : value - values[i - stride]));

function runningSums(values: number[], stride = 1): number[] {
  const sums = [...values];
  for (let i = stride; i < sums.length; i++) sums[i] += sums[i - stride];
  return sums;
}
