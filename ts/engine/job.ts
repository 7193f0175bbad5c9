/** What passes between the solve and an engine. It is plain data, so it can go to a worker. */

import type { CoordinateSystem, Paths, RingRegions } from "../geometry/paths.js";
import type { Phase } from "../types.js";

/** Weighted points, in the map's coordinates. */
export interface Masses {
  coordinates: Float64Array;
  weights: Float64Array;
  /** Mass too far from the map to be worth listing. */
  distant: number;
  source: "points" | "count" | "density";
}

/**
 * Areas are those of the result, and lengths are in the solver's plane. Targets run region by region, frame after frame.
 * The regions of a frame that are `pooled` have only to reach the sum of their targets together.
 */
export type Goal =
  | { kind: "exact"; targets: Float64Array; tolerances: Float64Array; pooled: Uint8Array; preserveShape: number }
  | { kind: "blurred"; targets: Float64Array; blur: number }
  | { kind: "masses"; masses: Masses; areaPerMass?: number; blur: number };

export interface SolveJob {
  paths: Paths;
  system: CoordinateSystem;
  ringRegions: RingRegions;
  regionCount: number;
  goal: Goal;
  /** The most by which the plane is scaled in area. Beyond that, the land grows at the sea's cost. */
  mostGrowth?: number;
  /** The meshes of an earlier solution for nearly the same targets. */
  starts?: Uint8Array[];
}

export interface Solution {
  status: "solved";
  frames: Paths[];
  meshes: Uint8Array[];
  /** The regions' areas as they are written, laid out as the targets are. */
  areas: Float64Array;
  /** 1 for the regions that could not be brought to their targets, laid out in the same way. */
  givenUp: Uint8Array;
  /** Each frame's mean angular distortion, in radians. */
  distortions: Float64Array;
  /** For each region, the area that its rings enclose backwards, over its net area. */
  inverted: Float64Array;
  /** Pairs of a region and one that covers a large share of it. */
  overlapping: Uint32Array;
  /** Pairs of rings that share a border, as indices of paths. */
  neighbours: Uint32Array;
  blur: number;
  /** The share of a blurred displacement that was given up to keep the map unfolded. */
  shortfall: number;
  mass: { byRegion: Float64Array; movedOntoLand: number; leftOut: number };
}

export type Refusal = { status: "no-mass" | "no-room" } | { status: "buried"; pairs: Uint32Array };

/** The job's paths come back, since a worker was given their buffers. */
export type SolveOutcome = (Solution | Refusal) & { paths: Paths };

/** Asks for finished frames with fewer vertices and digits. */
export interface SimplifyJob {
  /** The first frame. A worker is given its buffers for good. */
  paths: Paths;
  laterFrames: Float64Array[];
  ringRegions: RingRegions;
  surface: "plane" | "globe" | "mercator";
  /** The area that each region may gain or lose, frame after frame. A region with none stays as it is. */
  leeway: Float64Array;
  /** A pixel's size on the surface, in km for lon/lat. */
  pixel: number;
}

export interface Simplified extends Pick<Solution, "frames" | "areas"> {
  status: "simplified";
}

/** The core's `lay_out_tiles` describes these. */
export interface TileJob {
  isHexagonal: boolean;
  /** A worker is given their buffers for good. */
  paths: Paths;
  ringPieces: Int32Array;
  pieces: Uint32Array;
  hasGroups: boolean;
  neighbours: Float64Array;
  previous: Float64Array;
}

/** The core's `Packing` describes these. */
export interface CircleJob {
  starts: Float64Array;
  radii: Float64Array;
  clusters: Uint32Array;
  clusterGap: number;
  neighbours: Uint32Array;
  isContinued: boolean;
}

export interface Arranged {
  status: "arranged";
  /** For circles, each centre. For tiles, the lattice's origin and then each tile's column, row and piece. */
  numbers: Float64Array;
}

export type Job = SolveJob | SimplifyJob | TileJob | CircleJob;
export type Outcome = SolveOutcome | Simplified | Arranged;

export type ProgressListener = (phase: Phase, fraction: number) => void;

export type Engine = (job: SolveJob, onProgress: ProgressListener) => Promise<SolveOutcome>;
export type Simplifier = (job: SimplifyJob, onProgress: ProgressListener) => Promise<Simplified>;
export type Arranger = (job: TileJob | CircleJob, onProgress: ProgressListener) => Promise<Arranged>;
