import type { Geometry, Position } from "geojson";
import { ringArea } from "../geometry/rings.js";
import { forEachPath } from "../geometry/walk.js";
import { pixels } from "./markup.js";

const DOT_RADIUS = 1.6;

/** Path data for a geometry in pixels, by how it is painted. */
export interface Shapes {
  polygons: string;
  lines: string;
  dots: string;
  /** The polygons' area, in pixels. */
  area: number;
}

export function shapesOf(geometry: Geometry | null): Shapes {
  const shapes = { polygons: "", lines: "", dots: "", area: 0 };
  forEachPath(geometry, (path, kind) => {
    if (path.length === 0) return;
    if (kind === "line") shapes.lines += trace(path);
    else if (kind === "point") shapes.dots += `${trace(path)}h0`;
    else {
      shapes.polygons += `${trace(path)}Z`;
      shapes.area += Math.abs(ringArea(path)) * (kind === "hole" ? -1 : 1);
    }
  });
  return shapes;
}

/** Lines and dots, in one colour. A dot is a line of no length with round caps. */
export function paintMarks({ lines, dots }: Pick<Shapes, "lines" | "dots">, colour: string): string {
  const paint = (data: string, width: number): string =>
    data && `<path d="${data}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="round"/>`;
  return paint(lines, 0.6) + paint(dots, 2 * DOT_RADIUS);
}

function trace(path: Position[]): string {
  const points = path.map(([x, y]) => `${pixels(x)} ${pixels(y)}`);
  return `M${points.filter((point, i) => point !== points[i - 1]).join(" ")}`;
}
