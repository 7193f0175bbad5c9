import type { Key } from "./input.js";
import type { JoinReport } from "./join.js";
import type { Kind } from "./options.js";
import type { Warning } from "./warning.js";

/**
 * "missing": it has no value, whether it keeps its area or counts as zero. "missed": its area is outside the tolerance.
 * "zero": it is shrunk as far as zeros are. "sized": its area shows its value.
 */
export type RegionStatus = "sized" | "zero" | "missing" | "missed";

export interface Circle {
  x: number;
  y: number;
  r: number;
}

export interface RegionReport {
  key: Key;
  status: RegionStatus;
  /** `null` for a region that kept its area. */
  value: number | null;
  area: number;
  targetArea: number;
  /** |area / targetArea − 1|, and 0 for a value of zero. */
  error: number;
  /** The indices of the regions with which it shares a border on the map. */
  neighbours: number[];
  /** Its group's name, if the option `group` gave it one. */
  group?: string;
  /** For hexagons and squares, the centres of its tiles. */
  tiles?: [x: number, y: number][];
  /** For circles. A zero has one of no radius. */
  circle?: Circle;
}

export interface InsetReport {
  /** The regions that are in it, in whole or in part. */
  keys: Key[];
  /** Around its land on the page. */
  bbox: [left: number, bottom: number, right: number, top: number];
}

export interface Report {
  kind: Kind;
  /** For hexagons and squares: the distance between neighbouring centres, and the value of one tile. */
  tile?: { spacing: number; value: number };
  converged: boolean;
  maxError: number;
  meanError: number;
  areaPerValue: number;
  /** The share of the cartogram's land that the regions with a value of zero take. */
  zeroShare: number;
  coordinates: "lonlat" | "planar";
  /** "page" if the map was laid out for a picture. The result is then planar: from lon/lat, in km with y up. */
  layout: "none" | "page";
  insets: InsetReport[];
  /** On a page, what a picture should show. It is the same for all frames of a series. */
  frame?: InsetReport["bbox"];
  /** On a page, the direction in which y grows. */
  yAxis?: "up" | "down";
  /** For a lon/lat map, where the areas are true, or on a page what it is drawn in. */
  projection: "equal-area" | "mercator" | "custom" | null;
  /** The σ that was used, if any. */
  blur: number | null;
  /** Tissot's largest change of angle, in degrees, averaged over the cartogram's land. */
  meanAngularDistortion: number;
  /** What was joined to what. `null` where the values came in the features' order. */
  join: JoinReport | null;
  regions: RegionReport[];
  /** For each feature, its index in `regions`, or -1. */
  regionOfFeature: number[];
  /** For each feature, a hash of its geometry, by which a picture finds it after the features are filtered or sorted. */
  fingerprints: number[];
  warnings: Warning[];
}
