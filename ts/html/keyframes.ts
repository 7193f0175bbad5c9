/** Finds the outlines of every frame and of the plain map, between which the player morphs. */

import { flatten } from "../geometry/layer.js";
import { type Bounds, emptyBounds, extend, pathStart } from "../geometry/paths.js";
import type { Collection } from "../geometry/rebuild.js";
import { asCollection } from "../input/map.js";
import type { PlacedFrame } from "../svg/frames.js";
import { boundsOfPaths, moved, type Outlines, outlinesOf, ringSize } from "../svg/outlines.js";
import { neededDigits, thinned } from "../svg/thin.js";
import { positionsOf, type View } from "../svg/view.js";
import type { Warp } from "../warp/warp.js";

/** A ring with less than this share of its feature's largest does not decide how large the plain map is shown. */
const SPECK = 0.02;

/** What keyframes are made from. `layers` are as they lie on the plain map. */
export interface KeyframeSource {
  frames: PlacedFrame[];
  warps: Warp[];
  layers: Collection[];
  view: View;
  /** Whether the frames are all contiguous, so that their keyframes can have the same points. */
  hasSamePoints: boolean;
}

/** Each frame, and last the plain map if it is known. They will be stored in `steps` per pixel. */
export function keyframesOf(source: KeyframeSource, zoom: number, steps: number): Outlines[] {
  const thinTogether = (versions: Outlines[]): Outlines[] => {
    const digits = neededDigits(versions, 1, zoom, 1 / steps);
    return versions.map((outlines) => thinned(outlines, digits));
  };
  if (source.hasSamePoints) return thinTogether(tracedKeyframes(source));
  const all = [...source.frames.map(({ outlines }) => outlines), ...plainMapOfShapes(source)];
  return all.flatMap((outlines) => thinTogether([outlines]));
}

/** Where each vertex of a contiguous cartogram lies in every frame, and on the plain map. */
function tracedKeyframes({ frames, warps, layers, view }: KeyframeSource): Outlines[] {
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
  const plain = place(rewound);
  const shown = cartograms[0].coordinates;
  const bounds = emptyBounds();
  for (let i = 0; i < shown.length; i += 2) {
    if (isInView(view, shown[i], shown[i + 1])) extend(bounds, plain.coordinates[i], plain.coordinates[i + 1]);
  }
  return [...cartograms, fitted(plain, bounds, view)];
}

/** Tiles and circles cannot be traced back. Their warp knows the plain map, unless it was loaded from bytes. */
function plainMapOfShapes({ frames, warps, layers, view }: KeyframeSource): Outlines[] {
  const index = warps.findIndex((warp) => warp.plainMap);
  const features = warps[index]?.plainMap?.().features;
  if (!features) return [];
  const { origins, outlines, values } = frames[index];
  const map = view.place(
    origins.map((origin) => features[origin]?.geometry ?? null),
    String,
  );
  const extras = layers.map((layer) =>
    view.place(
      asCollection(warps[index].apply(layer, 0)).features.map(({ geometry }) => geometry ?? null),
      String,
    ),
  );
  const plain = outlinesOf(map, extras);

  // A feature without shapes of its own, such as a zero, is shown if it has a value.
  const isShown = values.map((value) => value !== null);
  for (const owner of outlines.owners) isShown[owner] = false;
  outlines.owners.forEach((owner, path) => {
    const first = 2 * pathStart(outlines, path);
    isShown[owner] ||=
      owner < values.length && isInView(view, outlines.coordinates[first], outlines.coordinates[first + 1]);
  });
  const sizes = Array.from(plain.ends, (_, path) => ringSize(plain, path));
  const largest: number[] = [];
  plain.owners.forEach((owner, path) => {
    largest[owner] = Math.max(largest[owner] ?? 0, sizes[path]);
  });
  const paths = [...sizes.keys()].filter(
    (path) => isShown[plain.owners[path]] && sizes[path] >= SPECK * largest[plain.owners[path]],
  );
  return [fitted(plain, boundsOfPaths(plain, paths), view)];
}

const isInView = ({ viewport: [width, height] }: View, x: number, y: number): boolean =>
  Math.abs(2 * x - width) <= width + 1 && Math.abs(2 * y - height) <= height + 1;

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

/** Scales the plain map so that `bounds`, around the land which is visible in the cartogram, fill the viewport. */
function fitted(plain: Outlines, [left, top, right, bottom]: Bounds, { viewport: [width, height] }: View): Outlines {
  const scale = Math.min(width / (right - left), height / (bottom - top));
  if (!(scale > 0 && scale < Infinity)) return plain;
  return moved(plain, scale, (width - scale * (left + right)) / 2, (height - scale * (top + bottom)) / 2);
}
