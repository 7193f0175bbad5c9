import type { Engine, Reporter } from "../engine/job.js";
import type { Layer } from "../geometry/layer.js";
import type { Divided } from "../layout/divide.js";
import type { Page } from "../layout/page.js";
import type { PlaneSpec } from "../projection/planes.js";
import type { InsetReport } from "../types.js";
import type { BaseMap } from "./base-map.js";
import type { Problem } from "./problem.js";
import type { Solved } from "./solve.js";

/** The cartogram's frames as flat paths, with the blur in the caller's units. */
export interface Drawing extends Omit<Solved, "paths" | "meshes"> {
  /** For each frame, one for each panel of a page, and else one. */
  meshes: Uint8Array[][];
  /** The map, cut as the frames are. */
  layer: Layer;
  /** For a result in lon/lat. */
  plane?: PlaneSpec;
  /** For a result in the page layout, with each frame's insets. */
  onPage?: { page: Page; layer: Divided; insets: InsetReport[][] };
}

export type Draw = (base: BaseMap, problem: Problem, engine: Engine, report: Reporter) => Promise<Drawing>;
