/** Puts solved panels on the page. */

import { shifted, union } from "../geometry/boxes.js";
import { type Bounds, boundsOf, isShell, type Paths, type RingRegions } from "../geometry/paths.js";
import { intoPlane, mapPoints, turnsTowards } from "../projection/planes.js";
import { mapOffsets } from "./map-offsets.js";
import { inPlace, type Layout, MAIN, type Panel, UNMOVED } from "./panel.js";
import { placeInsets } from "./placement.js";
import type { Plan, PlannedPanel } from "./plan.js";
import { viewportOf } from "./viewport.js";

/** The morph from the undistorted map is checked for about this many frames of a series. */
const MORPHED_FRAMES = 6;

export interface SolvedPanel {
  /** In its own plane, at the page's scale. The main body's frames end with its `trackedPoints`. */
  frames: Paths[];
  scale: number;
  ringRegions: RingRegions;
}

/** Points of the main body's borders. They are solved with it, so that the insets can keep clear of its morph. */
export function trackedPoints({ panels, custom, land }: Plan): Float64Array {
  if (!land || panels.length === 1) return new Float64Array();
  const { parts, plane } = panels[MAIN];
  const isOwn = new Uint8Array(land.samples.length);
  for (const { samples } of parts) for (let i = 0; i < samples.length; i++) isOwn[samples[i]] = 1;
  const points: number[] = [];
  land.samples.forEach(({ x, y }, sample) => {
    const point = isOwn[sample] && (custom ? custom.point(x, y) : [x + turnsTowards(x, plane), y]);
    if (point) points.push(point[0], point[1]);
  });
  return new Float64Array(points);
}

/** `hasValue` is for each region. */
export function arrange(
  plan: Plan,
  [main, ...insets]: SolvedPanel[],
  tracked: Float64Array,
  hasValue: boolean[],
): Layout {
  const { panels, isPage, custom } = plan;
  const { plane } = panels[MAIN];
  if (!isPage) return inPlace(plane);
  const overFrames = ({ frames }: SolvedPanel, bounds: (frame: Paths) => Bounds): Bounds =>
    frames.map(bounds).reduce(union);
  const mainViewport = overFrames(main, (frame) =>
    viewportOf(frame, main.ringRegions, hasValue, plane !== undefined && plane.kind !== "azimuthal"),
  );
  const body = { plane, outline: [], ...UNMOVED, scale: main.scale };
  if (insets.length === 0) return { panels: [{ ...body, box: mainViewport }], isPage, custom };

  const tracks = main.frames.map(({ coordinates }) => coordinates.subarray(coordinates.length - tracked.length));
  const wanted = insets.map((inset, index) => ({
    bounds: overFrames(inset, (frame) => boundsOf(frame.coordinates)),
    bearing: panels[index + 1].bearing,
    isMinor: panels[index + 1].isMinor,
    hasValue: inset.ringRegions.some((ringRegion) => isShell(ringRegion) && hasValue[ringRegion >> 1]),
  }));
  const extent = overFrames(main, (frame) => boundsOf(frame.coordinates));
  const { viewport, places } = placeInsets(wanted, mainViewport, extent, (grid) => {
    for (const paths of main.frames) grid.takePaths(paths, (path) => isShell(main.ringRegions[path]));
    for (let next = 1; next < tracks.length; next++) grid.takeTracks(tracks[next - 1], tracks[next]);
  });

  const moving = wanted.map(({ bounds }, index) => ({
    onMap: boundsOnMap(panels[index + 1]),
    onCartogram: shifted(bounds, places[index].offset),
  }));
  const checked = tracks.filter(
    (_, index) => index % Math.ceil(tracks.length / MORPHED_FRAMES) === 0 || index === tracks.length - 1,
  );
  const offsets = mapOffsets(moving, [custom ? tracked : inPlane(tracked, panels[MAIN]), ...checked], mainViewport);
  const placed = places.map((place, index) => {
    const { plane, outline } = panels[index + 1];
    return { plane, outline, ...place, mapOffset: offsets[index], scale: insets[index].scale };
  });
  return { panels: [{ ...body, box: viewport }, ...placed], isPage, custom };
}

/** Projected points are rounded to the metre, since the projection's last bits differ between engines. */
const inPlane = (points: Float64Array, { plane }: Panel): Float64Array =>
  plane ? roundedToMetres(mapPoints(points, intoPlane(plane))) : points;

function roundedToMetres(kilometres: Float64Array): Float64Array {
  for (let i = 0; i < kilometres.length; i++) kilometres[i] = Math.round(1000 * kilometres[i]) / 1000;
  return kilometres;
}

/** Around an undistorted inset, by the corners of its parts' boxes and the middles of their tops and bottoms. */
function boundsOnMap(panel: PlannedPanel): Bounds {
  const points: number[] = [];
  for (const { bounds } of panel.parts) {
    for (const x of [bounds[0], (bounds[0] + bounds[2]) / 2, bounds[2]]) {
      const near = x + turnsTowards(x, panel.plane);
      points.push(near, bounds[1], near, bounds[3]);
    }
  }
  return boundsOf(inPlane(new Float64Array(points), panel));
}
