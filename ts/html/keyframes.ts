/** Finds where each vertex lies in every frame and on the plain map, so that the page can morph between them. */

import type { MultiPoint, Position } from "geojson";
import { flatten } from "../geometry/layer.js";
import { emptyBounds, extend, pathStart } from "../geometry/paths.js";
import type { Frame } from "../svg/frames.js";
import { firstVisits, moved, type Outlines, outlinesOf } from "../svg/outlines.js";
import { neededDigits, thinned } from "../svg/thin.js";
import type { View } from "../svg/view.js";
import type { Warp } from "../warp/warp.js";

/** Each frame, and last the plain map. All have the same vertices, which will be stored at `steps` to a pixel. */
export function keyframesOf(frames: Frame[], warps: Warp[], view: View, zoom: number, steps: number): Outlines[] {
  const [map, ...extras] = frames[0].layers.map(({ geometries }) => flatten(geometries, String));
  const unplaced = outlinesOf(map, extras);
  const firsts = firstVisits(unplaced.coordinates);
  const ranks = new Uint32Array(firsts.length);
  const points: Position[] = [];
  firsts.forEach((first, i) => {
    ranks[i] =
      first < i ? ranks[first] : points.push([unplaced.coordinates[2 * i], unplaced.coordinates[2 * i + 1]]) - 1;
  });
  const sources = multiPoint(points.map((point) => warps[0].inverse(point)));
  const place = (layer: MultiPoint): Outlines => {
    const placed = view.place([layer], String).paths.coordinates;
    const outlines = {
      ...unplaced,
      coordinates: unplaced.coordinates.map((_, i) => placed[2 * ranks[i >> 1] + (i & 1)]),
    };
    return view.isLonLat ? withoutJumps(outlines, view.window[0] / 2) : outlines;
  };
  // A projection adds vertices to each frame in different places, so there the first frame's are carried along.
  const cartograms = frames.map(({ outlines }, index) =>
    !view.isLonLat && outlines.coordinates.length === unplaced.coordinates.length
      ? outlines
      : place(index === 0 ? multiPoint(points) : warps[index].apply(sources)),
  );
  const all = [...cartograms, fitted(place(warps[0].apply(sources, 0)), cartograms[0], view.window)];
  const digits = neededDigits(all, 1, zoom, 1 / steps);
  return all.map((outlines) => thinned(outlines, digits));
}

const multiPoint = (coordinates: Position[]): MultiPoint => ({ type: "MultiPoint", coordinates });

/** A vertex that has passed the edge of a world map stays with the rest of its path, rather than streak across. */
function withoutJumps(outlines: Outlines, longest: number): Outlines {
  const { coordinates, ends } = outlines;
  ends.forEach((end, path) => {
    const start = pathStart(outlines, path);
    const xs = Array.from({ length: end - start }, (_, i) => coordinates[2 * (start + i)]);
    const jumps = xs.filter((x, i) => Math.abs(x - xs[i - 1]) > longest).length;
    // Antarctica's ring runs back along the pole in one long edge, which is no jump.
    if (jumps < 2) return;
    const middle = xs.toSorted((a, b) => a - b)[xs.length >> 1];
    const isHome = (i: number): boolean => Math.abs(xs[i] - middle) <= longest;
    let last = xs.findLastIndex((_, i) => isHome(i));
    xs.forEach((_, i) => {
      if (isHome(i)) last = i;
      else coordinates.copyWithin(2 * (start + i), 2 * (start + last), 2 * (start + last + 1));
    });
  });
  return outlines;
}

/** The plain map has no scale to keep, so what the cartogram shows of it fills the window. */
function fitted(plain: Outlines, { coordinates: shown }: Outlines, [width, height]: View["window"]): Outlines {
  const bounds = emptyBounds();
  for (let i = 0; i < shown.length; i += 2) {
    const isInside = Math.abs(2 * shown[i] - width) <= width + 1 && Math.abs(2 * shown[i + 1] - height) <= height + 1;
    if (isInside) extend(bounds, plain.coordinates[i], plain.coordinates[i + 1]);
  }
  const [left, top, right, bottom] = bounds;
  const scale = Math.min(width / (right - left), height / (bottom - top));
  if (!(scale > 0 && scale < Infinity)) return plain;
  return moved(plain, scale, (width - scale * (left + right)) / 2, (height - scale * (top + bottom)) / 2);
}
