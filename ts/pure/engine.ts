/** Lays a job out in the unit square, and moves its vertices with the diffusion. */

import type { Engine } from "../engine/job.js";
import { CartogramError } from "../error.js";
import { densify } from "../geometry/densify.js";
import { boundsOf, NO_REGION, pathStart, planarArea, regionAreas, sum } from "../geometry/paths.js";
import { mercatorArea, sphericalArea } from "../projection/areas.js";
import { intoPlane, mapPoints, PLANE_KINDS, projectPaths } from "../projection/planes.js";
import { clampToUnit } from "./field.js";
import { diffuse, powerOfTwoFrom, type Schedule } from "./flow.js";
import { rasterise } from "./grid.js";
import { outOfPlane, WORLD_SIZES } from "./inverse-planes.js";

// The box and grids are the WebAssembly core's. Steps without a blur are shorter here, since no correction follows.
const BOX_OVER_MAP = 1.7;
const PLAIN = { size: 256, step: 0.9, cellsPerSigma: 1.2 };
const BLURRED = { smallest: 128, largest: 2048, firstCellsPerSigma: 1.5, step: 0.5, cellsPerSigma: 6 };

function resolve(blur: number | undefined): Schedule & { size: number } {
  if (blur === undefined) return { ...PLAIN, blur: PLAIN.cellsPerSigma / PLAIN.size };
  const usable = Math.min(2, Math.max(blur, BLURRED.firstCellsPerSigma / BLURRED.largest));
  const size = Math.max(
    BLURRED.smallest,
    Math.min(BLURRED.largest, powerOfTwoFrom(BLURRED.firstCellsPerSigma / usable)),
  );
  return { ...BLURRED, size, blur: usable };
}

export const pureEngine: Engine = async ({ paths, system, ringRegions, regionCount, goal }, onProgress) => {
  if (goal.kind === "masses") {
    throw new CartogramError(
      "invalid-values",
      "The pure implementation takes values by region. Use the main export for a density.",
    );
  }
  const kind = PLANE_KINDS[system[0]];
  const longitude = system[1];
  const latitude = system[2];
  const plane = kind && { kind, longitude, latitude };
  const projected = plane ? projectPaths(paths, intoPlane(plane)) : paths;
  const [left, bottom, right, top] = boundsOf(projected.coordinates);
  const world = WORLD_SIZES[kind];
  const side = BOX_OVER_MAP * Math.max(right - left, top - bottom);
  const [centre, sides] = world
    ? [[0, 0], world]
    : [
        [(left + right) / 2, (bottom + top) / 2],
        [side, side],
      ];
  const toUnit = (coordinates: Float64Array): Float64Array =>
    coordinates.map((value, i) => (value - centre[i % 2]) / sides[i % 2] + 0.5);
  const schedule = resolve(goal.kind === "blurred" ? goal.blur / sides[0] : undefined);

  const areas = regionAreas(projected, ringRegions, regionCount, planarArea);
  const land = sum(areas);
  const wanted = sum(goal.targets);
  const box = sides[0] * sides[1];
  // A whole world cannot be scaled, so its sea gives way instead.
  const growth = world ? 1 : wanted / land;
  if (wanted / growth > 1.001 * box) return { status: "no-room", paths };
  const sea = box > 1.001 * land ? (box - wanted / growth) / (box - land) : 1;
  const weights = Float64Array.from(ringRegions, (ringRegion, path) => {
    if (ringRegion === NO_REGION) return 0;
    const direction = Math.sign(planarArea(projected.coordinates, pathStart(projected, path), projected.ends[path]));
    return (
      (ringRegion & 1 ? -direction : direction) *
      (goal.targets[ringRegion >> 1] / growth / areas[ringRegion >> 1] - sea)
    );
  });
  const grid = rasterise({ ...projected, coordinates: toUnit(projected.coordinates) }, weights, sea, schedule.size);

  onProgress("diffusion", 0.1);
  // Segments must be short to bend.
  const dense = densify(projected, (dx, dy) => Math.min(Math.hypot(dx, dy) / sides[0], 1) / schedule.blur);
  const before = toUnit(dense.coordinates).map(clampToUnit);
  const after = diffuse(grid, before, schedule, { height: sides[1] / sides[0], wraps: world !== undefined });
  const coordinates = dense.coordinates.map((value, i) => {
    const moved = value + (after[i] - before[i]) * sides[i % 2];
    return world ? moved : centre[i % 2] + (moved - centre[i % 2]) * Math.sqrt(growth);
  });
  const unproject = plane && outOfPlane(plane);
  const written = { ...dense, coordinates: unproject ? mapPoints(coordinates, unproject) : coordinates };
  const ringArea = !plane ? planarArea : kind.startsWith("mercator") ? mercatorArea : sphericalArea;
  return {
    status: "solved",
    paths,
    frames: [written],
    areas: regionAreas(written, ringRegions, regionCount, ringArea),
    blur: schedule.blur * sides[0],
    // There is no mesh here to store, to measure or to correct on.
    meshes: [],
    givenUp: new Uint8Array(regionCount).fill(1),
    distortions: new Float64Array(),
    inverted: new Float64Array(),
    overlapping: new Uint32Array(),
    neighbours: new Uint32Array(),
    shortfall: 0,
    mass: { byRegion: new Float64Array(), movedOntoLand: 0, leftOut: 0 },
  };
};
