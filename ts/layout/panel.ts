/**
 * Every map is solved as a list of panels, each with a plane and a mesh of its own. On a page they are the main body
 * and the insets. A map that stays in its own coordinates is one panel that is not moved.
 */

import type { Position } from "geojson";
import type { Vector } from "../geometry/boxes.js";
import type { Bounds } from "../geometry/paths.js";
import type { PlaneSpec } from "../projection/planes.js";
import type { CustomPlane } from "./custom-plane.js";

/** Which part of the map goes into a plane. */
export interface Panel {
  /** Absent for a planar map, which is its own plane. */
  plane?: PlaneSpec;
  /**
   * An inset holds what lies within these rings, whose longitudes are within 180° of its plane's. The main body has no
   * outline, and holds the rest.
   */
  outline: Position[][];
}

/** Where a panel is put: a point of its cartogram goes to `offset + scale × point`. */
export interface Placement {
  offset: Vector;
  scale: number;
  /** The offset on the undistorted map, where the scale is 1. */
  mapOffset: Vector;
  /** An inset's part of the page. For the main body it is the viewport. */
  box: Bounds;
}

export interface Layout<P extends Panel = Panel & Placement> {
  /** The main body comes first. */
  panels: P[];
  /** A page stays in the panels' planes. Any other result goes back to the map's own coordinates. */
  isPage: boolean;
  /** Stands in for the main body's plane. */
  custom?: CustomPlane;
}

export const MAIN = 0;

export const UNMOVED: Placement = {
  offset: [0, 0],
  scale: 1,
  mapOffset: [0, 0],
  box: [-Infinity, -Infinity, Infinity, Infinity],
};

/** The layout of a map that stays in its own coordinates. */
export const inPlace = (plane?: PlaneSpec): Layout => ({ panels: [{ plane, outline: [], ...UNMOVED }], isPage: false });

/** The plane from which a result goes back to lon/lat, or `undefined` if the result is planar. */
export const lonLatPlane = ({ panels, isPage }: Layout<Panel>): PlaneSpec | undefined =>
  isPage ? undefined : panels[MAIN].plane;

/** Moves points, in place, to where their panel is `t` of the way from the undistorted map to the cartogram. */
export function place(coordinates: Float64Array, { offset, scale, mapOffset }: Placement, t = 1): Float64Array {
  const between = (from: number, to: number): number => (t === 1 ? to : from + t * (to - from));
  const x = between(mapOffset[0], offset[0]);
  const y = between(mapOffset[1], offset[1]);
  const factor = between(1, scale);
  if (x === 0 && y === 0 && factor === 1) return coordinates;
  for (let i = 0; i < coordinates.length; i += 2) {
    coordinates[i] = x + factor * coordinates[i];
    coordinates[i + 1] = y + factor * coordinates[i + 1];
  }
  return coordinates;
}
