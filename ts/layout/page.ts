/** A page layout: a main body and insets, each with a plane and a mesh of its own. */

import type { Position } from "geojson";
import type { Vector } from "../geometry/boxes.js";
import type { Bounds } from "../geometry/paths.js";
import type { PlaneSpec } from "../projection/planes.js";
import type { CallersPlane } from "./callers-plane.js";

/** Which part of the globe goes into a plane. */
export interface Panel {
  plane: PlaneSpec;
  /**
   * An inset holds what lies within these rings, whose longitudes are within half a turn of its
   * plane's. The main body has none, and holds the rest.
   */
  outline: Position[][];
}

/** Where a panel's plane is put: a point of the cartogram goes to `offset + scale × point`. */
export interface Placement {
  offset: Vector;
  scale: number;
  /** The offset on the undistorted map, where the scale is 1. */
  mapOffset: Vector;
  /** The part of the page that is an inset's, and for the main body the frame. */
  box: Bounds;
}

/** The main body comes first. */
export interface Panels<P extends Panel = Panel> {
  panels: P[];
  /** Stands in for the main body's plane. */
  callers?: CallersPlane;
}

export type Page = Panels<Panel & Placement>;

export const MAIN = 0;

/** In place, `t` of the way from the undistorted map to the cartogram. */
export function putOnPage(coordinates: Float64Array, { offset, scale, mapOffset }: Placement, t = 1): Float64Array {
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
