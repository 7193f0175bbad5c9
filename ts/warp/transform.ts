/** Moves points and paths from the map through a panel's plane and mesh to the cartogram, and back. */

import type { Geometry } from "geojson";
import { holds, longerSide, padded } from "../geometry/boxes.js";
import type { Layer } from "../geometry/layer.js";
import type { Paths } from "../geometry/paths.js";
import type { Namer } from "../geometry/validate.js";
import { type Divided, divide, mergePanels, pathsOfPanel, systemOfPanel } from "../layout/divide.js";
import { lonLatPlane, MAIN, place } from "../layout/panel.js";
import { PanelFinder } from "../layout/panel-finder.js";
import { mapPoints, type PlaneSpec, wrapLongitude } from "../projection/planes.js";
import { systemOf, writeGeometries } from "../projection/seams.js";
import type { StoredWarp } from "./bytes.js";
import type { ImageWarp } from "./image.js";
import { warpPaths, warpPoints } from "./mesh.js";

/** On a page, an image is cut off this far beyond the viewport, as a share of its size. The plane itself has no end. */
const IMAGE_MARGIN = 0.25;
const NOWHERE = [Number.NaN, Number.NaN];

/** Points are x, y, x, y and so on. One that has no place becomes NaN. */
export interface Transform extends ImageWarp {
  inverse(points: Float64Array): Float64Array;
  /** Where points of the cartogram lie at t = 0. */
  rewind(points: Float64Array): Float64Array;
  /** Warps a layer `t` of the way from the map. */
  apply(layer: Layer, name: Namer, t: number): (Geometry | null)[];
}

export function transformOf(stored: StoredWarp): Transform {
  const { layout, meshes } = stored;
  const { panels, custom, isPage } = layout;
  const finder = new PanelFinder(panels);
  const systems = panels.map((_, panel) => systemOfPanel(layout, panel));
  const outputPlane = lonLatPlane(layout);
  const panelOnMap = (x: number, y: number): number => finder.panelAt(x, y);
  const panelOnCartogram = (x: number, y: number): number =>
    Math.max(
      MAIN,
      panels.findIndex(({ box }, panel) => panel !== MAIN && holds(box, x, y)),
    );

  const toCartogram = (points: Float64Array, panel: number): Float64Array => {
    const inPlane = panel === MAIN && custom ? throughCustom(points, "point") : points;
    return place(warpPoints(inPlane, { mesh: meshes[panel], system: systems[panel] }, "forward"), panels[panel]);
  };
  const unwarp = (points: Float64Array, panel: number, system = systems[panel]): Float64Array => {
    const { offset, scale } = panels[panel];
    const inPlane = points.map((value, i) => (value - offset[i & 1]) / scale);
    return warpPoints(inPlane, { mesh: meshes[panel], system }, "inverse");
  };
  /** Longitudes are left as the plane gives them. */
  const toMap = (points: Float64Array, panel: number): Float64Array =>
    panel === MAIN && custom ? throughCustom(unwarp(points, panel), "invert") : unwarp(points, panel);
  function throughCustom(points: Float64Array, method: "point" | "invert"): Float64Array {
    custom?.check();
    return mapPoints(points, (x, y, out, index) => out.set(custom?.[method](x, y) ?? NOWHERE, index));
  }

  const inverse = (points: Float64Array): Float64Array =>
    inRange(byPanel(points, panelOnCartogram, toMap), panels[MAIN].plane);
  const rewindOnPage = (points: Float64Array): Float64Array =>
    byPanel(points, panelOnCartogram, (own, panel) => place(unwarp(own, panel, systemOf(undefined)), panels[panel], 0));
  /** An image on a page shows each place once: in its own panel, and not beyond the rim of a world map. */
  const inverseWithin = (panel: number) => (points: Float64Array) => {
    const places = byPanel(points, (x, y) => (panelOnCartogram(x, y) === panel ? panel : undefined), toMap);
    const { plane } = panels[panel];
    const hasRim = plane && plane.kind !== "azimuthal";
    for (let i = 0; i < places.length; i += 2) {
      const isOff = hasRim && (Math.abs(places[i] - plane.longitude) > 180 || Math.abs(places[i + 1]) >= 90);
      if (isOff || panelOnMap(places[i], places[i + 1]) !== panel) places.set(NOWHERE, i);
    }
    return places;
  };
  const viewport = panels[MAIN].box;
  return {
    takesLonLat: panels[MAIN].plane !== undefined,
    givesLonLat: outputPlane !== undefined,
    forward: (points) => inRange(byPanel(points, panelOnMap, toCartogram), outputPlane),
    inverse,
    rewind: isPage ? rewindOnPage : inverse,
    apply(whole, name, t) {
      custom?.check();
      const layer = divide(whole, layout, name);
      return [...writeGeometries(layer, warpPanels(layer, stored, t), outputPlane)];
    },
    inverses: isPage ? panels.map((_, panel) => inverseWithin(panel)) : [inverse],
    limit: isPage ? padded(viewport, IMAGE_MARGIN * longerSide(viewport)) : undefined,
  };
}

/** Warps a layer `t` of the way from the undistorted map, or from another frame's meshes. */
export function warpPanels(layer: Divided, { layout, meshes }: StoredWarp, t: number, from?: Uint8Array[]): Paths {
  const warped = meshes.map((mesh, panel) => {
    const own = pathsOfPanel(layer, panel);
    if (own.ends.length === 0) return own;
    const paths = warpPaths(own, { mesh, system: systemOfPanel(layout, panel) }, t, from?.[panel]);
    place(paths.coordinates, layout.panels[panel], from ? 1 : t);
    return paths;
  });
  return mergePanels(layer, warped);
}

/** Brings longitudes into the map's range, in place. */
function inRange(points: Float64Array, plane: PlaneSpec | undefined): Float64Array {
  if (plane) for (let i = 0; i < points.length; i += 2) points[i] = wrapLongitude(points[i], plane.west);
  return points;
}

/** Moves the points of each panel in one call. Points that are in no panel become NaN. */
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
  if (indices[MAIN]?.length === points.length) return move(points, MAIN);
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
