/** Writes outlines as SVG paths. */

import { pathStart } from "../geometry/paths.js";
import { INK } from "./markup.js";
import { HOLE, LINE, type Outlines } from "./outlines.js";

const DOT_RADIUS = 1.6;
/** Points are counted in thousandths of a pixel, so that relative moves add up exactly. */
const STEPS = 1000;

/** The path data of a feature or a layer, by how it is painted. */
export interface Shapes {
  polygons: string;
  lines: string;
  dots: string;
}

export function shapesOf(outlines: Outlines, count: number): Shapes[] {
  const shapes = Array.from({ length: count }, () => ({ polygons: "", lines: "", dots: "" }));
  outlines.kinds.forEach((kind, path) => {
    const [start, end] = [pathStart(outlines, path), outlines.ends[path]];
    if (start === end) return;
    const shape = shapes[outlines.owners[path]];
    if (kind <= HOLE) shape.polygons += `${trace(outlines.coordinates, start, end - 1)}Z`;
    else if (kind === LINE) shape.lines += trace(outlines.coordinates, start, end);
    else shape.dots += `${trace(outlines.coordinates, start, end)}h0`;
  });
  return shapes;
}

/** Lines and dots. A dot is a line of no length with round caps. */
export function paintMarks(shapes: Shapes, owner: number): string {
  const paint = (kind: keyof Shapes, width: number): string =>
    shapes[kind] &&
    `<path data-marks="${owner} ${kind}" d="${shapes[kind]}" fill="none" stroke="${INK}" stroke-width="${width}" stroke-linecap="round"/>`;
  return paint("lines", 0.6) + paint("dots", 2 * DOT_RADIUS);
}

function trace(coordinates: Float64Array, start: number, end: number): string {
  const pen = [Math.round(coordinates[2 * start] * STEPS), Math.round(coordinates[2 * start + 1] * STEPS)];
  const parts = [`M${pen[0] / STEPS} ${pen[1] / STEPS}`];
  let hadFraction = false;
  const move = (axis: number, to: number): void => {
    const steps = to - pen[axis];
    const whole = Math.floor(Math.abs(steps) / STEPS);
    const fraction = Math.abs(steps) % STEPS;
    // A minus sign parts two numbers, and so does a second decimal point.
    if (parts.length === 1) parts.push(steps < 0 ? "l-" : "l");
    else if (steps < 0) parts.push("-");
    else if (!(hadFraction && whole === 0 && fraction > 0)) parts.push(" ");
    parts.push(fraction === 0 ? String(whole) : (whole || "") + decimals(fraction));
    hadFraction = fraction > 0;
    pen[axis] = to;
  };
  for (let i = start + 1; i < end; i++) {
    const x = Math.round(coordinates[2 * i] * STEPS);
    const y = Math.round(coordinates[2 * i + 1] * STEPS);
    if (x === pen[0] && y === pen[1]) continue;
    move(0, x);
    move(1, y);
  }
  return parts.join("");
}

const decimals = (thousandths: number): string =>
  thousandths % 100 === 0 ? `.${thousandths / 100}` : String(thousandths / STEPS).slice(1);
