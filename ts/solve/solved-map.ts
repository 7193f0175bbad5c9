/** What every solve ends in. GeoJSON, the report and the warp are all made from it. */

import type { Bounds, Paths } from "../geometry/paths.js";
import type { Collection } from "../geometry/rebuild.js";
import type { Polygon } from "../geometry/walk.js";
import type { Divided } from "../layout/divide.js";
import type { Layout } from "../layout/panel.js";
import type { JoinReport, Key, Kind, RegionReport, RegionStatus, Report, Warning } from "../types.js";

export interface SolvedMap {
  /** The input's features, without those that were dropped. */
  collection: Collection;
  /** Their paths before the solve, cut as the frames' paths are. */
  source: Divided;
  /** It also says which coordinates the frames' paths are in. */
  layout: Layout;
  /** For each feature, the index of its region, or `NO_REGION`. */
  regionOfFeature: Int32Array;
  /** Pairs of the source's rings that share a border, as indices of paths. */
  neighbours: number[][];
  /** With the option `group`, each region's. */
  groups?: (string | undefined)[];
  kind: Kind;
  /** What a picture should show, on a page or of tiles and circles. */
  viewport?: Bounds;
  /** For a map that came in lon/lat, where the areas are true. */
  projection: Report["projection"];
  /** The direction in which the y of the frames' paths grows. */
  yAxis: "up" | "down";
  /** The σ that was used, if any. */
  blur: number | null;
  frames: SolvedFrame[];
}

export interface SolvedFrame extends Pick<Report, "tile"> {
  /** The contiguous cartogram. */
  paths: Paths;
  /** For hexagons and squares, the value of one tile. */
  tileValue?: number;
  /** With the layout, these are the frame's warp. There is one for each panel. */
  meshes: Uint8Array[];
  regions: SolvedRegion[];
  areaPerValue: number;
  converged: boolean;
  /** For each inset, the regions that are in it and the box around its land. */
  insets: { regions: number[]; bbox: Bounds }[];
  /** The mean angular distortion, in radians. */
  distortion: number;
  join: JoinReport | null;
  warnings: Warning[];
}

export interface SolvedRegion extends Pick<RegionReport, "tiles" | "circle"> {
  /** The outline of its tiles or circle, which is written in place of its paths. */
  polygons?: Polygon[];
  key: Key;
  status: RegionStatus;
  /** `null` for a region that keeps its area. */
  value: number | null;
  /** Measured on the paths, and not taken from the mesh. */
  area: number;
  targetArea: number;
  /** The area that it could still gain or lose, and stay within the tolerance. */
  leeway: number;
  /** It has no value and overlaps other regions, so it has no area to reach and moves with them. */
  isCarried: boolean;
}
