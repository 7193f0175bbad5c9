/** Puts solved panels on the page. */

import type { Vector } from "../geometry/boxes.js";
import { shifted, union } from "../geometry/boxes.js";
import {
  type Bounds,
  boundsOf,
  emptyBounds,
  extend,
  isShell,
  type Paths,
  type RingRegions,
} from "../geometry/paths.js";
import type { Land } from "../projection/land.js";
import { mapPoints, planeOf, wrapLongitude } from "../projection/planes.js";
import { frameOf } from "./frame.js";
import type { PlannedPanel } from "./layout.js";
import { mapOffsets } from "./morph.js";
import { MAIN, type Page, type Panels } from "./page.js";
import { placeInsets } from "./placement.js";

/** The frames of a series that the morph from the map is checked for. */
const MORPHED_FRAMES = 6;

export interface SolvedPanel {
  /** In its own plane, at the page's scale. The main body's end with its `trackedPoints`. */
  frames: Paths[];
  scale: number;
  ringRegions: RingRegions;
  hasValue(region: number): boolean;
}

/** Points of the main body's borders whose way the insets keep clear of, as its plane takes them. */
export function trackedPoints(land: Land, { panels, callers }: Panels<PlannedPanel>): Float64Array {
  if (panels.length === 1) return new Float64Array();
  const { parts, plane } = panels[MAIN];
  const isOwn = new Uint8Array(land.samples.length);
  for (const { samples } of parts) for (let i = 0; i < samples.length; i++) isOwn[samples[i]] = 1;
  const points: number[] = [];
  land.samples.forEach(({ lambda, phi }, sample) => {
    const point =
      isOwn[sample] && (callers ? callers.point(lambda, phi) : [wrapLongitude(lambda, plane.longitude - 180), phi]);
    if (point) points.push(point[0], point[1]);
  });
  return new Float64Array(points);
}

export function arrange(planned: Panels<PlannedPanel>, [main, ...insets]: SolvedPanel[], tracked: Float64Array): Page {
  const { panels, callers } = planned;
  const overFrames = ({ frames }: SolvedPanel, bounds: (frame: Paths) => Bounds): Bounds =>
    frames.map(bounds).reduce(union);
  const mainFrame = overFrames(main, (frame) => frameOf(frame, main.ringRegions, main.hasValue));
  const still = { offset: [0, 0] as Vector, mapOffset: [0, 0] as Vector, scale: main.scale };
  const { plane, outline } = panels[MAIN];
  if (insets.length === 0) return { panels: [{ plane, outline, ...still, box: mainFrame }], callers };

  const tracks = main.frames.map(({ coordinates }) => coordinates.subarray(coordinates.length - tracked.length));
  const wanted = insets.map((inset, index) => ({
    bounds: overFrames(inset, (frame) => boundsOf(frame.coordinates)),
    bearing: panels[index + 1].bearing,
    hasValue: inset.ringRegions.some((ringRegion) => isShell(ringRegion) && inset.hasValue(ringRegion >> 1)),
  }));
  const extent = overFrames(main, (frame) => boundsOf(frame.coordinates));
  const { frame, places } = placeInsets(wanted, mainFrame, extent, (grid) => {
    for (const paths of main.frames) grid.takePaths(paths, (path) => isShell(main.ringRegions[path]));
    for (let next = 1; next < tracks.length; next++) grid.takeTracks(tracks[next - 1], tracks[next]);
  });

  const moving = wanted.map(({ bounds }, index) => ({
    onMap: boundsOnMap(panels[index + 1]),
    onCartogram: shifted(bounds, places[index].offset),
  }));
  const start = callers ? tracked : mapPoints(tracked, planeOf(plane).project);
  const checked = tracks.filter(
    (_, index) => index % Math.ceil(tracks.length / MORPHED_FRAMES) === 0 || index === tracks.length - 1,
  );
  const offsets = mapOffsets(moving, [start, ...checked], mainFrame);
  const placed = places.map((place, index) => {
    const { plane, outline } = panels[index + 1];
    return { plane, outline, ...place, mapOffset: offsets[index], scale: insets[index].scale };
  });
  return { panels: [{ plane, outline, ...still, box: frame }, ...placed], callers };
}

/** Around an undistorted inset, by the corners and the middles of its parts' lon/lat boxes. */
function boundsOnMap({ parts, plane }: PlannedPanel): Bounds {
  const { project } = planeOf(plane);
  const all = emptyBounds();
  const point = new Float64Array(2);
  for (const { bounds } of parts) {
    for (let k = 0; k < 6; k++) {
      project(
        wrapLongitude(bounds[0] + ((k >> 1) * (bounds[2] - bounds[0])) / 2, plane.longitude - 180),
        bounds[k & 1 ? 3 : 1],
        point,
        0,
      );
      extend(all, point[0], point[1]);
    }
  }
  // To the metre, since the projection's last bits differ between engines.
  return all.map((km) => Math.round(1000 * km) / 1000) as Bounds;
}
