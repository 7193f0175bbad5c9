/** The warp of a page layout: from lon/lat through one panel's plane and mesh to the page, and back. */

import { holds, longerSide, padded } from "../geometry/boxes.js";
import type { Paths } from "../geometry/paths.js";
import { rebuild } from "../geometry/rebuild.js";
import { type Divided, divide, mergePanels, pathsOfPanel, systemOfPanel } from "../layout/divide.js";
import { Outlines } from "../layout/outline.js";
import { MAIN, type Page, putOnPage } from "../layout/page.js";
import { mapPoints } from "../projection/planes.js";
import { systemOf } from "../projection/space.js";
import { warpPaths, warpPoints } from "./mesh.js";
import { inWindow, type Transform } from "./transform.js";

/** An image is kept this far around the frame, as a share of its size. The far side of the globe has no end. */
const IMAGE_MARGIN = 0.25;
const NOWHERE = [Number.NaN, Number.NaN];

export function transformOnPage(page: Page, meshes: Uint8Array[]): Transform {
  const { panels, callers } = page;
  const outlines = new Outlines(panels);
  const placed = meshes.map((mesh, panel) => ({ mesh, system: systemOfPanel(page, panel) }));
  const panelOnPage = (x: number, y: number): number =>
    Math.max(
      MAIN,
      panels.findIndex(({ box }, panel) => panel !== MAIN && holds(box, x, y)),
    );

  const toPage = (points: Float64Array, panel: number): Float64Array => {
    if (panel !== MAIN || !callers) return putOnPage(warpPoints(points, placed[panel], "forward"), panels[panel]);
    callers.check();
    const projected = mapPoints(points, (x, y, out, index) => out.set(callers.point(x, y) ?? NOWHERE, index));
    return putOnPage(warpPoints(projected, placed[panel], "forward"), panels[panel]);
  };
  const unwarp = (points: Float64Array, panel: number, system = placed[panel].system): Float64Array => {
    const { offset, scale } = panels[panel];
    return warpPoints(
      points.map((value, i) => (value - offset[i & 1]) / scale),
      { mesh: meshes[panel], system },
      "inverse",
    );
  };
  /** Longitudes are left as the plane gives them. */
  const toGlobe = (points: Float64Array, panel: number): Float64Array => {
    const back = unwarp(points, panel);
    if (panel !== MAIN || !callers) return back;
    callers.check();
    return mapPoints(back, (x, y, out, index) => out.set(callers.invert(x, y) ?? NOWHERE, index));
  };
  const forward = (points: Float64Array): Float64Array => byPanel(points, (x, y) => outlines.panelAt(x, y), toPage);

  /** An image shows each place once: in its own panel, and not beyond the rim of a world. */
  const shownIn = (panel: number) => (points: Float64Array) => {
    const places = byPanel(points, (x, y) => (panelOnPage(x, y) === panel ? panel : undefined), toGlobe);
    const { kind, longitude } = panels[panel].plane;
    for (let i = 0; i < places.length; i += 2) {
      const isOff = kind !== "azimuthal" && (Math.abs(places[i] - longitude) > 180 || Math.abs(places[i + 1]) >= 90);
      if (isOff || outlines.panelAt(places[i], places[i + 1]) !== panel) places.set(NOWHERE, i);
    }
    return places;
  };
  const frame = panels[MAIN].box;
  return {
    takesLonLat: true,
    forward,
    inverse: (points) => inWindow(byPanel(points, panelOnPage, toGlobe), panels[MAIN].plane),
    rewind: (points) =>
      byPanel(points, panelOnPage, (own, panel) =>
        putOnPage(unwarp(own, panel, systemOf(undefined)), panels[panel], 0),
      ),
    apply(whole, name, t) {
      callers?.check();
      const layer = divide(whole, page, name);
      return rebuild(layer, warpPanels(layer, page, meshes, t));
    },
    image: {
      takesLonLat: true,
      givesLonLat: false,
      forward,
      inverses: panels.map((_, panel) => shownIn(panel)),
      limit: padded(frame, IMAGE_MARGIN * longerSide(frame)),
    },
  };
}

/** `t` of the way from the undistorted map, or else from another frame's meshes. */
export function warpPanels(layer: Divided, page: Page, meshes: Uint8Array[], t: number, from?: Uint8Array[]): Paths {
  const warped = meshes.map((mesh, panel) => {
    const own = pathsOfPanel(layer, panel);
    if (own.ends.length === 0) return own;
    const paths = warpPaths(own, { mesh, system: systemOfPanel(page, panel) }, t, from?.[panel]);
    putOnPage(paths.coordinates, page.panels[panel], from ? 1 : t);
    return paths;
  });
  return mergePanels(layer, warped);
}

/** Moves the points of each panel together. Those of none become NaN. */
function byPanel(
  points: Float64Array,
  panelAt: (x: number, y: number) => number | undefined,
  move: (points: Float64Array, panel: number) => Float64Array,
): Float64Array {
  const indices: number[][] = [];
  for (let i = 0; i < points.length; i += 2) {
    const panel = panelAt(points[i], points[i + 1]);
    if (panel === undefined) continue;
    indices[panel] ??= [];
    indices[panel].push(i, i + 1);
  }
  const all = new Float64Array(points.length).fill(Number.NaN);
  indices.forEach((own, panel) => {
    const moved = move(
      Float64Array.from(own, (i) => points[i]),
      panel,
    );
    for (let k = 0; k < own.length; k++) all[own[k]] = moved[k];
  });
  return all;
}
