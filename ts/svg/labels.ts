import type { Geometry, Position } from "geojson";
import { ringArea, ringBounds, spansAt } from "../geometry/rings.js";
import { forEachPath } from "../geometry/walk.js";
import { textWidth } from "./markup.js";

const FONT_SIZES = [16, 13, 11, 9, 8];
/** The heights tried, as shares of the polygon's, from the middle outwards. */
const LEVELS = [0.5, 0.42, 0.58, 0.34, 0.66, 0.25, 0.75, 0.15, 0.85];

export interface Label {
  x: number;
  y: number;
  fontSize: number;
}

/** Where a text fits wholly inside a geometry's largest polygon, if anywhere. */
export function fitLabel(geometry: Geometry | null, text: string): Label | undefined {
  const polygons: { rings: Position[][]; area: number }[] = [];
  forEachPath(geometry, (path, kind) => {
    if (kind === "shell") polygons.push({ rings: [path], area: Math.abs(ringArea(path)) });
    else if (kind === "hole") polygons.at(-1)?.rings.push(path);
  });
  const largest = polygons.sort((a, b) => b.area - a.area).at(0);
  if (!largest) return undefined;
  const [, top, , bottom] = ringBounds(largest.rings[0]);
  for (const fontSize of FONT_SIZES) {
    const width = textWidth(text, fontSize) + 4;
    // A label that fills its region looks cramped, so a smaller size is preferred.
    if (width * fontSize * (fontSize > 9 ? 4 : 1) > largest.area) continue;
    for (const level of LEVELS) {
      const y = top + level * (bottom - top);
      const [clear] = [-0.55, 0, 0.55]
        .map((offset) => spansAt(largest.rings, y + offset * fontSize))
        .reduce((some, others) =>
          some
            .flatMap((a) => others.map((b): [number, number] => [Math.max(a[0], b[0]), Math.min(a[1], b[1])]))
            .filter(([from, to]) => to - from >= width),
        );
      if (clear) return { x: (clear[0] + clear[1]) / 2, y: y + 0.35 * fontSize, fontSize };
    }
  }
  return undefined;
}
