/** Finds where each vertex lies in every frame and on the plain map, so that the player can morph between them. */

import { flatten } from "../geometry/layer.js";
import { emptyBounds, extend, pathStart } from "../geometry/paths.js";
import type { Collection } from "../geometry/rebuild.js";
import type { PlacedFrame } from "../svg/frames.js";
import { moved, type Outlines, outlinesOf } from "../svg/outlines.js";
import { neededDigits, thinned } from "../svg/thin.js";
import { positionsOf, type View } from "../svg/view.js";
import type { Warp } from "../warp/warp.js";

/** Each frame, and last the plain map. All have the same vertices, which will be stored in `steps` per pixel. */
export function keyframesOf(
  frames: PlacedFrame[],
  warps: Warp[],
  layers: Collection[],
  view: View,
  zoom: number,
  steps: number,
): Outlines[] {
  const [map, ...extras] = frames[0].layers.map(({ geometries }) => flatten(geometries, String));
  const unplaced = outlinesOf(map, extras);
  const rewound = warps[0].rewind(unplaced.coordinates);
  // Far out at sea, a page layout cannot tell which panel a point came from, so layers are taken from their source.
  const unwarped = layers.flatMap((layer) => warps[0].apply(layer, 0).features.map(({ geometry }) => geometry));
  const { coordinates: ofLayers } = flatten(unwarped, String).paths;
  if (map.paths.coordinates.length + ofLayers.length === rewound.length && !view.isLonLat) {
    rewound.set(ofLayers, map.paths.coordinates.length);
  }
  const place = (points: Float64Array): Outlines => {
    const outlines = { ...unplaced, coordinates: view.placePoints(points) };
    return view.isLonLat ? withoutJumps(outlines, view.viewport[0] / 2) : outlines;
  };
  const carried = (warp: Warp): Float64Array => {
    const sources = view.isLonLat ? positionsOf(rewound) : positionsOf(unplaced.coordinates).map(warps[0].inverse);
    return Float64Array.from(warp.apply({ type: "MultiPoint", coordinates: sources }).coordinates.flat());
  };
  // A projection adds vertices to each frame in different places, so in that case warp the first frame's vertices.
  const cartograms = frames.map(({ outlines }, index) =>
    !view.isLonLat && String(outlines.ends) === String(unplaced.ends)
      ? outlines
      : place(index === 0 ? unplaced.coordinates : carried(warps[index])),
  );
  const all = [...cartograms, fitted(place(rewound), cartograms[0], view.viewport)];
  const digits = neededDigits(all, 1, zoom, 1 / steps);
  return all.map((outlines) => thinned(outlines, digits));
}

/** Keeps a vertex that has crossed the antimeridian with the rest of its path, so that no line runs across the map. */
function withoutJumps(outlines: Outlines, longest: number): Outlines {
  const { coordinates, ends } = outlines;
  ends.forEach((end, path) => {
    const start = pathStart(outlines, path);
    const xs = Array.from({ length: end - start }, (_, i) => coordinates[2 * (start + i)]);
    const jumps = xs.filter((x, i) => Math.abs(x - xs[i - 1]) > longest).length;
    // Antarctica's ring runs back along the pole in one long edge, which is no jump.
    if (jumps < 2) return;
    const middle = xs.toSorted((a, b) => a - b)[xs.length >> 1];
    const isOnMainSide = (i: number): boolean => Math.abs(xs[i] - middle) <= longest;
    let last = xs.findLastIndex((_, i) => isOnMainSide(i));
    xs.forEach((_, i) => {
      if (isOnMainSide(i)) last = i;
      else coordinates.copyWithin(2 * (start + i), 2 * (start + last), 2 * (start + last + 1));
    });
  });
  return outlines;
}

/** Scales the plain map so that the land which is visible in the cartogram fills the viewport. */
function fitted(plain: Outlines, { coordinates: shown }: Outlines, [width, height]: View["viewport"]): Outlines {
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
