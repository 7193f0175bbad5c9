/** Finds the tiles or the circles of a frame, in the outlines' units. */

import { pathStart } from "../geometry/paths.js";
import type { Circle } from "../types.js";
import type { PlacedFrame } from "./frames.js";
import { pixels } from "./markup.js";
import { SHELL } from "./outlines.js";
import type { Picture } from "./picture.js";
import type { View } from "./view.js";

export function tilesOrCircles(frame: PlacedFrame, view: View): Pick<Picture, "tiling" | "circles"> {
  const { report, regions, areas } = frame;
  if (report?.kind === "circles") return { circles: circlesOf(frame) };
  if (!report?.tile || (report.kind !== "hexagons" && report.kind !== "squares")) return {};
  const [from, , to] = view.placePoints(Float64Array.of(0, 0, report.tile.spacing, 0));
  // Of a region's features, only one has its tiles.
  const centres = regions.map((region, i) =>
    areas[i] > 0 ? Array.from(view.placePoints(Float64Array.from(region?.tiles?.flat() ?? [])), pixels) : [],
  );
  return { tiling: { shape: report.kind, spacing: to - from, value: report.tile.value, centres } };
}

/** Measured on the polygons, so that a circle follows a feature that the user has moved. */
function circlesOf({ outlines, regions, areas }: PlacedFrame): (Circle | null)[] {
  const { coordinates, ends, kinds, owners } = outlines;
  const circles: (Circle | null)[] = regions.map(() => null);
  ends.forEach((end, path) => {
    const feature = owners[path];
    if (kinds[path] !== SHELL || !regions[feature]?.circle || !(areas[feature] > 0)) return;
    const start = pathStart(outlines, path);
    const corners = end - 1 - start;
    const circle: Circle = { x: 0, y: 0, r: Math.sqrt(areas[feature] / Math.PI) };
    for (let i = start; i < start + corners; i++) {
      circle.x += coordinates[2 * i] / corners;
      circle.y += coordinates[2 * i + 1] / corners;
    }
    circles[feature] = circle;
  });
  return circles;
}
