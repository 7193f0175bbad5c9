/** The sizes of pieces on the undistorted map, and the directions between them. */

import type { Vector } from "../geometry/boxes.js";
import { MAIN } from "../layout/panel.js";
import { type PlaneSpec, shortWay, withinLimit } from "../projection/planes.js";
import { cosDegrees, sinDegrees } from "../projection/portable.js";
import type { SolvedMap } from "../solve/solved-map.js";
import { measurePieces, type Pieces } from "./pieces.js";

/** Readers of a tile map take up for north. So bearings follow the plane's meridians only where those lean by more degrees. */
const IGNORED_LEAN = 15;

export interface TrueShapes {
  /** For each piece, in units that are the same within a region. */
  areas: number[];
  /** The unit vector from one piece to another. */
  bearing(from: number, to: number): Vector;
}

export function trueShapes({ source, layout }: SolvedMap, all: Pieces): TrueShapes {
  const extents = measurePieces(source.paths, all);
  // Under a custom projection, the main body's paths are projected already.
  const planes = all.pieces.map(({ panel }) =>
    panel === MAIN && layout.custom ? undefined : layout.panels[panel].plane,
  );
  return {
    areas: extents.map(({ area, centre }, piece) => area * (planes[piece] ? cosDegrees(centre[1]) : 1)),
    bearing(from, to) {
      const [x, y] = wayBetween(extents[from].centre, extents[to].centre, planes[from]);
      const length = Math.sqrt(x * x + y * y) || 1;
      return [x / length, y / length];
    },
  };
}

function wayBetween(from: Vector, to: Vector, plane: PlaneSpec | undefined): Vector {
  const north = to[1] - from[1];
  if (!plane) return [to[0] - from[0], north];
  const across = shortWay(to[0] - from[0]);
  const latitude = from[1] + north / 2;
  const east = across * cosDegrees(latitude);
  if (plane.kind !== "azimuthal") return [east, north];
  const lean = shortWay(from[0] + across / 2 - plane.longitude) * sinDegrees((latitude + plane.latitude) / 2);
  const turn = lean - withinLimit(lean, IGNORED_LEAN);
  return [east * cosDegrees(turn) - north * sinDegrees(turn), east * sinDegrees(turn) + north * cosDegrees(turn)];
}
