import type { Bounds } from "../geometry/paths.js";
import type { SolvedFrame, SolvedRegion } from "../solve/solved-map.js";

/** The tiles or circles of one frame. */
export interface LaidOut extends Pick<SolvedFrame, "areaPerValue" | "tile"> {
  regions: Pick<SolvedRegion, "area" | "polygons" | "tiles" | "circle">[];
  /** The regions whose tiles, or whose group's tiles, are in more parts than their land. */
  split?: number[];
  /** Around the tiles or the circle of a piece. It is empty if the piece has none. */
  boundsOf(piece: number): Bounds;
}
